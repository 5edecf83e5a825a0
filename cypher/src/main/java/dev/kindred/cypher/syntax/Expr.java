package dev.kindred.cypher.syntax;

import dev.kindred.algebra.Variable;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/// An expression. Once *resolved* it has no [Parameter], [Aggregate] or [Subquery], and no [Name]
/// but those that it binds itself.
public sealed interface Expr {
  record Literal(Value value) implements Expr {
    public static final Literal NULL = new Literal(Value.Null.NULL);
    public static final Literal TRUE = new Literal(Value.Truth.TRUE);

    public static Literal text(String text) {
      return new Literal(new Value.Text(text));
    }
  }

  record Parameter(String name) implements Expr {}

  record Name(String name) implements Expr {}

  /// A variable of the plan.
  record Slot(Variable variable) implements Expr {}

  record Operation(Operator operator, List<Expr> operands) implements Expr {}

  /// A function, by its name in lower case.
  record Call(String function, List<Expr> arguments) implements Expr {}

  /// An aggregating function. `count(*)` has no argument.
  record Aggregate(String function, boolean distinct, List<Expr> arguments) implements Expr {}

  record HasLabels(Expr subject, Labels labels) implements Expr {}

  /// A list comprehension, or a test of how many elements meet the condition.
  record Iteration(Iteration.Form form, String element, Expr list, Expr condition, Expr result)
      implements Expr {
    /// What an iteration gives.
    public enum Form {
      LIST,
      ALL,
      ANY,
      NONE,
      SINGLE
    }
  }

  record Reduce(String total, Expr initial, String element, Expr list, Expr step) implements Expr {}

  record Subquery(Subquery.Form form, QueryTree query) implements Expr {
    /// What a subquery gives. A [#PATTERN] is an [#EXISTS] that may name no new variable.
    public enum Form {
      PATTERN,
      EXISTS,
      COUNT,
      COLLECT
    }
  }

  /// The expressions directly below this one. Those inside a [Subquery] are not among them.
  default List<Expr> children() {
    return switch (this) {
      case Literal _, Parameter _, Name _, Slot _, Subquery _ -> List.of();
      case Operation operation -> operation.operands();
      case Call call -> call.arguments();
      case Aggregate aggregate -> aggregate.arguments();
      case HasLabels test ->
          Stream.concat(
                  Stream.of(test.subject()), DynamicLabels.expressions(test.labels()).stream())
              .toList();
      case Iteration iteration ->
          List.of(iteration.list(), iteration.condition(), iteration.result());
      case Reduce reduce -> List.of(reduce.initial(), reduce.list(), reduce.step());
    };
  }

  /// This expression and all below it that are of one form.
  default <T extends Expr> List<T> find(Class<T> form) {
    List<T> found = new ArrayList<>();
    Deque<Expr> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Expr next = pending.pop();
      if (form.isInstance(next)) {
        found.add(form.cast(next));
      }
      next.children().reversed().forEach(pending::push);
    }
    return found;
  }

  default boolean has(Class<? extends Expr> form) {
    return !find(form).isEmpty();
  }

  /// Whether one run may get different values from it for the same row.
  default boolean varies() {
    return find(Call.class).stream()
        .map(Call::function)
        .anyMatch(name -> name.startsWith("rand") || name.endsWith(".realtime"));
  }

  /// The variables of the plan that it reads, each once.
  default List<Variable> variables() {
    return find(Slot.class).stream().map(Slot::variable).distinct().toList();
  }

  /// The variables of the plan that any of some expressions read.
  static List<Variable> variables(Collection<Expr> expressions) {
    return new Operation(Operator.LIST, List.copyOf(expressions)).variables();
  }

  /// The conditions that must all be true for this one to be.
  default List<Expr> conjuncts() {
    if (this instanceof Operation(Operator operator, List<Expr> operands)
        && operator == Operator.AND) {
      return operands.stream().flatMap(operand -> operand.conjuncts().stream()).toList();
    }
    return equals(Literal.TRUE) ? List.of() : List.of(this);
  }

  /// The operands of an OR at any depth, or this alone.
  default List<Expr> disjuncts() {
    return this instanceof Operation(Operator operator, List<Expr> operands)
            && operator == Operator.OR
        ? operands.stream().flatMap(operand -> operand.disjuncts().stream()).toList()
        : List.of(this);
  }
}
