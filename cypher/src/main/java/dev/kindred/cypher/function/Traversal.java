package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.TableFunction;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.Way;
import dev.kindred.typestats.NeighbourList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// The paths of variable length from a node that use no relationship twice: all of them, or the
/// shortest. Its columns are the node reached, and the list of relationships.
///
/// @param onlyEnds whether to give each node that a path reaches once, with no relationships. The
///   least length must then be at most one.
/// @param reversed whether it walks against the order in which the pattern is written
public record Traversal(
    GraphSource graph,
    List<Way> ways,
    PathPattern.Length length,
    PathPattern.Search search,
    boolean onlyEnds,
    boolean reversed) {
  private static final int STEP_BYTES = 96;
  private static final int LIKELY_DEPTH = 5;

  /// One relationship, as it is followed. `copy` tells parallel ones apart.
  private record Step(long from, Way way, long to, int copy) {
    /// The same for either direction.
    Step identity() {
      return way.direction() == Direction.FORWARD ? this : new Step(to, way.reverse(), from, copy);
    }
  }

  /// The paths from `start`, and only those to `goal` if that is not null.
  ///
  /// @param now the graph for estimates
  public Generator generator(
      Expr start,
      @Nullable Expr goal,
      PropertyGraph now,
      Predicate<Long> isMixed,
      Predicate<Long> hasParallels) {
    double degree =
        ways.stream()
            .map(way -> way.edges(now.graph()))
            .mapToDouble(edges -> (double) edges.edgeCount() / Math.max(1, edges.sourceCount()))
            .sum();
    double paths =
        goal == null
            ? Math.min(
                (double) now.graph().dictionary().size(),
                Math.pow(1 + degree, Math.min(length.max(), LIKELY_DEPTH)))
            : 1;
    List<Long> predicates = ways.stream().map(Way::predicate).distinct().toList();
    Set<Long> mixed = predicates.stream().filter(isMixed).collect(Collectors.toSet());
    Set<Long> parallel = predicates.stream().filter(hasParallels).collect(Collectors.toSet());
    return new Generator(
        onlyEnds ? "reached" : search == PathPattern.Search.ALL ? "paths" : "shortest paths",
        goal == null ? Operator.LIST.of(start) : Operator.LIST.of(start, goal),
        graph,
        paths,
        true,
        (ends, evaluation, rows) -> {
          PropertyGraph walked = graph.in(evaluation);
          long[] ids =
              ((Items) ends)
                  .values().stream()
                      .mapToLong(node -> walked.id(ValueTerms.toTerm(node)))
                      .toArray();
          if (ids[0] != Dictionary.NONE && ids[ids.length - 1] != Dictionary.NONE) {
            Walk walk =
                new Walk(
                    this,
                    walked,
                    mixed,
                    parallel,
                    ids[0],
                    goal == null ? Dictionary.NONE : ids[1],
                    evaluation,
                    rows);
            if (length.min() > 0 || walk.emit(ids[0], List.of())) {
              walk.run();
            }
          }
        });
  }

  /// How a node was first reached: after how many steps, and by which first and last relationship.
  private record Arrival(int depth, @Nullable Step first, @Nullable Step last) {}

  /// One search.
  private record Walk(
      Traversal plan,
      PropertyGraph graph,
      Set<Long> mixed,
      Set<Long> parallel,
      long start,
      long goal,
      Evaluation evaluation,
      TableFunction.Table rows) {
    void run() {
      if (plan.onlyEnds) {
        reach();
      } else if (plan.search == PathPattern.Search.ALL) {
        depthFirst();
      } else if (start != goal) {
        breadthFirst();
      }
    }

    private void depthFirst() {
      List<Step> path = new ArrayList<>();
      Set<Step> used = new HashSet<>();
      Deque<Iterator<Step>> pending = new ArrayDeque<>();
      pending.push(plan.length.max() > 0 ? steps(start).iterator() : Collections.emptyIterator());
      while (!pending.isEmpty()) {
        if (!pending.element().hasNext()) {
          pending.pop();
          if (!path.isEmpty()) {
            used.remove(path.removeLast().identity());
          }
          continue;
        }
        Step step = pending.element().next();
        if (used.add(step.identity())) {
          path.add(step);
          if (path.size() >= plan.length.min() && !emit(step.to(), path)) {
            return;
          }
          pending.push(
              path.size() < plan.length.max()
                  ? steps(step.to()).iterator()
                  : Collections.emptyIterator());
        }
      }
    }

    /// Another node is the end of a path if it is near enough. The start is, if a cycle through it
    /// is short enough.
    private void reach() {
      Map<Long, Arrival> arrivals = new HashMap<>(Map.of(start, new Arrival(0, null, null)));
      Deque<Long> pending = new ArrayDeque<>(List.of(start));
      boolean startGiven = plan.length.min() == 0;
      while (!pending.isEmpty() && !(goal == start ? startGiven : arrivals.containsKey(goal))) {
        Arrival from = Objects.requireNonNull(arrivals.get(pending.element()));
        if (from.depth() == plan.length.max()) {
          return;
        }
        for (Step step : steps(pending.remove())) {
          Arrival to = arrivals.get(step.to());
          if (to == null) {
            Step taken = step.identity();
            arrivals.put(
                step.to(),
                new Arrival(
                    from.depth() + 1, Objects.requireNonNullElse(from.first(), taken), taken));
            evaluation.checkRoom(2L * STEP_BYTES * arrivals.size());
            pending.add(step.to());
          } else if (startGiven || !closesCycle(from, step, to)) {
            continue;
          }
          startGiven |= to != null;
          if (!emit(to == null ? step.to() : start, List.of())) {
            return;
          }
        }
      }
    }

    /// Without directions, a cycle is also closed where two branches from the start meet.
    private boolean closesCycle(Arrival from, Step step, Arrival to) {
      if (!plan.ways.contains(step.way().reverse())) {
        return step.to() == start;
      }
      return from.depth() + to.depth() < plan.length.max()
          && !step.identity().equals(from.last())
          && !step.identity().equals(to.last())
          && (from.depth() == 0 || !Objects.equals(from.first(), to.first()));
    }

    private void breadthFirst() {
      Map<Long, List<Step>> arrivals = new HashMap<>(Map.of(start, List.of()));
      Set<Long> frontier = Set.of(start);
      long kept = 0;
      for (int depth = 0;
          depth < plan.length.max() && !frontier.isEmpty() && !arrivals.containsKey(goal);
          depth++) {
        Map<Long, List<Step>> level = new LinkedHashMap<>();
        for (long node : frontier) {
          for (Step step : steps(node)) {
            if (!arrivals.containsKey(step.to())
                && (plan.search == PathPattern.Search.ALL_SHORTEST
                    || !level.containsKey(step.to()))) {
              evaluation.checkRoom(2 * STEP_BYTES * ++kept);
              level.computeIfAbsent(step.to(), _ -> new ArrayList<>(1)).add(step);
            }
          }
        }
        arrivals.putAll(level);
        frontier = level.keySet();
        for (long end : frontier) {
          if ((goal == Dictionary.NONE || end == goal) && !emitShortest(end, arrivals)) {
            return;
          }
        }
      }
    }

    /// Walks back from a node along each way in which it was reached.
    private boolean emitShortest(long end, Map<Long, List<Step>> arrivals) {
      List<Step> back = new ArrayList<>();
      Deque<Iterator<Step>> pending =
          new ArrayDeque<>(List.of(arrivals.getOrDefault(end, List.of()).iterator()));
      while (!pending.isEmpty()) {
        back.subList(pending.size() - 1, back.size()).clear();
        if (!pending.element().hasNext()) {
          pending.pop();
          continue;
        }
        back.add(pending.element().next());
        if (back.getLast().from() != start) {
          pending.push(arrivals.getOrDefault(back.getLast().from(), List.of()).iterator());
        } else if (!emit(end, back.reversed())) {
          return false;
        }
      }
      return true;
    }

    private List<Step> steps(long node) {
      evaluation.checkCancelled();
      List<Step> steps = new ArrayList<>();
      for (Way way : plan.ways) {
        NeighbourList neighbours =
            NeighbourList.of(way.edges(graph.graph()).neighboursOneByOne(), node);
        boolean onlyNodes = !mixed.contains(way.predicate());
        for (long index = 0; index < neighbours.size(); index++) {
          Step step = new Step(node, way, neighbours.get(index), 0);
          boolean repeatsLoop =
              step.to() == node
                  && way.direction() == Direction.BACKWARD
                  && plan.ways.contains(way.reverse());
          if (!repeatsLoop && (onlyNodes || graph.isResource(step.to()))) {
            steps.add(step);
            for (int copy = 1,
                    copies = parallel.contains(way.predicate()) ? relationships(step).size() : 1;
                copy < copies;
                copy++) {
              steps.add(new Step(node, way, step.to(), copy));
            }
          }
        }
      }
      return steps;
    }

    private List<Relationship> relationships(Step step) {
      Step forward = step.identity();
      return graph.relationships(
          new Term.TripleTerm(
              graph.term(forward.from()),
              graph.term(step.way().predicate()),
              graph.term(forward.to())));
    }

    boolean emit(long end, List<Step> path) {
      if (goal != Dictionary.NONE && end != goal) {
        return true;
      }
      rows.setStored(0, end);
      if (rows.isRead(1)) {
        rows.set(
            1,
            ValueTerms.toTerm(
                Items.of(
                    (plan.reversed ? path.reversed() : path)
                        .stream().map(step -> relationships(step).get(step.copy())))));
      }
      return rows.emit();
    }
  }
}
