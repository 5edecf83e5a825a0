package dev.kindred.algebra.rules;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.TextSearch;
import dev.kindred.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Puts the expression that a variable is bound to in place of the variable, so that its values are
/// used where they are computed, and are neither given ids nor kept.
///
/// A filter moves below the binding, which then sees only the rows that pass. The expression must
/// give the same value each time, and must not throw, since the filter may go on into a pattern and
/// meet rows that the pattern drops.
final class InlineBinding implements Rule {
  /// A chain of bindings that each read the one before twice would otherwise double at each step.
  private static final int MOST_NODES = 100;

  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Filter(Expression condition, Plan.Extend binding))
        || !isMovable(binding.expression())) {
      return Optional.empty();
    }
    List<Expression> moved = new ArrayList<>();
    List<Expression> staying = new ArrayList<>();
    for (Expression conjunct : Expressions.conjuncts(condition)) {
      inline(binding, conjunct).ifPresentOrElse(moved::add, () -> staying.add(conjunct));
    }
    return moved.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Plans.filtered(
                Plans.withFirstInput(binding, Plans.filtered(binding.input(), moved)), staying));
  }

  /// An aggregate or a binding, with the bindings just below it inlined where only it reads them.
  /// They stay in the plan, unread.
  ///
  /// @param read what is read above the operator, and by an aggregate other than in its arguments
  static Plan intoReader(Plan reader, Set<Variable> read) {
    Plan result = reader;
    Set<Variable> needed = new HashSet<>(read);
    Set<Variable> boundLater = new HashSet<>();
    Plan below = Plans.inputs(reader).getFirst();
    for (int depth = 0;
        depth < MOST_NODES && below instanceof Plan.Extend binding;
        depth++, below = binding.input()) {
      Set<Variable> operands = Expressions.variables(binding.expression());
      boolean inlines =
          !needed.contains(binding.variable())
              && isMovable(binding.expression())
              && Collections.disjoint(operands, boundLater)
              && Plans.expressions(result).stream()
                  .allMatch(each -> inline(binding, each).isPresent());
      if (inlines) {
        result = Plans.mapExpressions(result, each -> inline(binding, each).orElseThrow());
      } else {
        needed.addAll(operands);
      }
      boundLater.add(binding.variable());
    }
    return result;
  }

  private static boolean isMovable(Expression expression) {
    return !(expression instanceof Expression.Exists)
        && !(expression instanceof Expression.Call call
            && (call.function().mayThrow() || !call.function().isDeterministic()))
        && Expressions.operands(expression).stream().allMatch(InlineBinding::isMovable);
  }

  private static Optional<Expression> inline(Plan.Extend binding, Expression reader) {
    if (!Expressions.isDeterministic(reader) || Expressions.hasExists(reader)) {
      return Optional.empty();
    }
    if (!Expressions.variables(reader).contains(binding.variable())) {
      return Optional.of(reader);
    }
    Expression inlined = replace(reader, binding);
    // What can only be asked of a variable, such as whether it is bound, still names it.
    return nodes(inlined) > MOST_NODES
            || Expressions.variables(inlined).contains(binding.variable())
        ? Optional.empty()
        : Optional.of(inlined);
  }

  private static Expression replace(Expression reader, Plan.Extend binding) {
    List<Expression> operands =
        Expressions.operands(reader).stream().map(each -> replace(each, binding)).toList();
    return switch (reader) {
      case Variable variable ->
          variable.equals(binding.variable()) ? binding.expression() : variable;
      case Expression.Call call -> new Expression.Call(call.function(), operands);
      case Expression.And _ -> new Expression.And(operands);
      case Expression.Or _ -> new Expression.Or(operands);
      case Expression.Not _ -> new Expression.Not(operands.getFirst());
      case Expression.Compare compare ->
          operands.getFirst() instanceof Operand left && operands.getLast() instanceof Operand right
              ? new Expression.Compare(compare.comparison(), left, right, compare.function())
              : new Expression.Call(compare.function(), operands);
      case Expression.TextTest test ->
          operands.getFirst() instanceof Variable variable
              ? new Expression.TextTest(variable, test.place(), test.text())
              : TextSearch.of(test, operands.getFirst());
      case Constant _, Expression.Bound _, Expression.SameTerm _, Expression.Exists _ -> reader;
    };
  }

  private static int nodes(Expression expression) {
    return 1 + Expressions.operands(expression).stream().mapToInt(InlineBinding::nodes).sum();
  }
}
