package dev.kindred.sparql.function;

import dev.kindred.algebra.Expression;
import java.util.List;
import java.util.UUID;
import org.apache.jena.sparql.expr.E_BNode;

/// Makes blank nodes that no store and no other result has.
public final class BlankNodes {
  private BlankNodes() {}

  public static String freshLabel() {
    UUID random = UUID.randomUUID();
    return "n"
        + Long.toUnsignedString(random.getMostSignificantBits(), 36)
        + Long.toUnsignedString(random.getLeastSignificantBits(), 36);
  }

  /// `BNODE()`.
  public static Expression fresh() {
    return new Expression.Call(
        new JenaFunction(E_BNode.create(), List.of(), false, false), List.of());
  }
}
