package dev.kindred.sparql.translate;

import java.util.ArrayList;
import java.util.stream.Collectors;
import org.apache.jena.query.ARQ;
import org.apache.jena.query.Query;
import org.apache.jena.sparql.algebra.AlgebraGenerator;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.algebra.op.Op1;
import org.apache.jena.sparql.algebra.op.Op2;
import org.apache.jena.sparql.algebra.op.OpJoin;
import org.apache.jena.sparql.algebra.op.OpN;
import org.apache.jena.sparql.algebra.op.OpSequence;
import org.apache.jena.sparql.syntax.Element;
import org.apache.jena.sparql.syntax.ElementSubQuery;
import org.apache.jena.sparql.util.Context;

/// Compiles syntax to Jena's algebra as Jena does. Only the last step is ours, which drops the
/// joins with an empty group: Jena's also copies every expression, in a time that grows with the
/// square of the length of an IN.
public final class JenaAlgebra extends AlgebraGenerator {
  private final Context settings;
  private final int depth;

  private JenaAlgebra(Context settings, int depth) {
    super(settings, depth);
    this.settings = settings;
    this.depth = depth;
  }

  public static Op of(Query query) {
    return new JenaAlgebra(ARQ.getContext(), 0).compile(query);
  }

  public static Op of(Element pattern) {
    return new JenaAlgebra(ARQ.getContext(), 0).compile(pattern);
  }

  @Override
  public Op compile(Element pattern) {
    return withoutEmptyGroups(compileElement(pattern));
  }

  @Override
  protected Op compileElementSubquery(ElementSubQuery subquery) {
    return new JenaAlgebra(settings, depth + 1).compile(subquery.getQuery());
  }

  /// An operator that does not change is kept, since a copy of SERVICE loses its syntax.
  @SuppressWarnings("ReferenceEquality")
  private static Op withoutEmptyGroups(Op op) {
    return switch (op) {
      case Op1 unary -> {
        Op input = withoutEmptyGroups(unary.getSubOp());
        yield input == unary.getSubOp() ? op : unary.copy(input);
      }
      case Op2 binary -> {
        Op left = withoutEmptyGroups(binary.getLeft());
        Op right = withoutEmptyGroups(binary.getRight());
        if (op instanceof OpJoin && (OpJoin.isJoinIdentify(left) || OpJoin.isJoinIdentify(right))) {
          yield OpJoin.isJoinIdentify(left) ? right : left;
        }
        yield left == binary.getLeft() && right == binary.getRight()
            ? op
            : binary.copy(left, right);
      }
      case OpN many ->
          many.copy(
              many.getElements().stream()
                  .map(JenaAlgebra::withoutEmptyGroups)
                  .filter(input -> !(op instanceof OpSequence && OpJoin.isJoinIdentify(input)))
                  .collect(Collectors.toCollection(ArrayList::new)));
      default -> op;
    };
  }
}
