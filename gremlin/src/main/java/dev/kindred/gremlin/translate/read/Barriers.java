package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Clause.Reducer;
import dev.kindred.gremlin.translate.read.Held.Kind;
import dev.kindred.gremlin.translate.read.Held.Slot;
import dev.kindred.gremlin.translate.read.Walk.Sequence;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.DedupGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.RangeGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.CountGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.FoldStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GroupCountStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GroupStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MaxGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MeanGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MinGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.OrderGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SumGlobalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.EmptyStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.ReducingBarrierStep;
import org.apache.tinkerpop.gremlin.util.function.ArrayListSupplier;
import org.javatuples.Pair;
import org.jspecify.annotations.Nullable;

/// Reads the steps that work on a whole stream.
final class Barriers {
  private Barriers() {}

  /// Reads one, and says whether it makes a new traverser.
  static boolean read(Step<?, ?> step, Walk walk, Steps.Place place) {
    switch (step) {
      case DedupGlobalStep<?> dedup -> dedup(dedup, walk);
      case OrderGlobalStep<?, ?> order -> order(order, walk);
      case RangeGlobalStep<?> range -> range(range, walk);
      case CountGlobalStep<?> _ -> walk.restartAt(reduce(List.of(), Reducer.COUNT, null, walk));
      default -> {
        Untranslatable.unless(place == Steps.Place.TOP);
        switch (step) {
          case GroupCountStep<?, ?> count -> {
            Held key = walk.use(Steps.byTraverser(count.getLocalChildren(), walk));
            endWithMap(key, null, reduce(key.slots(), Reducer.COUNT, null, walk), walk);
          }
          case GroupStep<?, ?, ?> group -> group(group, walk);
          default -> walk.restartAt(reduce(List.of(), reducer(step), walk.value(), walk));
        }
      }
    }
    return step instanceof ReducingBarrierStep;
  }

  private static void dedup(DedupGlobalStep<?> step, Walk walk) {
    List<Held> keys = new ArrayList<>();
    for (String label : new TreeSet<>(step.getScopeKeys())) {
      keys.add(Steps.by(step.getLocalChildren(), 0, walk.scoped(label), walk));
    }
    distinct(
        keys.isEmpty() ? List.of(Steps.byTraverser(step.getLocalChildren(), walk)) : keys, walk);
  }

  /// TinkerPop keeps the first traverser with each key, of which the rows then have only that key.
  static void distinct(List<Held> keys, Walk walk) {
    List<Slot> slots =
        keys.stream().flatMap(key -> walk.use(key).slots().stream()).distinct().toList();
    walk.add(new Clause.Distinct(slots));
    walk.keepOnly(slots);
  }

  @SuppressWarnings("rawtypes") // TinkerPop bounds the step's keys by a raw Comparable.
  private static void order(OrderGlobalStep<?, ?> step, Walk walk) {
    // TinkerPop's sort is stable, so the ties of a second one keep the order of the first.
    Untranslatable.unless(walk.block.stream().noneMatch(Clause.Sort.class::isInstance));
    List<Clause.SortKey> keys = new ArrayList<>();
    for (Pair<? extends Traversal<?, ?>, ?> pair : step.getComparators()) {
      Object direction = pair.getValue1();
      Held key = Steps.byTraverser(List.of(pair.getValue0()), walk);
      Untranslatable.unless(
          (direction == Order.asc || direction == Order.desc) && key.is(Kind.VALUE));
      keys.add(new Clause.SortKey((Slot) walk.use(key), direction == Order.desc));
    }
    walk.add(new Clause.Sort(keys));
    walk.sequence = Sequence.SORTED;
  }

  private static void range(RangeGlobalStep<?> step, Walk walk) {
    long low = step.getLowRange();
    long high = step.getHighRange();
    // Which rows are kept does not matter to a count.
    boolean isCounted = step.getNextStep() instanceof CountGlobalStep;
    Untranslatable.unless(
        low >= 0
            && high >= -1
            && (isCounted || walk.sequence == Sequence.FREE || walk.sequence == Sequence.SORTED));
    walk.add(new Clause.Range(low, high == -1 ? Long.MAX_VALUE : high - low));
  }

  private static Reducer reducer(Step<?, ?> step) {
    return switch (step) {
      case CountGlobalStep<?> _ -> Reducer.COUNT;
      case SumGlobalStep<?> _ -> Reducer.SUM;
      case MinGlobalStep<?> _ -> Reducer.MIN;
      case MaxGlobalStep<?> _ -> Reducer.MAX;
      case MeanGlobalStep<?, ?> _ -> Reducer.MEAN;
      default -> throw new Untranslatable();
    };
  }

  private static Slot reduce(List<Slot> keys, Reducer reducer, @Nullable Slot value, Walk walk) {
    Slot result = walk.slot(reducer == Reducer.COUNT ? Kind.VALUE : Kind.REDUCED);
    walk.add(new Clause.Reduce(keys.stream().distinct().toList(), reducer, value, result));
    return result;
  }

  private static void group(GroupStep<?, ?, ?> step, Walk walk) {
    Held key =
        walk.use(Steps.byTraverser(Stream.ofNullable(step.getKeyTraversal()).toList(), walk));
    Step<?, ?> last = step.getValueTraversal().getEndStep();
    Untranslatable.unless(last instanceof ReducingBarrierStep && last.getLabels().isEmpty());
    Walk child = walk.nested();
    for (Step<?, ?> each : step.getValueTraversal().getSteps()) {
      if (!(each.getNextStep() instanceof EmptyStep)) {
        Steps.read(each, child, Steps.Place.STREAM);
      }
    }
    if (last instanceof FoldStep<?, ?> fold) {
      Untranslatable.unless(
          fold.getSeedSupplier() instanceof ArrayListSupplier
              && walk.sequence == Sequence.FREE
              && child.sequence == Sequence.FREE);
      Held member = walk.use(perhaps(child, walk));
      List<Slot> both = Stream.concat(key.slots().stream(), member.slots().stream()).toList();
      endWithMap(key, member, reduce(both, Reducer.COUNT, null, walk), walk);
    } else if (last instanceof CountGlobalStep) {
      // Only whether the branch gave a row matters, which a copy of any slot shows.
      child.current = key.slots().getFirst();
      Slot counted = child.block.isEmpty() ? null : (Slot) perhaps(child, walk);
      endWithMap(key, null, reduce(key.slots(), Reducer.COUNT, counted, walk), walk);
    } else {
      Slot value = child.value();
      child.block.forEach(walk::add);
      endWithMap(key, null, reduce(key.slots(), reducer(last), value, walk), walk);
    }
  }

  /// What a child gives, or nothing. A key stays in the map even if nothing is counted or listed.
  private static Held perhaps(Walk child, Walk walk) {
    if (child.block.isEmpty()) {
      return child.current();
    }
    Held result = walk.use(walk.like(child.current()));
    walk.add(
        new Clause.Maybe(new Clause.Branch(child.block, child.use(child.current())), null, result));
    return result;
  }

  private static void endWithMap(Held key, @Nullable Held member, Slot reduced, Walk walk) {
    walk.grouping = new Reading.Grouping(key, member, reduced);
    walk.restartAt(reduced);
  }
}
