package dev.kindred.store;

import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.log.Log;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The one writer of a store: its lock on the folder, its log, and the state that the next
/// transaction starts from, which runs ahead of the readers' by the commits that are not yet
/// synced.
///
/// All but [#takeTurn], [#tryTurn] and [#awaitDurable] need the turn.
final class Writer {
  private final Store store;
  private final StoreFolder folder;
  private final Semaphore turn = new Semaphore(1, true);

  /// Held while the next generation's files are written.
  private final Semaphore building = new Semaphore(1, true);

  private volatile @Nullable WriteLock lock;
  private @Nullable Log log;
  private @Nullable State latest;

  /// A commit that is in the log, and perhaps not yet on the disk.
  record Pending(State state, Log log) {}

  Writer(Store store, StoreFolder folder) {
    this.store = store;
    this.folder = folder;
  }

  /// Waits for the turn to write. `checkCancelled` throws to give up.
  void takeTurn(Runnable checkCancelled) {
    while (!tryTurn()) {
      checkCancelled.run();
    }
  }

  /// Waits briefly for the turn.
  boolean tryTurn() {
    try {
      return turn.tryAcquire(20, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new KindredException("Interrupted while waiting to write to " + folder.path(), e);
    }
  }

  void endTurn() {
    turn.release();
  }

  Semaphore building() {
    return building;
  }

  /// Locks the folder against other processes, catches up with what they wrote, and says whether it
  /// was not locked already.
  boolean lock() {
    State known = store.newest();
    if (lock != null) {
      return false;
    }
    lock = WriteLock.acquire(folder.path());
    try {
      // Only an empty log is surely unchanged: another process may have shortened a longer one.
      GenerationId id = known.generation().id();
      long logBytes = id.file(folder.path(), FileRole.LOG).toFile().length();
      boolean unchanged =
          folder.readManifest().equals(id)
              && Math.max(logBytes, known.logEnd()) == Log.HEADER_BYTES;
      if (!unchanged) {
        State found = store.readState(known.commits() + 1);
        store.publish(found.hasQuadsOf(known) ? found.withCommits(known.commits()) : found, true);
      }
      folder.removeLeftovers();
      latest = store.newest();
      return true;
    } catch (RuntimeException e) {
      unlock();
      throw e;
    }
  }

  void unlock() {
    try (WriteLock _ = lock) {
      lock = null;
      closeLog();
    }
  }

  State latest() {
    return Objects.requireNonNull(latest);
  }

  /// Appends a transaction's record, unless it is empty.
  Pending append(DeltaGraph graph, byte[] record) {
    State before = latest();
    if (log == null) {
      GenerationId id = before.generation().id();
      log = new Log(id.file(folder.path(), FileRole.LOG), id.stamp(), before.logEnd());
    }
    if (record.length > 0) {
      log.append(record);
      latest = new State(before.generation(), graph, log.end(), before.commits() + 1);
    }
    return new Pending(latest(), log);
  }

  /// Waits until a commit is on the disk, and only then shows it to readers.
  void awaitDurable(Pending pending) {
    pending.log().sync(pending.state().logEnd());
    store.publish(pending.state(), false);
  }

  /// Makes a generation current, with the records that `records` gives as its log. It takes over
  /// the generation's one use.
  void switchTo(Generation next, long commits, boolean sync, Consumer<Consumer<byte[]>> records) {
    try {
      closeLog();
      Log.create(next.id().file(folder.path(), FileRole.LOG), next.id().stamp(), sync, records);
    } catch (RuntimeException e) {
      next.release();
      throw e;
    }
    State state = State.replay(next, folder.path(), store.versions(), commits);
    try {
      folder.writeManifest(next.id(), sync);
    } catch (RuntimeException e) {
      next.release();
      // The manifest may have changed all the same, so the next write must look again.
      unlock();
      throw e;
    }
    latest = state;
    store.publish(state, true);
  }

  /// Replaces the log by one without the changes that later ones have undone.
  void shortenLog() {
    closeLog();
    State state = latest();
    try {
      long end = folder.replaceLog(state);
      latest = new State(state.generation(), state.graph(), end, state.commits());
    } catch (RuntimeException e) {
      unlock();
      throw e;
    }
  }

  /// Deletes what an ended build has left, unless the folder is no longer this writer's.
  void removeLeftovers() {
    if (lock != null) {
      folder.removeLeftovers();
    }
  }

  private void closeLog() {
    try (Log _ = log) {
      log = null;
    }
  }
}
