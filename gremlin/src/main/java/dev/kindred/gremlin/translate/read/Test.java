package dev.kindred.gremlin.translate.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.process.traversal.Compare;
import org.apache.tinkerpop.gremlin.process.traversal.Contains;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.jspecify.annotations.Nullable;

/// One of TinkerPop's predicates, as a tree that nothing changes.
public sealed interface Test {
  /// A comparison with an operand, which is a constant or a [Held.Slot].
  ///
  /// @param operator one of TinkerPop's `Compare`, `Contains` and `Text`, or a [Regex]
  record Leaf(Object operator, @Nullable Object operand) implements Test {}

  record Not(Test test) implements Test {}

  record All(List<Test> tests) implements Test {}

  record Any(List<Test> tests) implements Test {}

  /// Two are equal if their texts are, so that their plans are.
  record Regex(Pattern pattern, boolean negated) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Regex regex && toString().equals(regex.toString());
    }

    @Override
    public int hashCode() {
      return toString().hashCode();
    }

    @Override
    public String toString() {
      return (negated ? "notRegex " : "regex ") + pattern;
    }
  }

  /// The leaves, from left to right.
  default List<Leaf> leaves() {
    return switch (this) {
      case Leaf leaf -> List.of(leaf);
      case Not(Test test) -> test.leaves();
      case All(List<Test> tests) -> tests.stream().flatMap(each -> each.leaves().stream()).toList();
      case Any(List<Test> tests) -> tests.stream().flatMap(each -> each.leaves().stream()).toList();
    };
  }

  /// The constants of which a value must equal one to pass, if that is all that it asks.
  default Optional<List<@Nullable Object>> options() {
    if (this instanceof Leaf(Object operator, Object operand)) {
      if (operator == Contains.within && operand instanceof Collection<?> all) {
        return Optional.of(new ArrayList<@Nullable Object>(all));
      }
      return operator == Compare.eq && !(operand instanceof Held)
          ? Optional.of(Collections.<@Nullable Object>singletonList(operand))
          : Optional.empty();
    }
    if (this instanceof Any(List<Test> tests)
        && tests.stream().allMatch(each -> each.options().isPresent())) {
      List<@Nullable Object> all = new ArrayList<>();
      tests.forEach(each -> all.addAll(each.options().orElseThrow()));
      return Optional.of(all);
    }
    return Optional.empty();
  }

  /// The test of a predicate on constants, unless it is of a kind that is not known here.
  static Optional<Test> of(P<?> predicate) {
    try {
      return Optional.of(Tests.read(predicate, leaf -> leaf));
    } catch (Untranslatable _) {
      return Optional.empty();
    }
  }
}
