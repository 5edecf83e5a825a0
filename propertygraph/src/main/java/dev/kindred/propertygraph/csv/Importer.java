package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.QuadSink;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/// Gives a load the triples of some nodes and then of some relationships. It keeps the nodes' ids,
/// and which pairs of nodes each type joins, on the heap.
public final class Importer {
  private final PropertyGraph stored;
  private final ImportOptions options;
  private final Mapping.Triples added;

  /// For each space of ids, the number of each node.
  private final Map<String, Map<String, Integer>> numbers = new HashMap<>();

  /// The nodes that the store had before.
  private final BitSet old = new BitSet();

  private final Map<Term, Roaring64NavigableMap> joined = new HashMap<>();
  private final Map<String, Term> labels = new HashMap<>();
  private final Map<String, Term> types = new HashMap<>();
  private int numbered;
  private long nodes;
  private long relationships;
  private long skipped;

  /// What an import has read.
  public record Report(long nodes, long relationships, long skipped) {}

  /// An importer that adds to the graph which a load began from.
  public Importer(Graph graph, ImportOptions options, QuadSink sink) {
    this(graph, options, TermCheck.DEFAULT, sink);
  }

  public Importer(Graph graph, ImportOptions options, TermCheck limits, QuadSink sink) {
    this.stored = new PropertyGraph(new Schema(graph));
    this.options = options;
    this.added =
        Mapping.Triples.into(
            (subject, predicate, object, name) -> {
              limits.requireWithinLimits(subject, predicate, object, name);
              TermCheck.requireWellFormed(subject, predicate, object, name);
              sink.add(subject, predicate, object, name);
            });
  }

  /// Reads all the files, or throws a `KindredException` with the file, the line and the cause.
  public Report read(List<Source> nodeSources, List<Source> relationshipSources) {
    nodeSources.forEach(
        source -> CsvTable.read(source, options, columns -> nodeRows(source, columns)));
    relationshipSources.forEach(
        source -> CsvTable.read(source, options, columns -> relationshipRows(source, columns)));
    return new Report(nodes, relationships, skipped);
  }

  private Consumer<List<String>> nodeRows(Source source, List<Column> columns) {
    forbid(columns, "nodes", Column.Role.START_ID, Column.Role.END_ID, Column.Role.TYPE);
    int idPlace = place(columns, Column.Role.ID, false);
    if (idPlace < 0 && columns.size() == 1 && columns.getFirst().key().contains(" ")) {
      throw new IllegalArgumentException(
          "'" + columns.getFirst().key() + "' looks like a title, and the header must come first");
    }
    Function<List<String>, Map<Term, Value>> properties = properties(columns);
    return fields -> {
      Term node;
      if (idPlace < 0) {
        node = Mapping.newNode().term();
      } else {
        Column column = columns.get(idPlace);
        String id = id(column, fields.get(idPlace));
        if (number(column.space(), id) >= 0) {
          skipOrRefuse(
              options.skipsDuplicateNodes(),
              describe(column, id) + " is already taken by another node");
          return;
        }
        numbers.computeIfAbsent(column.space(), _ -> new HashMap<>()).put(id, numbered++);
        node = node(column.space(), id);
      }
      List<String> names = new ArrayList<>(source.names());
      for (int place = 0; place < columns.size(); place++) {
        names.add(columns.get(place).label());
        if (columns.get(place).role() == Column.Role.LABEL) {
          Column.split(fields.get(place), options).map(String::strip).forEach(names::add);
        }
      }
      Mapping.addNode(
          node,
          names.stream()
              .filter(name -> !name.isEmpty())
              .map(name -> labels.computeIfAbsent(name, stored.schema().labels()::iri))
              .toList(),
          properties.apply(fields),
          added);
      nodes++;
    };
  }

  private Consumer<List<String>> relationshipRows(Source source, List<Column> columns) {
    forbid(columns, "relationships", Column.Role.ID, Column.Role.LABEL);
    int[] ends = {
      place(columns, Column.Role.START_ID, true), place(columns, Column.Role.END_ID, true)
    };
    int typePlace = place(columns, Column.Role.TYPE, source.names().isEmpty());
    Function<List<String>, Map<Term, Value>> properties = properties(columns);
    return fields -> {
      Term[] terms = new Term[ends.length];
      long pair = 0;
      boolean bothOld = true;
      for (int end = 0; end < ends.length; end++) {
        Column column = columns.get(ends[end]);
        String id = id(column, fields.get(ends[end]));
        int number = number(column.space(), id);
        if (number < 0) {
          skipOrRefuse(options.skipsBadRelationships(), "no node has " + describe(column, id));
          return;
        }
        terms[end] = node(column.space(), id);
        pair = pair << Integer.SIZE | number;
        bothOld &= old.get(number);
      }
      String name =
          typePlace < 0 || fields.get(typePlace).isBlank()
              ? String.join(":", source.names())
              : fields.get(typePlace).strip();
      if (name.isEmpty()) {
        throw new IllegalArgumentException("the relationship has no type");
      }
      Term.TripleTerm triple =
          new Term.TripleTerm(
              terms[0], types.computeIfAbsent(name, stored.schema().types()::iri), terms[1]);
      Roaring64NavigableMap pairs =
          joined.computeIfAbsent(triple.predicate(), _ -> new Roaring64NavigableMap(false, false));
      List<Relationship> existing = bothOld ? stored.existing(triple) : List.of();
      Mapping.addRelationship(
          triple,
          existing.isEmpty() && pairs.contains(pair)
              ? List.of(new Relationship(triple, null))
              : existing,
          properties.apply(fields),
          added);
      pairs.addLong(pair);
      relationships++;
    };
  }

  private Function<List<String>, Map<Term, Value>> properties(List<Column> columns) {
    Map<Integer, Term> keys = new TreeMap<>();
    IntStream.range(0, columns.size())
        .filter(place -> !columns.get(place).key().isEmpty())
        .forEach(place -> keys.put(place, stored.schema().keys().iri(columns.get(place).key())));
    return fields -> {
      Map<Term, Value> properties = new HashMap<>();
      keys.forEach(
          (place, key) -> {
            Column column = columns.get(place);
            boolean keepsBlanks = column.type().equals("string") && !options.trimsStrings();
            if (keepsBlanks ? !fields.get(place).isEmpty() : !fields.get(place).isBlank()) {
              properties.put(key, column.value(fields.get(place), options));
            }
          });
      return properties;
    };
  }

  /// The number of the node that has an id, in this import or in the store, or -1.
  private int number(String space, String id) {
    Map<String, Integer> known = numbers.computeIfAbsent(space, _ -> new HashMap<>());
    Integer number = known.get(id);
    if (number == null
        && stored.graph().quadCount() > 0
        && stored.nodeTest().test(stored.id(node(space, id)))) {
      old.set(numbered);
      known.put(id, numbered);
      return numbered++;
    }
    return number == null ? -1 : number;
  }

  private String id(Column column, String field) {
    if (field.isBlank()) {
      throw new IllegalArgumentException("the column :" + column.role() + " is empty");
    }
    return ((Term.Literal) ValueTerms.toTerm(column.value(field, options))).lexicalForm();
  }

  private static Term node(String space, String id) {
    return new Term.Iri(Namespace.NODE.iri(space).value() + ":" + Namespace.encode(id));
  }

  private static String describe(Column column, String id) {
    return "the id '" + id + "'" + (column.space().isEmpty() ? "" : " of " + column.space());
  }

  private void skipOrRefuse(boolean skips, String cause) {
    if (!skips) {
      throw new IllegalArgumentException(cause);
    }
    skipped++;
  }

  private static int place(List<Column> columns, Column.Role role, boolean required) {
    int[] places =
        IntStream.range(0, columns.size())
            .filter(place -> columns.get(place).role() == role)
            .toArray();
    if (places.length > 1 || (required && places.length == 0)) {
      throw new IllegalArgumentException(
          "the header has " + (places.length == 0 ? "no" : "more than one") + " column :" + role);
    }
    return places.length == 0 ? -1 : places[0];
  }

  private static void forbid(List<Column> columns, String rows, Column.Role... roles) {
    for (Column column : columns) {
      if (List.of(roles).contains(column.role())) {
        throw new IllegalArgumentException(
            "a file of " + rows + " cannot have a column :" + column.role());
      }
    }
  }
}
