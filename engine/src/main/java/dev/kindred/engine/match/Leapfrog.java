package dev.kindred.engine.match;

import static dev.kindred.engine.match.Searches.GROUP;

import dev.kindred.store.graph.Neighbours;
import dev.kindred.typestats.Leaps;

/// Intersects the lists of a group of rows by *leaps*: it searches each list for the id at which
/// the one before stopped. That takes as long as the lists alternate, whatever their lengths, so it
/// wins where related vertices have neighbouring ids. It gives up on a row after [Leaps#allowed].
final class Leapfrog {
  private static final int UNSOLVED = -1;
  private static final int MAX_MATCHES = Leaps.MOST / 2;

  private final Lists[] lists;
  private final Searches searches = new Searches();

  // These are by a row's place in the group.
  private final long[][] positions;
  private final long[] targets = new long[GROUP];
  private final int[] agreed = new int[GROUP];
  private final int[] leapsLeft = new int[GROUP];
  private final int[] matchCounts = new int[GROUP];
  private final long[] matches = new long[GROUP * MAX_MATCHES];

  private int firstRow;
  private int balance;

  Leapfrog(Lists[] lists) {
    this.lists = lists;
    this.positions = new long[lists.length][GROUP];
  }

  /// Tries at most [Searches#GROUP] rows, and says whether it solved more than it gave up on.
  boolean run(int from, int to) {
    firstRow = from;
    balance = 0;
    int active = 0;
    for (int place = 0; place < to - from; place++) {
      active |= begin(place) ? 1 << place : 0;
    }
    for (int list = 0; active != 0; list = (list + 1) % lists.length) {
      active = leap(list, active);
    }
    return balance > 0;
  }

  boolean hasSolved(int row) {
    return matchCounts[row - firstRow] != UNSOLVED;
  }

  int matchCount(int row) {
    return matchCounts[row - firstRow];
  }

  long match(int row, int index) {
    return matches[(row - firstRow) * MAX_MATCHES + index];
  }

  private boolean begin(int place) {
    int row = firstRow + place;
    long shortest = Long.MAX_VALUE;
    for (int list = 0; list < lists.length; list++) {
      positions[list][place] = lists[list].starts[row];
      shortest = Math.min(shortest, lists[list].ends[row] - lists[list].starts[row]);
    }
    leapsLeft[place] = Leaps.allowed(shortest);
    if (leapsLeft[place] == 0) {
      matchCounts[place] = UNSOLVED;
      return false;
    }
    matchCounts[place] = 0;
    targets[place] = lists[lists.length - 1].reader().neighbour(positions[lists.length - 1][place]);
    agreed[place] = 1;
    return true;
  }

  /// Leaps in one list for the places that are set in `active`, and returns those that go on.
  private int leap(int list, int active) {
    Neighbours reader = lists[list].reader();
    long[] ends = lists[list].ends;
    for (int left = active; left != 0; left &= left - 1) {
      int place = Integer.numberOfTrailingZeros(left);
      searches.add(place, positions[list][place], ends[firstRow + place], targets[place]);
    }
    int goingOn = 0;
    for (int search = 0, count = searches.run(reader); search < count; search++) {
      int place = searches.tag(search);
      long position = searches.position(search);
      if (position == ends[firstRow + place]) {
        balance++;
      } else if (--leapsLeft[place] == 0) {
        matchCounts[place] = UNSOLVED;
        balance--;
      } else {
        positions[list][place] = position;
        land(place, reader.neighbour(position));
        goingOn |= 1 << place;
      }
    }
    return goingOn;
  }

  private void land(int place, long id) {
    agreed[place] = id == targets[place] ? agreed[place] + 1 : 1;
    targets[place] = id;
    if (agreed[place] == lists.length) {
      matches[place * MAX_MATCHES + matchCounts[place]++] = targets[place]++;
      agreed[place] = 0;
    }
  }
}
