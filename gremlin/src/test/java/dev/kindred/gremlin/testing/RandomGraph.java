package dev.kindred.gremlin.testing;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;

/// Fills graphs alike with loops, parallel edges, and missing, several and mixed values.
public final class RandomGraph {
  public static final int VERTICES = 9;
  static final List<String> LABELS = List.of("a", "b", "c", Vertex.DEFAULT_LABEL);

  /// `x` has anything, `y` no parallels, and `z` is simple enough to be merged with its reverse.
  static final List<String> TYPES = List.of("x", "y", "z");

  static final List<Object> NUMBERS =
      List.of(
          0,
          1,
          1L,
          1.0,
          1f,
          2,
          3L,
          2.5,
          0.4f,
          0.4,
          (double) 0.4f,
          -0.0,
          -7,
          (short) 2,
          16_777_217,
          16_777_216f,
          1L << 60,
          new BigDecimal("2.50"),
          Double.NaN,
          Double.POSITIVE_INFINITY);

  /// The last two are in one order by code point, and in the other by `char`.
  static final List<Object> NAMES =
      List.of("", "ann", "anna", "bo", "Bo", "1", "\uFF21", "\uD83D\uDE00");

  static final List<Object> MIXED =
      List.of(
          1,
          1.0,
          2L,
          "1",
          "bo",
          true,
          false,
          Double.NaN,
          List.of(1, 2),
          List.of(1L, 2L),
          Set.of("s"),
          new UUID(1, 2),
          OffsetDateTime.parse("2020-01-01T00:00Z"),
          OffsetDateTime.parse("2020-01-01T03:00+02:00"));

  private final Random random;
  private final Graph graph;
  private final boolean hasParallels;
  private int edges;

  public RandomGraph(long seed, Graph graph) {
    this.random = new Random(seed);
    this.graph = graph;
    this.hasParallels = random.nextInt(3) > 0;
  }

  /// Adds the vertices with the ids `[from, to)`, and edges among all that there are.
  public void grow(int from, int to) {
    for (long id = from; id < to; id++) {
      Vertex vertex = graph.addVertex(T.id, id, T.label, pick(LABELS), "rank", id * 7 % 11);
      perhaps(vertex, "n", NUMBERS);
      perhaps(vertex, "small", List.of(1, 2, 3, 5L));
      perhaps(vertex, "name", NAMES);
      perhaps(vertex, "mix", MIXED);
      for (Object value : List.of(1, 1L, 2, 3.5)) {
        if (random.nextInt(3) == 0) {
          vertex.property(VertexProperty.Cardinality.list, "many", value);
        }
      }
    }
    for (int count = 3 * (to - from); count > 0; count--) {
      long out = random.nextInt(to);
      long in = random.nextInt(to);
      String type = pick(TYPES);
      int copies = type.equals("x") && hasParallels ? 1 + random.nextInt(5) / 3 : 1;
      boolean isAllowed =
          (type.equals("x") && hasParallels)
              || (!graph.traversal().V(out).out(type).toSet().contains(vertex(in))
                  && (!type.equals("z") || out < in));
      for (int copy = 0; isAllowed && copy < copies; copy++) {
        Edge edge = vertex(out).addEdge(type, vertex(in), T.id, 100L + edges++);
        perhaps(edge, "n", NUMBERS);
        perhaps(edge, "small", List.of(1, 2, 3, 5L));
        perhaps(edge, "name", NAMES);
      }
    }
  }

  /// Removes some of what is there.
  public void shrink() {
    for (int count = 0; count < 3; count++) {
      graph.edges(100L + random.nextInt(edges)).forEachRemaining(Edge::remove);
      vertex(random.nextInt(VERTICES))
          .properties(pick(List.of("n", "name")))
          .forEachRemaining(VertexProperty::remove);
    }
    vertex(random.nextInt(VERTICES)).remove();
  }

  private Vertex vertex(long id) {
    return graph.vertices(id).next();
  }

  private void perhaps(Element element, String key, List<Object> values) {
    if (random.nextInt(4) > 0) {
      element.property(key, pick(values));
    }
  }

  private <E> E pick(List<E> options) {
    return options.get(random.nextInt(options.size()));
  }
}
