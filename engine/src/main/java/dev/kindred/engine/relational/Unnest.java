package dev.kindred.engine.relational;

import dev.kindred.algebra.TableFunction;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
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
  private final long[] current;
  private Batch input;
  private int parent;
  private int size;
  private boolean wantsMore;

  public Unnest(Output output, TableFunction function, List<Evaluator> arguments, int[] slots) {
    super(output);
    this.function = function;
    this.arguments = arguments;
    this.columns = new long[slots.length][];
    this.current = new long[slots.length];
    this.input = new Batch(output.worker());
    for (int column = 0; column < slots.length; column++) {
      columns[column] = slots[column] == UNREAD ? null : output.bind(slots[column]);
    }
  }

  @Override
  public boolean accept(Batch batch) {
    input = batch;
    wantsMore = true;
    List<long[]> ids = arguments.stream().map(argument -> argument.evaluate(batch)).toList();
    for (parent = 0; parent < batch.size() && wantsMore; parent++) {
      output.worker().checkCancelled();
      @Nullable Term[] terms = new Term[ids.size()];
      for (int index = 0; index < terms.length; index++) {
        terms[index] = output.worker().terms().termOrNull(ids.get(index)[parent]);
      }
      function.apply(terms, output.worker().run().control(), this);
    }
    return wantsMore && flush();
  }

  @Override
  public boolean isRead(int column) {
    return columns[column] != null;
  }

  @Override
  public void set(int column, @Nullable Term value) {
    if (isRead(column)) {
      current[column] = output.worker().terms().intern(value);
    }
  }

  @Override
  public void setStored(int column, long id) {
    current[column] = id;
  }

  @Override
  public boolean emit() {
    if (!wantsMore) {
      return false;
    }
    for (int column = 0; column < columns.length; column++) {
      long[] values = columns[column];
      if (values != null) {
        values[size] = current[column];
      }
    }
    output.parents()[size++] = parent;
    wantsMore = size < output.capacity() || flush();
    return wantsMore;
  }

  private boolean flush() {
    int count = size;
    size = 0;
    return output.emit(input, count);
  }
}
