package dev.kindred.propertygraph.census;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.Holders;
import dev.kindred.propertygraph.graph.Names;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// What the relationships of each type have, and which labels they join. For one thread.
public final class Relationships {
  private final PropertyGraph graph;
  private final Survey survey;
  private final VertexReader reader;
  private final Evaluation evaluation;
  private final long[] types;

  /// That some relationship of a type leads from a node with one label to a node with another.
  public record Link(String from, Term.Iri type, String to) {}

  public Relationships(PropertyGraph graph, Evaluation evaluation) {
    this.graph = graph;
    this.survey = new Survey(graph.graph());
    this.reader = survey.reader;
    this.evaluation = evaluation;
    this.types = new Inventory(graph, evaluation).typePredicates().toArray();
  }

  /// The properties of each type. It reads each relationship that has any.
  public SortedMap<String, List<Profile.Property>> profiles() {
    Map<Long, Profile> profiles = new HashMap<>();
    Arrays.stream(types).forEach(type -> profiles.put(type, new Profile()));
    Set<Long> withParallels =
        profiles.keySet().stream().filter(graph.schema()::hasParallels).collect(Collectors.toSet());
    TripleTerms triples = graph.graph().dictionary().tripleTerms(graph.graph().kinds());
    Holders holders = new Holders(graph.graph());
    long[] parts = new long[3];
    holders
        .toSplit(reader.sources(reader.id(Vocabulary.RDF_REIFIES), Direction.BACKWARD))
        .forEach(
            triple -> {
              evaluation.checkCancelled();
              Profile profile = triples.split(triple, parts) ? profiles.get(parts[1]) : null;
              if (profile != null
                  && reader.contains(parts[0], parts[1], parts[2])
                  && reader.isResource(parts[2])) {
                count(
                    triple,
                    holders.of(parts[0], parts[1], parts[2], withParallels.contains(parts[1])),
                    profile);
              }
            });
    SortedMap<String, List<Profile.Property>> all = new TreeMap<>();
    profiles.forEach(
        (type, profile) -> {
          profile.addMembers(tripleCount(type));
          all.put(
              graph.schema().types().name((Term.Iri) reader.term(type)),
              profile.properties(graph.schema()));
        });
    return all;
  }

  /// Counts the values of a triple's relationships, and those of them that are beyond the first.
  private void count(long triple, long[] holders, Profile profile) {
    profile.addMembers(holders.length - 1);
    for (long holder : holders) {
      if (holder != Dictionary.NONE) {
        profile.addValues(survey, holder, 1);
      } else {
        graph
            .properties(new Value.Relationship((Term.TripleTerm) reader.term(triple), null))
            .values()
            .forEach(
                (key, value) ->
                    profile.add(graph.id(graph.schema().keys().iri(key)), Survey.name(value), 1));
      }
    }
  }

  private long tripleCount(long type) {
    Adjacency edges = reader.edges(type, Direction.BACKWARD);
    return edges.isExact() && isStored(type) && !graph.schema().isMixed(type)
        ? edges.edgeCount()
        : reader
            .sources(type, Direction.BACKWARD)
            .filter(reader::isResource)
            .map(object -> reader.degree(object, type, Direction.BACKWARD))
            .sum();
  }

  /// All the links, in order.
  public List<Link> links() {
    Graph stored = Survey.stored(graph.graph());
    Kinds kinds = graph.graph().kinds();
    BitSet settled = new BitSet();
    for (int kind = 0; kind < stored.kinds().count(); kind++) {
      settled.set(kind, Survey.isUniform(kinds.get(kind), graph.graph()));
    }
    Survey.forEachChange(
        graph.graph(),
        quad -> {
          if (quad.predicate() == survey.type) {
            settled.clear(kinds.indexOf(quad.subject()));
          }
        });
    Map<Integer, List<Long>> kindLabels = new HashMap<>();
    LongFunction<List<Long>> labels =
        vertex ->
            settled.get(kinds.indexOf(vertex))
                ? kindLabels.computeIfAbsent(kinds.indexOf(vertex), _ -> survey.labels(vertex))
                : survey.labels(vertex);
    Names names = graph.schema().labels();
    Set<Link> links = new HashSet<>();
    for (long type : types) {
      for (List<List<Long>> ends : ends(type, settled, labels)) {
        for (long from : ends.getFirst()) {
          for (long to : ends.getLast()) {
            links.add(new Link(names.name(iri(from)), iri(type), names.name(iri(to))));
          }
        }
      }
    }
    return links.stream()
        .sorted(
            Comparator.comparing(Link::from)
                .thenComparing(link -> link.type().value())
                .thenComparing(Link::to))
        .toList();
  }

  /// The labels at the two ends of a type's relationships.
  ///
  /// @param settled the kinds whose members all have the same labels
  private Set<List<List<Long>>> ends(long type, BitSet settled, LongFunction<List<Long>> labels) {
    Set<List<List<Long>>> ends = new HashSet<>();
    Kinds kinds = graph.graph().kinds();
    KindLinks links = graph.graph().links(type);
    KindLinks.Derivation pairs = links.pairs();
    if (pairs != null
        && isStored(type)
        && IntStream.concat(
                Arrays.stream(links.subjects().kinds()), Arrays.stream(links.objects().kinds()))
            .allMatch(settled::get)) {
      for (int pair = 0; pair < pairs.edges().length; pair++) {
        ends.add(
            List.of(
                labels.apply(kinds.first(pairs.subjectKinds()[pair])),
                labels.apply(kinds.first(pairs.objectKinds()[pair]))));
      }
      return ends;
    }
    reader
        .sources(type, Direction.FORWARD)
        .forEach(
            subject -> {
              evaluation.checkCancelled();
              List<Long> from = labels.apply(subject);
              for (long object : reader.neighbours(subject, type, Direction.FORWARD)) {
                ends.add(List.of(from, labels.apply(object)));
              }
            });
    return ends;
  }

  private boolean isStored(long predicate) {
    return Survey.hasExactKinds(graph.graph())
        && !(graph.graph() instanceof DeltaGraph changed && changed.hasChanged(predicate));
  }

  private Term.Iri iri(long id) {
    return (Term.Iri) reader.term(id);
  }
}
