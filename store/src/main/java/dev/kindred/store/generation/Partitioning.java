package dev.kindred.store.generation;

import dev.kindred.store.file.Bytes;

/// Deals blocks of consecutive ids to partitions in turn. Within a partition they have *local*
/// numbers, which are dense and in the same order.
///
/// @param shift the logarithm of a block's size
/// @param terms the number of ids in all
public record Partitioning(int partitions, int shift, long terms) {
  public static final int MAX_PARTITIONS = 16_384;

  /// The predicate under which a partition keeps the subjects of its named graphs.
  public static final long GRAPH_SUBJECTS = -2;

  private static final int MAX_SHIFT = 8;

  /// Blocks of 256 ids, or smaller ones if that would leave partitions with few.
  public static Partitioning of(int partitions, long terms) {
    return new Partitioning(
        partitions, Math.clamp(Bytes.bitsFor(terms / partitions / 16), 0, MAX_SHIFT), terms);
  }

  /// What a generation's file is stamped with: a partition's, or for -1 its catalog's.
  public static long stamp(long generation, int part) {
    return generation << Short.SIZE | (part + 1);
  }

  public boolean isId(long number) {
    return number >= 0 && number < terms;
  }

  public int partitionOf(long id) {
    return (int) ((id >>> shift) % partitions);
  }

  public long local(long id) {
    return (((id >>> shift) / partitions) << shift) | (id & ((1L << shift) - 1));
  }

  public long id(int partition, long local) {
    return ((local >>> shift) * partitions + partition) << shift | (local & ((1L << shift) - 1));
  }

  /// The first id of the block that holds an id.
  public long blockStart(long id) {
    return id >>> shift << shift;
  }

  /// The end of the block that holds an id.
  public long blockEnd(long id) {
    return Math.min(terms, ((id >>> shift) + 1) << shift);
  }

  /// The number of ids in a partition.
  public long size(int partition) {
    return countBelow(partition, terms);
  }

  /// How many of a partition's ids lie below a number, which is the local number of the next.
  public long countBelow(int partition, long number) {
    long end = Math.min(number, terms);
    long whole = Math.ceilDiv(Math.max(0, (end >>> shift) - partition), partitions) << shift;
    return whole + (partitionOf(end) == partition ? end & ((1L << shift) - 1) : 0);
  }
}
