package dev.kindred.engine.relational;

import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.TableFunction;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.Evaluator;
import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Pairs each row with the rows that a function of the front end gives for it.
public final class Unnest extends Streaming implements TableFunction.Table {
  /// The slot of a column that nothing reads.
  public static final int UNREAD = -1;

  private final TableFunction function;
  private final List<Evaluator> arguments;
  private final long[] @Nullable [] columns;
  private final IdWriter ids;
  private final TableFunction.@Nullable OnIds onIds;
  private Batch input;
  private int parent;
  private int size;
  private boolean wantsMore;

  public Unnest(Output output, TableFunction function, List<Evaluator> arguments, int[] slots) {
    super(output);
    this.function = function;
    this.arguments = arguments;
    this.columns = new long[slots.length][];
    this.ids = new IdWriter(output.worker());
    Worker worker = output.worker();
    this.onIds =
        function instanceof IndexedRelation.Access access
            ? access.open(
                worker.graph().stated(), worker.terms()::termOrNull, worker.run().control())
            : function.onIds(worker.run().control()).orElse(null);
    this.input = new Batch(output.worker());
    for (int column = 0; column < slots.length; column++) {
      columns[column] = slots[column] == UNREAD ? null : output.bind(slots[column]);
    }
  }

  @Override
  public boolean accept(Batch batch) {
    input = batch;
    wantsMore = true;
    List<long[]> given = arguments.stream().map(argument -> argument.evaluate(batch)).toList();
    if (onIds == null) {
      applyToTerms(batch, given);
    } else {
      applyToIds(onIds, batch, given);
    }
    return wantsMore && send();
  }

  private void applyToIds(TableFunction.OnIds function, Batch batch, List<long[]> given) {
    output.worker().checkCancelled();
    long[] row = new long[given.size()];
    for (parent = 0; parent < batch.size() && wantsMore; parent++) {
      for (int index = 0; index < row.length; index++) {
        row[index] = given.get(index)[parent];
      }
      function.apply(row, this);
    }
  }

  private void applyToTerms(Batch batch, List<long[]> given) {
    given.forEach(column -> output.worker().terms().expect(column, batch.size()));
    for (parent = 0; parent < batch.size() && wantsMore; parent++) {
      output.worker().checkCancelled();
      @Nullable Term[] terms = new Term[given.size()];
      for (int index = 0; index < terms.length; index++) {
        terms[index] = output.worker().terms().termOrNull(given.get(index)[parent]);
      }
      function.apply(terms, output.worker().run().control(), this);
    }
  }

  @Override
  public boolean isRead(int column) {
    return columns[column] != null;
  }

  @Override
  public void set(int column, @Nullable Term value) {
    long[] values = columns[column];
    if (values != null && wantsMore) {
      ids.write(value, values, size);
    }
  }

  @Override
  public void setStored(int column, long id) {
    long[] values = columns[column];
    if (values != null) {
      values[size] = id;
    }
  }

  @Override
  public boolean emit() {
    if (!wantsMore) {
      return false;
    }
    output.parents()[size++] = parent;
    wantsMore = size < output.capacity() || send();
    return wantsMore;
  }

  @Override
  public boolean flush() {
    wantsMore = wantsMore && send();
    return wantsMore;
  }

  private boolean send() {
    ids.flush();
    int count = size;
    size = 0;
    return output.emit(input, count);
  }
}
