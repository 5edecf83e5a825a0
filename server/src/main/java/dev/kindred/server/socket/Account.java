package dev.kindred.server.socket;

import dev.kindred.engine.QueryControl;
import java.util.concurrent.atomic.AtomicLong;

/// The bytes that one connection holds for one purpose, which count in a total for the server.
public final class Account implements AutoCloseable {
  private static final int FREE_REQUEST_BYTES = 64 << 10;

  private final AtomicLong total;
  private final long free;
  private final long ownLimit;
  private final long totalLimit;
  private long held;
  private boolean closed;

  /// An account that may always hold `free` bytes, so that short work passes when long work has
  /// taken all the room.
  public Account(AtomicLong total, long free, long ownLimit, long totalLimit) {
    this.total = total;
    this.free = free;
    this.ownLimit = ownLimit;
    this.totalLimit = totalLimit;
  }

  /// An account for requests that wait. All together may take an eighth of the heap, or else the
  /// longest message and what is read ahead of it.
  public static Account ofRequests(AtomicLong total, int maxMessageBytes) {
    long limit = Math.max(maxMessageBytes + (2L << 20), Runtime.getRuntime().maxMemory() / 8);
    return new Account(total, FREE_REQUEST_BYTES, limit, limit);
  }

  /// An account for results that wait, which may take as much as one query.
  public static Account ofResults(AtomicLong total, long free, long queryMemory) {
    return new Account(
        total, free, queryMemory, Math.max(queryMemory, QueryControl.defaultMemoryLimit()));
  }

  public synchronized boolean hasRoom(long bytes) {
    return held + bytes <= free || (held + bytes <= ownLimit && total.get() + bytes <= totalLimit);
  }

  /// Counts more bytes, or fewer if the number is negative.
  public synchronized void add(long bytes) {
    if (!closed) {
      held += bytes;
      total.addAndGet(bytes);
    }
  }

  @Override
  public synchronized void close() {
    add(-held);
    closed = true;
  }
}
