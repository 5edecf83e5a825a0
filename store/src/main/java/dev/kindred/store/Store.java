package dev.kindred.store;

import dev.kindred.store.generation.Generation;
import dev.kindred.store.graph.Graph;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/// A folder of quads. Safe for many threads. Readers take no lock and never wait; one load at a
/// time may write, from any process. A store sees another process's load when it is next opened or
/// loaded into.
public final class Store implements AutoCloseable {
  private final StoreFolder folder;
  private volatile @Nullable Generation current;

  private Store(StoreFolder folder) {
    this.folder = folder;
    current = folder.openCurrent();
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
    return new Store(folder);
  }

  /// Opens a store, first making an empty one if the folder is absent or empty.
  public static Store openOrCreate(Path directory) {
    StoreFolder folder = new StoreFolder(directory);
    if (!folder.hasManifest()) {
      folder.create();
    }
    return new Store(folder);
  }

  public Path directory() {
    return folder.path();
  }

  /// The newest state, which the caller must close.
  public Snapshot snapshot() {
    return new Pin(retain());
  }

  /// The [Graph#version] of the newest state.
  public long version() {
    return newest().id().number();
  }

  /// Begins a load, or refuses if another is under way.
  public BulkLoad beginLoad(LoadOptions options) {
    WriteLock lock = WriteLock.acquire(folder.path());
    try {
      if (!folder.readManifest().equals(newest().id())) {
        install(folder.openCurrent());
      }
      folder.removeLeftovers();
      return new BulkLoad(this, folder, lock, retain(), options);
    } catch (RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /// The size in bytes of each file of the newest state, by name.
  public Map<String, Long> fileSizes() {
    return folder.fileSizes(newest());
  }

  /// Reads everything, and throws a [KindredException] that names the first damaged file.
  public void check() {
    folder.readManifest();
    try (Pin pin = new Pin(retain())) {
      pin.generation.check();
    }
  }

  /// Closes the store. Open snapshots stay readable.
  @Override
  public synchronized void close() {
    Generation last = current;
    current = null;
    if (last != null) {
      last.release();
    }
  }

  /// Makes a new generation the current one, on disk and then here. Takes over its one use.
  synchronized void commit(Generation next, boolean sync) {
    try {
      newest();
      folder.writeManifest(next.id(), sync);
    } catch (RuntimeException e) {
      next.release();
      throw e;
    }
    install(next);
  }

  private synchronized void install(Generation next) {
    Generation previous = current;
    if (previous == null) {
      next.release();
    } else {
      current = next;
      previous.release();
    }
  }

  private Generation newest() {
    Generation generation = current;
    if (generation == null) {
      throw new IllegalStateException("The store " + folder.path() + " is closed");
    }
    return generation;
  }

  private Generation retain() {
    Generation generation = newest();
    while (!generation.retain()) {
      generation = newest();
    }
    return generation;
  }

  private static final class Pin implements Snapshot {
    private final Generation generation;
    private final AtomicBoolean closed = new AtomicBoolean();

    Pin(Generation generation) {
      this.generation = generation;
    }

    @Override
    public Graph graph() {
      return generation.graph();
    }

    @Override
    public void close() {
      if (!closed.getAndSet(true)) {
        generation.release();
      }
    }
  }
}
