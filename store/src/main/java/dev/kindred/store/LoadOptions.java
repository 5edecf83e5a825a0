package dev.kindred.store;

import java.util.function.Consumer;

/// How a [BulkLoad] runs.
///
/// @param memoryBytes about how much heap it may use. It takes up to a quarter as much again
///   outside the heap, and keeps the rest in temporary files in the store's folder.
/// @param threads how many threads sort and write
/// @param maxKinds the most kinds of resource, the generic kind included
/// @param phases is told of each phase of the commit as it begins
/// @param sync whether the commit waits for the disk, which only a temporary store can do without
public record LoadOptions(
    long memoryBytes, int threads, int maxKinds, Consumer<String> phases, boolean sync) {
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
        runtime.maxMemory() / 2, runtime.availableProcessors(), 1000, _ -> {}, true);
  }

  public LoadOptions withMemoryBytes(long memoryBytes) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync);
  }

  public LoadOptions withThreads(int threads) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync);
  }

  public LoadOptions withMaxKinds(int maxKinds) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync);
  }

  public LoadOptions withPhases(Consumer<String> phases) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync);
  }

  public LoadOptions withSync(boolean sync) {
    return new LoadOptions(memoryBytes, threads, maxKinds, phases, sync);
  }
}
