package dev.kindred.store;

import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.load.GenerationBuilder;
import java.time.Duration;

/// Adds quads to a store, all at once or not at all. It holds the store's write lock until it is
/// committed or closed; closing it first discards the quads.
public final class BulkLoad implements AutoCloseable {
  private final Store store;
  private final StoreFolder folder;
  private final WriteLock lock;
  private final Generation base;
  private final LoadOptions options;
  private final GenerationBuilder builder;
  private boolean ended;

  BulkLoad(Store store, StoreFolder folder, WriteLock lock, Generation base, LoadOptions options) {
    this.store = store;
    this.folder = folder;
    this.lock = lock;
    this.base = base;
    this.options = options;
    builder = new GenerationBuilder(folder.path(), options);
  }

  /// A sink for one thread. Sinks are light, and need no closing.
  public QuadSink newSink() {
    return builder.newSink();
  }

  /// Makes the quads part of the store. Every call of a sink must have returned.
  public synchronized LoadReport commit() {
    if (ended) {
      throw new IllegalStateException("The load has ended");
    }
    try {
      if (base.graph().quadCount() > 0) {
        options.phases().accept("reading the store");
        // Damage must not pass into the next generation under a fresh checksum.
        base.verifyChecksums();
        builder.addAll(base.graph());
      }
      GenerationId id = base.id().next();
      Duration statisticsTime = builder.build(id);
      Generation next = Generation.open(folder.path(), id);
      Graph graph = next.graph();
      store.commit(next, options.sync());
      return new LoadReport(
          builder.quadsRead(),
          graph.quadCount() - base.graph().quadCount(),
          graph.quadCount(),
          graph.dictionary().size(),
          folder.fileSizes(next).values().stream().mapToLong(Long::longValue).sum(),
          statisticsTime);
    } finally {
      close();
    }
  }

  @Override
  public synchronized void close() {
    if (ended) {
      return;
    }
    ended = true;
    try (lock) {
      base.release();
      builder.close();
      folder.removeLeftovers();
    }
  }
}
