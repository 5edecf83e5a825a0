package dev.kindred.gremlin.strategy;

import dev.kindred.engine.explain.Explanation;

/// A step that runs a plan of the algebra. Its string shows the steps that it stands for. Once
/// strategies are applied, `TraversalHelper.getStepsOfAssignableClassRecursively` finds them all.
public interface Planned {
  /// Plans on the graph as it is now, and if `analyze` is set also runs the plan and discards its
  /// rows.
  Explanation explain(boolean analyze);
}
