package dev.kindred.enumerator;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.enumerator.search.SearchOptions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Decides, in a cluster, which steps go to the nodes that own their edges.
///
/// The search prices each step as fetching its lists. A step that starts from a variable, with the
/// steps after it that stay on that vertex, is moved to the vertex's owner where that is cheaper.
final class Placement {
  private static final int MAX_BATCH_ROWS = 1 << 15;

  /// About the most rows that one round of jobs should give back.
  private static final double RESULT_ROWS = 1 << 17;

  /// Each morsel sends its own messages, so threads pay only in a plan as long as this many rounds.
  private static final int ROUNDS_WORTH_THREADS = 64;

  private final PlanningSession session;

  Placement(PlanningSession session) {
    this.session = session;
  }

  Pipeline place(List<Step> steps) {
    Pipeline alone = new Pipeline(placeAll(steps), 0, 1);
    double round = session.coefficients().price(Operator.MIGRATE, CostTerm.INITIATED);
    return alone.nanos(session.coefficients()) < ROUNDS_WORTH_THREADS * round
        ? alone
        : session.pipeline(alone.steps());
  }

  private List<Step> placeAll(List<Step> steps) {
    List<Step> placed = new ArrayList<>();
    // A term that the query has computed has an id that only this node knows.
    Set<Variable> stored = new HashSet<>();
    for (int first = 0, end; first < steps.size(); first = end) {
      List<Hop> hops = hops(steps.get(first).operation());
      Variable pivot =
          hops.stream()
              .flatMap(hop -> Stream.ofNullable(hop.source().variable()))
              .findFirst()
              .orElse(null);
      end = first;
      do {
        noteStored(steps.get(end++).operation(), stored);
      } while (pivot != null
          && end < steps.size()
          && stays(steps.get(end).operation(), pivot, stored));
      List<Step> here = steps.subList(first, end);
      boolean grouped =
          steps.stream()
              .skip(end)
              .map(Step::operation)
              .filter(next -> !(next instanceof Operation.Forget))
              .findFirst()
              .filter(
                  next -> next instanceof Operation.Aggregate || next instanceof Operation.Distinct)
              .isPresent();
      Optional<Step> moved =
          pivot == null || session.graph().infers()
              ? Optional.empty()
              : move(
                  pivot,
                  here,
                  grouped
                      ? steps.stream().skip(end).mapToDouble(Step::rows).min().orElse(0)
                      : Double.NaN);
      placed.addAll(
          moved.map(List::of).orElseGet(() -> here.stream().map(this::placeNested).toList()));
    }
    return placed;
  }

  /// The steps as one that migrates, if that is wanted. Where they feed about some number of
  /// `groups`, each owner merges its equal rows first.
  private Optional<Step> move(Variable pivot, List<Step> steps, double groups) {
    List<Work> fetches =
        steps.stream()
            .flatMap(step -> step.work().stream())
            .filter(work -> work.operator() == Operator.FETCH)
            .toList();
    Work firstWork = steps.getFirst().work().getFirst();
    int lists = hops(steps.getFirst().operation()).size();
    double input = firstWork.initiated() / lists;
    double output = steps.getLast().work().getFirst().matched();
    int batchRows =
        Math.clamp(
            (long)
                (RESULT_ROWS
                    * input
                    / Math.max(1, Double.isNaN(groups) ? output : Math.min(output, groups))),
            256,
            MAX_BATCH_ROWS);
    double rounds = Math.ceil(input / batchRows);
    List<Step> body =
        new ArrayList<>(
            steps.stream()
                .map(
                    step ->
                        new Step(
                            step.operation(),
                            step.rows(),
                            step.work().stream()
                                .filter(work -> work.operator() != Operator.FETCH)
                                .toList()))
                .toList());
    double width = Math.max(1, steps.getLast().work().getFirst().copied() / Math.max(1, output));
    if (groups * rounds < output / 4) {
      body.add(
          new Step(
              new Operation.Combine(false),
              steps.getLast().rows(),
              List.of(
                  RowWork.grouping(session.coefficients().caches(), output, groups * rounds, 1))));
      output = groups * rounds;
    }
    Work migrating =
        new Work(
            Operator.MIGRATE,
            Work.rounds(input, rounds, session.graph().nodeCount()),
            0,
            fetches.stream().mapToDouble(Work::explored).sum(),
            fetches.stream().mapToDouble(Work::matched).sum(),
            (input + output) * width);
    // An intersection's owner has one of its lists, and fetches the others.
    List<Work> work =
        lists == 1 || fetches.isEmpty()
            ? List.of(migrating)
            : List.of(migrating, fetches.getFirst().scaled(1 - 1.0 / lists));
    boolean wanted =
        switch (session.options().migration()) {
          case DATA -> false;
          case EXECUTION -> true;
          case CHOSEN -> session.coefficients().nanos(work) < session.coefficients().nanos(fetches);
        };
    return wanted
        ? Optional.of(
            new Step(new Operation.Migrate(pivot, body, batchRows), steps.getLast().rows(), work))
        : Optional.empty();
  }

  /// Places the pipelines inside a step, but not those that see a few rows at a time.
  private Step placeNested(Step step) {
    Operation placed =
        switch (step.operation()) {
          case Operation.Union union ->
              new Operation.Union(union.branches().stream().map(this::placeAll).toList());
          case Operation.HashJoin join ->
              new Operation.HashJoin(place(join.build().steps()), join.keys(), join.outputs());
          case Operation.RangeJoin join ->
              new Operation.RangeJoin(place(join.build().steps()), join.bounds(), join.outputs());
          case Operation.Apply apply
              when !apply.rowByRow()
                  && session.options().migration() == SearchOptions.Migration.EXECUTION ->
              new Operation.Apply(
                  apply.mode(), apply.ordinal(), placeAll(apply.body()), apply.produced(), false);
          default -> step.operation();
        };
    return new Step(placed, step.rows(), step.work());
  }

  private static boolean stays(Operation operation, Variable pivot, Set<Variable> stored) {
    return switch (operation) {
      case Operation.Restrict _, Operation.Collapse _ -> true;
      case Operation.Filter(Expression condition) ->
          isPortable(condition) && stored.containsAll(Expressions.variables(condition));
      default ->
          !hops(operation).isEmpty()
              && hops(operation).stream().allMatch(hop -> pivot.equals(hop.source().variable()));
    };
  }

  private static boolean isPortable(Expression expression) {
    return !(expression instanceof Expression.Call)
        && !(expression instanceof Expression.Compare compare && !compare.function().isPortable())
        && Expressions.operands(expression).stream().allMatch(Placement::isPortable);
  }

  private static void noteStored(Operation operation, Set<Variable> stored) {
    if (operation instanceof Operation.ScanIds scan) {
      stored.add(scan.variable());
    } else if (!(operation instanceof Operation.Matching
        || operation instanceof Operation.Filter
        || operation instanceof Operation.Collapse
        || operation instanceof Operation.Combine)) {
      stored.clear();
    }
    for (Hop hop : hops(operation)) {
      Stream.of(hop.source(), hop.predicate(), hop.target())
          .flatMap(slot -> Stream.ofNullable(slot.variable()))
          .forEach(stored::add);
    }
  }

  /// The hops that a step follows from vertices that are known.
  private static List<Hop> hops(Operation operation) {
    return switch (operation) {
      case Operation.Expand expand -> List.of(expand.hop());
      case Operation.Check check -> List.of(check.hop());
      case Operation.CountNeighbours count -> List.of(count.hop());
      case Operation.MatchQuads quads -> List.of(quads.hop());
      case Operation.BindPredicate bind -> List.of(bind.hop());
      case Operation.Intersect intersect -> intersect.hops();
      default -> List.of();
    };
  }
}
