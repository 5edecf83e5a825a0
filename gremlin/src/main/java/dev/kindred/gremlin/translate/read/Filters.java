package dev.kindred.gremlin.translate.read;

import dev.kindred.gremlin.translate.read.Held.Kind;
import dev.kindred.gremlin.translate.read.Held.Slot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Contains;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Step;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.AbstractLambdaTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.AndStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.HasStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.IsStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.NotStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.OrStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.PathFilterStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.TraversalFilterStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.WherePredicateStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.filter.WhereTraversalStep;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.HasContainer;
import org.apache.tinkerpop.gremlin.structure.T;
import org.jspecify.annotations.Nullable;

/// Reads the steps that keep or drop each traverser.
final class Filters {
  private Filters() {}

  static void read(Step<?, ?> step, Walk walk) {
    switch (step) {
      case HasStep<?> has -> has.getHasContainers().forEach(each -> has(each, walk));
      case IsStep<?> is -> walk.add(new Clause.Is(walk.value(), Tests.read(is.getPredicate())));
      case WherePredicateStep<?> where -> where(where, walk);
      case PathFilterStep<?> filter -> path(filter, walk);
      case TraversalFilterStep<?> filter -> any(filter.getLocalChildren(), false, walk);
      case WhereTraversalStep<?> where -> any(where.getLocalChildren(), false, walk);
      case NotStep<?> not -> any(not.getLocalChildren(), true, walk);
      case OrStep<?> or -> any(or.getLocalChildren(), false, walk);
      case AndStep<?> and ->
          and.getLocalChildren().forEach(each -> any(List.of(each), false, walk));
      default -> throw new Untranslatable();
    }
  }

  private static void has(HasContainer container, Walk walk) {
    String key = container.getKey();
    Untranslatable.unless(key != null);
    Test test = Tests.read(container.getPredicate());
    if (key.equals(T.id.getAccessor())) {
      hasId(container, walk);
    } else if (key.equals(T.label.getAccessor())) {
      walk.add(new Clause.HasLabel(walk.element(), container.getPredicate()));
    } else {
      walk.add(new Clause.Has(walk.element(), key, test));
      walk.isAnchored |= test.options().isPresent();
    }
  }

  private static void hasId(HasContainer container, Walk walk) {
    BiPredicate<?, ?> operator = container.getBiPredicate();
    boolean negated = operator == Compare.neq || operator == Contains.without;
    Untranslatable.unless(negated || operator == Compare.eq || operator == Contains.within);
    P<?> wanted =
        operator instanceof Contains
            ? P.within((Collection<?>) container.getValue())
            : P.eq(container.getValue());
    Clause has =
        new Clause.HasId(
            walk.vertex(),
            Tests.read(wanted).options().orElseThrow(),
            new HasContainer(container.getKey(), wanted));
    walk.add(negated ? new Clause.Any(List.of(List.of(has)), true) : has);
    walk.isAnchored |= !negated;
  }

  static void any(List<? extends Traversal.Admin<?, ?>> children, boolean negated, Walk walk) {
    List<List<Clause>> blocks = new ArrayList<>();
    for (Traversal.Admin<?, ?> traversal : children) {
      Untranslatable.unless(!(traversal instanceof AbstractLambdaTraversal));
      Walk child = walk.nested();
      for (Step<?, ?> step : traversal.getSteps()) {
        switch (step) {
          case WhereTraversalStep.WhereStartStep<?> start -> {
            Set<String> keys = start.getScopeKeys();
            child.moveTo(keys.isEmpty() ? child.current() : walk.scoped(keys.iterator().next()));
            child.label(step.getLabels(), true);
          }
          case WhereTraversalStep.WhereEndStep end ->
              end.getScopeKeys().forEach(key -> same(child.current(), walk.scoped(key), child));
          default -> Steps.read(step, child, Steps.Place.LOCAL);
        }
      }
      blocks.add(child.block);
    }
    walk.add(new Clause.Any(blocks, negated));
  }

  static void same(Held first, Held second, Walk walk) {
    walk.add(equality(first, second, walk));
  }

  private static Clause equality(Held first, Held second, Walk walk) {
    Untranslatable.unless(Walk.areAlike(first, second));
    return new Clause.Same(walk.use(first), walk.use(second));
  }

  private static void where(WherePredicateStep<?> step, Walk walk) {
    List<? extends Traversal<?, ?>> ring = step.getLocalChildren();
    Held subject =
        step.getStartKey().isPresent()
            ? Steps.by(ring, 0, walk.scoped(step.getStartKey().get()), walk)
            : Steps.byTraverser(ring, walk);
    int[] turn = {1};
    Test test =
        Tests.read(
            step.getPredicate().orElse(null),
            leaf -> {
              if (!(leaf.operator() instanceof Compare)
                  || !(leaf.operand() instanceof String key)) {
                throw new Untranslatable();
              }
              return new Test.Leaf(
                  leaf.operator(), walk.use(Steps.by(ring, turn[0]++, walk.scoped(key), walk)));
            });
    if (subject.isElement()) {
      walk.add(identity(subject, test, walk));
      return;
    }
    Untranslatable.unless(
        isValue(subject) && test.leaves().stream().allMatch(leaf -> isValue(leaf.operand())));
    walk.add(new Clause.Is((Slot) walk.use(subject), test));
  }

  private static boolean isValue(@Nullable Object operand) {
    return operand instanceof Held held && held.is(Kind.VALUE);
  }

  /// A test of whether an element is, or is not, some others.
  private static Clause identity(Held element, Test test, Walk walk) {
    return switch (test) {
      case Test.Leaf(Object operator, Object operand) -> {
        Untranslatable.unless(operator == Compare.eq || operator == Compare.neq);
        Clause same = equality(element, (Held) Objects.requireNonNull(operand), walk);
        yield operator == Compare.eq ? same : not(same);
      }
      case Test.Not(Test inner) -> not(identity(element, inner, walk));
      case Test.All(List<Test> tests) ->
          new Clause.Any(
              List.of(tests.stream().map(each -> identity(element, each, walk)).toList()), false);
      case Test.Any(List<Test> tests) ->
          new Clause.Any(
              tests.stream().map(each -> List.of(identity(element, each, walk))).toList(), false);
    };
  }

  private static Clause not(Clause clause) {
    return new Clause.Any(List.of(List.of(clause)), true);
  }

  private static void path(PathFilterStep<?> step, Walk walk) {
    List<Held> path =
        walk.visits.stream().filter(Reading.Visit::moves).map(Reading.Visit::held).toList();
    Untranslatable.unless(
        walk.hasVisits
            && walk.isFromStart
            && step.getLocalChildren().isEmpty()
            && step.getFromLabel() == null
            && step.getToLabel() == null
            && path.stream().allMatch(Held::isElement));
    walk.common.looksBack = true;
    List<Clause> repeats = new ArrayList<>();
    for (int place = 0; place < path.size(); place++) {
      for (Held earlier : path.subList(0, place)) {
        if (Walk.areAlike(earlier, path.get(place))) {
          repeats.add(equality(earlier, path.get(place), walk));
        }
      }
    }
    if (step.isSimple()) {
      // Each pass of a repeat asks again for all that the last one did.
      repeats.stream()
          .map(Filters::not)
          .filter(each -> !walk.block.contains(each))
          .forEach(walk::add);
    } else {
      walk.add(new Clause.Any(repeats.stream().map(List::of).toList(), false));
    }
  }
}
