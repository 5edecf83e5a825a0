package dev.kindred.propertygraph.census;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Reads the labels and values of one graph by ids. For one thread.
final class Survey {
  final VertexReader reader;
  final Graph graph;
  final long type;
  private final Map<Long, Term> predicates = new HashMap<>();
  private final Map<Long, Boolean> labels = new HashMap<>();
  private final Map<List<Long>, Optional<String>> kindTypes = new HashMap<>();

  Survey(Graph graph) {
    this.reader = new VertexReader(graph);
    this.graph = graph;
    this.type = reader.id(Vocabulary.RDF_TYPE);
  }

  /// Whether the kinds of [#stored] and their counts are exact. A store that is published to a
  /// cluster without a writer arrives with its recent changes mixed in, so there they may not be.
  static boolean hasExactKinds(Graph graph) {
    return graph instanceof DeltaGraph || !graph.isPartitioned();
  }

  /// The graph without its recent changes, as far as those are kept apart.
  static Graph stored(Graph graph) {
    return graph instanceof DeltaGraph changed ? changed.stored() : graph;
  }

  /// Visits the triples of the default graph in which a graph differs from [#stored].
  static void forEachChange(Graph graph, Consumer<IdQuad> visitor) {
    if (graph instanceof DeltaGraph changed) {
      changed.forEachToggled(
          quad -> {
            if (quad.graph() == Dictionary.NONE) {
              visitor.accept(quad);
            }
          });
    }
  }

  /// Whether all the members of a kind surely have the same classes in the default graph of
  /// [#stored].
  static boolean isUniform(Kind kind, Graph graph) {
    Graph stored = stored(graph);
    return hasExactKinds(graph)
        && (kind.category() == Kind.Category.TYPED || kind.category() == Kind.Category.UNTYPED)
        && stored.tripleCount(Dictionary.NONE) == stored.quadCount();
  }

  /// The ids of a vertex's labels, ascending.
  List<Long> labels(long vertex) {
    List<Long> found = new ArrayList<>(2);
    for (long each : reader.classes(vertex)) {
      if (labels.computeIfAbsent(each, id -> Inventory.isLabel(reader, id))) {
        found.add(each);
      }
    }
    return found;
  }

  boolean isReserved(long predicate) {
    return Mapping.isReserved(term(predicate));
  }

  /// The name of the type of a holder's value under a key, or null if it has none.
  @Nullable String typeName(long holder, long key) {
    long[] objects = reader.neighbours(holder, key, Direction.FORWARD);
    if (objects.length == 1 && !reader.isResource(objects[0])) {
      return typeName(reader.kind(objects[0]), key).orElseGet(() -> name(value(objects[0], key)));
    }
    List<Value> values =
        Arrays.stream(objects)
            .filter(object -> !reader.isResource(object))
            .mapToObj(object -> value(object, key))
            .sorted(Values::order)
            .toList();
    return values.isEmpty()
        ? null
        : name(values.size() == 1 ? values.getFirst() : new Value.Items(values));
  }

  /// The name of the type that all of a kind's terms have under a key, if there is one.
  Optional<String> typeName(Kind kind, long key) {
    return switch (kind.category()) {
      case STRING, TAGGED, TRIPLE_TERM -> Optional.of("String");
      case NUMBER, TIME ->
          kindTypes.computeIfAbsent(
              List.of(kind.first(), key),
              _ -> {
                String first = name(value(kind.first(), key));
                // Integers that do not fit a long read as floats, and lie at the ends.
                boolean mayMix =
                    first.equals("Double")
                        && Scalar.Form.of(kind.datatype()) == Scalar.Form.INTEGER;
                return !mayMix && first.equals(name(value(kind.end() - 1, key)))
                    ? Optional.of(first)
                    : Optional.empty();
              });
      default -> Optional.empty();
    };
  }

  /// As Neo4j 5 names the types of properties.
  static String name(Value value) {
    return switch (value) {
      case Value.Items(List<Value> items) ->
          (items.isEmpty() ? "String" : name(items.getFirst())) + "Array";
      default ->
          switch (value.type()) {
            case BOOLEAN -> "Boolean";
            case INTEGER -> "Long";
            case FLOAT -> "Double";
            case DATE -> "Date";
            case ZONED_DATETIME -> "DateTime";
            case LOCAL_DATETIME -> "LocalDateTime";
            case ZONED_TIME -> "Time";
            case LOCAL_TIME -> "LocalTime";
            case DURATION -> "Duration";
            case POINT -> "Point";
            case BYTES -> "ByteArray";
            case STRING -> "String";
            default -> "Any";
          };
    };
  }

  private Value value(long object, long key) {
    return Mapping.propertyValue(term(key), reader.term(object));
  }

  private Term term(long predicate) {
    return predicates.computeIfAbsent(predicate, reader::term);
  }
}
