package dev.kindred.typestats;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/// Proves that a pattern has a match for every value that some of its variables can take.
///
/// It follows the edges outward from those variables. Each must leave every id that can stand at
/// its near end, and lead to a constant or to a variable that nothing else has bound.
public final class Coverage {
  private final Graph graph;
  private final Set<Variable> bound;
  private final Map<Variable, IdRanges> known;

  private Coverage(Graph graph, Map<Variable, IdRanges> given, Set<Variable> bound) {
    this.graph = graph;
    this.bound = bound;
    this.known = new HashMap<>(given);
  }

  /// Whether each row is sure to have a match.
  ///
  /// @param given for some variables that every row binds, ids among which their values lie
  /// @param bound all the variables that a row may bind
  public static boolean matchesAll(
      Plan.Pattern pattern, Map<Variable, IdRanges> given, Set<Variable> bound, Graph graph) {
    return !graph.isPartitioned()
        && pattern.conditions().isEmpty()
        && pattern.candidates().isEmpty()
        && new Coverage(graph, given, bound).followAll(pattern.edges());
  }

  private boolean followAll(List<Edge> edges) {
    Set<Edge> pending = new LinkedHashSet<>(edges);
    while (!pending.isEmpty()) {
      Optional<Edge> next =
          pending.stream()
              .filter(edge -> known.containsKey(edge.subject()) || known.containsKey(edge.object()))
              .findFirst();
      if (next.isEmpty() || !follow(next.get())) {
        return false;
      }
      pending.remove(next.get());
    }
    return true;
  }

  private boolean follow(Edge edge) {
    if (!(edge.predicate() instanceof Constant(Term name)) || edge.scope() instanceof Scope.Each) {
      return false;
    }
    boolean forward = known.containsKey(edge.subject());
    Direction direction = forward ? Direction.FORWARD : Direction.BACKWARD;
    IdRanges ids = Objects.requireNonNull(known.get(forward ? edge.subject() : edge.object()));
    long predicate = graph.dictionary().find(name);
    GraphScope scope = Link.resolve(edge.scope(), graph.dictionary());
    return switch (forward ? edge.object() : edge.subject()) {
      case Constant(Term term) -> {
        long id = graph.dictionary().find(term);
        Adjacency back = graph.adjacency(predicate, direction.reverse(), scope);
        yield id != Dictionary.NONE && NeighbourList.countWithin(back, id, ids) == ids.size();
      }
      case Variable far -> {
        if (known.containsKey(far)
            || bound.contains(far)
            || !leavesAll(graph.adjacency(predicate, direction, scope), ids)) {
          yield false;
        }
        known.put(far, reached(graph.links(predicate), direction, ids));
        yield true;
      }
    };
  }

  private static boolean leavesAll(Adjacency adjacency, IdRanges ids) {
    return IntStream.range(0, ids.count())
        .allMatch(range -> adjacency.leavesAll(ids.from(range), ids.to(range)));
  }

  /// The members of the kinds to which a predicate may lead from some ids.
  private IdRanges reached(KindLinks links, Direction direction, IdRanges ids) {
    Kinds kinds = graph.kinds();
    KindLinks.Derivation pairs = links.pairs();
    BitSet found = new BitSet();
    if (pairs == null) {
      Arrays.stream(links.sources(direction.reverse()).kinds()).forEach(found::set);
    } else {
      boolean forward = direction == Direction.FORWARD;
      int[] near = forward ? pairs.subjectKinds() : pairs.objectKinds();
      int[] far = forward ? pairs.objectKinds() : pairs.subjectKinds();
      for (int pair = 0; pair < near.length; pair++) {
        if (ids.sizeWithin(kinds.first(near[pair]), kinds.end(near[pair])) > 0) {
          found.set(far[pair]);
        }
      }
    }
    IdRanges.Builder members = new IdRanges.Builder();
    found.stream().forEach(kind -> members.add(kinds.first(kind), kinds.end(kind)));
    return members.build();
  }
}
