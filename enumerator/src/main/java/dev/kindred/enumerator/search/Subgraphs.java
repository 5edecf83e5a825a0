package dev.kindred.enumerator.search;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.ListWork;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.Counts;
import dev.kindred.typestats.PatternGraph;
import dev.kindred.typestats.SpaceEstimator;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Plans a pattern from its [CandidateSpace], where statistics of kinds are too coarse or a
/// pipeline would list what can be counted.
final class Subgraphs {
  /// From this many arcs up, the estimates for a pattern with cycles cannot be trusted.
  private static final int MANY_ARCS = 9;

  /// What such a pattern may read for its candidates before anything is known of its time.
  private static final long FIRST_ALLOWANCE = 400_000;

  /// A pipeline that takes this long has its candidates found, for a share of that time.
  private static final double WORTH_FILTERING_NANOS = 2_000_000;

  private static final double FILTERING_SHARE = 0.1;

  /// About the bytes of a candidate space for each neighbour that was read.
  private static final int BYTES_PER_READ = 128;

  private final PlanningSession session;
  private final Shape shape;
  private final PatternGraph pattern;
  private final List<Expression> otherConditions;

  /// The candidates once they are found, and the largest allowance that was too small for that.
  private @Nullable CandidateSpace space;

  private long failedAllowance = -1;

  /// A plan, and whether the model ordered it.
  private record Offer(Prefix plan, boolean guided) {}

  private Subgraphs(PlanningSession session, Shape shape, PatternGraph pattern) {
    this.session = session;
    this.shape = shape;
    this.pattern = pattern;
    this.otherConditions =
        IntStream.range(0, shape.conditions)
            .filter(index -> !shape.inequalities.get(index))
            .mapToObj(shape.pattern.conditions()::get)
            .toList();
  }

  /// The planner for a pattern that starts its pipeline, unless the pattern is not of its sort.
  static Optional<Subgraphs> of(Shape shape, Prefix before, PlanningSession session) {
    boolean mayBeGuided =
        session.guide() != null || session.options().optimizer() == SearchOptions.Optimizer.GREEDY;
    return shape.variables < 3
            || (shape.links < MANY_ARCS && shape.inequalities.isEmpty() && !mayBeGuided)
            || !before.isUnit()
            || session.options().written()
            || session.graph().isPartitioned()
        ? Optional.empty()
        : PatternGraph.of(shape.pattern).map(pattern -> new Subgraphs(session, shape, pattern));
  }

  /// The plan of a large pattern with cycles, if its candidates are few. That needs no other
  /// search.
  Optional<Prefix> planAtOnce(Prefix before) {
    return isTangled() && otherConditions.isEmpty()
        ? space(FIRST_ALLOWANCE).map(found -> chosen(backtrack(found, before)))
        : Optional.empty();
  }

  /// A plan that beats a pipeline of some time, if one is found in a share of that.
  Optional<Prefix> improve(double nanos, Prefix before) {
    boolean counts =
        shape.kept.cardinality() < shape.variables
            && Arrays.stream(pattern.unequal()).anyMatch(set -> set != 0);
    if (nanos < WORTH_FILTERING_NANOS || !(counts || pattern.arcs().size() >= MANY_ARCS)) {
      return Optional.empty();
    }
    double nanosPerRead = session.coefficients().price(Operator.BACKTRACK, CostTerm.EXPLORED);
    return space((long) (nanos * FILTERING_SHARE / nanosPerRead))
        .map(found -> backtrack(found, before))
        .filter(
            offer -> (isTangled() && otherConditions.isEmpty()) || offer.plan.nanos() < nanos / 2)
        .map(this::chosen);
  }

  /// The order for a pipeline of some time, if the statistics are not the ones to choose it.
  Optional<List<Integer>> orderInPlaceOfStatistics(double nanos) {
    boolean greedy = session.options().optimizer() == SearchOptions.Optimizer.GREEDY;
    boolean forced = session.options().optimizer() == SearchOptions.Optimizer.LEARNED;
    if (!greedy && guide(nanos) == null) {
      return Optional.empty();
    }
    double nanosPerRead = session.coefficients().price(Operator.BACKTRACK, CostTerm.EXPLORED);
    return space(
            greedy || forced
                ? Long.MAX_VALUE
                : (long) (nanos * session.options().budgetShare() / nanosPerRead))
        .map(
            found -> {
              Guide guide = guide(nanos);
              if (guide == null) {
                return VertexOrders.greedy(found);
              }
              session.noteGuided();
              return guide.advise(found, session.graph()).order();
            });
  }

  private Prefix chosen(Offer offer) {
    if (offer.guided) {
      session.noteGuided();
    }
    return offer.plan;
  }

  private boolean isTangled() {
    int joined = Arrays.stream(pattern.neighbours()).mapToInt(Long::bitCount).sum() / 2;
    return joined >= MANY_ARCS && joined >= pattern.size();
  }

  private Optional<CandidateSpace> space(long allowance) {
    // What is held only while planning is bounded by the allowance, and not charged.
    long reads = Math.min(allowance, session.memoryBytes() / BYTES_PER_READ);
    if (space == null && reads > failedAllowance) {
      space =
          CandidateSpace.within(
                  reads, pattern, session.graph(), session.evaluation()::checkCancelled)
              .orElse(null);
      failedAllowance = reads;
    }
    return Optional.ofNullable(space);
  }

  /// The model, if it is to be asked about a pattern that takes some time.
  private @Nullable Guide guide(double nanos) {
    Guide guide = session.guide();
    return switch (session.options().optimizer()) {
      case LEARNED -> guide;
      case AUTO ->
          guide != null
                  && guide.winsAt(pattern.size())
                  && guide.nanosFor(pattern.size()) < session.options().budgetShare() * nanos
              ? guide
              : null;
      case STATISTICS, GREEDY -> null;
    };
  }

  private Offer backtrack(CandidateSpace space, Prefix before) {
    session.notePlan();
    List<Integer> order =
        session.options().optimizer() == SearchOptions.Optimizer.GREEDY
            ? VertexOrders.greedy(space)
            : VertexOrders.byStatistics(space);
    List<Variable> variables = shape.pattern.variables();
    Expression others = Expressions.allOf(otherConditions);
    long listed = 0;
    for (int vertex = 0; vertex < variables.size(); vertex++) {
      listed |=
          shape.kept.get(vertex) || Expressions.variables(others).contains(variables.get(vertex))
              ? 1L << vertex
              : 0;
    }
    double[] along = new SpaceEstimator(space).rowsAlong(order);
    Work work = work(space, order, along, listed);
    double matches = along[along.length - 1];
    Guide guide = guide(session.coefficients().nanos(work));
    Guide.Advice advice = guide == null ? null : guide.advise(space, session.graph());
    Step step =
        new Step(
            new Operation.Backtrack(
                pattern, variables, advice == null ? order : advice.order(), shape.existential),
            shape.existential ? work.matched() : advice == null ? matches : advice.rows(),
            List.of(work));
    Prefix prefix = before.then(step, work.matched(), session.coefficients().nanos(work));
    if (!otherConditions.isEmpty()) {
      double kept = prefix.rows() * Counts.CONDITION_SELECTIVITY;
      prefix =
          session.add(
              prefix,
              new Operation.Filter(others),
              kept,
              ExpressionCost.of(others, prefix.rows(), prefix.rows(), kept));
    }
    return new Offer(
        prefix.binding(shape.kept.stream().mapToObj(variables::get).toList(), List.of()),
        advice != null);
  }

  /// A vertex is chosen anew only for new values of the earlier ones that still matter to it: those
  /// that its part of the pattern touches. The last of a part is not chosen but counted.
  private Work work(CandidateSpace space, List<Integer> order, double[] along, long listed) {
    long[] neighbours = pattern.neighbours();
    double reads = IntStream.range(0, pattern.arcs().size()).mapToDouble(space::edges).sum();
    double choices = 0;
    double rows = 1;
    long open = pattern.vertices();
    for (int step = 0; step < order.size(); step++) {
      int vertex = order.get(step);
      double contexts = space.size(vertex);
      long touched = 0;
      for (long rest = PatternGraph.component(vertex, open, neighbours);
          rest != 0;
          rest &= rest - 1) {
        touched |= neighbours[Long.numberOfTrailingZeros(rest)] & ~open;
      }
      for (; touched != 0; touched &= touched - 1) {
        contexts *= space.size(Long.numberOfTrailingZeros(touched));
      }
      rows = (listed & open) != 0 ? along[step] : rows;
      open &= ~(1L << vertex);
      choices +=
          (neighbours[vertex] & open) == 0
              ? 0
              : (listed & open) != 0 ? along[step] : Math.min(along[step], contexts);
    }
    return ListWork.backtracking(reads, choices, rows, Long.bitCount(listed));
  }
}
