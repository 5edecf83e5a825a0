package dev.kindred.gremlin.limit;

import dev.kindred.gremlin.limit.GuardStep.Check;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.AbstractLambdaTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.TraversalParent;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.LocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.RepeatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.FilterStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.SampleGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MatchStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.AggregateStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.ProfileStep;
import org.apache.tinkerpop.gremlin.process.traversal.util.DefaultTraversal;
import org.jspecify.annotations.Nullable;

/// Puts a [GuardStep] wherever traversers may multiply, grow or go round. That happens after all
/// strategies have run, so none of them sees a guard, and no request can take one away.
public final class Guards {
  private final Meter meter;
  private final boolean hasSack;
  private final boolean countsRows;
  private final IdentityHashMap<Step<?, ?>, GuardStep<?>> following = new IdentityHashMap<>();

  /// Guards a traversal to which its strategies have been applied.
  ///
  /// @param countsRows whether filters are followed by a guard too, for [#rowsAfter]
  public Guards(Traversal.Admin<?, ?> traversal, Meter meter, boolean countsRows) {
    this.meter = meter;
    this.hasSack = traversal.getSideEffects().getSackInitialValue() != null;
    this.countsRows = countsRows;
    guard(traversal, false);
  }

  /// The traversers that a step has given, or null for the last one of its traversal.
  public @Nullable Long rowsAfter(Step<?, ?> step) {
    GuardStep<?> guard = following.get(step);
    return guard == null ? null : guard.rows();
  }

  /// A traversal's steps, without its guards.
  public static List<Step<?, ?>> stepsOf(Traversal.Admin<?, ?> traversal) {
    List<Step<?, ?>> steps = new ArrayList<>();
    for (Object step : traversal.getSteps()) {
      if (!(step instanceof GuardStep<?>)) {
        steps.add((Step<?, ?>) step);
      }
    }
    return steps;
  }

  public static List<Traversal.Admin<?, ?>> childrenOf(Step<?, ?> step) {
    List<Traversal.Admin<?, ?>> children = new ArrayList<>();
    if (step instanceof TraversalParent parent) {
      children.addAll(parent.getGlobalChildren());
      children.addAll(parent.getLocalChildren());
    }
    return children;
  }

  /// @param loops whether its parent may feed it for ever, with no other step between
  private void guard(Traversal.Admin<?, ?> traversal, boolean loops) {
    if (traversal instanceof AbstractLambdaTraversal<?, ?> shortcut
        && shortcut.getBypassTraversal() != null) {
      guard(shortcut.getBypassTraversal(), loops);
    }
    if (!(traversal instanceof DefaultTraversal<?, ?> chain)) {
      return;
    }
    List<Step<?, ?>> steps = stepsOf(chain);
    for (Step<?, ?> step : steps) {
      if (step instanceof ProfileStep<?> profile) {
        // It names its step now, before that has guards inside.
        var _ = profile.getMetrics();
      }
    }
    boolean needed = loops;
    int added = 0;
    for (int index = 0; index < steps.size(); index++) {
      Step<?, ?> step = steps.get(index);
      if (step instanceof ProfileStep<?>) {
        continue;
      }
      Growth growth = new Growth(step, meter);
      Check check = growth.ofInput();
      if (needed || check != null) {
        GuardStep<?> guard =
            insert(chain, index + added++, Objects.requireNonNullElse(check, Check.NONE));
        if (index > 0) {
          following.put(steps.get(index - 1), guard);
        }
      }
      guardChildren(step, growth);
      // A match tells its patterns apart by the step after their first.
      needed =
          !(step instanceof MatchStep.MatchStartStep)
              && (countsRows || !(step instanceof FilterStep<?>));
    }
  }

  private void guardChildren(Step<?, ?> step, Growth growth) {
    if (step instanceof SampleGlobalStep<?> sample) {
      watchDraws(sample);
    }
    Check ofOperand = growth.ofOperand();
    for (Traversal.Admin<?, ?> child : childrenOf(step)) {
      guard(
          child,
          step instanceof LocalStep<?, ?>
              || (step instanceof RepeatStep<?> repeat
                  && repeat.getGlobalChildren().contains(child)));
      if (ofOperand != null && child instanceof DefaultTraversal<?, ?> chain) {
        GuardStep<?> last = insert(chain, chain.getSteps().size(), ofOperand);
        // This makes it the step that results are taken from.
        chain.lock();
        if (step instanceof AggregateStep<?>) {
          last.keepValues();
        }
      }
    }
  }

  private GuardStep<?> insert(DefaultTraversal<?, ?> chain, int index, Check check) {
    GuardStep<?> guard = new GuardStep<>(chain, meter, hasSack, check);
    chain.setLocked(false);
    chain.addStep(index, guard);
    chain.setLocked(true);
    return guard;
  }

  /// `sample()` draws until it has enough, which is for ever if all weights are zero, and calls
  /// nothing meanwhile but its private generator.
  private void watchDraws(SampleGlobalStep<?> step) {
    try {
      Field field = SampleGlobalStep.class.getDeclaredField("random");
      field.setAccessible(true);
      Random seeded = (Random) field.get(step);
      field.set(
          step,
          new Random() {
            @Override
            public double nextDouble() {
              meter.spend(0);
              return seeded.nextDouble();
            }
          });
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
