package dev.kindred.sparql.embedded;

import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.core.Transactional;
import org.jspecify.annotations.Nullable;

/// Jena's transactions, each of which belongs to a thread, over a store's snapshots and
/// transactions.
final class ThreadTransactions {
  private final Store store;

  // A thread may be in a transaction on each of several stores.
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable Active> active = new ThreadLocal<>();

  /// A thread's transaction.
  private static final class Active {
    final StoreDataset beginner;
    final TxnType type;
    final Set<RowChannel> running = ConcurrentHashMap.newKeySet();
    Snapshot snapshot;

    /// The snapshot that it read before it was promoted, which iterators may still use.
    @Nullable Snapshot earlier;

    volatile boolean ended;

    Active(StoreDataset beginner, TxnType type, Snapshot snapshot) {
      this.beginner = beginner;
      this.type = type;
      this.snapshot = snapshot;
    }

    void check() {
      if (ended) {
        throw new JenaTransactionException("The iterator's transaction has ended");
      }
    }

    void endReaders() {
      running.forEach(query -> query.stop("The query's transaction has ended"));
      ended = true;
    }
  }

  ThreadTransactions(Store store) {
    this.store = store;
  }

  /// What this thread's transaction reads now or, outside one, the newest state.
  Lease lease() {
    Active transaction = active.get();
    return transaction == null
        ? new Lease(store.snapshot(), () -> {})
        : new Lease(transaction.snapshot.unchanging(), transaction::check);
  }

  /// The queries that are stopped when this thread's transaction ends.
  Set<RowChannel> running() {
    return require().running;
  }

  /// Makes a change in this thread's transaction, promoting it if need be, or in a new one.
  void write(StoreDataset dataset, Consumer<Transaction> change) {
    if (!isActive()) {
      CompoundCall.run(
          () -> {
            begin(dataset, TxnType.WRITE);
            boolean _ = CompoundCall.adopt(this);
            write(dataset, change);
          });
    } else if (promote(
        type() == TxnType.READ_COMMITTED_PROMOTE
            ? Transactional.Promote.READ_COMMITTED
            : Transactional.Promote.ISOLATED)) {
      change.accept((Transaction) require().snapshot);
    } else {
      throw new JenaTransactionException(
          "This transaction only reads, or another has written since it began");
    }
  }

  void begin(StoreDataset dataset, TxnType type) {
    if (isActive()) {
      throw new JenaTransactionException("This thread is already in a transaction");
    }
    active.set(new Active(dataset, type, type == TxnType.WRITE ? store.begin() : store.snapshot()));
  }

  boolean promote(Transactional.Promote mode) {
    Active reading = require();
    if (reading.snapshot instanceof Transaction || reading.type == TxnType.READ) {
      return reading.snapshot instanceof Transaction;
    }
    Transaction writing = store.begin();
    if (mode == Transactional.Promote.ISOLATED && !writing.follows(reading.snapshot)) {
      writing.close();
      return false;
    }
    reading.earlier = reading.snapshot;
    reading.snapshot = writing;
    return true;
  }

  void commit() {
    Active ending = require();
    try {
      ending.endReaders();
      if (ending.snapshot instanceof Transaction writing) {
        writing.commit();
      }
    } finally {
      release();
    }
  }

  void abort() {
    Active _ = require();
    release();
  }

  void end() {
    boolean unfinished = mode() == ReadWrite.WRITE;
    release();
    if (unfinished) {
      throw new JenaTransactionException(
          "A write transaction ended without commit or abort, and was aborted");
    }
  }

  @Nullable ReadWrite mode() {
    return !isActive()
        ? null
        : require().snapshot instanceof Transaction ? ReadWrite.WRITE : ReadWrite.READ;
  }

  @Nullable TxnType type() {
    return isActive() ? require().type : null;
  }

  boolean isActive() {
    return active.get() != null;
  }

  boolean wasBegunBy(StoreDataset dataset) {
    return isActive() && require().beginner.equals(dataset);
  }

  /// Ends this thread's transaction, if it has one, without committing.
  void release() {
    Active ending = active.get();
    active.remove();
    if (ending != null) {
      try (Snapshot _ = ending.earlier;
          Snapshot _ = ending.snapshot) {
        ending.endReaders();
      }
    }
  }

  private Active require() {
    Active transaction = active.get();
    if (transaction == null) {
      throw new JenaTransactionException("This thread is not in a transaction");
    }
    return transaction;
  }
}
