package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Type;
import java.util.List;
import java.util.function.Function;

/// Works out the types of resolved expressions, and refuses operands that can never fit.
final class Types {
  private Types() {}

  static Type of(Expr expression, Function<Variable, Type> variables) {
    return switch (expression) {
      case Expr.Literal literal -> literal.value().type();
      case Expr.Slot slot -> variables.apply(slot.variable());
      case Expr.Call call -> Functions.named(call.function()).result();
      case Expr.HasLabels _ -> Type.BOOLEAN;
      case Expr.Iteration iteration ->
          iteration.form() == Expr.Iteration.Form.LIST ? Type.LIST : Type.BOOLEAN;
      case Expr.Operation(Operator operator, List<Expr> _) ->
          switch (operator) {
            case TYPE_NAME -> Type.STRING;
            case OR,
                XOR,
                AND,
                NOT,
                EQUAL,
                NOT_EQUAL,
                LESS,
                LESS_OR_EQUAL,
                GREATER,
                GREATER_OR_EQUAL,
                IS_NULL,
                IN,
                STARTS_WITH,
                ENDS_WITH,
                CONTAINS,
                MATCHES,
                ALL_DIFFERENT,
                IS_NODE,
                IS_RESOURCE ->
                Type.BOOLEAN;
            case LIST, SLICE -> Type.LIST;
            case MAP, PROJECT -> Type.MAP;
            case POWER -> Type.FLOAT;
            case RELATIONSHIP, BETWEEN -> Type.RELATIONSHIP;
            case PATH -> Type.PATH;
            case AS_NODE -> Type.NODE;
            case ADD,
                SUBTRACT,
                MULTIPLY,
                DIVIDE,
                MODULO,
                NEGATE,
                CONCATENATE,
                PROPERTY,
                INDEX,
                CASE,
                SWITCH,
                GROUP_KEY ->
                Type.ANY;
          };
      case Expr.Name _, Expr.Reduce _, Expr.Parameter _, Expr.Aggregate _, Expr.Subquery _ ->
          Type.ANY;
    };
  }

  /// Checks the top of an expression, given the types of its children.
  static void check(Expr expression, List<Type> children) {
    switch (expression) {
      case Expr.Call call -> Functions.named(call.function()).check(children);
      case Expr.HasLabels _ ->
          children.getFirst().require("A label test", Type.NODE, Type.RELATIONSHIP);
      case Expr.Iteration _ -> {
        children.get(0).require("IN", Type.LIST);
        children.get(1).require("WHERE", Type.BOOLEAN);
      }
      case Expr.Operation(Operator operator, List<Expr> _) -> check(operator, children);
      default -> {}
    }
  }

  private static void check(Operator operator, List<Type> operands) {
    switch (operator) {
      case OR, XOR, AND, NOT ->
          operands.forEach(type -> type.require(operator.symbol(), Type.BOOLEAN));
      case SUBTRACT, MULTIPLY, DIVIDE, MODULO, POWER, NEGATE ->
          operands.forEach(type -> type.require(operator.symbol(), Type.INTEGER, Type.FLOAT));
      case IN -> operands.getLast().require("IN", Type.LIST);
      case PROPERTY, PROJECT ->
          operands.getFirst().require("Reading a property", Type.MAP, Type.NODE, Type.RELATIONSHIP);
      default -> {}
    }
  }
}
