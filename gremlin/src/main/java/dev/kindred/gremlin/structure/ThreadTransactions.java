package dev.kindred.gremlin.structure;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.tinkerpop.gremlin.structure.Transaction;
import org.apache.tinkerpop.gremlin.structure.util.AbstractThreadLocalTransaction;
import org.apache.tinkerpop.gremlin.structure.util.TransactionException;

/// TinkerPop's `tx()`: each thread has a transaction of its own, which its first read or write
/// opens.
final class ThreadTransactions extends AbstractThreadLocalTransaction {
  private final KindredGraph graph;

  /// Not a thread-local, so that closing the graph can end them all.
  private final Map<Thread, GraphTransaction> open = new ConcurrentHashMap<>();

  private volatile boolean closed;
  private volatile boolean wasAskedFor;

  ThreadTransactions(KindredGraph graph) {
    super(graph);
    this.graph = graph;
  }

  /// Notes that the program knows of transactions.
  void noteAskedFor() {
    wasAskedFor = true;
  }

  GraphTransaction current() {
    GraphTransaction own = open.get(Thread.currentThread());
    if (own == null) {
      readWrite();
      own = open.get(Thread.currentThread());
    }
    if (own == null) {
      throw Transaction.Exceptions.transactionMustBeOpenToReadWrite();
    }
    return own;
  }

  @Override
  public boolean isOpen() {
    return open.containsKey(Thread.currentThread());
  }

  @Override
  protected void doOpen() {
    if (closed) {
      throw new IllegalStateException("The graph is closed");
    }
    endAbandoned();
    open.put(
        Thread.currentThread(), new GraphTransaction(graph, _ -> graph, false, new QueryControl()));
  }

  /// Rolls back for the threads that have died, one of which may have the turn to write.
  void endAbandoned() {
    open.forEach(
        (thread, transaction) -> {
          if (!thread.isAlive() && open.remove(thread, transaction)) {
            transaction.close();
          }
        });
  }

  @Override
  protected void doCommit() {
    try (GraphTransaction ending = open.remove(Thread.currentThread())) {
      Objects.requireNonNull(ending).commit();
    } catch (KindredException e) {
      throw new TransactionException(String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  protected void doRollback() {
    Objects.requireNonNull(open.remove(Thread.currentThread())).close();
  }

  /// Ends this thread's transaction as `onClose` says, and rolls back all the others.
  void closeAll() {
    boolean surprises =
        !wasAskedFor && open.values().stream().anyMatch(GraphTransaction::hasChanges);
    try {
      close();
    } finally {
      closed = true;
      open.values().forEach(GraphTransaction::close);
      open.clear();
    }
    if (surprises) {
      throw new TransactionException(
          "The graph was closed with changes that were not committed, and they are discarded. Call g.tx().commit() after writing");
    }
  }
}
