package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.ListLengths;
import org.jspecify.annotations.Nullable;

/// Binds a variable to each neighbour of a row's vertex.
public final class Expand extends Binder {
  private final Lists lists;
  private final @Nullable ListCutter cutter;
  private final @Nullable Morsels morsels;

  public Expand(
      Output output, Access access, @Nullable IdFilter filter, @Nullable Morsels morsels) {
    super(output, access.target(), filter);
    this.lists = new Lists(output.worker(), access);
    this.cutter = filter == null ? null : new ListCutter(filter);
    this.morsels = morsels;
  }

  @Override
  public boolean accept(Batch input) {
    for (int from = 0, to; from < input.size(); from = to) {
      to = lists.locate(input, from, input.size());
      if (morsels == null && to - from == input.size() && hasOneEach(to)) {
        return expandSingles(input);
      }
      if (cutter != null) {
        cutter.cut(lists, from, to);
      }
      if (!(morsels == null ? expand(input, from, to) : share(input, from, to))) {
        return false;
      }
    }
    return flush(input);
  }

  private boolean hasOneEach(int rows) {
    long[] starts = lists.starts;
    long[] ends = lists.ends;
    long differences = 0;
    for (int row = 0; row < rows; row++) {
      differences |= ends[row] - starts[row] - 1;
    }
    return differences == 0;
  }

  /// The common case of a single-valued predicate, where the other columns can stay as they are.
  private boolean expandSingles(Batch input) {
    Neighbours reader = lists.reader();
    long[] starts = lists.starts;
    int rows = input.size();
    for (int row = 0; row < rows; row++) {
      values[row] = reader.neighbour(starts[row]);
      parents[row] = row;
    }
    return output.emitKept(input, filter == null ? rows : filter.keep(values, parents, rows));
  }

  private boolean expand(Batch input, int from, int to) {
    Neighbours reader = lists.reader();
    long[] starts = lists.starts;
    long[] ends = lists.ends;
    int count = size;
    for (int row = from; row < to; row++) {
      long start = starts[row];
      long length = ends[row] - start;
      if (length <= ListLengths.READ_SINGLY && length < values.length - count) {
        for (int index = 0; index < length; index++) {
          values[count] = reader.neighbour(start + index);
          parents[count++] = row;
        }
      } else {
        size = count;
        if (!addList(input, row, start, ends[row])) {
          return false;
        }
        count = size;
      }
    }
    size = count;
    return true;
  }

  /// Divides each list of a few rows among the threads.
  private boolean share(Batch input, int from, int to) {
    for (int row = from; row < to; row++) {
      int parent = row;
      Morsels.Part part = (start, end) -> addList(input, parent, start, end) && flush(input);
      if (!Morsels.forEach(morsels, lists.starts[row], lists.ends[row], part)) {
        return false;
      }
    }
    return true;
  }

  /// Adds the parts of a long list that the filter can keep. Neighbours of one kind lie together.
  private boolean addList(Batch input, int row, long start, long end) {
    if (filter == null
        || filter.ranges().count() == 1
        || filter.ranges().count() * 16L > end - start) {
      return addAll(input, row, lists.reader(), start, end);
    }
    Neighbours reader = lists.reader();
    IdRanges ranges = filter.ranges();
    long position = start;
    for (int range = 0; range < ranges.count() && position < end; range++) {
      long first = reader.gallop(position, end, ranges.from(range));
      position = reader.seek(first, end, ranges.to(range));
      if (!addAll(input, row, reader, first, position)) {
        return false;
      }
    }
    return true;
  }
}
