package dev.kindred.engine.batch;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Rows that travel between nodes: a column for each variable, and how often each row occurs, or
/// null if each occurs once. The arrays may be longer than `size`.
public record RowBlock(long[][] columns, long @Nullable [] weights, int size) {
  public static RowBlock of(RowBuffer rows, int width) {
    return new RowBlock(
        IntStream.range(0, width).mapToObj(rows::column).toArray(long[][]::new),
        rows.weights(),
        rows.size());
  }

  /// The rows at some places.
  public RowBlock select(int[] rows) {
    UnaryOperator<long[]> pick =
        column -> {
          long[] picked = new long[rows.length];
          Arrays.setAll(picked, place -> column[rows[place]]);
          return picked;
        };
    return new RowBlock(
        Arrays.stream(columns).map(pick).toArray(long[][]::new),
        weights == null ? null : pick.apply(weights),
        rows.length);
  }

  /// Sends the rows on as batches, with their columns in some slots, for as long as they are
  /// wanted.
  public boolean send(Worker worker, int[] slots, Sink next) {
    Output output = new Output(worker, new int[0], next);
    long[][] buffers = Arrays.stream(slots).mapToObj(output::bind).toArray(long[][]::new);
    long[] repeats = weights == null ? null : new long[output.capacity()];
    for (int from = 0; from < size; from += output.capacity()) {
      int count = Math.min(size - from, output.capacity());
      for (int column = 0; column < buffers.length; column++) {
        System.arraycopy(columns[column], from, buffers[column], 0, count);
      }
      if (weights != null && repeats != null) {
        System.arraycopy(weights, from, repeats, 0, count);
      }
      if (!output.send(count, repeats)) {
        return false;
      }
    }
    return true;
  }
}
