package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Held.Arc;
import dev.kindred.gremlin.translate.read.Held.Kind;
import dev.kindred.gremlin.translate.read.Held.Slot;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.Pop;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.AbstractLambdaTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.IdentityTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.TokenTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.ValueTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.Barrier;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.OptionalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.RepeatStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.branch.UnionStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.EdgeOtherVertexStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.EdgeVertexStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.LabelStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MatchStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.NoOpBarrierStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.PropertiesStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SelectOneStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.SelectStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.TraversalFlatMapStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.TraversalMapStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.VertexStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.sideEffect.IdentityStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.ComputerAwareStep;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.structure.PropertyType;
import org.apache.tinkerpop.gremlin.structure.T;

/// Reads one step of any kind, and itself those that move a traverser.
final class Steps {
  /// Where a step stands, which decides whether it may work on its whole stream.
  enum Place {
    /// In a traversal that runs once.
    TOP,
    /// In a child that is run for each traverser alone.
    LOCAL,
    /// Where the traversers of many runs pass.
    STREAM
  }

  private Steps() {}

  static void readAll(Traversal.Admin<?, ?> traversal, Walk walk, Place place) {
    Untranslatable.unless(!(traversal instanceof AbstractLambdaTraversal));
    for (Step<?, ?> step : traversal.getSteps()) {
      read(step, walk, place);
    }
  }

  static void read(Step<?, ?> step, Walk walk, Place place) {
    boolean hasMoved = move(step, walk);
    if (!hasMoved) {
      switch (step) {
        case NoOpBarrierStep<?> barrier ->
            Untranslatable.unless(barrier.getMaxBarrierSize() == Reader.LAZY_BARRIER);
        case IdentityStep<?> _, ComputerAwareStep.EndStep<?> _, RepeatStep.RepeatEndStep<?> _ -> {}
        case MatchStep<?, ?> match -> Matches.read(match, walk, place);
        case UnionStep<?, ?> union -> Branches.union(union, walk);
        case OptionalStep<?> optional -> Branches.optional(optional, walk);
        case RepeatStep<?> repeat -> Branches.repeat(repeat, walk, place);
        case Barrier<?> _ -> {
          Untranslatable.unless(place != Place.STREAM);
          hasMoved = Barriers.read(step, walk, place);
        }
        default -> Filters.read(step, walk);
      }
    }
    walk.label(step.getLabels(), hasMoved);
  }

  /// Reads a step that maps a traverser, and says whether it is one.
  private static boolean move(Step<?, ?> step, Walk walk) {
    switch (step) {
      case VertexStep<?> hop -> hop(hop, walk);
      case EdgeVertexStep end -> end(end.getDirection(), walk);
      case EdgeOtherVertexStep _ -> {
        if (walk.beyond == null) {
          throw new Untranslatable();
        }
        walk.moveTo(walk.beyond);
      }
      case PropertiesStep<?> read -> {
        String[] keys = read.getPropertyKeys();
        Untranslatable.unless(keys.length == 1 && keys[0] != null);
        Kind kind = read.getReturnType() == PropertyType.VALUE ? Kind.VALUE : Kind.PROPERTY;
        walk.moveTo(walk.read(walk.element(), keys[0], Clause.Amount.ALL, kind));
      }
      case LabelStep<?> _ -> walk.moveTo(label(walk.element(), walk));
      case SelectOneStep<?, ?> select ->
          walk.moveTo(
              by(
                  select.getLocalChildren(),
                  0,
                  selected(select.getPop(), select.getScopeKeys().iterator().next(), walk),
                  walk));
      case SelectStep<?, ?> select -> select(select, walk);
      case TraversalMapStep<?, ?> map -> walk.moveTo(byTraverser(map.getLocalChildren(), walk));
      case TraversalFlatMapStep<?, ?> map -> {
        Walk child = walk.nested();
        readAll(map.getLocalChildren().getFirst(), child, Place.LOCAL);
        attach(child, walk);
        if (child.sequence != Walk.Sequence.FREE) {
          walk.branch();
        }
        walk.moveTo(child.current());
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private static void hop(VertexStep<?> step, Walk walk) {
    List<String> labels = Arrays.asList(step.getEdgeLabels());
    Untranslatable.unless(!labels.contains(null) && Set.copyOf(labels).size() == labels.size());
    Slot from = walk.vertex();
    Slot to = walk.slot(Kind.VERTEX);
    Arc edge =
        switch (step.getDirection()) {
          case OUT -> walk.arc(from, to);
          case IN -> walk.arc(to, from);
          case BOTH -> walk.arc(walk.slot(Kind.VERTEX), walk.slot(Kind.VERTEX));
        };
    walk.add(new Clause.Hop(from, step.getDirection(), labels, edge, to));
    walk.moveTo(step.returnsVertex() ? to : edge);
    walk.beyond = step.returnsVertex() ? null : to;
  }

  private static void end(Direction direction, Walk walk) {
    if (!(walk.element() instanceof Arc edge)) {
      throw new Untranslatable();
    }
    if (direction == Direction.BOTH) {
      Slot end = walk.slot(Kind.VERTEX);
      walk.add(
          new Clause.Union(
              List.of(
                  new Clause.Branch(List.of(), edge.out()),
                  new Clause.Branch(List.of(), edge.in())),
              end));
      walk.branch();
      walk.moveTo(end);
    } else {
      walk.moveTo(direction == Direction.OUT ? edge.out() : edge.in());
    }
  }

  private static void select(SelectStep<?, ?> step, Walk walk) {
    SequencedMap<String, Held> entries = new LinkedHashMap<>();
    for (String key : step.getSelectKeys()) {
      Held value =
          by(step.getLocalChildren(), entries.size(), selected(step.getPop(), key, walk), walk);
      Untranslatable.unless(entries.put(key, value) == null);
    }
    walk.moveTo(new Held.Entries(entries));
  }

  private static Held selected(Pop pop, String key, Walk walk) {
    Held last = walk.scoped(key);
    if (pop == Pop.last) {
      return last;
    }
    Untranslatable.unless(
        pop == Pop.first
            && walk.hasVisits
            && walk.isFromStart
            && !(walk.current instanceof Held.Entries));
    return walk.visits.stream()
        .filter(visit -> visit.labels().contains(key))
        .findFirst()
        .orElseThrow()
        .held();
  }

  private static Slot label(Held element, Walk walk) {
    Slot label = walk.slot(Kind.VALUE);
    walk.add(new Clause.Label(element, label));
    return label;
  }

  /// What the modulator whose turn it is makes of an object, which comes with no labels. Rows for
  /// which it gives nothing are dropped.
  static Held by(List<? extends Traversal<?, ?>> modulators, int turn, Held object, Walk walk) {
    Walk child = new Walk(walk.common);
    child.hasVisits = false;
    child.current = object;
    return modulators.isEmpty()
        ? object
        : modulate(modulators.get(turn % modulators.size()).asAdmin(), child, walk);
  }

  /// The same for the one modulator of a step that gives it the traverser, with its labels.
  static Held byTraverser(List<? extends Traversal<?, ?>> modulators, Walk walk) {
    return modulators.isEmpty()
        ? walk.current()
        : modulate(modulators.getFirst().asAdmin(), walk.nested(), walk);
  }

  private static Held modulate(Traversal.Admin<?, ?> modulator, Walk child, Walk walk) {
    if (modulator instanceof AbstractLambdaTraversal<?, ?> shortcut) {
      Untranslatable.unless(shortcut.getBypassTraversal() == null);
    }
    if (modulator instanceof IdentityTraversal) {
      return child.current();
    }
    if (modulator instanceof TokenTraversal<?, ?> token && token.getToken() == T.label) {
      return label(child.element(), walk);
    }
    if (modulator instanceof ValueTraversal<?, ?> read && read.getPropertyKey() != null) {
      return walk.read(child.element(), read.getPropertyKey(), Clause.Amount.ONLY, Kind.VALUE);
    }
    readAll(modulator, child, Place.LOCAL);
    if (!child.block.isEmpty()
        && child.block.getLast() instanceof Clause.Values last
        && last.amount() == Clause.Amount.ALL) {
      child.block.set(
          child.block.size() - 1,
          new Clause.Values(last.element(), last.key(), Clause.Amount.FIRST, last.value()));
    }
    Untranslatable.unless(givesAtMostOne(child.block));
    attach(child, walk);
    return child.current();
  }

  /// A modulator takes the first of its results, and which that is would be left to the plan.
  private static boolean givesAtMostOne(List<Clause> block) {
    for (Clause clause : block.reversed()) {
      switch (clause) {
        case Clause.Reduce _ -> {
          return true;
        }
        case Clause.Values values when values.amount() != Clause.Amount.ALL -> {}
        case Clause.Label _, Clause.Is _, Clause.Has _, Clause.HasLabel _ -> {}
        case Clause.HasId _, Clause.Same _, Clause.Any _ -> {}
        case Clause.Each each when givesAtMostOne(each.block()) -> {}
        default -> {
          return false;
        }
      }
    }
    return true;
  }

  private static void attach(Walk child, Walk walk) {
    if (child.block.stream().anyMatch(Clause.Whole.class::isInstance)) {
      walk.add(new Clause.Each(child.block));
    } else {
      child.block.forEach(walk::add);
    }
  }
}
