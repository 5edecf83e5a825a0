package dev.kindred.engine.match;

import dev.kindred.store.graph.Neighbours;
import dev.kindred.typestats.ListLengths;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Cuts a batch's long lists down to the span of a filter.
final class ListCutter {
  private final IdFilter filter;
  private @Nullable Searches searches;

  ListCutter(IdFilter filter) {
    this.filter = filter;
  }

  void cut(Lists lists, int from, int to) {
    int first = from;
    while (first < to && lists.ends[first] - lists.starts[first] <= ListLengths.READ_WHOLE) {
      first++;
    }
    if (first < to) {
      Searches group = searches == null ? new Searches() : searches;
      searches = group;
      move(true, filter.first(), lists, first, to, group);
      move(false, filter.end(), lists, first, to, group);
    }
  }

  /// Moves one bound of each long list to its first id that is at least `target`.
  private static void move(
      boolean movesStart, long target, Lists lists, int from, int to, Searches group) {
    Neighbours reader = lists.reader();
    long[] bounds = movesStart ? lists.starts : lists.ends;
    for (int row = from; row < to; row = runEnd(lists, row, to)) {
      long start = lists.starts[row];
      long end = lists.ends[row];
      if (end - start > ListLengths.READ_WHOLE
          && (movesStart
              ? reader.neighbour(start) < target
              : reader.neighbour(end - 1) >= target)) {
        if (group.isFull()) {
          settle(bounds, lists, to, group);
        }
        group.add(row, start, end, target);
      }
    }
    settle(bounds, lists, to, group);
  }

  private static void settle(long[] bounds, Lists lists, int to, Searches group) {
    for (int search = 0, count = group.run(lists.reader()); search < count; search++) {
      int row = group.tag(search);
      Arrays.fill(bounds, row, runEnd(lists, row, to), group.position(search));
    }
  }

  /// The end of the rows that share a row's list.
  private static int runEnd(Lists lists, int row, int to) {
    int end = row + 1;
    while (end < to
        && lists.starts[end] == lists.starts[row]
        && lists.ends[end] == lists.ends[row]) {
      end++;
    }
    return end;
  }
}
