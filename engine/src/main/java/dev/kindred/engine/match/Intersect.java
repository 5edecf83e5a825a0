package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.typestats.Leaps;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Binds a variable to the neighbours that several of a row's vertices have in common.
///
/// One list gives the candidates, and each other list removes those that it lacks: through a bitmap
/// where it is about as long as they are many or serves many rows, and otherwise by galloping. The
/// time for a row is thus within a constant of its shortest list's length, times a logarithm. Long
/// lists are first tried with a [Leapfrog], less and less often while that fails.
public final class Intersect extends Binder {
  private static final int SHORT_LIST = 8;

  /// How many times longer than the shortest a list may be, and still be read through.
  private static final int LOPSIDED = 8;

  private static final int WORK_BETWEEN_CHECKS = 1 << 16;
  private static final int LONGEST_PAUSE = 63;

  private final Lists[] lists;
  private final MarkedList[] marks;
  private final long[][] sources;
  private final long[] positions;
  private final @Nullable ListCutter cutter;
  private @Nullable Leapfrog leapfrog;
  private long work;

  /// The groups to go before leaping is tried again, and the length of the last such pause.
  private int groupsUntilLeap;

  private int pause;

  public Intersect(Output output, List<Access> accesses, @Nullable IdFilter filter) {
    super(output, accesses.getFirst().target(), filter);
    Worker worker = output.worker();
    this.lists = new Lists[accesses.size()];
    this.marks = new MarkedList[lists.length];
    this.sources = new long[lists.length][];
    this.positions = new long[lists.length];
    this.cutter = filter == null ? null : new ListCutter(filter);
    for (int index = 0; index < lists.length; index++) {
      lists[index] = new Lists(worker, accesses.get(index));
      marks[index] = new MarkedList(worker);
    }
  }

  @Override
  public boolean accept(Batch input) {
    for (int from = 0, to; from < input.size(); from = to) {
      to = input.size();
      for (int index = 0; index < lists.length; index++) {
        to = lists[index].locate(input, from, to);
        sources[index] = lists[index].sources(input);
      }
      for (int index = 0; cutter != null && index < lists.length; index++) {
        cutter.cut(lists[index], from, to);
      }
      for (int group = from; group < to; group += Searches.GROUP) {
        if (!intersectGroup(input, group, Math.min(to, group + Searches.GROUP), to)) {
          return false;
        }
      }
    }
    return flush(input);
  }

  private boolean intersectGroup(Batch input, int from, int to, int located) {
    Leapfrog leaped = leap(from, to);
    for (int row = from; row < to; row++) {
      if (leaped != null && leaped.hasSolved(row)) {
        for (int index = 0; index < leaped.matchCount(row); index++) {
          if (!add(input, row, leaped.match(row, index))) {
            return false;
          }
        }
      } else {
        int shortest = shortest(row);
        long length = length(shortest, row);
        if (length > 0 && !intersect(input, row, driver(row, located, shortest, length))) {
          return false;
        }
      }
    }
    return true;
  }

  /// Leaps through a group's lists, unless the first row's are short or that has failed lately.
  private @Nullable Leapfrog leap(int from, int to) {
    if (Leaps.allowed(length(shortest(from), from)) == 0 || --groupsUntilLeap >= 0) {
      return null;
    }
    Leapfrog tried = leapfrog == null ? new Leapfrog(lists) : leapfrog;
    leapfrog = tried;
    pause = tried.run(from, to) ? 0 : Math.min(2 * pause + 1, LONGEST_PAUSE);
    groupsUntilLeap = pause;
    return tried;
  }

  private int shortest(int row) {
    int shortest = 0;
    for (int index = 1; index < lists.length; index++) {
      shortest = length(index, row) < length(shortest, row) ? index : shortest;
    }
    return shortest;
  }

  /// Marks the lists that the next rows share, and picks the shortest of the rest as the driver.
  private int driver(int row, int to, int shortest, long shortestLength) {
    int driver = -1;
    for (int index = 0; index < lists.length; index++) {
      long length = length(index, row);
      long source = sources[index][row];
      if (length > SHORT_LIST && !marks[index].holds(source)) {
        int rows = 1;
        while (rows < 64 && row + rows < to && sources[index][row + rows] == source) {
          rows++;
        }
        if (rows > 1) {
          mark(index, row, shortestLength * (rows == 64 ? to - row : rows));
        }
      }
      if (!marks[index].holds(source) && (driver < 0 || length < length(driver, row))) {
        driver = index;
      }
    }
    return driver < 0 || length(driver, row) > LOPSIDED * shortestLength ? shortest : driver;
  }

  private boolean intersect(Batch input, int row, int driver) {
    Neighbours reader = lists[driver].reader();
    long position = lists[driver].starts[row];
    long end = lists[driver].ends[row];

    for (int index = 0; index < lists.length; index++) {
      positions[index] = lists[index].starts[row];
    }
    while (position < end) {
      if (room() < Math.min(end - position, values.length / 2) && !flush(input)) {
        return false;
      }
      int count = (int) Math.min(end - position, room());
      reader.copy(position, values, size, count);
      int keptEnd = size + count;
      for (int index = 0; index < lists.length && keptEnd > size; index++) {
        keptEnd = index == driver ? keptEnd : keep(index, row, keptEnd, end - position);
      }
      position += count;
      work += count;
      if (work > WORK_BETWEEN_CHECKS) {
        work = 0;
        output.worker().checkCancelled();
      }
      if (keptEnd > size && !added(input, row, keptEnd - size)) {
        return false;
      }
    }
    return true;
  }

  /// Closes up the candidates over those that one list lacks, and returns where they now end.
  private int keep(int index, int row, int candidatesEnd, long candidatesLeft) {
    if (marks[index].holds(sources[index][row])
        || (candidatesLeft > SHORT_LIST
            && candidatesEnd - size > SHORT_LIST
            && mark(index, row, candidatesLeft))) {
      return marks[index].keep(values, size, candidatesEnd);
    }
    Neighbours reader = lists[index].reader();
    long position = positions[index];
    long end = lists[index].ends[row];
    int kept = size;
    for (int candidate = size; candidate < candidatesEnd && position < end; candidate++) {
      long id = values[candidate];
      position =
          candidatesLeft <= 2 ? reader.seek(position, end, id) : reader.gallop(position, end, id);
      values[kept] = id;
      kept += position < end && reader.neighbour(position) == id ? 1 : 0;
    }
    positions[index] = position;
    return kept;
  }

  private boolean mark(int index, int row, long probes) {
    Lists list = lists[index];
    return marks[index].mark(
        sources[index][row], list.reader(), list.starts[row], list.ends[row], probes);
  }

  private long length(int index, int row) {
    return lists[index].ends[row] - lists[index].starts[row];
  }
}
