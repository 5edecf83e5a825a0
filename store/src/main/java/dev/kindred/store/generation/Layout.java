package dev.kindred.store.generation;

import dev.kindred.store.file.Bytes;

/// The constants on which a generation's writers and readers agree.
public final class Layout {
  /// Terms in a front-coded block.
  public static final int BLOCK_TERMS = 16;

  /// The sources are all the ids of a range.
  public static final int RANGE_ROWS = 0;

  /// The sources are the bits of a bitmap, whose words each hold 32 bits and their first's rank.
  public static final int BITMAP_ROWS = 1;

  /// The sources are listed in a column.
  public static final int LISTED_ROWS = 2;

  /// A predicate's flag: some edge is in a named graph, so its lists have a graph column.
  public static final int IN_NAMED_GRAPH = 1;

  /// A predicate's flag: some edge is in the default graph.
  public static final int IN_DEFAULT_GRAPH = 2;

  /// For so many reads with checks, one more block of a column is verified, so that the checks end
  /// once they have cost about as much as verifying everything.
  static final int READS_PER_BLOCK = 256;

  private Layout() {}

  /// The slot of the dictionary's index at which the search for a hash starts.
  public static long homeSlot(long hash, long slots) {
    return Math.unsignedMultiplyHigh(hash, slots);
  }

  /// The bits of a slot that hold an id plus one. The others, a fingerprint, are the hash's.
  public static long idMask(long terms) {
    return (1L << Bytes.bitsFor(terms)) - 1;
  }
}
