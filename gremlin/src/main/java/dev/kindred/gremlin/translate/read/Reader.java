package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Held.Kind;
import dev.kindred.gremlin.translate.read.Held.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GraphStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.NoOpBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.EmptyStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.ReducingBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalHelper;
import org.apache.tinkerpop.gremlin.structure.Direction;

/// Reads steps until one cannot be translated, and then goes back to the last place where a row has
/// all that the remaining steps need.
final class Reader {
  /// The size of the barriers that TinkerPop's own strategies add.
  static final int LAZY_BARRIER = 2500;

  private final GraphStep<?, ?> first;
  private final Traversal.Admin<?, ?> root;
  private final List<Step<?, ?>> steps = new ArrayList<>();

  Reader(GraphStep<?, ?> first) {
    this.first = first;
    this.root = TraversalHelper.getRootTraversal(first.getTraversal());
    for (Step<?, ?> step = first; !(step instanceof EmptyStep); step = step.getNextStep()) {
      steps.add(step);
    }
  }

  Optional<Reading> read(Predicate<String> mayHoldMaps) {
    Walk walk = new Walk(new Walk.Common(root.getSideEffects().keys(), mayHoldMaps));
    List<Walk> after = new ArrayList<>();
    try {
      start(walk);
      after.add(walk.copy());
      // The steps after a V in the middle see the rows of all its runs as one stream.
      Steps.Place place = first.isStartStep() ? Steps.Place.TOP : Steps.Place.STREAM;
      for (Step<?, ?> step : steps.subList(1, steps.size())) {
        Steps.read(step, walk, place);
        after.add(walk.copy());
        if (step instanceof ReducingBarrierStep) {
          break;
        }
      }
    } catch (Untranslatable _) {
      // The walks so far stand.
    }
    Needs needs = first.getTraversal().isRoot() ? Needs.NOTHING : inChild();
    for (int count = steps.size(); count > 0; count--) {
      Step<?, ?> last = steps.get(count - 1);
      // A barrier at the end stays, since the steps after it were meant to get bulks.
      if (count <= after.size()
          && !(last instanceof NoOpBarrierStep)
          && after.get(count - 1).serves(needs)) {
        return Optional.of(finish(after.get(count - 1), count, needs));
      }
      needs = needs.before(last);
    }
    return Optional.empty();
  }

  /// Any step of the whole traversal may see what a child gives.
  private Needs inChild() {
    Needs all = Needs.NOTHING.with(root);
    return new Needs(all.labels(), all.history(), all.path(), true, true, false);
  }

  private void start(Walk walk) {
    Object[] ids = first.getIds();
    Untranslatable.unless(ids != null && (first.returnsVertex() || ids.length == 0));
    walk.isFromStart = first.isStartStep();
    Slot vertex = walk.slot(Kind.VERTEX);
    if (first.returnsVertex()) {
      walk.add(new Clause.Vertices(vertex, Arrays.asList(ids)));
      walk.moveTo(vertex);
      walk.isAnchored = ids.length > 0;
      walk.sequence = ids.length > 1 ? Walk.Sequence.OWED : Walk.Sequence.FREE;
    } else {
      Slot in = walk.slot(Kind.VERTEX);
      Held.Arc edge = walk.arc(vertex, in);
      walk.add(new Clause.Hop(vertex, Direction.OUT, List.of(), edge, in));
      walk.moveTo(edge);
    }
    walk.label(first.getLabels(), true);
  }

  private static Reading finish(Walk walk, int count, Needs needs) {
    List<Reading.Visit> visits = walk.visitsFor(needs);
    visits.forEach(visit -> walk.use(visit.held()));
    Slot bulk = null;
    // Long walks end at the same vertices again and again, which TinkerPop would have bulked.
    if (needs.all()
        && !needs.singles()
        && walk.sequence == Walk.Sequence.FREE
        && walk.block.stream().filter(Clause.Hop.class::isInstance).count() > 1
        && !(walk.block.getLast() instanceof Clause.Whole)
        && visits.size() == 1
        && visits.getFirst().held().is(Kind.VERTEX)) {
      bulk = new Slot(-1, Kind.VALUE);
      walk.add(
          new Clause.Reduce(visits.getFirst().held().slots(), Clause.Reducer.COUNT, null, bulk));
    }
    return new Reading(
        count,
        walk.block,
        visits,
        walk.grouping,
        walk.common.names,
        walk.common.used,
        bulk,
        !needs.singles(),
        !walk.common.looksBack
            && visits.size() == 1
            && (walk.grouping == null || walk.grouping.reduced().is(Kind.VALUE)),
        walk.common.hasMatch);
  }
}
