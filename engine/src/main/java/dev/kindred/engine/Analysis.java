package dev.kindred.engine;

import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Step;
import java.util.List;
import java.util.Map;

/// A statement's plan, and what happened if it was run.
///
/// @param rules the rules that rewrote it
/// @param planNanos the time that the rules and the search took
/// @param predictedNanos its time in a hot loop; see also [PhysicalPlan#firstRunNanos]
/// @param actualNanos the time that it ran for, or -1 if it was not run
/// @param actualRows the rows that each step gave, by the step's identity; empty if it was not run
/// @param optimizer what chose the plan: `statistics`, `learned`, `greedy` or `written`
public record Analysis(
    PhysicalPlan plan,
    List<String> rules,
    long planNanos,
    double predictedNanos,
    long actualNanos,
    Map<Step, Long> actualRows,
    String optimizer) {
  public Analysis(
      PhysicalPlan plan,
      List<String> rules,
      long planNanos,
      double predictedNanos,
      long actualNanos,
      Map<Step, Long> actualRows) {
    this(plan, rules, planNanos, predictedNanos, actualNanos, actualRows, "statistics");
  }
}
