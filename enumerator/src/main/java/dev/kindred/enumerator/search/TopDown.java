package dev.kindred.enumerator.search;

import dev.kindred.typestats.Estimate;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.Move;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/// Orders a large pattern's variables from the last to the first, as NeuSO's enumerator does. Of
/// the variables that leave the rest connected, the last is the one without which the rest is
/// estimated to have the fewest rows. Greedy order from the start cannot see that far.
final class TopDown {
  private final Shape shape;
  private final double[] logSizes;

  /// For each link between two variables, the logarithm of the share of pairs that it joins.
  private final double[] logDensities;

  private TopDown(Shape shape, Estimator estimator, Estimate start) {
    this.shape = shape;
    this.logSizes =
        IntStream.range(0, shape.variables)
            .mapToDouble(variable -> Math.log((double) shape.pattern.domain(variable).ids().size()))
            .toArray();
    this.logDensities = new double[shape.links];
    for (int index = 0; index < shape.links; index++) {
      Link link = shape.link(index);
      int target =
          link.object().isConstant() ? link.subject().variable() : link.object().variable();
      if (target != Link.NO_VARIABLE) {
        double degree =
            estimator.forecast(start, new Move.Follow(target, new int[] {index})).growth();
        logDensities[index] = Math.min(0, Math.log(degree + 1e-9) - logSizes[target]);
      }
    }
  }

  /// The variables in the order to bind them.
  static List<Integer> order(Shape shape, Estimator estimator, Estimate start) {
    TopDown planner = new TopDown(shape, estimator, start);
    BitSet rest = new BitSet();
    rest.set(0, shape.variables);
    List<Integer> order = new ArrayList<>();
    while (!rest.isEmpty()) {
      int last =
          rest.stream()
              .boxed()
              .sorted(Comparator.comparingDouble(variable -> -planner.logGrowth(variable, rest)))
              .filter(variable -> planner.leavesConnected(variable, rest))
              .findFirst()
              .orElseThrow();
      rest.clear(last);
      order.add(last);
    }
    return order.reversed();
  }

  /// The logarithm of how many rows each row of the others becomes when a variable is bound.
  private double logGrowth(int variable, BitSet rest) {
    return logSizes[variable]
        + Arrays.stream(shape.incident[variable])
            .filter(link -> Arrays.stream(shape.linkVariables[link]).allMatch(rest::get))
            .mapToDouble(link -> logDensities[link])
            .sum();
  }

  /// Whether a variable's neighbours still reach one another without it.
  private boolean leavesConnected(int variable, BitSet rest) {
    BitSet unreached = (BitSet) rest.clone();
    unreached.clear(variable);
    int[] neighbours = neighbours(variable).filter(unreached::get).toArray();
    Deque<Integer> pending = new ArrayDeque<>(Arrays.stream(neighbours).limit(1).boxed().toList());
    while (!pending.isEmpty()) {
      int next = pending.pop();
      if (unreached.get(next)) {
        unreached.clear(next);
        neighbours(next).forEach(pending::push);
      }
    }
    return Arrays.stream(neighbours).noneMatch(unreached::get);
  }

  private IntStream neighbours(int variable) {
    return Arrays.stream(shape.incident[variable])
        .mapToObj(shape::link)
        .mapToInt(link -> link.source(link.toward(variable)).variable())
        .filter(other -> other != Link.NO_VARIABLE);
  }
}
