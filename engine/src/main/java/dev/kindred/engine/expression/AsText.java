package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.functions.column.Type;
import dev.kindred.store.term.TermBuffer;

/// Writes out computed numbers, times and truth values for a kernel that reads text.
final class AsText implements ColumnEvaluator {
  private final ColumnEvaluator values;
  private final Column result;
  private final TermParser parser;
  private final TermBuffer buffer = new TermBuffer();

  AsText(Worker worker, ColumnEvaluator values) {
    this.values = values;
    this.result = new Column(worker.workspace());
    this.parser = new TermParser(worker.workspace());
  }

  @Override
  public Column evaluate(Batch batch) {
    Column computed = values.evaluate(batch);
    if (computed.type() == Type.TEXT || computed.type() == Type.NONE) {
      return computed;
    }
    result.clear(batch.size());
    for (int row = 0; row < batch.size(); row++) {
      if (!computed.isOdd(row)) {
        parser.read(result, row, computed.encode(row, buffer), Reading.TEXT);
      }
      if (result.isOdd(row)) {
        parser.set(result, row, computed.term(row), Reading.TEXT);
      }
    }
    result.settle();
    return result;
  }
}
