package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.xpath.OneOf;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.Link;
import org.jspecify.annotations.Nullable;

/// `IN` with constant items, by id for the stored terms that equal only themselves, and by value
/// for all else.
final class IdMembership implements ColumnEvaluator {
  private final Worker worker;
  private final OneOf items;
  private final Evaluator source;
  private final Part byValue;
  private final Column result;
  private final int[] undecided;
  private @Nullable IdRanges listed;

  IdMembership(Worker worker, OneOf items, Evaluator source, Part byValue) {
    this.worker = worker;
    this.items = items;
    this.source = source;
    this.byValue = byValue;
    this.result = new Column(worker.workspace());
    this.undecided = new int[worker.capacity()];
  }

  @Override
  public Column evaluate(Batch batch) {
    if (listed == null) {
      listed = worker.run().shared(items, IdRanges.class, this::lookUp);
    }
    IdRanges hits = listed;
    long[] ids = source.evaluate(batch);
    Logic.begin(result, batch);
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      if (isDecidedById(ids[row])) {
        result.values()[row] = hits.contains(ids[row]) ? 1 : 0;
      } else {
        result.defer(row);
        undecided[count++] = row;
      }
    }
    if (count == batch.size()) {
      return byValue.evaluate(batch);
    }
    if (count > 0) {
      Column rest = byValue.evaluate(batch, undecided, count);
      for (int index = 0; index < count; index++) {
        result.copy(undecided[index], rest, index);
      }
    }
    return result;
  }

  private boolean isDecidedById(long id) {
    Terms terms = worker.terms();
    return terms.isStored(id)
        && items.isDecidedByIdentity(worker.graph().kinds().get(terms.kindOf(id)).category());
  }

  private IdRanges lookUp() {
    return IdRanges.points(Link.findAll(items.plainItems(), worker.graph().dictionary()));
  }
}
