package dev.kindred.cypher.translate;

import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import java.util.ArrayList;
import java.util.List;

/// Relationships that a plan holds as the variables of their triples. They stay so for as long as
/// they can, since making one value of them takes microseconds. Such a relationship is null exactly
/// where its object is.
final class Triples {
  private static final int OBJECT = 2;

  private Triples() {}

  static boolean isTriple(Expr value) {
    return value instanceof Expr.Operation operation
        && operation.operator() == Operator.RELATIONSHIP;
  }

  static Expr object(Expr triple) {
    return triple.children().get(OBJECT);
  }

  /// The same with a copy of its object, which is bound only in the rows of a frame.
  static Expr withOwnObject(Expr triple, Frame frame) {
    List<Expr> parts = new ArrayList<>(triple.children());
    parts.set(OBJECT, new Expr.Slot(frame.copy(object(triple), null)));
    return new Expr.Operation(Operator.RELATIONSHIP, parts);
  }
}
