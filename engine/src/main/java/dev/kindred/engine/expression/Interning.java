package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Type;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.TermBuffer;

/// Gives each value its id, as the origin of a row that is otherwise odd.
final class Interning implements ColumnEvaluator {
  private final Terms terms;
  private final ColumnEvaluator values;
  private final IdWriter writer;
  private final Column result;
  private final long[] ids;
  private final TermBuffer buffer = new TermBuffer();

  Interning(Worker worker, ColumnEvaluator values) {
    this.terms = worker.terms();
    this.values = values;
    this.writer = new IdWriter(worker);
    this.result = new Column(worker.workspace());
    this.ids = new long[worker.capacity()];
  }

  @Override
  public Column evaluate(Batch batch) {
    Column column = values.evaluate(batch);
    if (column.onlyIds() != null) {
      return column;
    }
    for (int row = 0; row < batch.size(); row++) {
      if (column.id(row) != Dictionary.NONE || column.isNull(row)) {
        ids[row] = column.id(row);
      } else if (column.hasOrigin(row)) {
        writer.write(column.term(row), ids, row);
      } else if (column.type() == Type.BOOLEAN) {
        ids[row] = terms.truth(column.values()[row] != 0);
      } else if (row > 0 && !writer.waits() && repeats(column, row)) {
        ids[row] = ids[row - 1];
      } else if (column.type() == Type.INTEGER) {
        writer.writeInteger(column.values()[row], ids, row);
      } else {
        writer.write(column.encode(row, buffer), ids, row);
      }
    }
    writer.flush();
    result.clear(batch.size());
    result.setIds(ids);
    return result;
  }

  private static boolean repeats(Column column, int row) {
    return column.values()[row] == column.values()[row - 1]
        && column.details()[row] == column.details()[row - 1]
        && !column.isOdd(row - 1)
        && !column.hasOrigin(row - 1);
  }
}
