package dev.kindred.engine.expression;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;

/// Compares resources, strings and integers by their ids, and leaves the rest to the front end.
final class ValueComparison implements Evaluator {
  private static final int UNDECIDED = Integer.MIN_VALUE;

  private final Terms terms;
  private final Kinds kinds;
  private final Expression.Comparison comparison;
  private final boolean equality;
  private final FunctionCall fallback;
  private final long[] results;

  /// A resource that the right side has had, as it always has if it is a constant.
  private long rightResource = Dictionary.NONE;

  ValueComparison(Worker worker, Expression.Compare compare, Evaluator[] operands) {
    this.terms = worker.terms();
    this.kinds = worker.graph().kinds();
    this.comparison = compare.comparison();
    this.equality =
        comparison == Expression.Comparison.EQUAL || comparison == Expression.Comparison.NOT_EQUAL;
    int varying =
        compare.right() instanceof Constant ? 0 : compare.left() instanceof Constant ? 1 : -1;
    this.fallback = new FunctionCall(worker, compare.function(), operands, varying);
    this.results = new long[worker.capacity()];
  }

  @Override
  public long[] evaluate(Batch batch) {
    long[][] arguments = fallback.readArguments(batch);
    long[] left = arguments[0];
    long[] right = arguments[1];
    if (batch.size() > 0
        && terms.isStored(right[0])
        && kinds.get(kinds.indexOf(right[0])).category().isResource()) {
      rightResource = right[0];
    }
    for (int row = 0; row < batch.size(); row++) {
      int order = compare(left[row], right[row]);
      results[row] = order == UNDECIDED ? fallback.call(row) : terms.truth(comparison.holds(order));
    }
    return results;
  }

  private int compare(long left, long right) {
    if (left == Dictionary.NONE || right == Dictionary.NONE) {
      return UNDECIDED;
    }
    if (equality && right == rightResource) {
      return Long.compare(left, right);
    }
    if (terms.isStored(left)) {
      int kind = terms.kindOf(left);
      Kind.Category category = kinds.get(kind).category();
      if (category.isResource()) {
        return equality ? Long.compare(left, right) : UNDECIDED;
      }
      if (category == Kind.Category.STRING) {
        boolean same = right >= kinds.first(kind) && right < kinds.end(kind);
        return same ? Long.compare(left, right) : UNDECIDED;
      }
    }
    long first = terms.integerValue(left);
    long second = first == Terms.NOT_INTEGER ? first : terms.integerValue(right);
    return second == Terms.NOT_INTEGER ? UNDECIDED : Long.compare(first, second);
  }
}
