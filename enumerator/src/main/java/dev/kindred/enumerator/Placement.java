package dev.kindred.enumerator;

import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.NetworkWork;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.enumerator.search.SearchOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/// Decides, in a cluster, which steps go to the nodes that own their edges.
///
/// The search prices each step as fetching its lists. A step that scans a variable, starts from one
/// or reads its text, with the steps after it that stay on that vertex, is moved to the vertex's
/// owner where that is cheaper.
final class Placement {
  private static final int MAX_BATCH_ROWS = 1 << 15;

  /// The most steps that move together, which bounds the time to place a long pipeline.
  private static final int MAX_STEPS = 64;

  /// About the most rows that one round of jobs should give back.
  private static final double RESULT_ROWS = 1 << 17;

  /// Each morsel sends its own messages, so threads pay only in a plan as long as this many rounds.
  private static final int ROUNDS_WORTH_THREADS = 64;

  /// A scan sends only where its pieces start and end, and so can take more rows in a round.
  private static final int MAX_SCANNED_ROWS = 1 << 19;

  /// From this many rows up, going to the owners of texts beats fetching those.
  private static final double MANY_TEXTS = 1 << 17;

  private final PlanningSession session;
  private final Portability portability;

  private Placement(PlanningSession session, List<Step> steps) {
    this.session = session;
    this.portability = Portability.of(steps, session.hasPortableOrder());
  }

  static Pipeline place(List<Step> steps, PlanningSession session) {
    return new Placement(session, steps).place(steps);
  }

  private Pipeline place(List<Step> steps) {
    Pipeline alone = new Pipeline(placeAll(steps, 1), 0, 1);
    double round = session.coefficients().price(Operator.MIGRATE, CostTerm.INITIATED);
    return alone.nanos(session.coefficients()) < ROUNDS_WORTH_THREADS * round
        ? alone
        : session.pipeline(alone.steps());
  }

  private List<Step> placeAll(List<Step> steps, double given) {
    List<Step> placed = new ArrayList<>();
    // The rows that go into each step, not counting repeats, and those that come out of the last.
    double[] rows = new double[steps.size() + 1];
    rows[0] = given;
    for (int place = 0; place < steps.size(); place++) {
      rows[place + 1] = rowsAfter(steps.get(place), rows[place]);
    }
    for (int first = 0, end; first < steps.size(); first = end) {
      Variable pivot =
          session.graph().infers() ? null : portability.pivot(steps.get(first).operation());
      end = pivot == null ? first + 1 : end(steps, rows, first, pivot);
      Optional<Step> moved =
          pivot == null
              ? Optional.empty()
              : move(
                  pivot,
                  steps.subList(first, end),
                  Arrays.copyOfRange(rows, first, end + 1),
                  combining(steps, rows, end));
      if (moved.isPresent()) {
        placed.add(moved.get());
        continue;
      }
      // Few rows may lead to many, so the steps after the first may yet be worth moving.
      end = first + 1;
      placed.add(placeNested(steps.get(first), rows[first]));
    }
    return placed;
  }

  private static double rowsAfter(Step step, double before) {
    List<Work> work = step.work();
    return switch (step.operation()) {
      case Operation.Forget _ -> before;
      case Operation.Aggregate _, Operation.Distinct _ -> step.rows();
      case Operation.Building _ when !work.isEmpty() -> work.getLast().matched();
      default -> work.isEmpty() ? step.rows() : work.getFirst().matched();
    };
  }

  /// Where the steps end that go with the one at `first` to the owners of its pivot.
  private int end(List<Step> steps, double[] rows, int first, Variable pivot) {
    int end = first + 1;
    for (int place = end;
        place < Math.min(steps.size(), first + MAX_STEPS)
            && Pipeline.isStreaming(steps.get(place - 1));
        place++) {
      Operation operation = steps.get(place).operation();
      Variable text = portability.textRead(operation);
      boolean leaves =
          text != null
              && rows[place] >= MANY_TEXTS
              && !text.equals(pivot)
              && text.equals(portability.pivot(operation));
      if (leaves || !portability.stays(operation, pivot)) {
        break;
      }
      // A value that nothing there reads would only have to travel back.
      end =
          operation instanceof Operation.Extend || operation instanceof Operation.Forget
              ? end
              : place + 1;
    }
    return end;
  }

  /// About how many groups the rows before a step are merged into, or NaN if they are not.
  private static double combining(List<Step> steps, double[] rows, int from) {
    for (int place = from; place < steps.size(); place++) {
      Operation next = steps.get(place).operation();
      if (next instanceof Operation.Aggregate
          || next instanceof Operation.Distinct
          || next instanceof Operation.Combine) {
        return rows[place + 1];
      } else if (!(next instanceof Operation.Forget)) {
        break;
      }
    }
    return Double.NaN;
  }

  /// The steps as one that migrates, if that is wanted. Where they feed about some number of
  /// `groups`, each owner merges its equal rows first.
  ///
  /// @param rows the rows before each step, and after the last
  private Optional<Step> move(Variable pivot, List<Step> steps, double[] rows, double groups) {
    Operation start = steps.getFirst().operation();
    Step last = steps.getLast();
    boolean scans = Portability.isScan(start);
    boolean aggregates = !Pipeline.isStreaming(last);
    List<Work> fetches = new ArrayList<>();
    Pipeline.visit(
        steps,
        false,
        step -> step.work().stream().filter(Placement::isFetch).forEach(fetches::add));
    List<Work> spared = new ArrayList<>(fetches);
    for (int place = 0; place < steps.size(); place++) {
      spared.addAll(fetchedValues(steps.get(place).operation(), rows[place]));
    }
    if ((spared.isEmpty() && (scans || !isForced()))
        || last.operation() instanceof Operation.Extend) {
      return Optional.empty();
    }
    int lists = Math.max(1, Portability.hops(start).size());
    double input = rows[scans ? 1 : 0];
    double output = rows[steps.size()];
    int batchRows =
        Math.clamp(
            (long)
                (RESULT_ROWS
                    * input
                    / Math.max(1, Double.isNaN(groups) ? output : Math.min(output, groups))),
            256,
            scans ? MAX_SCANNED_ROWS : MAX_BATCH_ROWS);
    double rounds = Math.ceil(input / batchRows);
    List<Step> body = new ArrayList<>(withoutFetching(steps));
    Work lastWork = last.work().isEmpty() ? null : last.work().getFirst();
    double width = lastWork == null ? 1 : Math.max(1, lastWork.copied() / Math.max(1, output));
    if (aggregates) {
      output = Math.min(rows[steps.size() - 1], output * rounds * session.graph().nodeCount());
    } else if (groups * rounds < output / 4) {
      body.add(
          new Step(
              new Operation.Combine(false),
              last.rows(),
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
            ((scans ? 0 : input) + output) * width);
    // An intersection's owner has one of its lists, and fetches the others.
    List<Work> work =
        lists == 1 || fetches.isEmpty()
            ? List.of(migrating)
            : List.of(migrating, fetches.getFirst().scaled(1 - 1.0 / lists));
    boolean wanted =
        switch (session.options().migration()) {
          case DATA -> false;
          case EXECUTION -> true;
          case CHOSEN -> session.coefficients().nanos(work) < session.coefficients().nanos(spared);
        };
    return wanted
        ? Optional.of(new Step(new Operation.Migrate(pivot, body, batchRows), last.rows(), work))
        : Optional.empty();
  }

  private boolean isForced() {
    return session.options().migration() == SearchOptions.Migration.EXECUTION;
  }

  /// What a step's expressions would fetch, which the search does not price: the lists of the
  /// properties that they read, and texts.
  private List<Work> fetchedValues(Operation operation, double rows) {
    List<Work> work = new ArrayList<>();
    for (int reads = Expressions.propertyReads(Portability.computed(operation)).size();
        reads > 0;
        reads--) {
      work.add(NetworkWork.fetchingProperty(rows, session.graph().nodeCount()));
    }
    if (portability.textRead(operation) != null) {
      work.add(NetworkWork.fetchingTexts(rows));
    }
    return work;
  }

  private static boolean isFetch(Work work) {
    return work.operator() == Operator.FETCH;
  }

  private static List<Step> withoutFetching(List<Step> steps) {
    return steps.stream()
        .map(
            step ->
                new Step(
                    step.operation() instanceof Operation.Apply apply
                        ? withBody(apply, withoutFetching(apply.body()))
                        : step.operation(),
                    step.rows(),
                    step.work().stream().filter(work -> !isFetch(work)).toList()))
        .toList();
  }

  private static Operation withBody(Operation.Apply apply, List<Step> body) {
    return new Operation.Apply(
        apply.mode(), apply.ordinal(), body, apply.produced(), apply.rowByRow());
  }

  /// Places the pipelines inside a step, but not those that see a few rows at a time.
  private Step placeNested(Step step, double given) {
    return switch (step.operation()) {
      case Operation.Union union ->
          with(
              step,
              new Operation.Union(
                  union.branches().stream().map(branch -> placeAll(branch, given)).toList()));
      case Operation.Apply apply when !apply.rowByRow() && isForced() ->
          with(step, withBody(apply, placeAll(apply.body(), given)));
      default -> placeBuilds(step);
    };
  }

  /// Places the pipelines that build tables, which run once however deep they lie.
  private Step placeBuilds(Step step) {
    UnaryOperator<List<Step>> each = steps -> steps.stream().map(this::placeBuilds).toList();
    return with(
        step,
        switch (step.operation()) {
          case Operation.HashJoin join ->
              new Operation.HashJoin(place(join.build().steps()), join.keys(), join.outputs());
          case Operation.RangeJoin join ->
              new Operation.RangeJoin(place(join.build().steps()), join.bounds(), join.outputs());
          case Operation.Apply apply -> withBody(apply, each.apply(apply.body()));
          case Operation.Union union ->
              new Operation.Union(union.branches().stream().map(each).toList());
          default -> step.operation();
        });
  }

  private static Step with(Step step, Operation operation) {
    return new Step(operation, step.rows(), step.work());
  }
}
