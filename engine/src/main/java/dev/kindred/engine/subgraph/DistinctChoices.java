package dev.kindred.engine.subgraph;

import java.util.Arrays;

/// Counts the ways to give some vertices all different ids from their domains, without listing
/// them.
///
/// By inclusion and exclusion, that is a sum over the partitions of the vertices into blocks that
/// share an id. A block of `n` weighs `(-1)^(n-1) (n-1)!` for each id that all of its domains have.
final class DistinctChoices {
  /// The work grows as three to the power of the vertices.
  static final int MOST_VERTICES = 12;

  private final Domains domains;
  private final int[] vertices = new int[MOST_VERTICES];
  private final int[] cursors = new int[MOST_VERTICES];
  private long[] shared = {};
  private long[] ways = {};

  DistinctChoices(Domains domains) {
    this.domains = domains;
  }

  /// The count for some settled vertices, or -1 if it might not fit a `long`.
  long count(long set) {
    int count = 0;
    long most = 1;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      vertices[count] = Long.numberOfTrailingZeros(rest);
      most = Tally.multiply(most, domains.sizes[vertices[count++]]);
    }
    if (most == Tally.TOO_MANY) {
      return -1;
    }
    int subsets = 1 << count;
    if (shared.length < subsets) {
      shared = new long[subsets];
      ways = new long[subsets];
    }
    countShared(count);
    // Terms may overflow, but they are exact modulo 2^64, and so is their sum, which fits.
    ways[0] = 1;
    for (int subset = 2; subset < subsets - 1; subset += 2) {
      ways[subset] = sumOverFirstBlocks(subset);
    }
    return sumOverFirstBlocks(subsets - 1);
  }

  /// Sums over the blocks that hold a subset's lowest vertex. What is left never has the lowest of
  /// all.
  private long sumOverFirstBlocks(int subset) {
    int lowest = subset & -subset;
    int others = subset ^ lowest;
    long sum = 0;
    for (int with = others; ; with = (with - 1) & others) {
      sum += shared[with | lowest] * ways[others ^ with];
      if (with == 0) {
        return sum;
      }
    }
  }

  /// Gives each block its weight.
  private void countShared(int count) {
    int subsets = 1 << count;
    Arrays.fill(shared, 0, subsets, 0);
    Arrays.fill(cursors, 0);
    for (int holders = nextHolders(count); holders != 0; holders = nextHolders(count)) {
      shared[holders]++;
    }
    for (int bit = 1; bit < subsets; bit <<= 1) {
      for (int subset = bit; subset < subsets; subset = (subset + 1) | bit) {
        shared[subset ^ bit] += shared[subset];
      }
    }
    for (int subset = 1; subset < subsets; subset++) {
      for (int size = Integer.bitCount(subset) - 1; size > 0 && shared[subset] != 0; size--) {
        shared[subset] *= -size;
      }
    }
  }

  /// Passes the least id that is left in any domain, and returns those that have it.
  private int nextHolders(int count) {
    long least = Long.MAX_VALUE;
    int holders = 0;
    for (int index = 0; index < count; index++) {
      if (cursors[index] < domains.sizes[vertices[index]]) {
        long id = domains.id(vertices[index], cursors[index]);
        holders = id < least ? 1 << index : id == least ? holders | 1 << index : holders;
        least = Math.min(least, id);
      }
    }
    for (int rest = holders; rest != 0; rest &= rest - 1) {
      cursors[Integer.numberOfTrailingZeros(rest)]++;
    }
    return holders;
  }
}
