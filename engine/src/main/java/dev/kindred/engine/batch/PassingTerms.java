package dev.kindred.engine.batch;

import dev.kindred.functions.column.Column;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.TermBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/// Ids for computed terms that are only written out. Such an id stands for a row of a column, lasts
/// as long as its batch, and is never used again, so a stream of any length holds no memory.
public final class PassingTerms {
  static final long FIRST = 1L << 57;

  private static final int ROW_BITS = 12;
  private static final int SOURCE_BITS = 10;

  private final List<Source> sources = new CopyOnWriteArrayList<>();

  /// One thread's values of one expression.
  public static final class Source {
    private final long[] ids;
    private long first;
    private @Nullable Column column;

    private Source(int number, int capacity) {
      this.ids = new long[capacity];
      this.first = FIRST + ((long) number << ROW_BITS);
    }

    /// The ids of a column's rows, until the next call.
    public long[] pass(Column values) {
      column = values;
      first += 1L << (ROW_BITS + SOURCE_BITS);
      for (int row = 0; row < values.size(); row++) {
        ids[row] =
            values.id(row) != Dictionary.NONE || values.isNull(row) ? values.id(row) : first + row;
      }
      return ids;
    }
  }

  /// A new source, unless there are too many.
  public synchronized Optional<Source> open(int capacity) {
    if (sources.size() == 1 << SOURCE_BITS || capacity > 1 << ROW_BITS) {
      return Optional.empty();
    }
    sources.add(new Source(sources.size(), capacity));
    return Optional.of(sources.getLast());
  }

  /// Only the thread that passed an id may decode it.
  TermBuffer decode(long id, TermBuffer buffer) {
    Source source = sources.get((int) (id >>> ROW_BITS) & ((1 << SOURCE_BITS) - 1));
    Column column = Objects.requireNonNull(source.column);
    return column.encode((int) Objects.checkIndex(id - source.first, column.size()), buffer);
  }
}
