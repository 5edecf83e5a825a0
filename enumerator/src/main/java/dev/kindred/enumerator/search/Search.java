package dev.kindred.enumerator.search;

import dev.kindred.costmodel.NetworkWork;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.search.PhysicalCostSpec.Capability;
import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.Estimate;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.Move;
import dev.kindred.typestats.Sample;
import dev.kindred.typestats.Traffic;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A depth-first search over partial plans, with branch and bound and a memo over sub-patterns.
///
/// A plain depth-first search would spend its budget on the last steps of its first plan, while the
/// start matters most. So each round tries every start, and allows more departures from the greedy
/// order than the round before.
final class Search {
  /// The most partial plans that are kept, whatever the budget.
  private static final int MAX_NODES = 20_000;

  private static final int MAX_BUILD_SIDES = 256;

  /// The rounds of messages after which a sample in a cluster ends, whatever the budget.
  private static final int MAX_ROUNDS = 48;

  private static final double WORTH_MEETING_NANOS = 200_000;

  /// What a budget is at most a share of. A prediction beyond it is seldom borne out, since a limit
  /// or a timeout comes first.
  private static final double LONGEST_QUERY_NANOS = 5e9;

  /// The most rows that are asked of a pattern which a limit may stop.
  private static final double LIMITED_ROWS = 100_000;

  private static final double WARM_NODE_NANOS = 4_000;
  private static final double WARM_SAMPLE_NANOS = 60;

  private final Shape shape;
  private final Actions actions;
  private final Estimator estimator;
  private final Traffic traffic;
  private final PhysicalCostSpec costs;
  private final Ranking ranking;
  private final PlanningSession session;
  private final Prefix prefix;
  private final boolean mayJoin;
  private final Partial root;
  private final Map<Partial.Key, Partial> memo = new LinkedHashMap<>();
  private @Nullable Partial best;
  private double bestNanos = Double.POSITIVE_INFINITY;
  private int nodes;
  private int sampledRows;
  private long startNanos;
  private double budgetShare;
  private int freeStarts;
  private boolean outOfTime;
  private boolean skipped;

  /// A search for our own engine.
  Search(
      Shape shape,
      Estimator estimator,
      PlanningSession session,
      Prefix prefix,
      BitSet seeds,
      Sample sample) {
    this(
        shape,
        estimator,
        new Costing(shape, session, estimator, prefix, seeds),
        session,
        prefix,
        seeds,
        sample);
  }

  Search(
      Shape shape,
      Estimator estimator,
      PhysicalCostSpec costs,
      PlanningSession session,
      Prefix prefix,
      BitSet seeds,
      Sample sample) {
    this.shape = shape;
    this.actions = new Actions(shape, costs);
    this.estimator = estimator;
    this.traffic = estimator.traffic();
    this.session = session;
    this.prefix = prefix;
    this.costs = costs;
    this.ranking = new Ranking(shape, actions, estimator, costs);
    this.mayJoin = costs.has(Capability.HASH_JOIN);
    BitSet state = (BitSet) shape.pattern.implied().clone();
    seeds.stream().forEach(variable -> state.set(shape.variableBit(variable)));
    shape.applyDistinctions(state);
    root = new Partial(null, null, state, -1, estimator.start(prefix.rows(), seeds, sample));
    root.rows = prefix.rows();
    root.reducedRows = prefix.rows();
    root.runs = new double[shape.variables];
    Arrays.fill(root.runs, prefix.rows());
    root.disorder = new double[shape.variables];
    Arrays.fill(root.disorder, 0.5);
  }

  /// How long a plan will really run after a prefix, which is what a better one could save.
  static double nanosAtStake(Partial plan, Prefix prefix) {
    return nanosAtStake(plan.nanos, plan.reducedRows, prefix);
  }

  private static double nanosAtStake(double nanos, double rows, Prefix prefix) {
    double share = prefix.context().limited() && rows > LIMITED_ROWS ? LIMITED_ROWS / rows : 1;
    return Math.min(LONGEST_QUERY_NANOS, nanos * share);
  }

  /// The plan that matches the edges in the order written.
  Partial written() {
    Partial node = root;
    while (!isComplete(node)) {
      node = take(node, actions.written(node.state));
    }
    session.notePlan();
    return node;
  }

  /// Prices a plan that another search found, and takes it as the one to beat.
  Partial adopt(Partial plan) {
    Partial priced = replay(plan);
    offer(priced);
    return priced;
  }

  private Partial replay(Partial plan) {
    Partial node = root;
    for (Partial step : plan.path()) {
      Action action = Objects.requireNonNull(step.action);
      node =
          take(
              node,
              action instanceof Action.Join(Partial build)
                  ? new Action.Join(replay(build))
                  : action);
    }
    return node;
  }

  /// The best plan found within a `part` of the budget. The first `starts` starts are followed
  /// greedily under a larger one.
  Partial run(int starts, double part) {
    budgetShare = part * session.options().budgetShare();
    startNanos = System.nanoTime();
    freeStarts = starts;
    int departures = 0;
    do {
      skipped = false;
      descend(root, departures);
      if (departures == 0) {
        meet();
      }
      freeStarts = 0;
      departures = 2 * departures + 1;
    } while (skipped && !outOfTime);
    return Objects.requireNonNull(best);
  }

  /// Tries the plan that binds variables in the order that [TopDown] gives, and returns the best.
  Partial tryTopDown() {
    return inOrder(TopDown.order(shape, estimator, root.estimate));
  }

  /// Tries the plan that binds variables in some order, and returns the best.
  Partial inOrder(List<Integer> order) {
    Partial node = root;
    while (!isComplete(node) && node.nanos < bestNanos) {
      BitSet state = node.state;
      // Checks and filters bind nothing, and so come first.
      ToIntFunction<Partial.Option> place =
          option -> {
            BitSet next = actions.after(state, option.action);
            return IntStream.range(0, order.size())
                .filter(
                    index ->
                        shape.isBound(next, order.get(index))
                            && !shape.isBound(state, order.get(index)))
                .findFirst()
                .orElse(-1);
          };
      node =
          take(node, Collections.min(ranking.options(node), Comparator.comparingInt(place)).action);
    }
    if (isComplete(node)) {
      offer(node);
    }
    return Objects.requireNonNull(best);
  }

  /// Whether the budget ended the search.
  boolean wasCutShort() {
    return outOfTime && nodes < MAX_NODES;
  }

  private void descend(Partial node, int departures) {
    if (isComplete(node)) {
      offer(node);
      return;
    }
    int rank = 0;
    for (Partial.Option option : ranking.options(node)) {
      int spent = node == root || rank == 0 ? 0 : 1;
      if (node.nanos + option.nanos / 2 >= bestNanos) {
        continue;
      }
      if (spent > departures) {
        skipped = true;
        break;
      }
      if (isOutOfTime()) {
        return;
      }
      if (option.result == null) {
        option.result = take(node, option.action);
      }
      rank++;
      explore(option.result, departures - spent);
      freeStarts -= node == root ? 1 : 0;
    }
    if (mayJoin && node != root && node.scanned < 0) {
      skipped |= departures == 0 && shape.links > 2;
      if (departures > 0) {
        tryJoins(node, departures - 1);
      }
    }
  }

  private void explore(Partial node, int departures) {
    Partial rival = memo.get(node.key());
    boolean dominated =
        best != null
            && rival != null
            && rival != node
            && costs.weighed(rival) <= costs.weighed(node)
            && rival.reducedRows <= 1.2 * node.reducedRows;
    if (best != null && (dominated || node.nanos >= bestNanos)) {
      session.notePlan();
    } else {
      descend(node, departures);
    }
  }

  /// Joins with other parts of the pattern that have been planned, so that searches meet.
  private void tryJoins(Partial node, int departures) {
    for (Partial build : memo.values().stream().limit(MAX_BUILD_SIDES).toList()) {
      if (build.scanned < 0
          && costs.leastJoinNanos(node, build) < bestNanos
          && canJoin(node, build)) {
        if (isOutOfTime()) {
          return;
        }
        explore(take(node, new Action.Join(build)), departures);
      }
    }
  }

  /// Joins the two greedy searches that together match everything most cheaply. A short budget
  /// would otherwise be spent before the search came to where they should meet.
  private void meet() {
    if (!mayJoin || bestNanos < WORTH_MEETING_NANOS) {
      return;
    }
    List<Partial> sides =
        memo.values().stream().filter(side -> side.scanned < 0).limit(MAX_BUILD_SIDES).toList();
    Partial probing = null;
    Partial built = null;
    double least = bestNanos;
    for (Partial node : sides) {
      for (Partial build : sides) {
        if (matchedLinks(node) + matchedLinks(build)
                == shape.links - shape.pattern.implied().cardinality()
            && costs.leastJoinNanos(node, build) < least
            && canJoin(node, build)) {
          probing = node;
          built = build;
          least = costs.leastJoinNanos(node, build);
        }
      }
    }
    if (probing != null && built != null) {
      freeStarts = 1;
      explore(take(probing, new Action.Join(built)), 0);
    }
  }

  /// Whether two parts share a variable and no link, and each has matched something.
  private boolean canJoin(Partial node, Partial build) {
    BitSet common = (BitSet) node.state.clone();
    common.and(build.state);
    common.andNot(root.state);
    int first = common.nextSetBit(0);
    if (first < shape.links || first >= shape.conditionBit(0)) {
      return false;
    }
    for (int variable = 0; variable < shape.variables; variable++) {
      boolean shared = common.get(shape.variableBit(variable));
      if (shared && !(shape.isLive(node.state, variable) && shape.isLive(build.state, variable))) {
        return false;
      }
    }
    return matchedLinks(node) > 0 && matchedLinks(build) > 1;
  }

  private int matchedLinks(Partial node) {
    return node.state.get(0, shape.links).cardinality() - shape.pattern.implied().cardinality();
  }

  private Partial take(Partial from, Action action) {
    session.evaluation().checkCancelled();
    nodes++;
    BitSet state = actions.after(from.state, action);
    int scanned = from.scanned >= 0 && !state.get(from.scanned) ? from.scanned : -1;
    if (action instanceof Action.Take(Move.ScanSources scan)) {
      scanned = scan.link();
    }
    Estimator.Outcome outcome = estimate(from, action, state);
    Estimate estimate = outcome.estimate();
    Forecast forecast = outcome.forecast();
    sampledRows += estimate.sample().size();
    Partial rival = memo.get(new Partial.Key(state, scanned));
    if (rival != null && !isBetterKnown(estimate, rival.estimate) && from.estimate.rows() > 0) {
      // Plans are compared on one figure for the same rows, or the luckiest estimate would win.
      estimate = rival.estimate;
      double growth = estimate.rows() / from.estimate.rows();
      double survival =
          forecast.growth() > 0 ? forecast.survival() * growth / forecast.growth() : growth;
      forecast =
          new Forecast(
              growth,
              forecast.explored(),
              forecast.others(),
              Math.min(1, survival),
              forecast.leaps());
    }
    Partial node = new Partial(from, action, state, scanned, estimate);
    costs.price(from, node, action, forecast);
    if (rival == null || costs.weighed(node) < costs.weighed(rival)) {
      memo.put(node.key(), node);
    }
    return node;
  }

  private static boolean isBetterKnown(Estimate estimate, Estimate other) {
    return !other.sample().complete()
        && (estimate.sample().complete()
            || (estimate.sample().size() >= 8
                && estimate.sample().size() > 4 * other.sample().size()));
  }

  private Estimator.Outcome estimate(Partial from, Action action, BitSet state) {
    return switch (action) {
      case Action.Take(Move move) -> estimator.advance(from.estimate, move);
      case Action.Count(Move.Follow move) -> estimator.advance(from.estimate, move);
      case Action.CountEdges(int link) ->
          estimate(
              from,
              List.of(
                  new Move.ScanSources(link, Direction.FORWARD),
                  new Move.Follow(shape.link(link).object().variable(), new int[] {link})));
      case Action.Join _ -> estimate(from, actions.movesTo(from.state, state));
    };
  }

  private Estimator.Outcome estimate(Partial from, List<Move> moves) {
    Estimate estimate = from.estimate;
    double growth = 1;
    for (Move move : moves) {
      Estimator.Outcome outcome = estimator.advance(estimate, move);
      estimate = outcome.estimate();
      growth *= outcome.forecast().growth();
    }
    return new Estimator.Outcome(new Forecast(growth, 0, 0, Math.min(1, growth)), estimate);
  }

  private void offer(Partial plan) {
    session.notePlan();
    // Whatever follows the pattern pays a little for each row.
    double nanos = costs.weighed(plan) + plan.reducedRows;
    if (best == null || nanos < bestNanos) {
      best = plan;
      bestNanos = nanos;
    }
  }

  private boolean isComplete(Partial node) {
    return node.state.cardinality() == shape.bits();
  }

  /// The time spent, but no more than warm code would have taken. A cold JVM runs the query slowly
  /// too, so its clock must not cut the search short.
  private double spentNanos() {
    return Math.min(
        (double) (System.nanoTime() - startNanos),
        nodes * WARM_NODE_NANOS + sampledRows * WARM_SAMPLE_NANOS + waitedNanos());
  }

  private double waitedNanos() {
    return traffic.rounds() == 0
        ? 0
        : session
            .coefficients()
            .nanos(NetworkWork.sampling(traffic.rounds(), (double) traffic.ids()));
  }

  private boolean isOutOfTime() {
    if (best != null && !outOfTime) {
      // The first starts matter most, and may together take as long as the plan would.
      double share = freeStarts > 0 ? Math.max(1, budgetShare) : budgetShare;
      outOfTime =
          (freeStarts <= 0 && nodes >= MAX_NODES)
              || traffic.rounds() >= MAX_ROUNDS
              || spentNanos() > share * nanosAtStake(bestNanos, best.reducedRows, prefix);
    }
    return outOfTime;
  }
}
