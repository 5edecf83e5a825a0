package dev.kindred.propertygraph.pattern;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.TableFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.NodeScan;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Each node of the graph.
public record AllNodes(GraphSource graph, double expectedRows) implements TableFunction {
  /// Binds a variable to each node of a graph that is about as large as `now`.
  public static Plan as(Variable node, GraphSource graph, PropertyGraph now) {
    return new Plan.Unnest(
        List.of(node),
        new AllNodes(graph, (double) new NodeScan(now).mostNodes()),
        List.of(),
        Plan.UNIT);
  }

  @Override
  public void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    new NodeScan(graph.in(evaluation))
        .visit(
            id -> {
              rows.setStored(0, id);
              return rows.emit();
            },
            evaluation::checkCancelled);
  }

  @Override
  public boolean isTotal() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return "nodes";
  }
}
