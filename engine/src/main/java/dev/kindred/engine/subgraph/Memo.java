package dev.kindred.engine.subgraph;

import dev.kindred.engine.batch.Account;
import dev.kindred.store.file.Bytes;
import java.util.Arrays;

/// The counts of parts that have been searched, by their vertices and domains. Those are all that a
/// part's matches depend on, so other choices that lead to them need no search, and a part that has
/// failed fails again at once. Keys are kept whole. When they fill their share of memory, all go.
final class Memo {
  static final long UNKNOWN = -1;

  /// A part with more candidates than this seldom comes again.
  private static final int LONGEST_KEY = 2048;

  private static final int HEADER = 3;

  private final Domains domains;
  private final Account account;
  private final long mostInts;

  /// Each entry is its key's length, its count in two halves, and its key.
  private int[] entries = {};

  private int used = 1;

  /// For each entry, its key's hash and where it begins.
  private long[] table = new long[256];

  private int count;

  /// The keys of the searches under way, one after another.
  private int[] keys = new int[1024];

  private int keysEnd;

  Memo(Domains domains, Account account, long bytes) {
    this.domains = domains;
    this.account = account;
    // Arrays double, and the table takes up to half as much again.
    this.mostInts = Math.min(1 << 25, bytes / Integer.BYTES / 4);
  }

  /// Makes the key of some vertices as they are now, which lasts until [#leave]. Returns its
  /// handle.
  int enter(long vertices, boolean anyWillDo) {
    int start = keysEnd;
    if (keys.length < start + LONGEST_KEY + 2 * Long.SIZE) {
      keys = Arrays.copyOf(keys, 2 * (start + LONGEST_KEY + Long.SIZE));
    }
    int end = start;
    keys[end++] = (int) vertices;
    keys[end++] = (int) (vertices >>> Integer.SIZE);
    keys[end++] = anyWillDo ? 1 : 0;
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      int vertex = Long.numberOfTrailingZeros(rest);
      boolean untouched = domains.isUntouched(vertex);
      int size = untouched ? 0 : domains.sizes[vertex];
      if (end - start + size > LONGEST_KEY) {
        return start;
      }
      if (untouched) {
        end = addTaken(vertex, end);
      } else {
        keys[end] = size;
        System.arraycopy(domains.pool, domains.starts[vertex], keys, end + 1, size);
        end += 1 + size;
      }
    }
    keysEnd = end;
    return start;
  }

  /// An untouched domain is told by the places that it is yet to lose.
  private int addTaken(int vertex, int start) {
    int end = start + 1;
    for (long rest = domains.rivals(vertex); rest != 0; rest &= rest - 1) {
      keys[end] = domains.placeOf(vertex, domains.values[Long.numberOfTrailingZeros(rest)]);
      end += keys[end] >= 0 ? 1 : 0;
    }
    Arrays.sort(keys, start + 1, end);
    keys[start] = start - end;
    return end;
  }

  /// The count for the last key, or [#UNKNOWN].
  long find(int key) {
    int entry = key == keysEnd ? 0 : (int) table[slot(key, hash(key))];
    return entry == 0
        ? UNKNOWN
        : (long) entries[entry + 1] << Integer.SIZE | Integer.toUnsignedLong(entries[entry + 2]);
  }

  /// Keeps a count for the last key.
  void put(int key, long value) {
    int length = keysEnd - key;
    if (length == 0 || HEADER + length >= mostInts) {
      return;
    }
    if (used + HEADER + length > mostInts) {
      Arrays.fill(table, 0);
      used = 1;
      count = 0;
    }
    if (2 * ++count > table.length) {
      growTable();
    }
    int hash = hash(key);
    table[slot(key, hash)] = (long) hash << Integer.SIZE | used;
    entries = account.grow(entries, (long) used + HEADER + length);
    entries[used] = length;
    entries[used + 1] = (int) (value >>> Integer.SIZE);
    entries[used + 2] = (int) value;
    System.arraycopy(keys, key, entries, used + HEADER, length);
    used += HEADER + length;
  }

  void leave(int key) {
    keysEnd = key;
  }

  private int hash(int key) {
    long hash = 0;
    for (int index = key; index < keysEnd; index++) {
      hash = hash * 0x9E3779B97F4A7C15L + keys[index];
    }
    return (int) Bytes.mix(hash);
  }

  /// Where the last key is in the table, or would be.
  private int slot(int key, int hash) {
    int slot = hash & (table.length - 1);
    for (; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
      int start = (int) table[slot] + HEADER;
      if ((int) (table[slot] >>> Integer.SIZE) == hash
          && Arrays.equals(keys, key, keysEnd, entries, start, start + entries[start - HEADER])) {
        break;
      }
    }
    return slot;
  }

  private void growTable() {
    long[] old = table;
    account.charge((long) Long.BYTES * old.length);
    table = new long[2 * old.length];
    for (long entry : old) {
      if (entry != 0) {
        int slot = (int) (entry >>> Integer.SIZE) & (table.length - 1);
        while (table[slot] != 0) {
          slot = (slot + 1) & (table.length - 1);
        }
        table[slot] = entry;
      }
    }
  }
}
