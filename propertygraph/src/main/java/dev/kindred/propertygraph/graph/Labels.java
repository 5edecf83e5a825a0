package dev.kindred.propertygraph.graph;

import java.util.List;
import java.util.function.Predicate;

/// A condition on a node's labels or a relationship's type.
public sealed interface Labels {
  record Named(String name) implements Labels {}

  /// Any label at all.
  record Wildcard() implements Labels {}

  record Not(Labels operand) implements Labels {}

  /// With no operands, no condition.
  record All(List<Labels> operands) implements Labels {}

  record Any(List<Labels> operands) implements Labels {}

  /// Names that the language computes. It replaces them before the graph sees the condition.
  non-sealed interface Dynamic extends Labels {}

  /// The conditions that must all hold for this one to.
  default List<Labels> conjuncts() {
    return this instanceof All(List<Labels> operands)
        ? operands.stream().flatMap(each -> each.conjuncts().stream()).toList()
        : List.of(this);
  }

  /// The names of which it asks for one, or none if it asks for something else.
  default List<String> alternatives() {
    List<Labels> options = this instanceof Any(List<Labels> operands) ? operands : List.of(this);
    return options.stream().allMatch(Named.class::isInstance)
        ? options.stream().map(each -> ((Named) each).name()).distinct().toList()
        : List.of();
  }

  /// Whether it holds of something that has the names that `has` accepts, and `hasAny` at all.
  default boolean holds(Predicate<String> has, boolean hasAny) {
    return switch (this) {
      case Named(String name) -> has.test(name);
      case Wildcard _ -> hasAny;
      case Dynamic _ -> throw new IllegalStateException("Not computed: " + this);
      case Not(Labels operand) -> !operand.holds(has, hasAny);
      case All all -> all.operands().stream().allMatch(each -> each.holds(has, hasAny));
      case Any any -> any.operands().stream().anyMatch(each -> each.holds(has, hasAny));
    };
  }
}
