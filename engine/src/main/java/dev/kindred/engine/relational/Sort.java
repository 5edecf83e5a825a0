package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.expression.Ordering;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Sorts rows in memory, keeping only the best if a limit allows, and spills sorted runs to disk
/// when memory runs short. Equal rows stay in the order that they came.
public final class Sort implements Sink {
  /// What ranking may take for each row and key, if all the row's terms are distinct.
  private static final int RANKING_BYTES = 256;

  private static final int MAX_RUN_ROWS = 1 << 21;

  private final Output output;
  private final Layout layout;
  private final Ordering ordering;
  private final Account account;
  private final long[][] columns;
  private final long[] weights;
  private RowBuffer rows;
  private long runRows;
  private @Nullable Cutoff cutoff;
  private @Nullable SortedRuns runs;

  /// The slots to keep, of which the first are the keys, and how many rows are needed.
  public record Layout(int[] slots, boolean[] descending, long limit) {}

  /// A sort whose output carries no columns by itself.
  public Sort(Output output, Layout layout) {
    this.output = output;
    this.layout = layout;
    this.ordering = new Ordering(output.worker());
    this.account = new Account(output.worker());
    this.columns = Arrays.stream(layout.slots()).mapToObj(output::bind).toArray(long[][]::new);
    this.weights = new long[output.capacity()];
    this.rows = new RowBuffer(layout.slots(), account);
  }

  @Override
  public boolean accept(Batch input) {
    if (runRows == 0) {
      long rowBytes = 3L * Long.BYTES * (columns.length + 1) + RANKING_BYTES;
      long room = output.worker().run().control().room();
      runRows = Math.clamp(room / 2 / rowBytes, output.capacity(), MAX_RUN_ROWS);
    }
    if (cutoff == null) {
      rows.add(input, null, input.size());
    } else {
      int[] kept = output.parents();
      rows.add(input, kept, cutoff.keep(input.column(layout.slots()[0]), input.size(), kept));
    }
    if (layout.limit() < runRows / 4) {
      if (rows.size() >= 2 * layout.limit() + output.capacity() / 4) {
        trim();
      }
    } else if (rows.size() >= runRows) {
      spill();
    }
    return true;
  }

  /// Drops the rows past the limit, if there are enough, and from then on turns away worse ones.
  /// Returns how many rows it had to sort.
  int trim() {
    int held = rows.size();
    if (held < layout.limit() || isTrimmed()) {
      return 0;
    }
    sortRows();
    long last = rows.column(0)[rows.size() - 1];
    cutoff = new Cutoff(output.worker(), ordering, last, layout.descending()[0]);
    return held;
  }

  /// Whether no row has been added since [#trim] sorted them.
  private boolean isTrimmed() {
    return cutoff != null && runs == null && rows.size() == layout.limit();
  }

  /// Whether a further row with this first key could change the result. One that ties with the last
  /// row could only by a later key.
  boolean needs(long id) {
    return cutoff == null || cutoff.compare(id) < (layout.descending().length == 1 ? 0 : 1);
  }

  /// Closes up some first keys over those that would be turned away, and returns how many are left.
  int keepNeeded(long[] ids, int count) {
    if (cutoff == null) {
      return count;
    }
    int[] kept = output.parents();
    int left = cutoff.keep(ids, count, kept);
    for (int index = 0; index < left; index++) {
      ids[index] = ids[kept[index]];
    }
    return left;
  }

  @Override
  public void finish() {
    if (runs == null) {
      if (!isTrimmed()) {
        sortRows();
      }
      emitRows();
    } else {
      SortedRuns spilled = runs;
      spill();
      spilled.merge(this::compare, columns, weights, count -> output.send(count, weights));
    }
    discard();
    output.finish();
  }

  /// Forgets all rows.
  public void discard() {
    if (runs != null) {
      runs.close();
    }
    account.release();
    rows = new RowBuffer(layout.slots(), account);
    cutoff = null;
    runs = null;
  }

  private void emitRows() {
    long[] kept = rows.weights();
    boolean wantsMore = true;
    for (int from = 0; from < rows.size() && wantsMore; from += output.capacity()) {
      int count = Math.min(rows.size() - from, output.capacity());
      for (int column = 0; column < columns.length; column++) {
        System.arraycopy(rows.column(column), from, columns[column], 0, count);
      }
      if (kept != null) {
        System.arraycopy(kept, from, weights, 0, count);
      }
      wantsMore = output.send(count, kept == null ? null : weights);
    }
  }

  private void spill() {
    sortRows();
    if (runs == null) {
      runs = new SortedRuns(output.worker(), columns.length, account);
    }
    runs.add(rows);
    rows.clear();
  }

  private int compare(long[] left, long[] right) {
    for (int key = 0; key < layout.descending().length; key++) {
      int order = ordering.compare(left[key], right[key]);
      if (order != 0) {
        return layout.descending()[key] ? -order : order;
      }
    }
    return 0;
  }

  /// Sorts by counting, from the last key to the first, and drops the rows past the limit.
  private void sortRows() {
    int[] order = new int[rows.size()];
    Arrays.setAll(order, row -> row);
    for (int key = layout.descending().length - 1; key >= 0; key--) {
      output.worker().checkCancelled();
      int[] ranks = rank(rows.column(key), rows.size(), layout.descending()[key]);
      int[] starts = new int[order.length + 1];
      for (int rank : ranks) {
        starts[rank + 1]++;
      }
      for (int rank = 1; rank < starts.length; rank++) {
        starts[rank] += starts[rank - 1];
      }
      int[] sorted = new int[order.length];
      for (int row : order) {
        sorted[starts[ranks[row]]++] = row;
      }
      order = sorted;
    }
    rows.retain(order, (int) Math.min(order.length, layout.limit()));
  }

  /// For each row a number below `size` that is in the order of its id.
  private int[] rank(long[] ids, int size, boolean descending) {
    Account scratch = new Account(output.worker());
    KeyTable distinct = new KeyTable(1, scratch);
    int[] ranks = new int[size];
    distinct.add(new long[][] {ids}, 0, size, ranks);
    long[] ascending = Arrays.copyOf(distinct.keys()[0], distinct.size());
    Arrays.sort(ascending);
    scratch.charge((long) ascending.length * RANKING_BYTES / 2);
    int[] numbers = new int[ascending.length];
    distinct.find(new long[][] {ascending}, ascending.length, numbers);
    int[] rankOfAscending = ordering.ranks(ascending);
    int[] rankOfNumber = new int[ascending.length];
    for (int index = 0; index < ascending.length; index++) {
      rankOfNumber[numbers[index]] =
          descending ? size - 1 - rankOfAscending[index] : rankOfAscending[index];
    }
    Arrays.setAll(ranks, row -> rankOfNumber[ranks[row]]);
    scratch.release();
    return ranks;
  }
}
