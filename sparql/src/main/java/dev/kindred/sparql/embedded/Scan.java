package dev.kindred.sparql.embedded;

import dev.kindred.store.graph.Graph;
import java.lang.ref.Reference;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.apache.jena.atlas.iterator.IteratorCloseable;
import org.apache.jena.util.iterator.NiceIterator;
import org.jspecify.annotations.Nullable;

/// Reads lazily under a lease, and gives it back at the end, on closing, or once it is dropped.
final class Scan<T> extends NiceIterator<T> implements IteratorCloseable<T> {
  private final Runnable check;
  private final Runnable release;
  private @Nullable Iterator<T> items;

  /// With `isPinned`, the lease has a snapshot of its own.
  Scan(Lease lease, boolean isPinned, Function<Graph, Iterator<T>> reading) {
    this.check = lease.check();
    this.release = isPinned ? Lease.ABANDONED.register(this, lease::close)::clean : lease::close;
    this.items = reading.apply(lease.graph());
  }

  @Override
  public boolean hasNext() {
    try {
      if (items != null) {
        check.run();
        if (!items.hasNext()) {
          close();
        }
      }
      return items != null;
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public T next() {
    if (!hasNext() || items == null) {
      throw new NoSuchElementException();
    }
    try {
      return items.next();
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public void close() {
    items = null;
    release.run();
  }
}
