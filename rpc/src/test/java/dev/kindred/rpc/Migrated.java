package dev.kindred.rpc;

import dev.kindred.engine.explain.Explanation;
import java.util.ArrayList;
import java.util.List;

/// Reads from a plan what runs at the owners.
final class Migrated {
  private Migrated() {}

  /// The steps inside those that migrate, each as its operator and its pattern.
  static List<String> steps(Explanation plan) {
    List<String> found = new ArrayList<>();
    int depth = Integer.MAX_VALUE;
    for (Explanation.StepReport step : plan.steps().reversed()) {
      if (step.depth() > depth) {
        found.add(step.operator() + " " + step.pattern());
      } else {
        depth = step.operator().equals("migrate") ? step.depth() : Integer.MAX_VALUE;
      }
    }
    return found.reversed();
  }
}
