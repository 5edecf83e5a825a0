package dev.kindred.gremlin.strategy;

import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.gremlin.translate.Lookup;
import dev.kindred.gremlin.translate.read.Clause;
import dev.kindred.gremlin.translate.read.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GraphStep;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.AbstractTraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.RequirementsStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.EdgeLabelVerificationStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalHelper;
import org.apache.tinkerpop.gremlin.structure.Vertex;

/// Replaces as much of a traversal as it can with [Planned] steps: from each `V` or `E`, the
/// longest run of steps that the algebra can do exactly.
public final class KindredStrategy
    extends AbstractTraversalStrategy<TraversalStrategy.ProviderOptimizationStrategy>
    implements TraversalStrategy.ProviderOptimizationStrategy {
  private static final long serialVersionUID = 1;
  private static final KindredStrategy INSTANCE = new KindredStrategy();

  private KindredStrategy() {}

  public static KindredStrategy instance() {
    return INSTANCE;
  }

  @Override
  public void apply(Traversal.Admin<?, ?> traversal) {
    for (int place = 0; place < traversal.getSteps().size(); place++) {
      if (traversal.getSteps().get(place) instanceof GraphStep<?, ?> step
          && step.getIds() != null
          && TraversalHelper.getRootTraversal(traversal).getGraph().orElse(null)
              instanceof KindredGraph graph) {
        Starts starts = Starts.after(step);
        Optional<Reading> reading = read(step, starts, graph);
        if (reading.isPresent()) {
          replace(traversal, place, reading.get(), step.isStartStep());
        } else if (step.returnsVertex() && step.getIds().length == 0 && !starts.tests().isEmpty()) {
          @SuppressWarnings("unchecked") // It has just said so.
          GraphStep<?, Vertex> vertices = (GraphStep<?, Vertex>) step;
          vertices.setIteratorSupplier(() -> starts.find(graph));
        }
      }
    }
  }

  /// What a plan should stand for, if one is right and worth making.
  private static Optional<Reading> read(GraphStep<?, ?> step, Starts starts, KindredGraph graph) {
    // A plan needs a graph with the changes so far, which is too dear to make between all writes.
    boolean writes = graph.current().holdsTurn();
    if ((writes && !step.isStartStep())
        || !allowsPlans(TraversalHelper.getRootTraversal(step.getTraversal()))) {
      return Optional.empty();
    }
    boolean hasIds = step.getIds().length > 0;
    boolean looksUp = writes && (hasIds || (step.returnsVertex() && starts.areSelective()));
    return Reading.from(step, key -> Lookup.mayHoldMaps(key, graph.current().propertyGraph()))
        .filter(
            reading ->
                looksUp
                    ? reading.hops() > 1
                    : reading.hops() > 0
                        || reading.block().stream().anyMatch(Clause.Any.class::isInstance)
                        || (!hasIds && reading.block().size() > 1));
  }

  /// Barriers merge sacks, and without bulks they drop traversers, so they would have to stay. A
  /// check of edges' labels comes later, and must see the steps.
  private static boolean allowsPlans(Traversal.Admin<?, ?> root) {
    return root.getSideEffects().getSackInitialValue() == null
        && root.getStrategies().getStrategy(RequirementsStrategy.class).isEmpty()
        && root.getStrategies().getStrategy(EdgeLabelVerificationStrategy.class).isEmpty();
  }

  private static void replace(
      Traversal.Admin<?, ?> traversal, int place, Reading reading, boolean isStart) {
    List<Step<?, ?>> replaced = new ArrayList<>();
    for (int count = 0; count < reading.steps(); count++) {
      replaced.add(traversal.getSteps().get(place));
      traversal.removeStep(place);
    }
    traversal.addStep(place, new PlanStep(traversal, reading, isStart, replaced));
  }
}
