package dev.kindred.sparql.embedded;

import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import java.lang.ref.Cleaner;

/// One reader's use of one state of the store: its transaction's, or outside a transaction a
/// snapshot that closing the lease gives back.
///
/// @param check throws if the state may no longer be read
record Lease(Snapshot snapshot, Runnable check) implements AutoCloseable {
  /// Gives back what readers hold that a program has dropped without closing them.
  static final Cleaner ABANDONED = Cleaner.create();

  Graph graph() {
    check.run();
    return snapshot.graph();
  }

  @Override
  public void close() {
    snapshot.close();
  }
}
