package dev.kindred.gremlin.structure;

import dev.kindred.gremlin.strategy.KindredStrategy;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Contains;
import org.apache.tinkerpop.gremlin.process.traversal.NotP;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Text;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.HasStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.HasContainer;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.AbstractTraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.AndP;
import org.apache.tinkerpop.gremlin.process.traversal.util.OrP;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;

/// Lets `hasLabel` find a node that has several labels by any one of them.
public final class LabelStrategy
    extends AbstractTraversalStrategy<TraversalStrategy.ProviderOptimizationStrategy>
    implements TraversalStrategy.ProviderOptimizationStrategy {
  private static final long serialVersionUID = 1;
  static final LabelStrategy INSTANCE = new LabelStrategy();

  private static final Set<Object> NEGATIONS =
      Set.of(
          Compare.neq,
          Contains.without,
          Text.notContaining,
          Text.notStartingWith,
          Text.notEndingWith);

  private LabelStrategy() {}

  @Override
  public Set<Class<? extends ProviderOptimizationStrategy>> applyPost() {
    return Set.of(KindredStrategy.class);
  }

  @Override
  public void apply(Traversal.Admin<?, ?> traversal) {
    for (Step<?, ?> step : traversal.getSteps()) {
      if (step instanceof HasStep<?> has
          && has.getHasContainers().stream().anyMatch(LabelStrategy::testsLabel)) {
        // All are put back, to keep their order.
        List<HasContainer> containers = List.copyOf(has.getHasContainers());
        containers.forEach(has::removeHasContainer);
        containers.forEach(
            each ->
                has.addHasContainer(testsLabel(each) ? new AnyLabel(each.getPredicate()) : each));
      }
    }
  }

  private static boolean testsLabel(HasContainer container) {
    return T.label.getAccessor().equals(container.getKey());
  }

  /// Whether `hasLabel` keeps a vertex. A test holds if it does of the whole label or of one of its
  /// parts, and its negation holds otherwise.
  public static boolean holds(P<?> predicate, String label) {
    @SuppressWarnings("unchecked") // A predicate is false of a type that it cannot compare.
    P<Object> test = (P<Object>) predicate;
    if (!label.contains(KindredVertex.LABEL_SEPARATOR)) {
      return test.test(label);
    }
    return switch (test) {
      case AndP<Object> all -> all.getPredicates().stream().allMatch(each -> holds(each, label));
      case OrP<Object> any -> any.getPredicates().stream().anyMatch(each -> holds(each, label));
      case NotP<Object> not -> !holds(not.negate(), label);
      default -> {
        Stream<String> names =
            Stream.concat(
                Stream.of(label), Stream.of(label.split(KindredVertex.LABEL_SEPARATOR, -1)));
        Object relation = test.getBiPredicate();
        boolean isNegation =
            NEGATIONS.contains(relation)
                || (relation instanceof Text.RegexPredicate regex && regex.isNegate());
        yield isNegation ? names.allMatch(test) : names.anyMatch(test);
      }
    };
  }

  private static final class AnyLabel extends HasContainer {
    private static final long serialVersionUID = 1;

    AnyLabel(P<?> predicate) {
      super(T.label.getAccessor(), predicate);
    }

    @Override
    protected boolean testLabel(Element element) {
      return element instanceof Vertex
          ? holds(getPredicate(), element.label())
          : super.testLabel(element);
    }
  }
}
