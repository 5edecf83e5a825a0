package dev.kindred.functions.xpath;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/// Builds `IN`, and finds it in long chains of comparisons.
public final class Memberships {
  /// The fewest operands of a chain that is worth gathering into sets.
  private static final int FEWEST_GATHERED = 8;

  private Memberships() {}

  /// `value IN (items)`, for any expressions.
  public static Expression in(Expression value, List<Expression> items) {
    List<Term> constants = new ArrayList<>();
    List<Expression> others = new ArrayList<>();
    for (Expression item : items) {
      if (item instanceof Constant(Term term)) {
        constants.add(term);
      } else {
        others.add(item);
      }
    }
    if (!others.isEmpty() && !Expressions.isDeterministic(value)) {
      return anyEqual(value, items);
    }
    List<Expression> tests = new ArrayList<>();
    if (constants.size() == 1) {
      tests.add(Calls.of(Builtin.EQUAL, value, new Constant(constants.getFirst())));
    } else if (!constants.isEmpty()) {
      tests.add(new Expression.Call(new OneOf(constants), List.of(value)));
    }
    if (value instanceof Operand || others.size() == 1) {
      others.forEach(item -> tests.add(Calls.of(Builtin.EQUAL, value, item)));
    } else if (!others.isEmpty()) {
      tests.add(anyEqual(value, others));
    }
    return tests.isEmpty() ? new Constant(Term.FALSE) : single(tests, Expression.Or::new);
  }

  private static Expression anyEqual(Expression value, List<Expression> items) {
    return new Expression.Call(
        new AnyEqual(), Stream.concat(Stream.of(value), items.stream()).toList());
  }

  /// Conditions joined by `||`, with many tests of one value by `=` made into one.
  public static Expression anyOf(List<Expression> conditions) {
    return single(gather(conditions, Builtin.EQUAL, test -> test), Expression.Or::new);
  }

  /// Conditions joined by `&&`, with many tests of one value by `!=` made into one.
  public static Expression allOf(List<Expression> conditions) {
    return single(gather(conditions, Builtin.NOT_EQUAL, Expression.Not::new), Expression.And::new);
  }

  private static Expression single(
      List<Expression> conditions, Function<List<Expression>, Expression> joiner) {
    return conditions.size() == 1 ? conditions.getFirst() : joiner.apply(List.copyOf(conditions));
  }

  private static List<Expression> gather(
      List<Expression> conditions, Builtin comparison, UnaryOperator<Expression> finish) {
    if (conditions.size() < FEWEST_GATHERED) {
      return conditions;
    }
    List<Expression> gathered = new ArrayList<>();
    Map<Expression, List<Expression>> items = new LinkedHashMap<>();
    for (Expression each : conditions) {
      boolean compares =
          (each instanceof Expression.Call call && call.function() == comparison)
              || (each instanceof Expression.Compare compare && compare.function() == comparison);
      List<Expression> sides = Expressions.operands(each);
      sides = compares && sides.getFirst() instanceof Constant ? sides.reversed() : sides;
      if (compares && sides.getLast() instanceof Constant && Expressions.isDeterministic(each)) {
        items.computeIfAbsent(sides.getFirst(), _ -> new ArrayList<>()).add(sides.getLast());
      } else {
        gathered.add(each);
      }
    }
    items.forEach((value, constants) -> gathered.add(finish.apply(in(value, constants))));
    return gathered;
  }
}
