package dev.kindred.store;

import dev.kindred.store.file.Disk;

/// How a store takes changes.
///
/// @param deltaQuads about the most changes that are held in memory. A transaction with more takes
///   the bulk path, and a delta with more is compacted.
/// @param rebuilding how compactions and large transactions build their generations
public record StoreOptions(long deltaQuads, LoadOptions rebuilding, Disk disk) {
  /// Options for a store on this machine's file system.
  public StoreOptions(long deltaQuads, LoadOptions rebuilding) {
    this(deltaQuads, rebuilding, Disk.local());
  }

  /// A delta of at most an eighth of the heap, and rebuilding in another eighth.
  public static StoreOptions defaults() {
    long heap = Runtime.getRuntime().maxMemory();
    return new StoreOptions(
        Math.clamp(heap / 8 / 512, 10_000, 1_000_000),
        LoadOptions.defaults().withMemoryBytes(heap / 8));
  }
}
