package dev.kindred.store.graph;

import dev.kindred.store.column.PackedColumn;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Reads neighbour lists by batch. [#locate] turns vertices into ranges of *positions*, and the
/// other methods read ids by position. Each list ascends, strictly so in a merged scope.
///
/// A list lies either in the mapped column or, when it had to be filtered or merged, in this
/// reader's buffer, whose positions follow the column's. The reading methods are final, so that hot
/// loops inline them whichever reader they are given.
public abstract class Neighbours {
  private static final long[] EMPTY = {};
  private static final long[][] NO_LISTS = {};

  private final PackedColumn stored;
  private final @Nullable PackedColumn storedGraphs;
  private final long storedCount;
  private long[] built = EMPTY;
  private long[] builtGraphs = EMPTY;
  private int builtCount;

  /// The neighbours and then the graphs of each attached list, whose positions start 2^32 apart.
  private long[][] attached = NO_LISTS;

  private int attachedCount;

  /// The positions `[start, end)` of one list.
  public record Span(long start, long end) {
    public long size() {
      return end - start;
    }
  }

  protected Neighbours(PackedColumn stored, @Nullable PackedColumn storedGraphs) {
    this.stored = stored;
    this.storedGraphs = storedGraphs;
    this.storedCount = stored.size();
  }

  /// A reader of the same mapped column as another.
  protected Neighbours(Neighbours other) {
    this(other.stored, other.storedGraphs);
  }

  /// Sets `[starts[i], ends[i])` to the list of `vertices[i]`, for each `i` from `from` up to the
  /// returned index. That is `to`, or less (but past `from`) if the buffer filled. Any number that
  /// is not a source, negative ones too, has an empty list. Positions last until the next call.
  public abstract int locate(long[] vertices, int from, int to, long[] starts, long[] ends);

  /// Locates one vertex's list, for a caller that has no batch.
  public final Span locate(long vertex) {
    long[] starts = new long[1];
    long[] ends = new long[1];
    locate(new long[] {vertex}, 0, 1, starts, ends);
    return new Span(starts[0], ends[0]);
  }

  public final long neighbour(long position) {
    return position < storedCount
        ? stored.get(position)
        : listAt(position)[(int) (position - storedCount)];
  }

  /// The graph that holds the edge, in a scope that is not merged.
  public final long graph(long position) {
    if (position >= storedCount) {
      int list = (int) ((position - storedCount) >>> Integer.SIZE);
      long[] graphs = list == 0 ? builtGraphs : attached[2 * list - 1];
      return graphs.length == 0 ? Dictionary.NONE : graphs[(int) (position - storedCount)];
    }
    return storedGraphs == null ? Dictionary.NONE : storedGraphs.get(position);
  }

  /// Copies a part of one list.
  public final void copy(long position, long[] into, int offset, int length) {
    if (position < storedCount) {
      stored.copy(position, into, offset, length);
    } else {
      System.arraycopy(listAt(position), (int) (position - storedCount), into, offset, length);
    }
  }

  /// The first position in `[from, to)`, a part of one list, whose id is at least `target`, or
  /// `to`.
  public final long seek(long from, long to, long target) {
    if (from < storedCount) {
      return stored.seek(from, to, target);
    }
    long[] list = listAt(from);
    long low = from;
    long high = to;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (list[(int) (middle - storedCount)] < target) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /// As [#seek], and quicker when the target is near `from`.
  public final long gallop(long from, long to, long target) {
    long low = from;
    long step = 1;
    while (low + step <= to && neighbour(low + step - 1) < target) {
      low += step;
      step <<= 1;
    }
    return seek(low, Math.min(low + step - 1, to), target);
  }

  private long[] listAt(long position) {
    int list = (int) ((position - storedCount) >>> Integer.SIZE);
    return list == 0 ? built : attached[2 * list - 2];
  }

  /// Gives positions to a list that lies elsewhere, until the buffer is cleared, and returns the
  /// first.
  protected final long attach(long[] neighbours, long[] graphs) {
    if (2 * attachedCount == attached.length) {
      attached = Arrays.copyOf(attached, Math.max(8, 2 * attached.length));
    }
    attached[2 * attachedCount] = neighbours;
    attached[2 * attachedCount + 1] = graphs;
    return storedCount + ((long) ++attachedCount << Integer.SIZE);
  }

  /// Gives the lists that another reader has attached the same positions here. The buffer must be
  /// clear.
  protected final void attachAllOf(Neighbours other) {
    for (int list = 0; list < other.attachedCount; list++) {
      long _ = attach(other.attached[2 * list], other.attached[2 * list + 1]);
    }
  }

  /// Whether a position lies in the mapped column, and so means the same to all its readers.
  protected final boolean isMapped(long position) {
    return position < storedCount;
  }

  protected final void clearBuffer() {
    attachedCount = 0;
    builtCount = 0;
  }

  protected final int bufferSize() {
    return builtCount;
  }

  /// The position that the next [#append] fills.
  protected final long bufferEnd() {
    return storedCount + builtCount;
  }

  protected final void append(long neighbour, long graph) {
    if (builtCount == built.length) {
      built = Arrays.copyOf(built, Math.max(16, 2 * builtCount));
      builtGraphs = Arrays.copyOf(builtGraphs, built.length);
    }
    built[builtCount] = neighbour;
    builtGraphs[builtCount++] = graph;
  }
}
