package dev.kindred.store;

import dev.kindred.store.constraint.Enforcer;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.file.Disk;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.log.Changes;
import dev.kindred.store.log.Log;
import dev.kindred.store.log.LogPosition;
import dev.kindred.store.log.LogReader;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/// The one writer of a store: its claim on the folder, its log, and the state that the next
/// transaction starts from, which runs ahead of the readers' by the commits that are not yet
/// synced.
///
/// All but [#takeTurn], [#tryTurn], [#awaitDurable], [#awaitCopies] and [#removeLeftovers] need the
/// turn.
final class Writer {
  private final Store store;
  private final StoreFolder folder;
  private final Disk disk;
  private final Semaphore turn = new Semaphore(1, true);

  /// Held while the next generation's files are written.
  private final Semaphore building = new Semaphore(1, true);

  private final Enforcer enforcer = new Enforcer();
  private volatile @Nullable Claim claim;
  private volatile Subscriber subscriber = Subscriber.NONE;
  private @Nullable Log log;
  private @Nullable State latest;

  /// Why it is not known which files the folder will have after a power cut.
  private volatile @Nullable IOException folderFailure;

  /// A commit that is in the log, and perhaps not yet on the disk.
  record Pending(State state, @Nullable Log log) {}

  Writer(Store store, StoreFolder folder) {
    this.store = store;
    this.folder = folder;
    this.disk = folder.disk();
  }

  /// Waits for the turn to write. `checkCancelled` throws to give up.
  void takeTurn(Runnable checkCancelled) {
    while (!tryTurn()) {
      checkCancelled.run();
    }
  }

  void takeTurnUninterruptibly() {
    turn.acquireUninterruptibly();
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

  void subscribe(Subscriber next) {
    subscriber = next;
    next.skipped(commits());
  }

  Enforcer enforcer() {
    return enforcer;
  }

  Semaphore building() {
    return building;
  }

  /// Claims the folder against other processes, catches up with what they wrote, and says whether
  /// it was not claimed already.
  boolean lock() {
    store.requireOpen();
    Claim before = claim;
    if (before != null && before.holds()) {
      requireUsable();
      if (!latest().log().appendable()) {
        // Its last writer may be of a release that leaves no marker.
        long known = commits();
        latest = store.catchUp(known);
        if (commits() > known) {
          subscriber.skipped(commits());
        }
      }
      return false;
    }
    unlock();
    requireUsable();
    Claim taken = Claim.take(folder);
    try {
      // A writer that was killed may have renamed a file, which commits are now to rest on.
      disk.syncFolder(folder.path());
      latest = store.catchUp(commits());
    } catch (IOException e) {
      taken.release(true);
      throw Disk.failure("sync", folder.path(), e);
    } catch (RuntimeException | Error e) {
      taken.release(true);
      throw e;
    }
    claim = taken;
    subscriber.skipped(commits());
    removeLeftovers();
    return before == null;
  }

  /// Gives up the claim, if there is one. It does not fail.
  void unlock() {
    boolean sound = folderFailure == null;
    if (log != null) {
      log.close();
      sound &= !log.hasFailed();
      log = null;
    }
    Claim held = claim;
    claim = null;
    if (held != null) {
      held.release(sound);
    }
  }

  /// Whether a claim is the present one, as far as this writer knows.
  boolean has(Claim taken) {
    return taken.equals(claim);
  }

  /// Whether the store is still this writer's.
  boolean holdsClaim() {
    Claim held = claim;
    return held != null && held.holds();
  }

  /// The most commits that any state of this writer has counted.
  long commits() {
    return latest == null ? 0 : latest.commits();
  }

  Claim claim() {
    return Objects.requireNonNull(claim);
  }

  State latest() {
    return Objects.requireNonNull(latest);
  }

  /// Appends a transaction's record, unless it is empty.
  Pending append(DeltaGraph graph, byte[] record) {
    if (log == null && (claim().distrustsLog() || !latest().log().appendable())) {
      // Even a transaction that changes nothing rests on records that nobody may have synced.
      replaceLog();
    }
    if (record.length > 0) {
      subscriber.admit();
      if (log == null) {
        GenerationId id = latest().generation().id();
        log = new Log(disk, folder.log(id), id.stamp(), latest().log(), claim());
      }
      // Only now is it sure that the open log is not a later writer's.
      claim().require();
      State before = latest();
      latest = new State(before.generation(), graph, log.append(record), before.commits() + 1);
      subscriber.logged(commits(), record);
    }
    return new Pending(latest(), log);
  }

  /// Waits until a commit is on the disk, and only then shows it to readers.
  void awaitDurable(Pending pending) {
    if (pending.log() != null) {
      pending.log().sync(pending.state().log().end());
    }
    store.publishCommit(pending.state());
  }

  /// Waits until a durable commit has reached wherever else it must be.
  void awaitCopies(State committed) {
    subscriber.await(committed.commits());
  }

  /// Makes a generation current, with a log of some changes, or else leaves the store as it was. It
  /// takes over the generation's one use.
  void switchTo(Generation next, Changes changes, long commits, boolean sync) {
    boolean changesContent = commits > commits();
    State state;
    try {
      if (changesContent) {
        subscriber.admit();
      }
      closeLog();
      Log.create(disk, folder.log(next.id()), next.id().stamp(), sync, changes::forEachRecord);
      try (LogReader written = claim().readOwn(() -> folder.readLog(next.id()))) {
        state = State.replay(next, written, store.versions(), commits);
      }
      switchManifest(next.id(), changesContent, sync);
    } catch (RuntimeException | Error e) {
      next.release();
      throw e;
    }
    claim().trustLog();
    latest = state;
    store.publish(state, true);
    if (changesContent) {
      subscriber.skipped(commits);
    }
  }

  private void switchManifest(GenerationId id, boolean changesContent, boolean sync) {
    Path draft = claim().draft("manifest");
    try {
      folder.draftManifest(draft, id, sync);
    } catch (IOException e) {
      throw Disk.failure("write", folder.manifest(), e);
    }
    try {
      install(draft, folder.manifest(), sync);
    } catch (IOException e) {
      folderFailure = e;
      if (changesContent) {
        try {
          folder.draftManifest(draft, latest().generation().id(), true);
          install(draft, folder.manifest(), true);
        } catch (IOException | KindredException _) {
          throw new UnknownOutcomeException(folder.path(), e);
        }
      }
      throw DiskException.untilReopened(folder.path(), e);
    }
  }

  /// Replaces the log by a new file, without the changes that later ones have undone.
  void replaceLog() {
    closeLog();
    State state = latest();
    GenerationId id = state.generation().id();
    Path draft = claim().draft("log");
    folder.deleteQuietly(draft);
    try {
      LogPosition end =
          Log.create(disk, draft, id.stamp(), true, Changes.of(state.graph())::forEachRecord);
      install(draft, folder.log(id), true);
      latest = new State(state.generation(), state.graph(), end, state.commits());
    } catch (IOException e) {
      folderFailure = e;
      throw DiskException.untilReopened(folder.path(), e);
    } finally {
      folder.deleteQuietly(draft);
    }
    claim().trustLog();
    store.publish(latest, false);
  }

  /// Renames a draft. An [IOException] leaves open whether that has happened, and nothing else
  /// does.
  private void install(Path draft, Path file, boolean sync) throws IOException {
    claim().require();
    try {
      disk.rename(draft, file);
    } catch (NoSuchFileException e) {
      claim().require();
      throw e;
    }
    if (sync) {
      disk.syncFolder(folder.path());
    }
  }

  /// Deletes what an ended build has left, unless it may be needed. It does not fail.
  void removeLeftovers() {
    Claim held = claim;
    if (held != null && folderFailure == null) {
      folder.removeLeftovers(held);
    }
  }

  /// New files are made from the latest state, so all of it must be durable first. Otherwise a
  /// commit could be refused, and yet be in them.
  private void closeLog() {
    if (log != null) {
      log.settle();
    }
    requireUsable();
    if (log != null) {
      log.close();
      log = null;
    }
  }

  private void requireUsable() {
    IOException failure = folderFailure;
    if (failure != null) {
      throw DiskException.untilReopened(folder.path(), failure);
    }
    if (log != null) {
      log.requireUsable();
    }
  }
}
