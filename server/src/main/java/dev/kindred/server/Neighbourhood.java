package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Reads what all graphs say about one resource: its types, its properties, and a page of its
/// *links*, which are the triples between it and a resource. A triple that several graphs hold
/// counts once. Links come outgoing first, then by predicate, then in the store's order of terms.
final class Neighbourhood {
  /// Of one predicate, and of types.
  private static final int MAX_VALUES = 50;

  private static final int MAX_GRAPHS = 20;
  private static final int MAX_CHARACTERS = 2000;

  /// Enough to find the English one among a name's translations.
  private static final int MAX_NAMES = 500;

  private static final Pattern NAMING = Pattern.compile("[#/:](label|prefLabel|name|title)$");

  private final Graph graph;
  private final QueryControl control;
  private final Dictionary.Decoder decoder;
  private final long type;

  /// @param predicate the only one whose links are wanted, or null for all in both directions
  record Page(@Nullable String predicate, boolean outgoing, long offset, int limit) {}

  /// @param vertex null if no triple has the resource as its subject or object
  record Found(
      @Nullable Vertex vertex, List<Property> properties, List<Group> groups, List<Link> links) {}

  record Vertex(String id, List<String> types, @Nullable String name) {}

  /// @param count how many values there are, of which `values` has the first
  record Property(String predicate, long count, List<Value> values) {}

  record Value(String text, @Nullable String datatype, @Nullable String language, Graphs graphs) {}

  record Group(String predicate, boolean outgoing, long count) {}

  record Link(String predicate, boolean outgoing, Vertex other, Graphs graphs) {}

  /// The graphs that hold a triple: their number, and the first names, "" being the default graph.
  record Graphs(long count, List<String> names) {}

  Neighbourhood(Graph graph, QueryControl control) {
    this.graph = graph;
    this.control = control;
    this.decoder = graph.dictionary().decoder();
    this.type = graph.dictionary().find(new Term.Iri(Vocabulary.RDF_TYPE));
  }

  Found of(Term resource, Page page) {
    long vertex = graph.dictionary().find(resource);
    List<Property> properties = new ArrayList<>();
    List<Group> groups = new ArrayList<>();
    List<Link> links = new ArrayList<>();
    long toSkip = page.offset();
    boolean exists = false;
    for (Direction direction : List.of(Direction.FORWARD, Direction.BACKWARD)) {
      boolean outgoing = direction == Direction.FORWARD;
      for (long predicate : predicates(vertex, direction)) {
        String name = name(predicate);
        Ends ends = new Ends(vertex, predicate, direction);
        exists |= ends.all.size() > 0;
        if (ends.valueCount > 0) {
          properties.add(new Property(name, ends.valueCount, ends.values));
        }
        if (ends.linkCount == 0) {
          continue;
        }
        groups.add(new Group(name, outgoing, ends.linkCount));
        if (page.predicate() == null
            || (name.equals(page.predicate()) && outgoing == page.outgoing())) {
          ends.links(
              toSkip,
              page.limit() - links.size(),
              other -> links.add(new Link(name, outgoing, summary(other), ends.graphs(other))));
          toSkip = Math.max(0, toSkip - ends.linkCount);
        }
      }
    }
    return new Found(exists ? summary(vertex) : null, properties, groups, links);
  }

  /// Those of some resources that the store knows, without their properties and links.
  List<Vertex> summaries(List<Term> resources) {
    return Arrays.stream(graph.dictionary().findAll(resources))
        .filter(vertex -> vertex != Dictionary.NONE)
        .mapToObj(this::summary)
        .toList();
  }

  /// The far ends of one predicate's triples at a vertex, as values and as links.
  private final class Ends {
    private final long vertex;
    private final long predicate;
    private final Direction direction;
    private final NeighbourList all;
    private final List<Value> values = new ArrayList<>();
    private final long linkCount;
    private long valueCount;
    private @Nullable NeighbourList inEachGraph;

    Ends(long vertex, long predicate, Direction direction) {
      this.vertex = vertex;
      this.predicate = predicate;
      this.direction = direction;
      this.all = list(vertex, predicate, direction, GraphScope.UNION);
      boolean outgoing = direction == Direction.FORWARD;
      for (long place = 0; outgoing && place < all.size(); place++) {
        long object = all.get(place);
        if (!isResource(object) && valueCount++ < MAX_VALUES) {
          values.add(value(decoder.decode(object).toTerm(), graphs(object)));
        }
      }
      // A vertex's own types are its colour, and no links.
      this.linkCount = outgoing && predicate == type ? 0 : all.size() - valueCount;
    }

    void links(long skipped, int most, LongConsumer action) {
      long end = Math.min(linkCount, skipped + most);
      long seen = valueCount == 0 ? skipped : 0;
      for (long place = seen; seen < end && skipped < end; place++) {
        long other = all.get(place);
        if (isResource(other) && seen++ >= skipped) {
          action.accept(other);
        }
      }
    }

    Graphs graphs(long other) {
      if (inEachGraph == null) {
        inEachGraph = list(vertex, predicate, direction, GraphScope.EACH);
      }
      Neighbours lists = inEachGraph.lists();
      long first = lists.seek(inEachGraph.start(), inEachGraph.end(), other);
      long end = lists.gallop(first, inEachGraph.end(), other + 1);
      return new Graphs(
          end - first,
          LongStream.range(first, Math.min(end, first + MAX_GRAPHS))
              .map(lists::graph)
              .mapToObj(id -> id == Dictionary.NONE ? "" : name(id))
              .sorted()
              .toList());
    }
  }

  Vertex summary(long vertex) {
    List<String> types =
        objects(vertex, type)
            .filter(this::isResource)
            .limit(MAX_VALUES)
            .mapToObj(this::name)
            .toList();
    String title =
        predicates(vertex, Direction.FORWARD).stream()
            .filter(predicate -> NAMING.matcher(name(predicate)).find())
            .flatMap(predicate -> objects(vertex, predicate).limit(MAX_NAMES).boxed())
            .map(object -> decoder.decode(object).toTerm())
            .filter(Term.Literal.class::isInstance)
            .map(Term.Literal.class::cast)
            .min(Comparator.comparing(literal -> !literal.language().matches("(en(-.*)?)?")))
            .map(literal -> cut(literal.lexicalForm()))
            .orElse(null);
    return new Vertex(name(vertex), types, title);
  }

  private static Value value(Term term, Graphs graphs) {
    if (!(term instanceof Term.Literal literal)) {
      return new Value(cut(term.toString()), null, null, graphs);
    }
    boolean tagged = !literal.language().isEmpty();
    return new Value(
        cut(literal.lexicalForm()),
        tagged || literal.isString() ? null : literal.datatype(),
        tagged ? literal.language() : null,
        graphs);
  }

  private static String cut(String text) {
    if (text.length() <= MAX_CHARACTERS) {
      return text;
    }
    int end = MAX_CHARACTERS - (Character.isLowSurrogate(text.charAt(MAX_CHARACTERS)) ? 1 : 0);
    return text.substring(0, end) + "…";
  }

  private List<Long> predicates(long vertex, Direction direction) {
    return Arrays.stream(graph.predicatesOf(vertex, direction))
        .boxed()
        .sorted(Comparator.comparing(this::name))
        .toList();
  }

  private LongStream objects(long vertex, long predicate) {
    NeighbourList list = list(vertex, predicate, Direction.FORWARD, GraphScope.UNION);
    return LongStream.range(0, list.size()).map(list::get);
  }

  private NeighbourList list(long vertex, long predicate, Direction direction, GraphScope scope) {
    control.checkCancelled();
    return NeighbourList.of(graph.adjacency(predicate, direction, scope), vertex);
  }

  private boolean isResource(long id) {
    control.checkCancelled();
    Kind.Category category = graph.kinds().get(graph.kinds().indexOf(id)).category();
    return category == Kind.Category.RECENT
        ? decoder.decode(id).tag() <= TermBuffer.IRI
        : category.isResource();
  }

  private String name(long resource) {
    Term term = decoder.decode(resource).toTerm();
    return term instanceof Term.Iri(String iri) ? iri : term.toString();
  }
}
