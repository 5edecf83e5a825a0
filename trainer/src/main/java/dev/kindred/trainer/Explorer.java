package dev.kindred.trainer;

import dev.kindred.enumerator.search.VertexOrders;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import dev.kindred.typestats.SpaceEstimator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Times orders of one pattern, to fill its [PlanGraph].
///
/// The matcher counts parts apart and remembers them, so what a step costs depends on the vertices
/// that are still open. Timing a prefix alone would miss that. So whole orders are timed, and each
/// time is shared out among its steps by the choices that they are estimated to make.
final class Explorer {
  private static final int ORDERS = 10;

  /// A pattern on which this many orders find no end is left.
  private static final int HOPELESS_AFTER = 3;

  /// An order is stopped when it has taken this many times as long as the best.
  private static final int PATIENCE = 6;

  /// What a stopped order is taken to need, over what it had.
  private static final int STOPPED_FACTOR = 2;

  private static final int MOST_VERTICES_IN_FULL = 8;
  private static final int COUNTED_PREFIXES = 3;

  /// Keeps the logarithms of steps that hardly matter from drowning the others.
  private static final double LEAST_SHARE = 0.003;

  /// Propagation prunes more than the estimates know.
  private static final double DAMPING = 0.7;

  private final CandidateSpace space;
  private final PlanGraph graph;
  private final SplittableRandom random;
  private final long mostNanos;
  private final Deadline deadline;
  private final SpaceEstimator estimator;
  private final long[] neighbours;
  private final long all;

  private final Set<List<Integer>> tried = new HashSet<>();
  private List<Integer> best = List.of();
  private long bestNanos = Long.MAX_VALUE / PATIENCE;
  private long spentNanos;

  /// @param mostNanos the longest that one timing may take
  Explorer(
      CandidateSpace space,
      PlanGraph graph,
      SplittableRandom random,
      long mostNanos,
      Deadline deadline) {
    this.space = space;
    this.graph = graph;
    this.random = random;
    this.mostNanos = mostNanos;
    this.deadline = deadline;
    this.estimator = new SpaceEstimator(space);
    this.neighbours = space.pattern().neighbours();
    this.all = space.pattern().vertices();
  }

  /// Times some orders that models have proposed and some others, and returns whether any ended.
  boolean explore(List<List<Integer>> proposed) {
    List<Integer> usual = VertexOrders.byStatistics(space);
    // The first run on a space also pays for bringing it into the caches.
    Optional<Problem.Timing> _ = Problem.count(space, usual, mostNanos / 50);
    time(usual);
    proposed.forEach(this::time);
    for (int turn = 1; turn < ORDERS && (turn < HOPELESS_AFTER || !best.isEmpty()); turn++) {
      List<Integer> base = turn % 4 == 0 && !proposed.isEmpty() ? proposed.getFirst() : best;
      time(turn % 2 == 1 || base.isEmpty() ? varied() : mutated(base));
    }
    if (best.isEmpty()) {
      return false;
    }
    if (neighbours.length <= MOST_VERTICES_IN_FULL) {
      exploreAll(0, List.of(), new HashSet<>());
    }
    for (int turn = 0; turn < COUNTED_PREFIXES; turn++) {
      countRows(setOf(best.subList(0, random.nextInt(1, best.size()))));
    }
    return true;
  }

  /// The plan graph's every step, as far as a small share of a timing's limit allows.
  private void exploreAll(long state, List<Integer> prefix, Set<Long> seen) {
    for (long rest = options(state); rest != 0 && spentNanos < mostNanos / 2; rest &= rest - 1) {
      int vertex = Long.numberOfTrailingZeros(rest);
      List<Integer> longer = Stream.concat(prefix.stream(), Stream.of(vertex)).toList();
      if (!graph.has(state, vertex)) {
        time(
            grow(
                (each, _) ->
                    longer.contains(each) ? longer.indexOf(each) : Long.SIZE + best.indexOf(each)));
      }
      if (seen.add(state | 1L << vertex)) {
        exploreAll(state | 1L << vertex, longer, seen);
      }
    }
  }

  private void time(List<Integer> order) {
    long limit = Math.min(mostNanos, PATIENCE * bestNanos);
    if (deadline.nanosLeft() < limit || !tried.add(order)) {
      return;
    }
    Problem.Timing timing = Problem.count(space, order, limit).orElse(null);
    long nanos = timing == null ? STOPPED_FACTOR * limit : timing.nanos();
    spentNanos += nanos;
    if (timing != null && best.isEmpty()) {
      noteRows(all, timing);
    }
    if (timing != null && nanos < bestNanos) {
      best = order;
      bestNanos = nanos;
    }
    graph.add(order, shareOut(order, (double) nanos / 1e3));
  }

  private void countRows(long state) {
    CandidateSpace part = space.induced(state);
    Problem.count(part, VertexOrders.byStatistics(part), Math.min(bestNanos, deadline.nanosLeft()))
        .ifPresent(timing -> noteRows(state, timing));
  }

  private void noteRows(long state, Problem.Timing timing) {
    // A count that has overflowed is a lower bound, which is still the best that is known.
    graph.rows.add(
        new PlanGraph.Rows(state, (float) Math.log((double) Math.max(1, timing.rows()))));
  }

  /// A vertex is chosen once for each choice of the last earlier vertex that touches its part, or
  /// for each combination of all that touch it, if those are fewer.
  private double[] shareOut(List<Integer> order, double micros) {
    double[] logChoices = new double[order.size()];
    double[] shares = new double[order.size()];
    long before = 0;
    for (int step = 0; step < shares.length; step++) {
      int vertex = order.get(step);
      long part = PatternGraph.component(vertex, all & ~before, neighbours);
      double contexts = 0;
      double combinations = 0;
      for (int earlier = 0; earlier < step; earlier++) {
        if ((neighbours[order.get(earlier)] & part) != 0) {
          contexts = logChoices[earlier];
          combinations += Math.log(space.size(order.get(earlier)));
        }
      }
      double growth = Long.bitCount(part) == 1 ? -1 : estimator.logGrowth(vertex, before);
      logChoices[step] = Math.max(0, Math.min(contexts, combinations) + growth);
      shares[step] = Math.exp(DAMPING * logChoices[step]);
      before |= 1L << vertex;
    }
    double total = Arrays.stream(shares).sum();
    double scale = micros / (1 + LEAST_SHARE * shares.length);
    return Arrays.stream(shares).map(share -> scale * (share / total + LEAST_SHARE)).toArray();
  }

  /// An order by a random mix of few new rows, many arcs and chance.
  private List<Integer> varied() {
    double forFewRows = random.nextDouble(1.5);
    double forOpenArcs = random.nextDouble(3);
    double forClosedArcs = random.nextDouble(1.5);
    double spread = random.nextDouble(0.1, 1.5);
    double[] chance = new double[neighbours.length];
    Arrays.setAll(chance, _ -> random.nextGaussian(0, spread));
    return grow(
        (vertex, before) ->
            chance[vertex]
                + forFewRows * estimator.logGrowth(vertex, before)
                - forOpenArcs * Math.log(0.2 + Long.bitCount(neighbours[vertex] & ~before))
                - forClosedArcs * Long.bitCount(neighbours[vertex] & before));
  }

  /// An order like another, with one vertex brought forward and one of the first put back.
  private List<Integer> mutated(List<Integer> order) {
    double[] ranks = IntStream.range(0, order.size()).mapToDouble(order::indexOf).toArray();
    ranks[order.get(random.nextInt(Math.ceilDiv(ranks.length, 3)))] +=
        random.nextInt(2 * ranks.length);
    ranks[random.nextInt(ranks.length)] = random.nextBoolean() ? -1 : 0.5;
    return grow((vertex, _) -> ranks[vertex]);
  }

  private interface Score {
    double of(int vertex, long before);
  }

  private List<Integer> grow(Score score) {
    List<Integer> order = new ArrayList<>();
    for (long state = 0; state != all; state |= 1L << order.getLast()) {
      long before = state;
      order.add(
          BitSet.valueOf(new long[] {options(state)}).stream()
              .boxed()
              .min(Comparator.comparingDouble(vertex -> score.of(vertex, before)))
              .orElseThrow());
    }
    return order;
  }

  /// Some vertices of a pattern, which are connected if it is.
  static long randomPart(PatternGraph pattern, int size, SplittableRandom random) {
    long[] neighbours = pattern.neighbours();
    long part = 0;
    while (Long.bitCount(part) < size) {
      long options = options(part, neighbours, pattern.vertices());
      part |= Long.expand(1L << random.nextInt(Long.bitCount(options)), options);
    }
    return part;
  }

  private long options(long state) {
    return options(state, neighbours, all);
  }

  /// The vertices that can come next.
  private static long options(long state, long[] neighbours, long all) {
    long joined = 0;
    for (long rest = state; rest != 0; rest &= rest - 1) {
      joined |= neighbours[Long.numberOfTrailingZeros(rest)] & ~state;
    }
    return joined == 0 ? all & ~state : joined;
  }

  private static long setOf(List<Integer> vertices) {
    return vertices.stream().mapToLong(vertex -> 1L << vertex).sum();
  }
}
