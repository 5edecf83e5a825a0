package dev.kindred.cypher.translate;

import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.List;

/// Works out which rows need each operand of CASE, AND and OR. A subquery is a step of the plan,
/// which would otherwise run, and perhaps fail, in rows that leave it out.
final class Guards {
  private static final Expr FALSE = new Expr.Literal(Value.Truth.FALSE);

  private Guards() {}

  /// Resolves an operation's operands, each under its own guard.
  static List<Expr> operands(Expr.Operation operation, Resolver resolver) {
    Operator operator = operation.operator();
    boolean chooses = operator == Operator.CASE || operator == Operator.SWITCH;
    if (!(chooses || operator == Operator.AND || operator == Operator.OR)
        || !operation.has(Expr.Subquery.class)) {
      return resolver.resolveAll(operation.operands());
    }
    return chooses
        ? branches(operation.operands(), operator == Operator.SWITCH, resolver)
        : logic(operation, resolver);
  }

  /// A resolver of what is needed only where a resolved condition is true, or only where it is not.
  static Resolver where(Expr condition, boolean isTrue, Resolver resolver) {
    // A plan cannot see a running total, and chance would decide anew.
    return (condition.equals(Expr.Literal.TRUE) && isTrue)
            || Resolver.reads(condition, resolver.totals())
            || !Functions.isDeterministic(condition)
        ? resolver
        : resolver.under(
            Operator.CASE.of(
                condition, isTrue ? Expr.Literal.TRUE : FALSE, isTrue ? FALSE : Expr.Literal.TRUE));
  }

  private static List<Expr> branches(List<Expr> written, boolean hasSubject, Resolver resolver) {
    List<Expr> resolved =
        new ArrayList<>(resolver.resolveAll(written.subList(0, hasSubject ? 1 : 0)));
    Resolver rest = resolver;
    while (resolved.size() + 1 < written.size()) {
      Expr when = rest.resolve(written.get(resolved.size()));
      resolved.add(when);
      Expr condition = hasSubject ? Operator.EQUAL.of(resolved.getFirst(), when) : when;
      resolved.add(where(condition, true, rest).resolve(written.get(resolved.size())));
      rest = where(condition, false, rest);
    }
    resolved.add(rest.resolve(written.getLast()));
    return resolved;
  }

  private static List<Expr> logic(Expr.Operation operation, Resolver resolver) {
    List<Expr> resolved = new ArrayList<>();
    Resolver rest = resolver;
    for (Expr operand : operation.operands()) {
      Expr value = rest.resolve(operand);
      resolved.add(value);
      // Running a subquery for each element is too high a price for leaving it out.
      if (!Resolver.reads(value, resolver.locals())) {
        rest =
            where(
                operation.operator() == Operator.OR ? value : Operator.NOT.of(value), false, rest);
      }
    }
    return resolved;
  }
}
