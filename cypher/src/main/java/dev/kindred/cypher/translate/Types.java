package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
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
            case TYPE_NAME, ONE_CHARACTER -> Type.STRING;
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
                IS_TYPED,
                IS_NORMALIZED,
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

  /// Checks the top of a resolved expression. A type that is known to be wrong before any row is
  /// read makes a syntax error, as in Neo4j.
  static void check(Expr written, Expr resolved, Function<Expr, Type> types) {
    if (written instanceof Expr.Call(String function, List<Expr> arguments)
        && function.equals("size")
        && arguments.stream()
            .anyMatch(
                each ->
                    each instanceof Expr.Subquery test
                        && test.form() == Expr.Subquery.Form.PATTERN)) {
      throw StatementException.syntax("size() cannot take a pattern. Use COUNT { … } around it");
    }
    List<Type> children = new ArrayList<>(resolved.children().stream().map(types).toList());
    if (written instanceof Expr.Operation || written instanceof Expr.Call) {
      // A part of a parameter may have another type in each run, for which a CASE may be testing.
      for (int place = 0; place < children.size(); place++) {
        if (written.children().get(place) instanceof Expr.Operation part
            && (part.operator() == Operator.PROPERTY || part.operator() == Operator.INDEX)) {
          children.set(place, Type.ANY);
        }
      }
    }
    try {
      checkTop(resolved, children);
      if (written instanceof Expr.Iteration source
          && source.list() instanceof Expr.Operation list
          && list.operator() == Operator.LIST
          && resolved instanceof Expr.Iteration each
          && each.list() instanceof Expr.Literal(Value.Items(List<Value> elements))
          && elements.stream().map(Value::type).distinct().count() == 1) {
        Expr element = new Expr.Name(each.element());
        Function<Expr, Type> known =
            part -> part.equals(element) ? elements.getFirst().type() : Type.ANY;
        checkAll(each.condition(), known);
        checkAll(each.result(), known);
      }
    } catch (StatementException e) {
      throw StatementException.syntax(String.valueOf(e.getMessage()));
    }
  }

  /// Checks an expression down to the parts that bind names of their own.
  private static void checkAll(Expr expression, Function<Expr, Type> types) {
    if (expression instanceof Expr.Operation || expression instanceof Expr.Call) {
      checkTop(expression, expression.children().stream().map(types).toList());
      expression.children().forEach(child -> checkAll(child, types));
    }
  }

  private static void checkTop(Expr expression, List<Type> children) {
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
      case ADD, SUBTRACT, MULTIPLY, DIVIDE, CONCATENATE ->
          checkPair(operator, operands.getFirst(), operands.getLast());
      case INDEX -> {
        Type subject = operands.getFirst();
        subject.require("[]", Type.LIST, Type.BYTES, Type.MAP, Type.NODE, Type.RELATIONSHIP);
        if (isKnown(subject)) {
          boolean isList = subject.mayBe(Type.LIST, Type.BYTES);
          operands
              .getLast()
              .require(isList ? "A list's index" : "A key", isList ? Type.INTEGER : Type.STRING);
        }
      }
      case SLICE -> {
        operands.getFirst().require("A slice", Type.LIST, Type.BYTES);
        operands.subList(1, 3).forEach(type -> type.require("A slice's bound", Type.INTEGER));
      }
      case MODULO, POWER, NEGATE ->
          operands.forEach(type -> type.require(operator.symbol(), Type.INTEGER, Type.FLOAT));
      case IN -> operands.getLast().require("IN", Type.LIST, Type.BYTES);
      case PROPERTY, PROJECT -> {
        Type subject = operands.getFirst();
        if (operator == Operator.PROJECT
            || !(subject.isMoment() || subject.mayBe(Type.DURATION, Type.POINT))) {
          subject.require("Reading a property", Type.MAP, Type.NODE, Type.RELATIONSHIP);
        }
      }
      default -> {}
    }
  }

  /// Refuses two operands unless they fit together, or might with a type for each that is unknown.
  private static void checkPair(Operator operator, Type left, Type right) {
    for (Type first : isKnown(left) ? new Type[] {left} : Type.values()) {
      for (Type second : isKnown(right) ? new Type[] {right} : Type.values()) {
        if (fit(operator, first, second)) {
          return;
        }
      }
    }
    throw isKnown(left) && isKnown(right)
        ? StatementException.mismatch(operator.symbol() + " after " + left.description(), right)
        : StatementException.mismatch(operator.symbol(), isKnown(left) ? left : right);
  }

  private static boolean fit(Operator operator, Type left, Type right) {
    boolean numbers = isNumber(left) && isNumber(right);
    boolean shifts = right == Type.DURATION && (left.isMoment() || left == Type.DURATION);
    boolean scales = left == Type.DURATION && isNumber(right);
    return switch (operator) {
      case CONCATENATE -> left == right && (left == Type.STRING || left == Type.LIST);
      case SUBTRACT -> numbers || shifts;
      case DIVIDE -> numbers || scales;
      case MULTIPLY -> numbers || scales || (isNumber(left) && right == Type.DURATION);
      default ->
          numbers
              || shifts
              || (left == Type.DURATION && right.isMoment())
              || left == Type.LIST
              || right == Type.LIST
              || (left == Type.STRING
                  ? right.isStorable()
                  : right == Type.STRING && left.isStorable());
    };
  }

  private static boolean isNumber(Type type) {
    return type == Type.INTEGER || type == Type.FLOAT;
  }

  private static boolean isKnown(Type type) {
    return type != Type.ANY && type != Type.NULL;
  }
}
