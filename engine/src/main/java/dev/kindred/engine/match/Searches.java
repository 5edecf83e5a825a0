package dev.kindred.engine.match;

import dev.kindred.store.graph.Neighbours;

/// A group of binary searches that take their steps in turn. One search must wait for each read
/// before it can make the next, while the processor overlaps the reads of different ones.
final class Searches {
  static final int GROUP = 32;

  private final long[] positions = new long[GROUP];
  private final long[] lengths = new long[GROUP];
  private final long[] targets = new long[GROUP];
  private final int[] tags = new int[GROUP];
  private int count;

  /// Adds a search in a part of a list that is not empty. The tag is for the caller.
  void add(int tag, long start, long end, long target) {
    tags[count] = tag;
    positions[count] = start;
    lengths[count] = end - start;
    targets[count++] = target;
  }

  boolean isFull() {
    return count == GROUP;
  }

  /// Runs the searches added since the last run, and returns how many they are.
  int run(Neighbours reader) {
    int searches = count;
    count = 0;
    long longest = 0;
    for (int search = 0; search < searches; search++) {
      longest = Math.max(longest, lengths[search]);
    }
    for (; longest > 1; longest -= longest >>> 1) {
      step(reader, searches);
    }
    for (int search = 0; search < searches; search++) {
      positions[search] += (reader.neighbour(positions[search]) - targets[search]) >>> 63;
    }
    return searches;
  }

  private void step(Neighbours reader, int searches) {
    for (int search = 0; search < searches; search++) {
      long half = lengths[search] >>> 1;
      long middle = reader.neighbour(positions[search] + half);
      positions[search] += half & ((middle - targets[search]) >> 63);
      lengths[search] -= half;
    }
  }

  int tag(int search) {
    return tags[search];
  }

  /// What [Neighbours#seek] would have given for a search of the last run.
  long position(int search) {
    return positions[search];
  }
}
