package dev.kindred.sparql.embedded;

import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import java.util.function.Consumer;
import org.apache.jena.query.ReadWrite;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.core.Transactional;
import org.jspecify.annotations.Nullable;

/// Jena's transactions, each of which belongs to a thread, over a store's snapshots and
/// transactions.
final class ThreadTransactions implements Transactional {
  private final Store store;

  @SuppressWarnings(
      "ThreadLocalUsage") // A thread may be in a transaction on each of several stores.
  private final ThreadLocal<@Nullable Active> active = new ThreadLocal<>();

  /// A thread's transaction.
  ///
  /// @param earlier the snapshot that it read before it was promoted, which iterators may still use
  private record Active(TxnType type, Snapshot snapshot, @Nullable Snapshot earlier) {}

  ThreadTransactions(Store store) {
    this.store = store;
  }

  /// What this thread's transaction reads, or null outside one.
  @Nullable Snapshot current() {
    Active transaction = active.get();
    return transaction == null ? null : transaction.snapshot();
  }

  /// Makes a change in this thread's transaction, promoting it if need be, or in one of its own.
  void write(Consumer<Transaction> change) {
    if (!isInTransaction()) {
      executeWrite(() -> write(change));
    } else if (promote(
        transactionType() == TxnType.READ_COMMITTED_PROMOTE
            ? Promote.READ_COMMITTED
            : Promote.ISOLATED)) {
      change.accept((Transaction) require().snapshot());
    } else {
      throw new JenaTransactionException(
          "This transaction only reads, or another has written since it began");
    }
  }

  @Override
  public void begin(TxnType type) {
    if (isInTransaction()) {
      throw new JenaTransactionException("This thread is already in a transaction");
    }
    active.set(new Active(type, type == TxnType.WRITE ? store.begin() : store.snapshot(), null));
  }

  @Override
  public boolean promote(Promote mode) {
    Active reading = require();
    if (reading.snapshot() instanceof Transaction || reading.type() == TxnType.READ) {
      return reading.snapshot() instanceof Transaction;
    }
    Transaction writing = store.begin();
    if (mode == Promote.ISOLATED && !writing.follows(reading.snapshot())) {
      writing.close();
      return false;
    }
    active.set(new Active(reading.type(), writing, reading.snapshot()));
    return true;
  }

  @Override
  public void commit() {
    try {
      if (require().snapshot() instanceof Transaction writing) {
        writing.commit();
      }
    } finally {
      release();
    }
  }

  @Override
  public void abort() {
    Active _ = require();
    release();
  }

  @Override
  public void end() {
    boolean unfinished = current() instanceof Transaction;
    release();
    if (unfinished) {
      throw new JenaTransactionException(
          "A write transaction ended without commit or abort, and was aborted");
    }
  }

  @Override
  public @Nullable ReadWrite transactionMode() {
    return !isInTransaction()
        ? null
        : current() instanceof Transaction ? ReadWrite.WRITE : ReadWrite.READ;
  }

  @Override
  public @Nullable TxnType transactionType() {
    return isInTransaction() ? require().type() : null;
  }

  @Override
  public boolean isInTransaction() {
    return active.get() != null;
  }

  /// Ends this thread's transaction, if it has one, without committing.
  void release() {
    Active ending = active.get();
    active.remove();
    if (ending != null) {
      try (Snapshot _ = ending.earlier()) {
        ending.snapshot().close();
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
