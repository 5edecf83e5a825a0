package dev.kindred.store;

import dev.kindred.store.file.StoreFile;
import java.util.function.Consumer;

/// How a [BulkLoad] runs.
///
/// @param memoryBytes about how much heap it may use. It takes up to half as much again outside the
///   heap, and keeps the rest in temporary files in the store's folder.
/// @param threads how many threads sort and write
/// @param maxKinds the most kinds of resource, the generic kind included
/// @param phases is told of each phase of the commit as it begins
/// @param sync whether the commit waits for the disk, which only a temporary store can do without
/// @param blockShift each checksum in the files covers two to this power bytes
public record LoadOptions(
    long memoryBytes,
    int threads,
    int maxKinds,
    Consumer<String> phases,
    boolean sync,
    int blockShift) {
  public LoadOptions {
    if (memoryBytes < 0 || threads < 1 || maxKinds < 1) {
      throw new IllegalArgumentException(
          "A load needs a thread and a kind, and its memory cannot be negative");
    }
  }

  /// Half the heap, every core, and a thousand kinds.
  public static LoadOptions defaults() {
    Runtime runtime = Runtime.getRuntime();
    return new LoadOptions(
        runtime.maxMemory() / 2,
        runtime.availableProcessors(),
        1000,
        _ -> {},
        true,
        StoreFile.BLOCK_SHIFT);
  }

  public LoadOptions withMemoryBytes(long memoryBytes) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync, blockShift);
  }

  public LoadOptions withThreads(int threads) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync, blockShift);
  }

  public LoadOptions withMaxKinds(int maxKinds) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync, blockShift);
  }

  public LoadOptions withPhases(Consumer<String> phases) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync, blockShift);
  }

  public LoadOptions withSync(boolean sync) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync, blockShift);
  }

  public LoadOptions withBlockShift(int blockShift) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync, blockShift);
  }
}
