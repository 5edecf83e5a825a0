package dev.kindred.trainer;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;

/// Draws queries that count the matches of a connected subgraph of the data, which a random walk
/// finds. Vertices keep one of their types, and those of one type must differ.
final class PatternDrawer {
  private static final int ATTEMPTS = 50;
  private static final int DENSE_ATTEMPTS = 6;
  private static final int MOVES_PER_VERTEX = 30;

  /// A pattern is dense from an average degree of three.
  private static final double DENSE_EDGES_PER_VERTEX = 1.5;

  private record Edge(int subject, long predicate, int object) {
    long ends() {
      return 1L << subject | 1L << object;
    }
  }

  private final Graph graph;
  private final GraphScope scope;
  private final SplittableRandom random;
  private final Dictionary.Decoder decoder;
  private final long type;

  /// The predicates that lead to resources, and the running total of their edges to those.
  private final NavigableMap<Long, Long> predicatesByEdges = new TreeMap<>();

  private final Set<Long> predicates = new HashSet<>();

  PatternDrawer(Graph graph, GraphScope scope, SplittableRandom random) {
    this.graph = graph;
    this.scope = scope;
    this.random = random;
    this.decoder = graph.dictionary().decoder();
    this.type = graph.dictionary().find(new Term.Iri(Vocabulary.RDF_TYPE));
    long total = 0;
    for (long predicate : graph.predicates()) {
      KindLinks.Formation objects = graph.links(predicate).objects();
      long edges = 0;
      for (int place = 0; place < objects.kinds().length; place++) {
        Kind.Category category = graph.kinds().get(objects.kinds()[place]).category();
        edges +=
            category.isResource() || category == Kind.Category.RECENT ? objects.edges()[place] : 0;
      }
      if (predicate != type && edges > 0 && edges(predicate, Direction.FORWARD).sourceCount() > 0) {
        total += edges;
        predicatesByEdges.put(total, predicate);
        predicates.add(predicate);
      }
    }
  }

  /// A query of so many vertices, unless no walk finds that many. It is dense if that is asked for
  /// and one of a few walks allows it.
  Optional<String> draw(int size, boolean dense) {
    List<Long> bestVertices = List.of();
    List<Edge> bestEdges = List.of();
    int found = 0;
    for (int attempt = 0;
        attempt < ATTEMPTS && found < DENSE_ATTEMPTS && !predicates.isEmpty();
        attempt++) {
      List<Edge> edges = new ArrayList<>();
      List<Long> vertices = walk(size, edges);
      if (vertices.size() == size) {
        found++;
        addOthers(
            vertices, edges, dense ? Integer.MAX_VALUE : (int) (size * DENSE_EDGES_PER_VERTEX) - 1);
        if (edges.size() > bestEdges.size()) {
          bestVertices = vertices;
          bestEdges = edges;
        }
        if (!dense || edges.size() >= size * DENSE_EDGES_PER_VERTEX) {
          break;
        }
      }
    }
    return found == 0 ? Optional.empty() : Optional.of(text(bestVertices, bestEdges));
  }

  /// The vertices that a walk meets. `tree` takes the edge by which it came to each.
  private List<Long> walk(int size, List<Edge> tree) {
    long first =
        predicatesByEdges
            .tailMap(random.nextLong(predicatesByEdges.lastKey()), false)
            .firstEntry()
            .getValue();
    Adjacency starts = edges(first, Direction.FORWARD);
    List<Long> vertices =
        new ArrayList<>(List.of(starts.sourceAt(random.nextLong(starts.sourceCount()))));
    int at = 0;
    for (int move = 0; move < size * MOVES_PER_VERTEX && vertices.size() < size; move++) {
      Direction direction = random.nextBoolean() ? Direction.FORWARD : Direction.BACKWARD;
      long[] options = predicatesOf(vertices.get(at), direction);
      long predicate =
          options.length == 0 ? Dictionary.NONE : options[random.nextInt(options.length)];
      long next = listOf(vertices.get(at), predicate, direction).draw(random);
      if (next == Dictionary.NONE || decoder.decode(next).tag() > TermBuffer.IRI) {
        continue;
      }
      if (!vertices.contains(next)) {
        int added = vertices.size();
        tree.add(
            direction == Direction.FORWARD
                ? new Edge(at, predicate, added)
                : new Edge(added, predicate, at));
        vertices.add(next);
      }
      at = vertices.indexOf(next);
    }
    return vertices;
  }

  /// Adds the data's other edges among the vertices, one for each pair, up to a number in all.
  private void addOthers(List<Long> vertices, List<Edge> edges, int most) {
    List<Edge> others = new ArrayList<>();
    for (int subject = 0; subject < vertices.size(); subject++) {
      for (long predicate : predicatesOf(vertices.get(subject), Direction.FORWARD)) {
        NeighbourList list = listOf(vertices.get(subject), predicate, Direction.FORWARD);
        for (int object = 0; object < vertices.size(); object++) {
          if (object != subject && list.has(vertices.get(object))) {
            others.add(new Edge(subject, predicate, object));
          }
        }
      }
    }
    Collections.shuffle(others, random);
    Set<Long> joined =
        edges.stream().map(Edge::ends).collect(Collectors.toCollection(HashSet::new));
    for (Edge edge : others) {
      if (edges.size() < most && joined.add(edge.ends())) {
        edges.add(edge);
      }
    }
  }

  private String text(List<Long> vertices, List<Edge> edges) {
    StringBuilder text = new StringBuilder("SELECT (COUNT(*) AS ?n) {\n");
    for (Edge edge : edges) {
      text.append(
          "?v"
              + edge.subject()
              + " "
              + decoder.decode(edge.predicate()).toTerm()
              + " ?v"
              + edge.object()
              + " .\n");
    }
    long[] types = new long[vertices.size()];
    for (int vertex = 0; vertex < types.length; vertex++) {
      types[vertex] = listOf(vertices.get(vertex), type, Direction.FORWARD).draw(random);
      if (types[vertex] != Dictionary.NONE
          && decoder.decode(types[vertex]).toTerm() instanceof Term.Iri name) {
        text.append("?v" + vertex + " a " + name + " .\n");
        for (int other = 0; other < vertex; other++) {
          text.append(
              types[other] == types[vertex] ? "FILTER(?v" + other + " != ?v" + vertex + ")\n" : "");
        }
      }
    }
    return text.append("}\n").toString();
  }

  private record NeighbourList(Neighbours reader, long start, long end) {
    long draw(SplittableRandom random) {
      return start == end ? Dictionary.NONE : reader.neighbour(random.nextLong(start, end));
    }

    boolean has(long id) {
      long position = start == end ? end : reader.seek(start, end, id);
      return position < end && reader.neighbour(position) == id;
    }
  }

  private NeighbourList listOf(long vertex, long predicate, Direction direction) {
    Neighbours reader = edges(predicate, direction).neighbours();
    long[] start = new long[1];
    long[] end = new long[1];
    reader.locate(new long[] {vertex}, 0, 1, start, end);
    return new NeighbourList(reader, start[0], end[0]);
  }

  private long[] predicatesOf(long vertex, Direction direction) {
    return Arrays.stream(graph.predicatesOf(vertex, direction))
        .filter(predicates::contains)
        .toArray();
  }

  private Adjacency edges(long predicate, Direction direction) {
    return graph.adjacency(predicate, direction, scope);
  }
}
