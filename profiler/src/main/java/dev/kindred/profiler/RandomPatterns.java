package dev.kindred.profiler;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongFunction;

/// Draws connected patterns from a graph, by walking it at random and then replacing vertices with
/// variables. So each pattern has a match, and has the stars, chains and cycles that the data has.
public final class RandomPatterns {
  private static final int DRAWS_FOR_CYCLE = 60;
  private static final double TYPE_SHARE = 0.2;
  private static final double CLOSING_SHARE = 0.35;
  private static final double CONSTANT_SHARE = 0.5;

  private final Graph graph;
  private final SplittableRandom random;
  private final long type;

  private record Triple(long subject, long predicate, long object) {}

  public RandomPatterns(Graph graph, long seed) {
    this.graph = graph;
    this.random = new SplittableRandom(seed);
    this.type = graph.dictionary().find(new Term.Iri(Vocabulary.RDF_TYPE));
  }

  /// A pattern of `size` edges, fewer if the walk finds no more, or none if the graph has none.
  public List<Edge> next(int size) {
    List<Triple> triples = new ArrayList<>();
    List<Long> vertices = new ArrayList<>();
    for (int attempt = 0; attempt < 40 * size && triples.size() < size; attempt++) {
      Optional<Triple> drawn = vertices.isEmpty() ? first() : extension(vertices);
      if (drawn.isPresent() && !triples.contains(drawn.get())) {
        Triple triple = drawn.get();
        triples.add(triple);
        addVertex(vertices, triple.subject());
        if (triple.predicate() != type) {
          addVertex(vertices, triple.object());
        }
      }
    }
    return generalize(triples, vertices);
  }

  /// A small pattern that has a cycle, which few walks find, unless many draws give none.
  public List<Edge> nextCyclic() {
    List<Edge> edges = List.of();
    for (int draw = 0; draw < DRAWS_FOR_CYCLE && !hasCycle(edges); draw++) {
      edges = next(3 + random.nextInt(4));
    }
    return edges;
  }

  public static boolean hasCycle(List<Edge> edges) {
    long links = edges.stream().filter(edge -> edge.variables().size() == 2).count();
    return links > 0 && links >= Variables.of(edges).size();
  }

  private static void addVertex(List<Long> vertices, long vertex) {
    if (!vertices.contains(vertex)) {
      vertices.add(vertex);
    }
  }

  private Optional<Triple> first() {
    long[] predicates = graph.predicates();
    if (predicates.length == 0) {
      return Optional.empty();
    }
    // Half of the walks favour common predicates, as the data does, and half treat all alike.
    long vertex = random.nextLong(graph.dictionary().size());
    long[] choices =
        random.nextBoolean() ? predicates : graph.predicatesOf(vertex, Direction.FORWARD);
    if (choices.length == 0) {
      return Optional.empty();
    }
    long predicate = choices[random.nextInt(choices.length)];
    Adjacency adjacency = graph.adjacency(predicate, Direction.FORWARD, GraphScope.DEFAULT);
    return adjacency.sourceCount() == 0
        ? Optional.empty()
        : follow(
            adjacency.sourceAt(random.nextLong(adjacency.sourceCount())),
            predicate,
            Direction.FORWARD);
  }

  private Optional<Triple> extension(List<Long> vertices) {
    long vertex = vertices.get(random.nextInt(vertices.size()));
    double choice = random.nextDouble();
    if (choice < TYPE_SHARE) {
      return follow(vertex, type, Direction.FORWARD);
    }
    if (choice < TYPE_SHARE + CLOSING_SHARE) {
      return closing(vertex, vertices.get(random.nextInt(vertices.size())));
    }
    Direction direction = random.nextInt(3) == 0 ? Direction.BACKWARD : Direction.FORWARD;
    long[] predicates = graph.predicatesOf(vertex, direction);
    boolean resource = graph.kinds().get(graph.kinds().indexOf(vertex)).category().isResource();
    return predicates.length == 0 || !resource
        ? Optional.empty()
        : follow(vertex, predicates[random.nextInt(predicates.length)], direction);
  }

  private Optional<Triple> closing(long subject, long object) {
    for (long predicate : graph.predicatesOf(subject, Direction.FORWARD)) {
      NeighbourList list = list(subject, predicate, Direction.FORWARD);
      if (list.countWithin(IdRanges.of(object, object + 1)) > 0) {
        return Optional.of(new Triple(subject, predicate, object));
      }
    }
    return Optional.empty();
  }

  private Optional<Triple> follow(long vertex, long predicate, Direction direction) {
    NeighbourList list = list(vertex, predicate, direction);
    if (list.size() == 0) {
      return Optional.empty();
    }
    long other = list.get(random.nextLong(list.size()));
    return Optional.of(
        direction == Direction.FORWARD
            ? new Triple(vertex, predicate, other)
            : new Triple(other, predicate, vertex));
  }

  private NeighbourList list(long vertex, long predicate, Direction direction) {
    return NeighbourList.of(graph.adjacency(predicate, direction, GraphScope.DEFAULT), vertex);
  }

  /// Makes variables of the vertices. Classes stay constants, and so may one vertex at an end.
  private List<Edge> generalize(List<Triple> triples, List<Long> vertices) {
    List<Long> ends =
        vertices.stream()
            .filter(
                id ->
                    triples.stream()
                            .filter(each -> each.subject() == id || each.object() == id)
                            .count()
                        == 1)
            .filter(id -> !(term(id).term() instanceof Term.BlankNode))
            .toList();
    if (vertices.size() > 1 && !ends.isEmpty() && random.nextDouble() < CONSTANT_SHARE) {
      vertices.remove(ends.get(random.nextInt(ends.size())));
    }
    LongFunction<Operand> operand =
        id -> vertices.contains(id) ? new Variable("v" + vertices.indexOf(id)) : term(id);
    return triples.stream()
        .map(
            triple ->
                new Edge(
                    operand.apply(triple.subject()),
                    term(triple.predicate()),
                    operand.apply(triple.object()),
                    Scope.DEFAULT))
        .toList();
  }

  private Constant term(long id) {
    return new Constant(graph.dictionary().decoder().decode(id).toTerm());
  }
}
