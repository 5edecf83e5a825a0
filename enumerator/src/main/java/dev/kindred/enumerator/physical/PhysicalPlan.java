package dev.kindred.enumerator.physical;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Work;
import dev.kindred.typestats.TypedPattern;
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

  /// The predicted wall-clock time, without writing the results.
  public double nanos(Coefficients coefficients) {
    return pipeline.nanos(coefficients) + coefficients.nanos(output);
  }

  public PhysicalPlan withPipeline(Pipeline other) {
    return new PhysicalPlan(other, output, patterns, provedEmpty, plansConsidered, settled);
  }

  /// The expected number of result rows.
  public double rows() {
    return pipeline.steps().isEmpty() ? 1 : pipeline.steps().getLast().rows();
  }
}
