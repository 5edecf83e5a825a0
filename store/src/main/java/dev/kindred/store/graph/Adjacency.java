package dev.kindred.store.graph;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;

/// One predicate's edges in one direction and one [GraphScope]. A *source* is a vertex that edges
/// leave. Safe for many threads.
public interface Adjacency {
  /// Whether [#edgeCount] is exact. Otherwise the scope or a deletion hides some stored edges. A
  /// source whose edges are all hidden is still listed and counted.
  boolean isExact();

  long edgeCount();

  long sourceCount();

  /// Lists the first sources among the ids `[from, to)`, ascending and at most `limit`, and returns
  /// how many.
  int sources(long from, long to, long[] into, int limit);

  /// The number of sources below `vertex`. For estimates and for splitting work.
  long rank(long vertex);

  /// The source of a rank below [#sourceCount]. For sampling and for splitting work.
  long sourceAt(long rank);

  /// The last of the ids `[first, last]` whose rank is at most `rank`, which is the [#sourceAt] of
  /// an adjacency that can only work out ranks.
  static long searchRank(long rank, long first, long last, LongUnaryOperator ranks) {
    long low = first;
    long high = last;
    while (low < high) {
      long middle = (low + high + 1) >>> 1;
      if (ranks.applyAsLong(middle) <= rank) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /// About every `stride`-th source in some ranges of ids, ascending, where ranks are estimates and
  /// so [#sourceAt] cannot give a sample. Each partition gives at most `limit`.
  ///
  /// @param bounds the first id and the end of each range
  default Optional<long[]> spreadSources(long[] bounds, long stride, int limit) {
    return Optional.empty();
  }

  /// About how many entries a reader goes through to build a vertex's list: none, where that lies
  /// ready.
  default long buildingWork(long vertex) {
    return 0;
  }

  /// The exact number of a vertex's neighbours among the ids `[from, to)`, if its list would have
  /// to be built and they can be counted without that. The range has no bearing on whether they
  /// can.
  default OptionalLong countUnbuilt(long vertex, long from, long to) {
    return OptionalLong.empty();
  }

  /// A list as its vertex has it in `stored`, with each of some ascending neighbours left out if it
  /// is there, and put in if it is not.
  record Patch(Adjacency stored, long[] toggled) {}

  /// The two parts of a vertex's list, if it would have to be built from no more than those.
  default Optional<Patch> patch(long vertex) {
    return Optional.empty();
  }

  /// Whether each of the ids `[from, to)` is sure to have an edge that shows. Proofs rest on this,
  /// so it is false wherever finding out would take more than a few reads.
  default boolean leavesAll(long from, long to) {
    return false;
  }

  /// The exact number of edges that leave the ids `[from, to)`, if their lists need not be read.
  default OptionalLong countLeaving(long from, long to) {
    return OptionalLong.empty();
  }

  /// A reader for one thread. It is cheap to make.
  Neighbours neighbours();

  /// A reader for a caller that asks for one list at a time, and may go on to ask for many. Where
  /// lists are far away, it reads ahead.
  default Neighbours neighboursOneByOne() {
    return neighbours();
  }
}
