package dev.kindred.algebra;

import java.util.List;

/// Computes a term from a row, or no term: an error, or an unbound variable.
///
/// As a condition, `Term.TRUE` is true, `Term.FALSE` is false and all else is unknown, so a front
/// end wraps other truth values in a [Call]. Logic is three-valued. The forms other than [Call] are
/// those that the optimizer or the engine can answer from ids.
public sealed interface Expression
    permits Operand,
        Expression.Call,
        Expression.And,
        Expression.Or,
        Expression.Not,
        Expression.Bound,
        Expression.SameTerm,
        Expression.Compare,
        Expression.TextTest,
        Expression.Exists {

  /// A function of the front end. It may stand for a whole tree, with the variables as arguments.
  record Call(ScalarFunction function, List<Expression> arguments) implements Expression {}

  record And(List<Expression> operands) implements Expression {}

  record Or(List<Expression> operands) implements Expression {}

  record Not(Expression operand) implements Expression {}

  record Bound(Variable variable) implements Expression {}

  record SameTerm(Operand left, Operand right) implements Expression {}

  /// A comparison of values, which `function` decides from the two terms.
  ///
  /// The function must keep to these, on which id ranges and other shortcuts rest. An IRI or blank
  /// node equals only itself, is unequal to all else, and is neither less nor greater than any
  /// term. An `xsd:string` equals only itself, and two of them compare by code point. Against a
  /// constant, each inequality is monotonic over the values of one numeric or temporal datatype,
  /// and equality holds only where both `<=` and `>=` do.
  record Compare(Comparison comparison, Operand left, Operand right, ScalarFunction function)
      implements Expression {}

  /// Looks for `text` in a string, with or without a language tag. Unknown for any other term.
  record TextTest(Variable variable, Place place, String text) implements Expression {}

  /// Whether `plan` has a row, with the variables that the current row binds taken as constants.
  record Exists(Plan plan) implements Expression {}

  /// The operator of a [Compare].
  enum Comparison {
    EQUAL("="),
    NOT_EQUAL("!="),
    LESS("<"),
    LESS_OR_EQUAL("<="),
    GREATER(">"),
    GREATER_OR_EQUAL(">=");

    private final String symbol;

    Comparison(String symbol) {
      this.symbol = symbol;
    }

    public String symbol() {
      return symbol;
    }

    /// Whether it holds between two values whose `compareTo` gave `order`.
    public boolean holds(int order) {
      return switch (this) {
        case EQUAL -> order == 0;
        case NOT_EQUAL -> order != 0;
        case LESS -> order < 0;
        case LESS_OR_EQUAL -> order <= 0;
        case GREATER -> order > 0;
        case GREATER_OR_EQUAL -> order >= 0;
      };
    }
  }

  /// Where a [TextTest] looks.
  enum Place {
    START,
    ANYWHERE,
    END
  }
}
