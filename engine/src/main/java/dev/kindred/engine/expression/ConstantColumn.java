package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.store.term.Term;

/// One term in every row.
final class ConstantColumn implements ColumnEvaluator {
  private final Column column;

  ConstantColumn(Worker worker, Term term, Reading reading) {
    column = new Column(worker.workspace());
    column.clear(1);
    new TermParser(worker.workspace()).set(column, 0, term, reading);
    column.repeatFirstRow();
  }

  @Override
  public Column evaluate(Batch batch) {
    column.setSize(batch.size());
    return column;
  }
}
