package dev.kindred.enumerator.physical;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Operator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// Steps that start from one empty row. The first `parallelSteps` of them run on `threads` threads.
public record Pipeline(List<Step> steps, int parallelSteps, int threads) {
  /// The fewest rows of a first step that threads can share evenly.
  public static final int FEWEST_SHARED_ROWS = 12;

  /// Splits the steps over as many of the available threads as pays.
  public static Pipeline of(List<Step> steps, Coefficients coefficients, int available) {
    int parallel = 0;
    if (isSplittable(steps)) {
      while (parallel < steps.size() && isStreaming(steps.get(parallel))) {
        parallel++;
      }
      // Each thread aggregates its own rows, and the tables are merged.
      if (parallel < steps.size()
          && steps.get(parallel).operation() instanceof Operation.Aggregate) {
        parallel++;
      }
    }
    double nanos = ownNanos(steps.subList(0, parallel), coefficients);
    int threads = coefficients.threadsFor(nanos, available);
    return new Pipeline(steps, threads > 1 ? parallel : 0, threads);
  }

  /// The pipelines inside an operation that take its rows.
  public static List<List<Step>> nested(Operation operation) {
    if (operation instanceof Operation.Union union) {
      return union.branches();
    }
    if (operation instanceof Operation.TopRows top) {
      return Stream.concat(top.probes().stream().map(Operation.Probe::steps), Stream.of(top.then()))
          .toList();
    }
    if (operation instanceof Operation.EachBatch each) {
      return List.of(each.body());
    }
    if (operation instanceof Operation.Migrate migrate) {
      return List.of(migrate.body());
    }
    if (operation instanceof Operation.Apply apply) {
      return List.of(apply.body());
    }
    return operation instanceof Operation.Closure closure ? List.of(closure.step()) : List.of();
  }

  /// Visits each step after those nested in it, which is the order that rows pass through them. The
  /// steps that build tables for joins, and those to fall back on, are among them if `builds` is
  /// set.
  public static void visit(List<Step> steps, boolean builds, Consumer<Step> visitor) {
    for (Step step : steps) {
      if (builds && step.operation() instanceof Operation.Building join) {
        visit(join.build().steps(), true, visitor);
      }
      nested(step.operation()).forEach(inner -> visit(inner, builds, visitor));
      if (builds && step.operation() instanceof Operation.TopRows top) {
        visit(top.otherwise().steps(), true, visitor);
      }
      visitor.accept(step);
    }
  }

  /// The predicted wall-clock time.
  public double nanos(Coefficients coefficients) {
    double[] builds = {0};
    visit(
        steps,
        false,
        step -> {
          if (step.operation() instanceof Operation.Building join) {
            builds[0] += join.build().nanos(coefficients);
          }
        });
    return builds[0]
        + coefficients.nanosOn(threads, ownNanos(steps.subList(0, parallelSteps), coefficients))
        + ownNanos(steps.subList(parallelSteps, steps.size()), coefficients);
  }

  private static double ownNanos(List<Step> steps, Coefficients coefficients) {
    double[] nanos = {0};
    visit(steps, false, step -> nanos[0] += coefficients.nanos(step.work()));
    return nanos[0];
  }

  /// Whether threads can share the [#splitStep] by taking turns at its ids.
  private static boolean isSplittable(List<Step> steps) {
    if (steps.isEmpty()) {
      return false;
    }
    Operation first = steps.getFirst().operation();
    if (first instanceof Operation.Union union) {
      return union.branches().stream().allMatch(Pipeline::isSplittable);
    }
    boolean scans =
        first instanceof Operation.ScanIds
            || first instanceof Operation.ScanSources
            || (first instanceof Operation.Expand expand
                && expand.hop().source().variable() == null);
    return scans && (steps.getFirst().rows() >= FEWEST_SHARED_ROWS || splitStep(steps) > 0);
  }

  /// The place of the step whose work the threads divide. It is the first, unless that lists a few
  /// vertices whose neighbours are read next, such as the classes of `?x a ?class`.
  public static int splitStep(List<Step> steps) {
    return steps.size() > 1
            && steps.getFirst().operation() instanceof Operation.Matching
            && steps.getFirst().rows() < FEWEST_SHARED_ROWS
            && steps.get(1).operation() instanceof Operation.Expand
            && steps.get(1).rows() >= FEWEST_SHARED_ROWS
            // Each thread would fetch the same lists from a cluster.
            && steps.get(1).work().stream().noneMatch(work -> work.operator() == Operator.FETCH)
        ? 1
        : 0;
  }

  /// Whether a step gives the same rows however its input is divided.
  public static boolean isStreaming(Step step) {
    Operation operation = step.operation();
    if (operation instanceof Operation.Union union) {
      return union.branches().stream().flatMap(List::stream).allMatch(Pipeline::isStreaming);
    }
    if (operation instanceof Operation.Migrate migrate) {
      return isStreaming(migrate.body().getLast());
    }
    return !(operation instanceof Operation.Aggregate
        || operation instanceof Operation.Sort
        || operation instanceof Operation.TopRows
        || operation instanceof Operation.Distinct
        || operation instanceof Operation.Slice);
  }
}
