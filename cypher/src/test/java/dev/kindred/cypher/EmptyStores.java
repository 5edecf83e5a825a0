package dev.kindred.cypher;

import dev.kindred.engine.Database;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;

/// Gives an empty store each time, which is a new one only if the last has been written to.
final class EmptyStores implements AutoCloseable {
  private TestStore store = new TestStore();
  private long emptyVersion = version(store.database());

  Database next() {
    if (version(store.database()) != emptyVersion) {
      store.close();
      store = new TestStore();
      emptyVersion = version(store.database());
    }
    return store.database();
  }

  static long version(Database database) {
    try (Snapshot snapshot = database.snapshot()) {
      return snapshot.graph().version();
    }
  }

  @Override
  public void close() {
    store.close();
  }
}
