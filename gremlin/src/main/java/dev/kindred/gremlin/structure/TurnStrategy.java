package dev.kindred.gremlin.structure;

import dev.kindred.gremlin.strategy.KindredStrategy;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.step.Mutating;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.AbstractTraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalHelper;

/// Takes the turn to write before a traversal that writes has read anything, so that no other
/// writer can come between what it reads and what it makes of that.
final class TurnStrategy
    extends AbstractTraversalStrategy<TraversalStrategy.ProviderOptimizationStrategy>
    implements TraversalStrategy.ProviderOptimizationStrategy {
  private static final long serialVersionUID = 1;
  static final TurnStrategy INSTANCE = new TurnStrategy();

  private TurnStrategy() {}

  @Override
  public Set<Class<? extends ProviderOptimizationStrategy>> applyPost() {
    return Set.of(KindredStrategy.class);
  }

  @Override
  public void apply(Traversal.Admin<?, ?> traversal) {
    if (traversal.isRoot()
        && traversal.getGraph().orElse(null) instanceof KindredGraph graph
        && TraversalHelper.hasStepOfAssignableClassRecursively(Mutating.class, traversal)
        && !graph.current().isReadOnly()) {
      GraphTransaction _ = graph.writing();
    }
  }
}
