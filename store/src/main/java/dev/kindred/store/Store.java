package dev.kindred.store;

import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.graph.Graph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A folder of quads. Safe for many threads.
///
/// Readers take no lock and never wait. Writers take turns, and one process at a time may write. A
/// store sees another process's writes when it is next opened or starts to write.
public final class Store implements Snapshots {
  private final StoreFolder folder;
  private final StoreOptions options;
  private final AtomicLong versions = new AtomicLong();
  private final Writer writer;
  private final Maintenance maintenance;

  /// What readers see. The store holds one use of its generation.
  private volatile @Nullable State current;

  private Store(StoreFolder folder, StoreOptions options) {
    this.folder = folder;
    this.options = options;
    this.writer = new Writer(this, folder);
    this.maintenance = new Maintenance(this, writer);
    this.current = readState(0);
  }

  /// Opens a store that exists.
  public static Store open(Path directory) {
    StoreFolder folder = new StoreFolder(directory);
    if (!folder.hasManifest()) {
      throw new KindredException(
          Files.exists(directory)
              ? directory + " is not a Kindred store (it has no manifest)"
              : "There is no store at " + directory);
    }
    return new Store(folder, StoreOptions.defaults());
  }

  /// Opens a store, first making an empty one if the folder is absent or empty.
  public static Store openOrCreate(Path directory) {
    return openOrCreate(directory, StoreOptions.defaults());
  }

  public static Store openOrCreate(Path directory, StoreOptions options) {
    StoreFolder folder = new StoreFolder(directory);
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

  /// Begins a transaction once the one before it has ended, or refuses if another process writes.
  public Transaction begin() {
    return begin(() -> {});
  }

  /// As [#begin()], calling `checkCancelled` while it waits.
  public Transaction begin(Runnable checkCancelled) {
    writer.takeTurn(checkCancelled);
    return withTurn(_ -> new Transaction(this, writer));
  }

  /// Begins a load, or refuses if another load or a transaction is under way.
  public BulkLoad beginLoad(LoadOptions loading) {
    if (!writer.tryTurn()) {
      throw WriteLock.refusal(directory(), "this");
    }
    return withTurn(lockedNow -> new BulkLoad(this, writer, lockedNow, loading));
  }

  /// Folds the delta into a new generation, and gives back the space of what was deleted.
  public void compact() {
    maintenance.compact();
  }

  /// Waits for any compaction that a commit has started.
  public void awaitMaintenance() {
    maintenance.await();
  }

  /// Copies the newest state to a new folder, which is then a store. Writers go on meanwhile.
  public void backUp(Path target) {
    try (Pin pin = pin()) {
      pin.state.generation().verifyChecksums();
      new StoreFolder(target).createCopy(pin.state);
    }
  }

  /// The size in bytes of each file of the newest state, by name.
  public Map<String, Long> fileSizes() {
    return folder.fileSizes(newest().generation());
  }

  /// Reads everything on disk afresh, and throws a [KindredException] that names the first damaged
  /// file.
  public void check() {
    Generation generation = readState(0).generation();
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
    writer.takeTurn(() -> {});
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
    } catch (RuntimeException e) {
      writer.endTurn();
      throw e;
    }
  }

  /// Reads the current state from disk, even while a writer elsewhere changes it.
  State readState(long commits) {
    for (int attempt = 1; ; attempt++) {
      GenerationId id = folder.readManifest();
      try {
        return State.replay(Generation.open(folder.path(), id), folder.path(), versions, commits);
      } catch (KindredException e) {
        // The log's header is rewritten in place, so one bad read of it proves nothing.
        if (attempt > 1 && folder.readManifest().equals(id)) {
          throw e;
        }
      }
    }
  }

  /// Shows a state to readers, unless they see a later one. One that was `opened` brings its own
  /// use of a generation.
  synchronized void publish(State state, boolean opened) {
    State before = current;
    if (before != null && (opened || state.commits() > before.commits())) {
      current = state;
    }
    if (opened) {
      (before == null ? state : before).generation().release();
    }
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

  StoreOptions options() {
    return options;
  }

  Maintenance maintenance() {
    return maintenance;
  }

  private Pin pin() {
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
