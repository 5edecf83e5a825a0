package dev.kindred.store.generation;

import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.graph.Neighbours;
import java.lang.foreign.MemorySegment;

/// An adjacency whose sources are dense enough for a bitmap. The low half of a word tells which of
/// 32 ids are sources and the high half counts the sources before them, so a row costs one load.
final class BitmapAdjacency extends StoredAdjacency {
  private final long first;
  private final CheckedColumn words;
  private final long span;

  BitmapAdjacency(Columns columns, long first) {
    super(columns);
    this.first = first;
    this.words = columns.rows();
    span = words.size() * Integer.SIZE;
  }

  private static long wordOf(MemorySegment words, long bit) {
    return words.get(Bytes.LONG, (bit >>> 5) * Long.BYTES);
  }

  private static long rankIn(long word, long bit) {
    return (word >>> Integer.SIZE) + Integer.bitCount((int) word & ~(-1 << (int) bit));
  }

  @Override
  public long rank(long vertex) {
    if (vertex <= first) {
      return 0;
    }
    long bit = vertex - first;
    return bit >= span ? sourceCount : rankIn(words.get(bit >>> 5), bit);
  }

  @Override
  public long sourceAt(long rank) {
    long low = 0;
    long high = span - 1;
    while (low < high) {
      long middle = (low + high + 1) >>> 1;
      if (rankIn(words.get(middle >>> 5), middle) <= rank) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return first + low;
  }

  @Override
  void copySources(long from, long firstRank, long[] into, int count) {
    long bit = Math.max(from, first) - first;
    if (!words.isVerified()) {
      words.verify(bit >>> 5, ((sourceAt(firstRank + count - 1) - first) >>> 5) + 1);
    }
    MemorySegment bitmap = words.unchecked().bytes();
    int present = (int) wordOf(bitmap, bit) & (-1 << (int) bit);
    bit &= -Integer.SIZE;
    for (int i = 0; i < count; i++) {
      while (present == 0) {
        bit += Integer.SIZE;
        present = (int) wordOf(bitmap, bit);
      }
      into[i] = first + bit + Integer.numberOfTrailingZeros(present);
      present &= present - 1;
    }
  }

  @Override
  public Neighbours neighbours() {
    return new Neighbours(lists.neighbours(), lists.graphs()) {
      @Override
      public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
        if (!isVerified()) {
          return locateChecked(vertices, from, to, starts, ends);
        }
        Lists rows = lists;
        MemorySegment bitmap = words.unchecked().bytes();
        long firstSource = first;
        long bits = span;
        for (int i = from; i < to; i++) {
          long bit = vertices[i] - firstSource;
          long inside = insideMask(bit, bits);
          long word = wordOf(bitmap, bit & inside) & inside;
          long row = rankIn(word, bit);
          starts[i] = rows.start(row);
          ends[i] = rows.start(row + ((int) word >>> (int) bit & 1));
        }
        return to;
      }
    };
  }
}
