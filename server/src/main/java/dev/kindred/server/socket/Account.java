package dev.kindred.server.socket;

import java.util.concurrent.atomic.AtomicLong;

/// The bytes that one connection holds for one purpose, which count in a total for the server.
public final class Account implements AutoCloseable {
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
