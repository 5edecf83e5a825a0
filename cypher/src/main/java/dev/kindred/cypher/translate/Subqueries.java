package dev.kindred.cypher.translate;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Aggregates;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import java.util.List;

/// Translates patterns and queries that stand in expressions.
final class Subqueries {
  private Subqueries() {}

  static boolean isTest(Expr.Subquery subquery) {
    return subquery.form() == Expr.Subquery.Form.PATTERN
        || subquery.form() == Expr.Subquery.Form.EXISTS;
  }

  /// Refuses a bare pattern where a value is wanted, since it once meant a list of paths.
  static Expr requireValue(Expr expression) {
    if (expression instanceof Expr.Subquery subquery
        && subquery.form() == Expr.Subquery.Form.PATTERN) {
      throw StatementException.syntax(
          "A pattern is not a value. Use EXISTS { … } or a pattern comprehension");
    }
    return expression;
  }

  static Expression exists(Expr.Subquery test, Frame inner) {
    return new Expression.Exists(rows(test, inner));
  }

  private static Plan rows(Expr.Subquery test, Frame inner) {
    if (test.form() == Expr.Subquery.Form.PATTERN) {
      Clause.Match match = (Clause.Match) test.query().parts().getFirst().getFirst();
      match.paths().getFirst().names().forEach(name -> inner.resolve(new Expr.Name(name)));
    }
    return QueryTranslator.translate(test.query(), inner, true).plan();
  }

  /// Adds a subquery's value to each row of `frame`, and returns where it is. It finds nothing, and
  /// is not run, in rows where a resolved `guard` is not true.
  static Expr attach(Expr.Subquery subquery, Expr guard, Frame inner, Frame frame) {
    Translation translation = frame.translation;
    if (isTest(subquery)) {
      Variable mark = translation.variable(null, Type.BOOLEAN, true);
      frame.plan =
          new Plan.Extend(
              mark,
              new Expression.Exists(guarded(rows(subquery, inner), guard, frame)),
              frame.plan);
      return new Expr.Slot(mark);
    }
    QueryTranslator.Output output = QueryTranslator.translate(subquery.query(), inner, false);
    inner.plan = output.plan();
    Aggregation aggregation;
    if (subquery.form() == Expr.Subquery.Form.COUNT) {
      aggregation =
          new Aggregation(
              translation.variable(null, Type.INTEGER, true),
              Aggregation.Counter.ROWS,
              false,
              List.of(),
              true);
    } else if (output.columns().size() == 1) {
      Variable element = inner.bindAlways(output.columns().firstEntry().getValue(), null);
      aggregation =
          new Aggregation(
              translation.variable(null, Type.LIST, true),
              Aggregates.of("collect", false),
              false,
              List.of(element),
              true);
    } else {
      throw StatementException.syntax("COLLECT needs a query that returns one column");
    }
    frame.plan =
        new Plan.Lateral(
            frame.plan,
            new Plan.Aggregate(List.of(), List.of(aggregation), guarded(inner.plan, guard, frame)));
    return new Expr.Slot(aggregation.output());
  }

  private static Plan guarded(Plan body, Expr guard, Frame frame) {
    return guard.equals(Expr.Literal.TRUE)
        ? body
        : new Plan.Lateral(new Plan.Filter(frame.compile(guard, false), Plan.UNIT), body);
  }
}
