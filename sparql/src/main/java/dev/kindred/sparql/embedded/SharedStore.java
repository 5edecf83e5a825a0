package dev.kindred.sparql.embedded;

import dev.kindred.engine.Database;
import dev.kindred.store.KindredException;
import dev.kindred.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.jena.graph.GraphEventManager;
import org.apache.jena.graph.Node;
import org.apache.jena.shared.Lock;
import org.apache.jena.shared.LockMRSW;
import org.apache.jena.sparql.util.Context;

/// What all the datasets on one folder have in common.
final class SharedStore {
  /// By the folder's real path. The operating system's lock is the process's, so this is too.
  private static final Map<Path, SharedStore> OPEN = new ConcurrentHashMap<>();

  private final Path folder;
  private final Database database;
  private final ThreadTransactions transactions;
  private final Context context = new Context();
  private final Lock lock = new LockMRSW();
  private final Map<Node, GraphEventManager> listened = new ConcurrentHashMap<>();

  /// Zero once the store is closed.
  private int users = 1;

  private SharedStore(Path folder, Database database) {
    this.folder = folder;
    this.database = database;
    this.transactions = new ThreadTransactions(database.store());
  }

  /// The store in a folder, which the caller must [#release] once.
  static SharedStore acquire(Path directory) {
    while (true) {
      SharedStore known;
      synchronized (OPEN) {
        // A folder that has been emptied no longer holds the store that was opened there.
        known = isEmpty(directory) ? null : OPEN.get(realPath(directory));
        if (known == null) {
          return open(directory);
        }
      }
      if (known.join()) {
        return known;
      }
    }
  }

  private static SharedStore open(Path directory) {
    Database database = Database.open(Store.openOrCreate(directory));
    SharedStore opened = new SharedStore(realPath(directory), database);
    OPEN.put(opened.folder, opened);
    return opened;
  }

  private static boolean isEmpty(Path directory) {
    String[] names = directory.toFile().list();
    return names == null || names.length == 0;
  }

  private static Path realPath(Path directory) {
    try {
      return directory.toRealPath();
    } catch (IOException e) {
      throw new KindredException("Cannot open " + directory + ": " + e.getMessage(), e);
    }
  }

  /// Counts one more user, unless the store is closed. A close that is under way is waited for.
  private synchronized boolean join() {
    if (users == 0) {
      return false;
    }
    // Opening shows what other processes have written, whether or not it is the first.
    database.store().refresh();
    users++;
    return true;
  }

  /// Counts one user less. The last waits for another thread's write, and closes the store.
  synchronized void release() {
    if (--users == 0) {
      try {
        transactions.release();
      } finally {
        try {
          database.close();
        } finally {
          OPEN.remove(folder, this);
        }
      }
    }
  }

  Database database() {
    return database;
  }

  ThreadTransactions transactions() {
    return transactions;
  }

  Context context() {
    return context;
  }

  Lock lock() {
    return lock;
  }

  /// The event managers of the graphs to which something has listened, by name.
  Map<Node, GraphEventManager> listened() {
    return listened;
  }
}
