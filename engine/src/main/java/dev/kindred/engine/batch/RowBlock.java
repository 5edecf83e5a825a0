package dev.kindred.engine.batch;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Rows that travel between nodes: a column for each variable, and how often each row occurs, or
/// null if each occurs once. The arrays may be longer than `size`.
///
/// @param terms the computed terms among them, whose ids here are numbered by this list
public record RowBlock(
    long[][] columns, long @Nullable [] weights, int size, List<TermBuffer> terms) {
  public static RowBlock of(RowBuffer rows, int width, Terms from) {
    return of(
        IntStream.range(0, width).mapToObj(rows::column).toArray(long[][]::new),
        rows.weights(),
        rows.size(),
        from);
  }

  /// Some rows of a run, whose columns it may share.
  public static RowBlock of(long[][] columns, long @Nullable [] weights, int size, Terms from) {
    List<TermBuffer> terms = new ArrayList<>();
    Map<Long, Long> numbers = new HashMap<>();
    LongUnaryOperator number =
        id ->
            numbers.computeIfAbsent(
                id,
                _ -> {
                  terms.add(new TermBuffer());
                  terms.getLast().set(from.decode(id));
                  return Terms.FIRST_COMPUTED + terms.size() - 1;
                });
    return new RowBlock(renumbered(columns, size, number), weights, size, terms);
  }

  /// Its columns, with the ids that the computed terms have in a run.
  public long[][] columnsFor(Terms into) {
    if (terms.isEmpty()) {
      return columns;
    }
    long[] ids = new long[terms.size()];
    Arrays.fill(ids, Dictionary.NONE);
    return renumbered(
        columns,
        size,
        id -> {
          int number = (int) (id - Terms.FIRST_COMPUTED);
          ids[number] =
              ids[number] == Dictionary.NONE ? into.unstored(terms.get(number)) : ids[number];
          return ids[number];
        });
  }

  /// Copies only the columns that hold computed terms.
  private static long[][] renumbered(long[][] columns, int size, LongUnaryOperator number) {
    long[][] result = columns.clone();
    for (int index = 0; index < columns.length; index++) {
      long[] column = columns[index];
      long[] copy = null;
      for (int row = 0; row < size; row++) {
        if (Terms.isRunsOwn(column[row])) {
          copy = copy == null ? Arrays.copyOf(column, size) : copy;
          copy[row] = number.applyAsLong(column[row]);
        }
      }
      result[index] = copy == null ? column : copy;
    }
    return result;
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
        rows.length,
        terms);
  }

  /// Sends the rows on as batches, with their columns in some slots, for as long as they are
  /// wanted.
  public boolean send(Worker worker, int[] slots, Sink next) {
    Output output = new Output(worker, new int[0], next);
    long[][] buffers = Arrays.stream(slots).mapToObj(output::bind).toArray(long[][]::new);
    long[][] own = columnsFor(worker.terms());
    long[] repeats = weights == null ? null : new long[output.capacity()];
    for (int from = 0; from < size; from += output.capacity()) {
      int count = Math.min(size - from, output.capacity());
      for (int column = 0; column < buffers.length; column++) {
        System.arraycopy(own[column], from, buffers[column], 0, count);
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
