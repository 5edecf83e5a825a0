package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.algebra.JoinKeys;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.apache.jena.sparql.expr.ExprException;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.NodeValue;
import org.jspecify.annotations.Nullable;

/// The comparison operators. Strings compare by code point and floating-point numbers as IEEE 754
/// says, where Jena has Java's orders. The rest is Jena's.
public record ValueComparison(Comparison comparison) implements ScalarFunction {
  public static Optional<ValueComparison> of(ExprFunction2 operator) {
    return Stream.of(Comparison.values())
        .filter(each -> each.symbol().equals(operator.getOpName()))
        .findFirst()
        .map(ValueComparison::new);
  }

  @Override
  public boolean isPortable() {
    return true;
  }

  public Expression between(Operand left, Operand right) {
    return new Expression.Compare(comparison, left, right, this);
  }

  @Override
  public Optional<JoinKeys> joinKeys(List<Expression> arguments) {
    return comparison == Comparison.EQUAL
        ? Optional.of(
            new JoinKeys(
                new JoinKeys.Side(new EqualityKeys(null, true), arguments.subList(0, 1)),
                new JoinKeys.Side(new EqualityKeys(null, false), arguments.subList(1, 2))))
        : Optional.empty();
  }

  /// Whether an expression is what [#within] makes of `=`.
  static boolean isEquality(Expr expression) {
    return expression instanceof Operator operator
        && operator.function.comparison == Comparison.EQUAL;
  }

  /// The comparison as part of one of Jena's expressions.
  Expr within(List<Expr> arguments) {
    return new Operator(arguments.getFirst(), arguments.getLast(), this);
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term left = arguments[0];
    Term right = arguments[1];
    if (left == null || right == null) {
      return null;
    }
    try {
      return holds(
              NodeValue.makeNode(JenaTerms.toNode(left)),
              NodeValue.makeNode(JenaTerms.toNode(right)))
          ? Term.TRUE
          : Term.FALSE;
    } catch (ExprException _) {
      return null;
    }
  }

  private boolean holds(NodeValue left, NodeValue right) {
    if (left.isNumber() && right.isNumber() && !(left.isDecimal() && right.isDecimal())) {
      boolean single = left.isFloat() && right.isFloat();
      double first = single ? left.getFloat() : left.getDouble();
      double second = single ? right.getFloat() : right.getDouble();
      return (Double.isNaN(first) || Double.isNaN(second))
          ? comparison == Comparison.NOT_EQUAL
          : comparison.holds(first < second ? -1 : first > second ? 1 : 0);
    }
    if (left.isString() && right.isString()) {
      return comparison.holds(SparqlOrder.compareCodePoints(left.getString(), right.getString()));
    }
    if (comparison == Comparison.EQUAL || comparison == Comparison.NOT_EQUAL) {
      return NodeValue.sameValueAs(left, right) == (comparison == Comparison.EQUAL);
    }
    int order =
        left.isLiteral() || left.isTripleTerm()
            ? NodeValue.compare(left, right)
            : Expr.CMP_INDETERMINATE;
    if (Math.abs(order) > 1) {
      throw new ExprEvalException("The values have no order");
    }
    return comparison.holds(order);
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return String.join(" " + comparison.symbol() + " ", arguments);
  }

  private static final class Operator extends ExprFunction2 {
    private final ValueComparison function;

    Operator(Expr left, Expr right, ValueComparison function) {
      super(left, right, function.comparison.name(), function.comparison.symbol());
      this.function = function;
    }

    @Override
    public NodeValue eval(NodeValue left, NodeValue right) {
      return NodeValue.booleanReturn(function.holds(left, right));
    }

    @Override
    public Expr copy(Expr left, Expr right) {
      return new Operator(left, right, function);
    }
  }
}
