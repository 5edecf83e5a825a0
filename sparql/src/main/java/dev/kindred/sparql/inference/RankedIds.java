package dev.kindred.sparql.inference;

import dev.kindred.typestats.IdRanges;
import java.util.Arrays;

/// A set of ids that tells quickly how many lie below another.
final class RankedIds {
  private final IdRanges ids;
  private final long[] firsts;

  /// For each range and for the end, the ids before it.
  private final long[] ranks;

  private RankedIds(IdRanges ids) {
    this.ids = ids;
    this.firsts = new long[ids.count()];
    this.ranks = new long[ids.count() + 1];
    for (int range = 0; range < ids.count(); range++) {
      firsts[range] = ids.from(range);
      ranks[range + 1] = ranks[range] + ids.to(range) - ids.from(range);
    }
  }

  static RankedIds of(IdRanges ids) {
    return new RankedIds(ids);
  }

  IdRanges ids() {
    return ids;
  }

  long rank(long id) {
    int range = rangeAt(id);
    return range < 0 ? 0 : ranks[range] + Math.min(id, ids.to(range)) - firsts[range];
  }

  /// Lists the first of its ids among `[from, to)`, at most `limit`, and returns how many.
  int list(long from, long to, long[] into, int limit) {
    int count = 0;
    for (int range = Math.max(0, rangeAt(from));
        range < firsts.length && firsts[range] < to && count < limit;
        range++) {
      long end = Math.min(to, ids.to(range));
      for (long id = Math.max(from, firsts[range]); id < end && count < limit; id++) {
        into[count++] = id;
      }
    }
    return count;
  }

  /// The last range that starts at or before an id, or -1.
  private int rangeAt(long id) {
    int found = Arrays.binarySearch(firsts, id);
    return found >= 0 ? found : -found - 2;
  }
}
