package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Held.Kind;
import dev.kindred.gremlin.translate.read.Held.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.LoopTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.TrueTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.OptionalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.RepeatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.UnionStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.DedupGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.NoOpBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.VertexStep;

/// Reads `union`, `optional` and `repeat`. Their branches give paths of different lengths, so
/// neither those nor the labels inside them can be read afterwards.
final class Branches {
  private static final int MAX_UNROLLED = 16;

  private Branches() {}

  static void union(UnionStep<?, ?> step, Walk walk) {
    List<Walk> branches = new ArrayList<>();
    for (Traversal.Admin<?, ?> traversal : step.getGlobalChildren()) {
      branches.add(walk.nested());
      Steps.readAll(traversal, branches.getLast(), Steps.Place.STREAM);
    }
    unite(branches, walk);
  }

  private static void unite(List<Walk> branches, Walk walk) {
    Untranslatable.unless(!branches.isEmpty());
    Held result = walk.like(branches.getFirst().current());
    walk.add(
        new Clause.Union(branches.stream().map(each -> branch(each, result)).toList(), result));
    walk.branch();
    leave(branches, result, walk);
  }

  static void optional(OptionalStep<?> step, Walk walk) {
    Walk child = walk.nested();
    Steps.readAll(step.getLocalChildren().getFirst(), child, Steps.Place.STREAM);
    Held result = walk.like(walk.current());
    walk.add(new Clause.Maybe(branch(child, result), walk.use(walk.current()), result));
    if (child.sequence != Walk.Sequence.FREE) {
      walk.branch();
    }
    leave(List.of(child), result, walk);
  }

  private static Clause.Branch branch(Walk child, Held result) {
    Untranslatable.unless(Walk.areAlike(child.current(), result));
    return new Clause.Branch(child.block, child.use(child.current()));
  }

  private static void leave(List<Walk> branches, Held result, Walk walk) {
    walk.common.keys.put(
        result,
        Stream.concat(branches.stream(), Stream.of(walk))
            .flatMap(each -> each.keysOf(each.current()).stream())
            .toList());
    for (Walk branch : branches) {
      branch.lost.forEach(walk::lose);
      branch.labels.forEach(
          (label, held) -> {
            if (!held.equals(walk.labels.get(label))) {
              walk.lose(label);
            }
          });
    }
    walk.moveTo(result);
    walk.hasVisits = false;
  }

  static void repeat(RepeatStep<?> step, Walk walk, Steps.Place place) {
    Traversal.Admin<?, ?> body = step.getRepeatTraversal();
    Traversal.Admin<?, ?> emit = step.getEmitTraversal();
    Untranslatable.unless(body != null);
    if (step.getUntilTraversal() == null) {
      reach(step, walk, place);
      return;
    }
    // With until before repeat and emit after it, TinkerPop gives the last pass twice.
    if (!(step.getUntilTraversal() instanceof LoopTraversal<?> times)
        || times.getMaxLoops() > MAX_UNROLLED
        || (emit != null && step.untilFirst && !step.emitFirst)) {
      throw new Untranslatable();
    }
    long passes = Math.max(times.getMaxLoops(), step.untilFirst ? 0 : 1);
    if (emit == null) {
      run(body, passes, walk);
      return;
    }
    List<Walk> branches = new ArrayList<>();
    for (long pass = step.emitFirst ? 0 : 1; pass <= passes; pass++) {
      Walk branch = walk.nested();
      run(body, pass, branch);
      if (pass < passes && !(emit instanceof TrueTraversal)) {
        Filters.any(List.of(emit), false, branch);
      }
      branches.add(branch);
    }
    unite(branches, walk);
  }

  private static void run(Traversal.Admin<?, ?> body, long passes, Walk walk) {
    for (long pass = 0; pass < passes; pass++) {
      Steps.readAll(body, walk, Steps.Place.STREAM);
    }
  }

  /// Reads `repeat(….dedup()).emit()`, which gives each vertex that can be reached once. The plan
  /// searches from each start apart, so there must be few of those.
  private static void reach(RepeatStep<?> step, Walk walk, Steps.Place place) {
    List<Step<?, ?>> body = new ArrayList<>();
    for (Step<?, ?> each : step.getRepeatTraversal().getSteps()) {
      Untranslatable.unless(each.getLabels().isEmpty());
      if (!(each instanceof NoOpBarrierStep || each instanceof RepeatStep.RepeatEndStep)) {
        body.add(each);
      }
    }
    Untranslatable.unless(
        place == Steps.Place.TOP
            && walk.isAnchored
            && walk.block.stream().noneMatch(Clause.Hop.class::isInstance)
            && step.getEmitTraversal() instanceof TrueTraversal
            && !step.emitFirst
            && body.size() > 1
            && body.getFirst() instanceof VertexStep
            && body.removeLast() instanceof DedupGlobalStep<?> dedup
            && dedup.getScopeKeys().isEmpty()
            && dedup.getLocalChildren().isEmpty());
    Walk pass = new Walk(walk.common);
    Slot first = walk.slot(Kind.VERTEX);
    pass.moveTo(first);
    body.forEach(each -> Steps.read(each, pass, Steps.Place.STREAM));
    Slot end = walk.slot(Kind.VERTEX);
    walk.add(new Clause.Reach(walk.vertex(), first, pass.block, pass.vertex(), end));
    walk.add(new Clause.Distinct(List.of(end)));
    walk.moveTo(end);
    walk.keepOnly(List.of(end));
    walk.branch();
  }
}
