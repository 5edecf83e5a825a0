package dev.kindred.engine;

import java.util.concurrent.atomic.AtomicLong;

/// The memory that all of a database's running queries share, so that many within their own limits
/// cannot together fill the heap.
record MemoryPool(long limit, AtomicLong used) {
  MemoryPool(long limit) {
    this(limit, new AtomicLong());
  }

  long room() {
    return limit - used.get();
  }
}
