package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Type;
import dev.kindred.store.graph.Dictionary;
import java.util.List;

/// Three-valued logic, and the tests that need only ids.
final class Logic {
  private Logic() {}

  /// AND if `decisive` is false, and OR if it is true. A row that is decided meets no later
  /// operand.
  static ColumnEvaluator decidedBy(boolean decisive, Worker worker, List<Part> operands) {
    int decided = decisive ? 1 : 0;
    Column result = new Column(worker.workspace());
    int[] rows = new int[worker.capacity()];
    return batch -> {
      begin(result, batch);
      int open = batch.size();
      for (int row = 0; row < open; row++) {
        rows[row] = row;
        result.values()[row] = 1L - decided;
      }
      for (int operand = 0; operand < operands.size() && open > 0; operand++) {
        Column truths = operands.get(operand).evaluate(batch, rows, open);
        int still = 0;
        for (int index = 0; index < open; index++) {
          int row = rows[index];
          int truth = truths.truth(index);
          if (truth == decided) {
            result.set(row, decided, 0);
            continue;
          }
          if (truth < 0) {
            result.defer(row);
          }
          rows[still++] = row;
        }
        open = still;
      }
      return result;
    };
  }

  static ColumnEvaluator not(Worker worker, ColumnEvaluator operand) {
    Column result = new Column(worker.workspace());
    return batch -> {
      Column truths = operand.evaluate(batch);
      begin(result, batch);
      for (int row = 0; row < batch.size(); row++) {
        int truth = truths.truth(row);
        result.values()[row] = 1L - truth;
        if (truth < 0) {
          result.defer(row);
        }
      }
      return result;
    };
  }

  static ColumnEvaluator bound(Worker worker, Evaluator operand) {
    Column result = new Column(worker.workspace());
    return batch -> {
      long[] ids = operand.evaluate(batch);
      begin(result, batch);
      for (int row = 0; row < batch.size(); row++) {
        result.values()[row] = ids[row] == Dictionary.NONE ? 0 : 1;
      }
      return result;
    };
  }

  static ColumnEvaluator sameTerm(Worker worker, Evaluator left, Evaluator right) {
    Column result = new Column(worker.workspace());
    return batch -> {
      long[] first = left.evaluate(batch);
      long[] second = right.evaluate(batch);
      begin(result, batch);
      for (int row = 0; row < batch.size(); row++) {
        result.values()[row] = first[row] == second[row] ? 1 : 0;
        if (first[row] == Dictionary.NONE || second[row] == Dictionary.NONE) {
          result.defer(row);
        }
      }
      return result;
    };
  }

  static void begin(Column result, Batch batch) {
    result.clear(batch.size());
    result.begin(Type.BOOLEAN);
  }
}
