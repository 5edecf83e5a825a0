package dev.kindred.engine.relational;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.RowSource;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Pairs each row with each of some rows of terms: those written in the query, or a service's.
public final class TermRows extends Streaming {
  private final RowSource source;
  private final long[][] columns;
  private final Account account;
  private final IdWriter writer;

  /// The source's rows as ids, one after another, once they have been read.
  private long[] ids = {};

  private int rows = -1;

  public TermRows(Output output, RowSource source, int[] slots) {
    super(output);
    this.source = source;
    this.columns = Arrays.stream(slots).mapToObj(output::bind).toArray(long[][]::new);
    this.account = new Account(output.worker());
    this.writer = new IdWriter(output.worker());
  }

  /// The rows of a VALUES.
  public static RowSource sourceOf(Plan.Values values) {
    return new RowSource() {
      @Override
      public void read(Evaluation evaluation, Consumer<@Nullable Term[]> rows) {
        for (Map<Variable, Term> row : values.rows()) {
          @Nullable Term[] terms = new Term[values.variables().size()];
          for (int column = 0; column < terms.length; column++) {
            terms[column] = row.get(values.variables().get(column));
          }
          rows.accept(terms);
        }
      }

      @Override
      public String describe() {
        return "values";
      }
    };
  }

  @Override
  public boolean accept(Batch input) {
    if (rows < 0) {
      rows = 0;
      source.read(output.worker().run().control(), this::keep);
      writer.flush();
    }
    int size = 0;
    for (int row = 0; row < input.size(); row++) {
      for (int own = 0; own < rows; own++) {
        for (int column = 0; column < columns.length; column++) {
          columns[column][size] = ids[own * columns.length + column];
        }
        output.parents()[size++] = row;
        if (size == output.capacity()) {
          size = 0;
          if (!output.emit(input, output.capacity())) {
            return false;
          }
        }
      }
    }
    return output.emit(input, size);
  }

  private void keep(@Nullable Term[] terms) {
    output.worker().checkCancelled();
    long needed = (rows + 1L) * columns.length;
    if (needed > ids.length) {
      writer.flush();
      ids = account.grow(ids, needed);
    }
    for (int column = 0; column < columns.length; column++) {
      writer.write(terms[column], ids, rows * columns.length + column);
    }
    rows++;
  }
}
