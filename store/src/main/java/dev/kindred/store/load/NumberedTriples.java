package dev.kindred.store.load;

import dev.kindred.store.term.TermBuffer;
import java.util.BitSet;

/// Triple terms that the log holds as the provisional numbers of their parts, in a fifth of the
/// bytes. They are sorted by their parts' ranks, and spelled out only as they are written. A load
/// has all its triple terms in this form, or none.
final class NumberedTriples {
  /// The tag of such an entry, which no real term has. Three numbers follow it.
  static final byte TAG = 0x7F;

  static final int PARTS = 3;

  private NumberedTriples() {}

  static void encode(int subject, int predicate, int object, TermBuffer into) {
    into.start(TAG);
    append(subject, into);
    append(predicate, into);
    append(object, into);
  }

  private static void append(int number, TermBuffer into) {
    int start = into.length();
    byte[] bytes = into.resize(start + Integer.BYTES);
    for (int index = 0; index < Integer.BYTES; index++) {
      bytes[start + index] = (byte) (number >>> (Byte.SIZE * index));
    }
  }

  /// The number of the subject (0), predicate (1) or object (2) of the entry at an address.
  static int part(TermLog log, long address, int part) {
    return log.intAt(address, 1 + part * Integer.BYTES);
  }

  /// Sorts some triple terms as their spelled bytes would be.
  ///
  /// @param keys working space, with a place for each term in `order`
  /// @param spare by provisional number, working space of which it changes only these terms' places
  static void sort(
      TermLog log,
      Longs addresses,
      Ints order,
      Longs keys,
      Ints spare,
      Sorter sorter,
      Scratch scratch) {
    int count = (int) order.size();
    Ints ranks = rankParts(log, addresses, order, sorter, scratch);
    for (int index = 0; index < count; index++) {
      long address = addresses.get(order.get(index));
      keys.set(
          index, Edges.pair(ranks.get(part(log, address, 0)), ranks.get(part(log, address, 1))));
      spare.set(order.get(index), ranks.get(part(log, address, 2)));
    }
    sorter.sort(keys, order, 0, count);
    // The runs of one subject and predicate are numbered, and that leaves room for the object.
    long previous = -1;
    int run = 0;
    for (int index = 0; index < count; index++) {
      run += keys.get(index) == previous ? 0 : 1;
      previous = keys.get(index);
      keys.set(index, Edges.pair(run, spare.get(order.get(index))));
    }
    for (long from = 0, to; from < count; from = to) {
      to = new Edges(keys, null).rowEnd(Math.min(count - 1, from + (1 << 12)));
      sorter.sort(keys, order, from, to);
    }
    for (int index = 1; index < count; index++) {
      if (keys.get(index) == keys.get(index - 1)) {
        throw TermSorter.repeated();
      }
    }
  }

  /// By provisional number, each part's place among all the parts. A spelled part starts with its
  /// length, so that counts first.
  private static Ints rankParts(
      TermLog log, Longs addresses, Ints triples, Sorter sorter, Scratch scratch) {
    BitSet parts = new BitSet();
    for (long index = 0; index < triples.size(); index++) {
      long address = addresses.get(triples.get(index));

      for (int part = 0; part < PARTS; part++) {
        parts.set(part(log, address, part));
      }
    }
    int count = parts.cardinality();
    Ints order = Ints.allocate(scratch, count);
    Longs keys = Longs.allocate(scratch, count);
    for (int index = 0, part = -1; index < count; index++) {
      part = parts.nextSetBit(part + 1);
      order.set(index, part);
      keys.set(index, log.length(addresses.get(part)));
    }
    sorter.sort(keys, order, 0, count);
    TermSorter byBytes = new TermSorter(log, addresses, order, keys, sorter);
    for (int from = 0, to; from < count; from = to) {
      to = (int) keys.runEnd(from, count);
      byBytes.sort(from, to, 0);
    }
    Ints ranks = Ints.allocate(scratch, parts.length());
    for (int rank = 0; rank < count; rank++) {
      ranks.set(order.get(rank), rank);
    }
    return ranks;
  }
}
