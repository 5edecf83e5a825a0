package dev.kindred.rpc.writer;

import dev.kindred.rpc.replica.Edition;
import dev.kindred.rpc.replica.Journal;
import dev.kindred.rpc.replica.Shipment;
import dev.kindred.rpc.replica.Version;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.log.Changes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Turns a store's durable commits into the records of a journal. Safe for many threads.
///
/// Commits are expressed in the ids of the generation that the cluster serves, which is kept open
/// here. So they go on while the store has compacted, and the next generation is on its way.
public final class Shipper implements AutoCloseable {
  /// A journal is begun afresh once it has grown by its first record's length and this much.
  private static final long SLACK_BYTES = 8 << 20;

  private final Store store;
  private final Links links;

  /// The commits that have been logged and not shipped, in order.
  private final Deque<Commit> waiting = new ArrayDeque<>();

  private @Nullable Running running;
  private @Nullable Draft draft;
  private long shipped = -1;

  /// Whether `waiting` follows on from what has been shipped.
  private volatile boolean joinsUp;

  /// The commits that the next edition must start with.
  private long needed;

  /// The version with which the next edition starts, if it is the first of a term.
  private Optional<Version> opening = Optional.empty();

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Commit(long number, byte[] record) {}

  /// The edition that commits are added to.
  ///
  /// @param firstCommit the last that its first record includes
  private record Running(Snapshot snapshot, Journal journal, long firstCommit, long longest) {}

  /// The state from which the next edition is to start, and the commits shipped since.
  private record Draft(Snapshot snapshot, List<byte[]> since) {}

  public Shipper(Store store, Links links) {
    this.store = store;
    this.links = links;
  }

  /// The generation under a store's snapshot.
  public static Graph generationOf(Snapshot snapshot) {
    return ((DeltaGraph) snapshot.graph()).stored();
  }

  /// What tells that generation from the store's others.
  public static long stampOf(Snapshot snapshot) {
    return Objects.requireNonNull(((DeltaGraph) snapshot.graph()).annex()).stamp();
  }

  /// Whether commits can be shipped without a new edition.
  public boolean isRunning() {
    return joinsUp;
  }

  synchronized void logged(long commit, byte[] record) {
    waiting.add(new Commit(commit, record));
  }

  /// Ships nothing more until an edition starts from a state that includes some commit.
  synchronized void skipped(long commit) {
    waiting.clear();
    needed = commit;
    interrupt();
  }

  /// Ships nothing more until an edition starts with the first version of a new term.
  public synchronized void open(Version first) {
    opening = Optional.of(first);
    interrupt();
  }

  private void interrupt() {
    joinsUp = false;
    draft = null;
  }

  /// Ships a durable commit and all before it, and gives a version that has it, unless that must
  /// wait for an edition.
  Optional<Version> ship(long commit) {
    Running now;
    synchronized (this) {
      now = running;
      while (now != null
          && joinsUp
          && !waiting.isEmpty()
          && waiting.getFirst().number() <= commit) {
        Commit next = waiting.getFirst();
        now.journal()
            .add(Shipment.of(generationOf(now.snapshot()), all -> all.accept(next.record())));
        shipped = waiting.removeFirst().number();
        if (draft != null && shipped > Store.commitsIn(draft.snapshot())) {
          draft.since().add(next.record());
        }
      }
      if (now == null || shipped < commit) {
        return Optional.empty();
      }
    }
    links.push();
    return Optional.of(
        now.journal().edition().first().plus(Math.max(0, commit - now.firstCommit())));
  }

  /// Gives the state from which the next edition is to start, if one is due or `forced`. The caller
  /// must close it, unless [#begin] takes it.
  public synchronized Optional<Snapshot> draft(boolean forced) {
    Snapshot snapshot = store.snapshot();
    boolean due =
        running == null
            ? opening.isPresent()
            : forced
                || !joinsUp
                || stampOf(snapshot) != running.journal().edition().stamp()
                || running.journal().end() > running.longest();
    if (!due || Store.commitsIn(snapshot) < needed) {
      snapshot.close();
      return Optional.empty();
    }
    draft = new Draft(snapshot, new ArrayList<>());
    return Optional.of(snapshot);
  }

  /// Starts an edition from the draft, whose generation the cluster now holds under some number. It
  /// is false if the draft has been overtaken.
  public synchronized boolean begin(long generation, String identity) {
    Draft from = draft;
    if (from == null) {
      return false;
    }
    long firstCommit = Math.max(shipped, Store.commitsIn(from.snapshot()));
    Running before = running;
    Version first =
        opening.orElseGet(
            () ->
                Objects.requireNonNull(before)
                    .journal()
                    .version()
                    .plus(Math.max(1, firstCommit - shipped)));
    Journal journal =
        new Journal(new Edition(first, generation, identity, stampOf(from.snapshot())));
    journal.add(
        Shipment.of(
            generationOf(from.snapshot()),
            all -> {
              Changes.of((DeltaGraph) from.snapshot().graph()).forEachRecord(all);
              from.since().forEach(all);
            }));
    running = new Running(from.snapshot(), journal, firstCommit, 2L * journal.end() + SLACK_BYTES);
    waiting.removeIf(commit -> commit.number() <= firstCommit);
    shipped = firstCommit;
    opening = Optional.empty();
    draft = null;
    joinsUp = true;
    links.follow(journal);
    if (before != null) {
      before.snapshot().close();
    }
    return true;
  }

  /// Gives up the draft.
  public synchronized void discard() {
    draft = null;
  }

  @Override
  public synchronized void close() {
    interrupt();
    if (running != null) {
      running.snapshot().close();
    }
  }
}
