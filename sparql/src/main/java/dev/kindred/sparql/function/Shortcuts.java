package dev.kindred.sparql.function;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.JoinKeys;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Datatype;
import org.apache.jena.sparql.expr.E_IsBlank;
import org.apache.jena.sparql.expr.E_IsIRI;
import org.apache.jena.sparql.expr.E_IsLiteral;
import org.apache.jena.sparql.expr.E_IsTriple;
import org.apache.jena.sparql.expr.E_Lang;
import org.apache.jena.sparql.expr.E_StrStartsWith;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunction;

/// Recognizes the expressions of which the optimizer can do better than to try them on every row.
final class Shortcuts {
  private Shortcuts() {}

  /// Whether variables are only asked for their sort, datatype or language.
  static boolean ignoresText(Expr expression) {
    return switch (expression) {
      case E_IsIRI _, E_IsBlank _, E_IsLiteral _, E_IsTriple _, E_Lang _, E_Datatype _
          when ((ExprFunction) expression).getArg(1).isVariable() ->
          true;
      // NOW() has no arguments, and another value in each run of a plan.
      case ExprFunction function ->
          function.numArgs() > 0 && function.getArgs().stream().allMatch(Shortcuts::ignoresText);
      default -> expression.isConstant();
    };
  }

  /// The constant in `STRSTARTS(STR(?x), "…")` or `STR(?x) = "…"`.
  static Optional<String> requiredPrefix(Expr expression) {
    if (!(expression instanceof E_StrStartsWith || ValueComparison.isEquality(expression))) {
      return Optional.empty();
    }
    List<Expr> sides = ((ExprFunction) expression).getArgs();
    return sides.getFirst() instanceof OwnFunction text
            && text.isNamed("STR")
            && text.getArg(1).isVariable()
            && sides.getLast().isConstant()
            && sides.getLast().getConstant().isString()
        ? Optional.of(sides.getLast().getConstant().getString())
        : Optional.empty();
  }

  static Optional<JoinKeys> joinKeys(JenaFunction function, List<Expression> arguments) {
    if (!ValueComparison.isEquality(function.expression())) {
      return Optional.empty();
    }
    List<Expr> sides = function.expression().getFunction().getArgs();
    return Optional.of(
        new JoinKeys(
            side(sides.getFirst(), function, arguments, true),
            side(sides.getLast(), function, arguments, false)));
  }

  private static JoinKeys.Side side(
      Expr value, JenaFunction whole, List<Expression> arguments, boolean triesNeighbours) {
    Set<Var> mentioned = value.getVarsMentioned();
    List<Var> parameters = whole.parameters().stream().filter(mentioned::contains).toList();
    return new JoinKeys.Side(
        new EqualityKeys(
            new JenaFunction(value, parameters, false, whole.isDeterministic()), triesNeighbours),
        parameters.stream().map(each -> arguments.get(whole.parameters().indexOf(each))).toList());
  }
}
