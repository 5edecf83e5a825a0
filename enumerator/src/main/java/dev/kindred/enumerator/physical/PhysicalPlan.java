package dev.kindred.enumerator.physical;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.FirstRun;
import dev.kindred.costmodel.Work;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.List;

/// A query's pipeline, and how it was chosen.
///
/// @param output the work of delivering its rows
/// @param patterns what type inference found for each pattern
/// @param provedEmpty whether the query's pattern was proved to have no match
/// @param settled whether more planning time could not change the plan
public record PhysicalPlan(
    Pipeline pipeline,
    Work output,
    List<TypedPattern> patterns,
    boolean provedEmpty,
    long plansConsidered,
    boolean settled) {

  /// The predicted wall-clock time in a hot loop, without writing the results.
  public double nanos(Coefficients coefficients) {
    return pipeline.nanos(coefficients) + coefficients.nanos(output);
  }

  /// The same for its first run, on a server that has run other plans.
  public double firstRunNanos(Coefficients coefficients) {
    return nanos(coefficients) + coefficients.firstRun().nanos(firstRunAmounts(coefficients));
  }

  /// How much it has of each [FirstRun.Term].
  public double[] firstRunAmounts(Coefficients coefficients) {
    List<Work> works = new ArrayList<>();
    int threads = gather(pipeline, works);
    return FirstRun.amounts(works, nanos(coefficients), threads > 1, coefficients);
  }

  /// Adds the work of a pipeline and of those that build its tables, and returns the most threads
  /// that one of them uses.
  private static int gather(Pipeline pipeline, List<Work> works) {
    int[] threads = {pipeline.threads()};
    Pipeline.visit(
        pipeline.steps(),
        false,
        step -> {
          works.addAll(step.work());
          if (step.operation() instanceof Operation.Building join) {
            threads[0] = Math.max(threads[0], gather(join.build(), works));
          }
        });
    return threads[0];
  }

  public PhysicalPlan withPipeline(Pipeline other) {
    return new PhysicalPlan(other, output, patterns, provedEmpty, plansConsidered, settled);
  }

  /// The expected number of result rows.
  public double rows() {
    return pipeline.steps().isEmpty() ? 1 : pipeline.steps().getLast().rows();
  }
}
