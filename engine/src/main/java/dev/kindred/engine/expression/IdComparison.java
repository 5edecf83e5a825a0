package dev.kindred.engine.expression;

import dev.kindred.algebra.Expression;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import org.jspecify.annotations.Nullable;

/// Compares resources and stored strings by their ids, and all else by value.
final class IdComparison implements ColumnEvaluator {
  private static final int UNDECIDED = Integer.MIN_VALUE;

  private final Worker worker;
  private final Terms terms;
  private final Kinds kinds;
  private final Expression.Comparison comparison;
  private final boolean equality;
  private final Evaluator left;
  private final Evaluator right;
  private final Part byValue;
  private @Nullable Column result;
  private int[] undecided = {};

  IdComparison(
      Worker worker,
      Expression.Comparison comparison,
      Evaluator left,
      Evaluator right,
      Part byValue) {
    this.worker = worker;
    this.terms = worker.terms();
    this.kinds = worker.graph().kinds();
    this.comparison = comparison;
    this.equality =
        comparison == Expression.Comparison.EQUAL || comparison == Expression.Comparison.NOT_EQUAL;
    this.left = left;
    this.right = right;
    this.byValue = byValue;
  }

  @Override
  public Column evaluate(Batch batch) {
    long[] first = left.evaluate(batch);
    long[] second = right.evaluate(batch);
    int size = batch.size();
    if (size == 0
        || (compare(first[0], second[0]) == UNDECIDED
            && compare(first[size / 2], second[size / 2]) == UNDECIDED)) {
      return byValue.evaluate(batch);
    }
    if (result == null) {
      result = new Column(worker.workspace());
      undecided = new int[worker.capacity()];
    }
    Logic.begin(result, batch);
    // A constant's kind is then not looked up for each row.
    long resource = equality && isResource(second[0]) ? second[0] : Long.MIN_VALUE;
    if (equality && areAllResources(first, second, size)) {
      long[] values = result.values();
      long flip = comparison == Expression.Comparison.NOT_EQUAL ? 0 : 1;
      for (int row = 0; row < size; row++) {
        long difference = first[row] ^ second[row];
        values[row] = ((difference | -difference) >>> 63) ^ flip;
      }
      return result;
    }
    int count = 0;
    for (int row = 0; row < size; row++) {
      int order =
          second[row] == resource && first[row] != Dictionary.NONE
              ? Long.compare(first[row], resource)
              : compare(first[row], second[row]);
      if (order == UNDECIDED) {
        result.defer(row);
        undecided[count++] = row;
      } else {
        result.values()[row] = comparison.holds(order) ? 1 : 0;
      }
    }
    if (count > 0) {
      result.scatter(undecided, count, byValue.evaluate(batch, undecided, count));
    }
    return result;
  }

  /// Whether one side is of a single kind of resources, and the other is bound throughout.
  private boolean areAllResources(long[] first, long[] second, int size) {
    long[] side = isResource(second[0]) && !isResource(first[0]) ? second : first;
    if (!isResource(side[0])) {
      return false;
    }
    int kind = terms.kindOf(side[0]);
    long least = kinds.first(kind);
    long greatest = kinds.end(kind) - 1;
    long signs = 0;
    for (int row = 0; row < size; row++) {
      signs |= (side[row] - least) | (greatest - side[row]) | first[row] | second[row];
    }
    return signs >= 0;
  }

  private int compare(long first, long second) {
    if (first == Dictionary.NONE || second == Dictionary.NONE) {
      return UNDECIDED;
    }
    if (terms.isStored(first)) {
      int kind = terms.kindOf(first);
      Kind.Category category = kinds.get(kind).category();
      if ((equality && category.isResource())
          || (category == Kind.Category.STRING
              && second >= kinds.first(kind)
              && second < kinds.end(kind))) {
        return Long.compare(first, second);
      }
    }
    return equality && isResource(second) ? Long.compare(first, second) : UNDECIDED;
  }

  private boolean isResource(long id) {
    return terms.isStored(id) && kinds.get(kinds.indexOf(id)).category().isResource();
  }
}
