package dev.kindred.store.load;

import dev.kindred.store.term.TermBuffer;
import java.util.function.ObjIntConsumer;

/// Reads terms by id, on one thread. Their entries lie all over the log, so it fetches those of the
/// next ids together, and the processor overlaps the cache misses.
final class SortedTerms implements ObjIntConsumer<TermBuffer> {
  private static final int WINDOW = 64;

  private final TermLog log;
  private final Longs addresses;
  private final Ints order;
  private final long[] window = new long[WINDOW];
  private final long[] fetched = new long[NumberedTriples.PARTS * WINDOW];
  private final TermBuffer[] parts = {new TermBuffer(), new TermBuffer(), new TermBuffer()};
  private final int[] partNumbers = {-1, -1, -1};
  private int first;
  private int end;

  /// @param addresses by provisional number
  /// @param order the provisional numbers, in order of id
  SortedTerms(TermLog log, Longs addresses, Ints order) {
    this.log = log;
    this.addresses = addresses;
    this.order = order;
  }

  @Override
  public void accept(TermBuffer into, int id) {
    if (id < first || id >= end) {
      moveWindow(id);
    }
    long address = window[id - first];
    if (log.tag(address) != NumberedTriples.TAG) {
      log.read(address, into);
      return;
    }
    into.start(TermBuffer.TRIPLE);
    for (int part = 0; part < parts.length; part++) {
      int number = NumberedTriples.part(log, address, part);
      if (number != partNumbers[part]) {
        log.read(addresses.get(number), parts[part]);
        partNumbers[part] = number;
      }
      into.appendPart(parts[part]);
    }
  }

  private void moveWindow(int id) {
    int count = (int) Math.min(WINDOW, order.size() - id);
    first = id;
    end = id + count;
    for (int index = 0; index < count; index++) {
      window[index] = addresses.get(order.get(id + index));
    }
    System.arraycopy(window, 0, fetched, 0, count);
    log.prefetch(fetched, count);
    if (log.tag(window[0]) == NumberedTriples.TAG
        && log.tag(window[count - 1]) == NumberedTriples.TAG) {
      int partCount = 0;
      for (int index = 0; index < count; index++) {
        for (int part = 0; part < parts.length; part++) {
          fetched[partCount++] = NumberedTriples.part(log, window[index], part);
        }
      }
      for (int index = 0; index < partCount; index++) {
        fetched[index] = addresses.get(fetched[index]);
      }
      log.prefetch(fetched, partCount);
    }
  }
}
