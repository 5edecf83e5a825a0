package dev.kindred.cypher.syntax;

import dev.kindred.algebra.Expression;
import java.util.List;

/// What an [Expr.Operation] does to its operands.
public enum Operator {
  OR("OR"),
  XOR("XOR"),
  AND("AND"),
  NOT("NOT"),
  EQUAL("="),
  NOT_EQUAL("<>"),
  LESS("<"),
  LESS_OR_EQUAL("<="),
  GREATER(">"),
  GREATER_OR_EQUAL(">="),
  IS_NULL("IS NULL"),
  IN("IN"),
  STARTS_WITH("STARTS WITH"),
  ENDS_WITH("ENDS WITH"),
  CONTAINS("CONTAINS"),
  MATCHES("=~"),
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  MODULO("%"),
  POWER("^"),
  NEGATE("-"),
  CONCATENATE("||"),
  /// Of a map or an entity, and a key.
  PROPERTY("."),
  INDEX("[]"),
  SLICE("[..]"),
  LIST("list"),
  /// Of keys and values in turn.
  MAP("map"),
  /// Of a subject and some maps, which are merged unless the subject is null.
  PROJECT("map projection"),
  /// Of conditions and results in turn, and then the result otherwise.
  CASE("CASE"),
  /// Of a subject, values and results in turn, and then the result otherwise.
  SWITCH("CASE"),
  /// Of a subject and a type, which is the list of its alternatives.
  IS_TYPED("is typed"),
  /// Of a subject and the name of a normal form.
  IS_NORMALIZED("is normalized"),
  /// Its operand, which must be a string of one character or null.
  ONE_CHARACTER("character"),

  // The translator's own.
  /// Of a subject, a predicate and an object.
  RELATIONSHIP("relationship"),
  /// Of two nodes and some predicates: the relationship by one of those, either way round.
  BETWEEN("relationship"),
  /// The name of the relationship type that a predicate is.
  TYPE_NAME("type"),
  /// Of a node, and then relationships or lists of them.
  PATH("path"),
  /// Of relationships or lists of them: whether no relationship comes twice.
  ALL_DIFFERENT("different"),
  /// The value by which its operand is grouped.
  GROUP_KEY("key"),
  /// Its operand, which must be a node or null.
  AS_NODE("node"),
  /// Whether a subject in the graph is a node, and not the holder of a relationship's properties.
  IS_NODE("is node"),
  /// Whether an object in the graph is an IRI or a blank node.
  IS_RESOURCE("is resource");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  public boolean isComparison() {
    return compareTo(EQUAL) >= 0 && compareTo(GREATER_OR_EQUAL) <= 0;
  }

  /// The algebra's name for a comparison.
  public Expression.Comparison comparison() {
    return Expression.Comparison.valueOf(name());
  }

  /// The comparison that holds when the operands change places.
  public Operator mirrored() {
    return switch (this) {
      case LESS -> GREATER;
      case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
      case GREATER -> LESS;
      case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
      default -> this;
    };
  }

  public Expr of(Expr... operands) {
    return new Expr.Operation(this, List.of(operands));
  }
}
