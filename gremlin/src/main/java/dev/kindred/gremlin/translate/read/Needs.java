package dev.kindred.gremlin.translate.read;

import java.util.HashSet;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Pop;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.Barrier;
import org.apache.tinkerpop.gremlin.process.traversal.step.LambdaHolder;
import org.apache.tinkerpop.gremlin.process.traversal.step.Mutating;
import org.apache.tinkerpop.gremlin.process.traversal.step.Scoping;
import org.apache.tinkerpop.gremlin.process.traversal.step.TraversalParent;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.LocalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.OptionalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.CoinStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.RangeGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.SampleGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.CallStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.CountGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GroupCountStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MatchStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.NoOpBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.OrderGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SelectOneStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SelectStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.TraversalSelectStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.SideEffectStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.ReducingBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.traverser.TraverserRequirement;

/// What the steps that stay with TinkerPop ask of the traversers that they are given.
///
/// @param labels those whose last value is read
/// @param history whether any label, or an earlier value of one, may be read
/// @param path whether the unlabelled objects of the path are read too
/// @param order whether their result depends on the order of the traversers
/// @param singles whether they do with a bulk what they would not do with as many traversers
/// @param all whether they take every traverser before they give a result
record Needs(
    Set<String> labels,
    boolean history,
    boolean path,
    boolean order,
    boolean singles,
    boolean all) {
  static final Needs NOTHING = new Needs(Set.of(), false, false, false, false, false);

  /// The needs of a step and of those after it, which have these.
  Needs before(Step<?, ?> step) {
    Needs needs = with(step);
    boolean isBarrier = step instanceof Barrier && !(step instanceof NoOpBarrierStep);
    boolean ignoresOrder =
        step instanceof CountGlobalStep
            || step instanceof GroupCountStep
            || step instanceof OrderGlobalStep;
    return new Needs(
        needs.labels,
        needs.history,
        needs.path,
        !ignoresOrder && (order || needs.singles || isBarrier),
        needs.singles,
        step instanceof ReducingBarrierStep
            || step instanceof OrderGlobalStep
            || (all && !(step instanceof RangeGlobalStep)));
  }

  /// These, and what a step reads wherever in the traversal it stands.
  Needs with(Step<?, ?> step) {
    Set<String> read = new HashSet<>(labels);
    if (step instanceof Scoping scoping) {
      read.addAll(scoping.getScopeKeys());
    }
    if (step instanceof MatchStep<?, ?> match) {
      read.addAll(match.getMatchStartLabels());
      read.addAll(match.getMatchEndLabels());
    }
    boolean isOpaque =
        step instanceof LambdaHolder
            || step instanceof CallStep
            || !step.getClass().getName().startsWith("org.apache.tinkerpop.");
    boolean readsPath = step.getRequirements().contains(TraverserRequirement.PATH);
    Needs needs =
        new Needs(
            read,
            history || isOpaque || readsPath || readsEarlierValues(step),
            path || readsPath,
            order,
            singles || isOpaque || actsOncePerTraverser(step),
            all);
    if (step instanceof TraversalParent parent) {
      for (Traversal.Admin<?, ?> child : parent.getLocalChildren()) {
        needs = needs.with(child);
      }
      for (Traversal.Admin<?, ?> child : parent.getGlobalChildren()) {
        needs = needs.with(child);
      }
    }
    return needs;
  }

  Needs with(Traversal.Admin<?, ?> traversal) {
    Needs needs = this;
    for (Step<?, ?> step : traversal.getSteps()) {
      needs = needs.with(step);
    }
    return needs;
  }

  private static boolean readsEarlierValues(Step<?, ?> step) {
    return step instanceof TraversalSelectStep
        || (step instanceof SelectStep<?, ?> several && several.getPop() != Pop.last)
        || (step instanceof SelectOneStep<?, ?> one && one.getPop() != Pop.last);
  }

  private static boolean actsOncePerTraverser(Step<?, ?> step) {
    return step instanceof Mutating
        || step instanceof SideEffectStep
        || step instanceof CoinStep
        || step instanceof SampleGlobalStep
        || step instanceof LocalStep
        || step instanceof OptionalStep;
  }
}
