package dev.kindred.store;

import dev.kindred.store.term.TermBuffer;
import org.jspecify.annotations.Nullable;

/// Takes quads from one thread. It reads the buffers during the call, and keeps none.
public interface QuadSink {
  /// Adds a quad, to the default graph if `graph` is null.
  void add(TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph);
}
