package dev.kindred.store;

import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.log.LogReader;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A folder of quads. Safe for many threads.
///
/// Readers take no lock and never wait. Writers take turns, and one process at a time may write. A
/// store sees another process's writes when it is next opened or starts to write, or if it
/// [follows][#follow] them.
public final class Store implements Snapshots {
  private final StoreFolder folder;
  private final StoreOptions options;
  private final AtomicLong versions = new AtomicLong();
  private final Writer writer;
  private final AtomicInteger waitingWriters = new AtomicInteger();
  private final Maintenance maintenance;

  /// What readers see. The store holds one use of its generation.
  private volatile @Nullable State current;

  private volatile @Nullable Follower follower;

  private Store(StoreFolder folder, StoreOptions options) {
    this.folder = folder;
    this.options = options;
    this.writer = new Writer(this, folder);
    this.maintenance = new Maintenance(this, writer);
    this.current = readState(null, 0);
  }

  /// Opens a store that exists.
  public static Store open(Path directory) {
    return open(directory, StoreOptions.defaults());
  }

  public static Store open(Path directory, StoreOptions options) {
    StoreFolder folder = new StoreFolder(options.disk(), directory);
    if (!folder.hasManifest()) {
      throw new KindredException(
          folder.exists()
              ? directory + " is not a Kindred store (it has no manifest)"
              : "There is no store at " + directory);
    }
    return new Store(folder, options);
  }

  /// Opens a store, first making an empty one if the folder is absent or empty.
  public static Store openOrCreate(Path directory) {
    return openOrCreate(directory, StoreOptions.defaults());
  }

  public static Store openOrCreate(Path directory, StoreOptions options) {
    StoreFolder folder = new StoreFolder(options.disk(), directory);
    if (!folder.hasManifest()) {
      folder.create();
    }
    return new Store(folder, options);
  }

  @Override
  public Path directory() {
    return folder.path();
  }

  @Override
  public Snapshot snapshot() {
    return pin();
  }

  @Override
  public long version() {
    return newest().graph().version();
  }

  /// Becomes the store's one writing process until it is closed, as the first transaction would.
  public void claim() {
    begin().close();
  }

  /// Tells a subscriber of each commit from now on, in place of any other, as the one writer.
  public void subscribe(Subscriber subscriber) {
    try (Transaction _ = begin()) {
      writer.subscribe(subscriber);
    }
  }

  /// How many commits a snapshot of a store includes, counted from when that was opened.
  public static long commitsIn(Snapshot snapshot) {
    return ((Pin) snapshot).commits();
  }

  /// Shows what other processes write, within moments, from now until the store is closed. While
  /// their changes cannot be read, taking a snapshot fails.
  public synchronized void follow() {
    requireOpen();
    if (follower == null) {
      follower = new Follower(this::refresh);
    }
  }

  /// Why a snapshot cannot be taken now: the changes of the writer that it follows cannot be read.
  public Optional<String> trouble() {
    Follower following = follower;
    return following == null ? Optional.empty() : following.trouble();
  }

  /// Catches up with other processes, unless this one is the writer.
  public void refresh() {
    if (writer.tryTurn()) {
      try {
        if (!writer.holdsClaim()) {
          writer.unlock();
          State _ = catchUp(writer.commits());
        }
      } finally {
        writer.endTurn();
      }
    }
  }

  /// Begins a transaction once the one before it has ended, or refuses if another process writes.
  public Transaction begin() {
    return begin(() -> {});
  }

  /// As [#begin()], calling `checkCancelled` while it waits.
  public Transaction begin(Runnable checkCancelled) {
    waitingWriters.incrementAndGet();
    try {
      writer.takeTurn(checkCancelled);
    } finally {
      waitingWriters.decrementAndGet();
    }
    return withTurn(_ -> new Transaction(this, writer));
  }

  /// Whether a transaction is waiting to begin.
  public boolean hasWaitingWriter() {
    return waitingWriters.get() > 0;
  }

  /// Begins a load, or refuses if another load or a transaction is under way.
  public BulkLoad beginLoad(LoadOptions loading) {
    if (!writer.tryTurn()) {
      throw new StoreBusyException(directory(), "this");
    }
    return withTurn(lockedNow -> new BulkLoad(this, writer, lockedNow, loading));
  }

  /// Folds the delta into a new generation, and gives back the space of what was deleted.
  public void compact() {
    maintenance.compact(_ -> true);
  }

  /// Waits for any compaction that a commit has started.
  public void awaitMaintenance() {
    maintenance.await();
  }

  /// Copies the newest state to a new folder, which is then a store. Writers go on meanwhile.
  public void backUp(Path target) {
    backUp(target, Map.of());
  }

  /// As [#backUp(Path)], with some more small files, by name.
  public void backUp(Path target, Map<String, byte[]> extras) {
    try (Pin pin = pin()) {
      Backup.write(pin.state, extras, new StoreFolder(folder.disk(), target));
    }
  }

  /// The size in bytes of each file of the newest state, by name.
  public Map<String, Long> fileSizes() {
    return folder.fileSizes(newest().generation());
  }

  /// Brings the stored files into memory, a piece at a time for as long as `wanted` says so. What
  /// cannot be read is left for the query that needs it to report.
  public void preload(BooleanSupplier wanted) {
    try (Pin pin = pin()) {
      pin.state.generation().files().forEach(file -> file.preload(wanted));
    }
  }

  /// Reads everything on disk afresh, and throws a [KindredException] that names the first damaged
  /// file.
  public void check() {
    Generation generation = readState(null, 0).generation();
    try {
      generation.check();
    } finally {
      generation.release();
    }
  }

  /// Closes the store, once any transaction has ended. Open snapshots stay readable.
  @Override
  public void close() {
    maintenance.close();
    Follower following = follower;
    if (following != null) {
      following.close();
    }
    writer.takeTurnUninterruptibly();
    try {
      writer.unlock();
    } finally {
      synchronized (this) {
        State last = current;
        current = null;
        if (last != null) {
          last.generation().release();
        }
      }
      writer.endTurn();
    }
  }

  private <T> T withTurn(Function<Boolean, T> starter) {
    try {
      return starter.apply(writer.lock());
    } catch (RuntimeException | Error e) {
      writer.endTurn();
      throw e;
    }
  }

  /// Shows readers the state on disk, and returns it. It needs the turn.
  ///
  /// @param commits the most that any state of this store has counted, if more than the newest
  State catchUp(long commits) {
    State known = newest();
    long counted = Math.max(commits, known.commits());
    State found = readState(known, counted + 1);
    boolean same =
        found.graph().sharesIdsWith(known.graph())
            ? found.log().end() == known.log().end()
            : found.hasQuadsOf(known);
    State state = same ? found.withCommits(counted) : found;
    publish(state, !found.generation().equals(known.generation()));
    return state;
  }

  /// Reads the current state from disk, even while a writer elsewhere changes it. It goes on from a
  /// known state where it can, and otherwise brings its own use of a generation.
  private State readState(@Nullable State known, long commits) {
    for (int attempt = 1; ; attempt++) {
      GenerationId id = folder.readManifest();
      try (LogReader log = folder.readLog(id)) {
        if (known != null && known.generation().id().equals(id)) {
          return log.resume(known.log())
              ? State.apply(known.generation(), known.graph(), log, commits)
              : State.replay(known.generation(), log, versions, commits);
        }
        Generation generation = Generation.open(folder.disk(), folder.path(), id);
        try {
          return State.replay(generation, log, versions, commits);
        } catch (RuntimeException | Error e) {
          generation.release();
          throw e;
        }
      } catch (KindredException e) {
        // The log's header is rewritten in place, so one bad read of it proves nothing.
        if (attempt > 1 && folder.readManifest().equals(id)) {
          throw e;
        }
      }
    }
  }

  /// Shows a commit to readers, unless they see a later one.
  synchronized void publishCommit(State state) {
    State before = current;
    if (before != null && state.commits() > before.commits()) {
      current = state;
    }
  }

  /// Shows the latest state to readers. It needs the turn. One of a `newGeneration` brings its own
  /// use of that.
  synchronized void publish(State state, boolean newGeneration) {
    State before = newest();
    current = state;
    if (newGeneration) {
      before.generation().release();
    }
  }

  void requireOpen() {
    State _ = newest();
  }

  State newest() {
    State state = current;
    if (state == null) {
      throw new IllegalStateException("The store " + folder.path() + " is closed");
    }
    return state;
  }

  AtomicLong versions() {
    return versions;
  }

  StoreFolder folder() {
    return folder;
  }

  StoreOptions options() {
    return options;
  }

  Maintenance maintenance() {
    return maintenance;
  }

  private Pin pin() {
    Follower following = follower;
    if (following != null) {
      following.requireCurrent();
    }
    State state = newest();
    while (!state.generation().retain()) {
      state = newest();
    }
    return new Pin(state);
  }

  /// A reader's use of a state.
  static final class Pin implements Snapshot {
    private final State state;
    private final AtomicBoolean closed = new AtomicBoolean();

    Pin(State state) {
      this.state = state;
    }

    long commits() {
      return state.commits();
    }

    @Override
    public Graph graph() {
      return state.graph();
    }

    @Override
    public void close() {
      if (!closed.getAndSet(true)) {
        state.generation().release();
      }
    }
  }

  @Override
  public Store writable() {
    return this;
  }

  @Override
  public long bytes() {
    return fileSizes().values().stream().mapToLong(Long::longValue).sum();
  }
}
