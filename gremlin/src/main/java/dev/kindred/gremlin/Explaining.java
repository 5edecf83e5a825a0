package dev.kindred.gremlin;

import dev.kindred.engine.explain.Explanation;
import dev.kindred.engine.explain.Explanation.StepReport;
import dev.kindred.gremlin.limit.Guards;
import dev.kindred.gremlin.strategy.Planned;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.jspecify.annotations.Nullable;

/// Makes one explanation of a traversal: the operators of our plans, in their places among the
/// steps that are left to TinkerPop. Those have no estimates, and repeat that of the rows that
/// reach them.
final class Explaining {
  private final Guards guards;
  private final boolean analyze;
  private final List<Explanation> plans = new ArrayList<>();
  private final List<StepReport> steps = new ArrayList<>();

  private Explaining(Guards guards, boolean analyze) {
    this.guards = guards;
    this.analyze = analyze;
  }

  static Explanation of(Execution execution, boolean analyze) {
    long start = System.nanoTime();
    Explaining explaining = new Explaining(execution.compile(analyze), analyze);
    Long rows = analyze ? execution.drain() : null;
    Double micros = analyze ? (System.nanoTime() - start) / 1e3 : null;
    return execution.attempt(
        () -> {
          explaining.add(execution.traversal(), 0, 1, rows);
          return explaining.merge(execution.traversal().getStartStep() instanceof Planned, micros);
        });
  }

  /// @param lastRows how many results it gave, if that is known
  private void add(
      Traversal.Admin<?, ?> traversal, int depth, double input, @Nullable Long lastRows) {
    List<Step<?, ?>> chain = Guards.stepsOf(traversal);
    double rows = input;
    for (int index = 0; index < chain.size(); index++) {
      Step<?, ?> step = chain.get(index);
      boolean isFirst = index == 0;
      if (step instanceof Planned planned) {
        Explanation plan = planned.explain(analyze);
        plans.add(plan);
        for (StepReport report : plan.steps()) {
          steps.add(
              new StepReport(
                  report.operator(),
                  report.pattern(),
                  report.detail(),
                  depth + report.depth(),
                  report.branch() || (isFirst && depth > 0),
                  report.estimatedRows(),
                  report.actualRows(),
                  report.predictedMicros(),
                  report.traffic()));
          isFirst = false;
          rows = report.estimatedRows();
        }
        continue;
      }
      boolean hasBranches = false;
      for (Traversal.Admin<?, ?> child : Guards.childrenOf(step)) {
        hasBranches |= !child.getSteps().isEmpty();
        add(child, depth + 1, rows, null);
      }
      Long actual = guards.rowsAfter(step);
      steps.add(
          new StepReport(
              "tinkerpop",
              hasBranches ? step.getClass().getSimpleName() : step.toString(),
              "",
              depth,
              isFirst && depth > 0,
              rows,
              !analyze ? null : index == chain.size() - 1 ? lastRows : actual,
              0,
              null));
    }
  }

  private Explanation merge(boolean startsWithPlan, @Nullable Double actualMicros) {
    Map<String, List<String>> types = new LinkedHashMap<>();
    plans.forEach(plan -> plan.types().forEach(types::putIfAbsent));
    return new Explanation(
        startsWithPlan && plans.getFirst().provedEmpty(),
        plans.stream().mapToLong(Explanation::plansConsidered).sum(),
        plans.stream().mapToDouble(Explanation::planMicros).sum(),
        plans.stream().mapToDouble(Explanation::predictedMicros).sum(),
        plans.stream().mapToDouble(Explanation::predictedWarmMicros).sum(),
        actualMicros,
        plans.stream().mapToInt(Explanation::threads).max().orElse(1),
        plans.stream().flatMap(plan -> plan.rules().stream()).distinct().toList(),
        types,
        plans.stream().flatMap(plan -> plan.droppedChecks().stream()).toList(),
        steps,
        plans.isEmpty() ? "written" : plans.getFirst().optimizer());
  }
}
