package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import java.util.Arrays;
import java.util.List;

/// IF and COALESCE, which evaluate each branch only for the rows that take it.
final class Branches {
  private Branches() {}

  static ColumnEvaluator choice(Worker worker, ColumnEvaluator condition, List<Part> branches) {
    Column result = new Column(worker.workspace());
    int[] rows = new int[worker.capacity()];
    return batch -> {
      Column truths = condition.evaluate(batch);
      result.clear(batch.size());
      for (int branch = 0; branch < 2; branch++) {
        int count = truths.select(1 - branch, rows);
        if (count == batch.size()) {
          return branches.get(branch).evaluate(batch);
        }
        if (count > 0) {
          result.scatter(rows, count, branches.get(branch).evaluate(batch, rows, count));
        }
      }
      result.settle();
      return result;
    };
  }

  static ColumnEvaluator firstBound(Worker worker, List<Part> options) {
    Column result = new Column(worker.workspace());
    int[] rows = new int[worker.capacity()];
    return batch -> {
      result.clear(batch.size());
      Arrays.setAll(rows, row -> row);
      int open = batch.size();
      for (int option = 0; option < options.size() && open > 0; option++) {
        Column values = options.get(option).evaluate(batch, rows, open);
        int still = 0;
        for (int index = 0; index < open; index++) {
          if (values.isNull(index)) {
            rows[still++] = rows[index];
          } else {
            result.copy(rows[index], values, index);
          }
        }
        open = still;
      }
      result.settle();
      return result;
    };
  }
}
