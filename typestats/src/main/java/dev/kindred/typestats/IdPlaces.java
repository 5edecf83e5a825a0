package dev.kindred.typestats;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Finds ids among ascending ones: in a table where they lie close enough for that to pay, and
/// otherwise by binary search.
final class IdPlaces {
  /// A table may have this many entries for each use of it.
  private static final int ENTRIES_PER_USE = 4;

  private final long[] ids;

  /// One more than the place of each id from the first on, or zero.
  private final int @Nullable [] table;

  IdPlaces(long[] ids, int lookups) {
    this.ids = ids;
    if (ids.length > 0 && isClose(ids[0], ids[ids.length - 1], lookups)) {
      table = new int[(int) (ids[ids.length - 1] - ids[0] + 1)];
      for (int place = 0; place < ids.length; place++) {
        table[(int) (ids[place] - ids[0])] = place + 1;
      }
    } else {
      table = null;
    }
  }

  /// An id's place, or a negative number.
  int placeOf(long id) {
    if (table == null) {
      return Arrays.binarySearch(ids, id);
    }
    long offset = id - ids[0];
    return offset < 0 || offset >= table.length ? -1 : table[(int) offset] - 1;
  }

  /// The distinct ones of the first `count` ids, ascending.
  static long[] distinct(long[] ids, int count) {
    long least = Long.MAX_VALUE;
    long most = 0;
    for (int index = 0; index < count; index++) {
      least = Math.min(least, ids[index]);
      most = Math.max(most, ids[index]);
    }
    long[] sorted = Arrays.copyOf(ids, count);
    int size = 0;
    if (count > 0 && isClose(least, most, count)) {
      BitSet seen = new BitSet((int) (most - least + 1));
      for (long id : sorted) {
        seen.set((int) (id - least));
      }
      for (int bit = seen.nextSetBit(0); bit >= 0; bit = seen.nextSetBit(bit + 1)) {
        sorted[size++] = least + bit;
      }
    } else {
      Arrays.sort(sorted);
      for (long id : sorted) {
        if (size == 0 || sorted[size - 1] != id) {
          sorted[size++] = id;
        }
      }
    }
    return Arrays.copyOf(sorted, size);
  }

  private static boolean isClose(long least, long most, int uses) {
    return most - least < Math.min(1 << 30, (long) ENTRIES_PER_USE * uses);
  }
}
