package dev.kindred.engine.match;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;

/// One neighbour list as a bitmap, which answers a probe in one step. Marking costs about as much
/// as reading the list, so it pays when the list is probed about as often as it is long.
final class MarkedList {
  private static final long MAX_SPAN = 1L << 26;
  private static final int MAX_SIZE = 1 << 20;

  private final Account account;
  private long[] words = {};
  private long[] members = {};
  private int size;
  private long base;
  private long vertex = Dictionary.NONE;

  /// Probes that were answered by searching, and that a bitmap would have saved.
  private long credit;

  MarkedList(Worker worker) {
    this.account = new Account(worker);
  }

  boolean holds(long source) {
    return vertex == source;
  }

  /// Marks a vertex's list if `probes` would pay for that, and says whether it did.
  boolean mark(long source, Neighbours reader, long start, long end, long probes) {
    long length = end - start;
    if (length > Math.min(MAX_SIZE, 8 * probes)) {
      return false;
    }
    long low = reader.neighbour(start);
    long high = reader.neighbour(end - 1) + 1;
    if (low < base || high > base + (long) Long.SIZE * words.length) {
      credit += probes;
      if (!cover(low, high)) {
        return false;
      }
    } else {
      for (int index = 0; index < size; index++) {
        words[(int) ((members[index] - base) >>> 6)] = 0;
      }
    }
    size = (int) length;
    members = account.grow(members, size);
    reader.copy(start, members, 0, size);
    for (int index = 0; index < size; index++) {
      long offset = members[index] - base;
      words[(int) (offset >>> 6)] |= 1L << offset;
    }
    vertex = source;
    return true;
  }

  /// Makes an empty bitmap that reaches further, once enough probes have asked for one.
  private boolean cover(long low, long high) {
    long from = words.length == 0 ? low : Math.min(low, base);
    long to = words.length == 0 ? high : Math.max(high, base + (long) Long.SIZE * words.length);
    long slack = (to - from) / 4;
    from = Math.max(0, from - slack);
    long span = to + slack - from;
    if (span > MAX_SPAN || span / 512 > credit) {
      return false;
    }
    words = account.grow(words, span / Long.SIZE + 1);
    Arrays.fill(words, 0);
    base = from;
    credit = 0;
    return true;
  }

  /// One if the id is in the marked list, and zero if not.
  int test(long id) {
    long offset = id - base;
    long word = offset >>> 6;
    return word < words.length ? (int) (words[(int) word] >>> offset) & 1 : 0;
  }

  /// Closes up `ids[from, to)` over those that are not in the marked list, and returns the new end.
  int keep(long[] ids, int from, int to) {
    int kept = from;
    for (int index = from; index < to; index++) {
      long id = ids[index];
      ids[kept] = id;
      kept += test(id);
    }
    return kept;
  }
}
