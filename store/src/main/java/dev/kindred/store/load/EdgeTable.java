package dev.kindred.store.load;

import java.util.Arrays;
import java.util.BitSet;

/// All the edges, grouped by predicate with a counting sort. A *group* is one predicate's edges.
final class EdgeTable {
  /// By provisional number, one more than a predicate's group, or zero for other terms.
  private final Ints groups;

  private final BitSet inNamedGraph = new BitSet();
  private final Edges edges;
  private int[] predicates = new int[16];
  private long[] ends = new long[16];
  private int groupCount;
  private long namedCount;

  EdgeTable(QuadSpool spool, int termCount, Scratch scratch) {
    groups = Ints.allocate(scratch, termCount);
    spool.forEach((_, predicate, _, graph) -> count(predicate, graph));
    long total = 0;
    for (int group = 0; group < groupCount; group++) {
      long size = ends[group];
      ends[group] = total;
      total += size;
    }
    Longs pairs = Longs.allocate(scratch, total);
    Ints graphs = namedCount == 0 ? null : Ints.allocate(scratch, total);
    spool.forEach(
        (subject, predicate, object, graph) -> {
          long index = ends[groups.get(predicate) - 1]++;
          pairs.set(index, Edges.pair(subject, object));
          if (graphs != null) {
            graphs.set(index, graph);
          }
        });
    edges = new Edges(pairs, graphs);
  }

  private void count(int predicate, int graph) {
    int group = groups.get(predicate) - 1;
    if (group < 0) {
      group = groupCount++;
      if (group == ends.length) {
        ends = Arrays.copyOf(ends, 2 * group);
        predicates = Arrays.copyOf(predicates, 2 * group);
      }
      predicates[group] = predicate;
      groups.set(predicate, group + 1);
    }
    ends[group]++;
    if (graph != QuadSpool.DEFAULT_GRAPH) {
      inNamedGraph.set(group);
      namedCount++;
    }
  }

  int groupCount() {
    return groupCount;
  }

  /// The number of edges in named graphs, repeats included.
  long namedCount() {
    return namedCount;
  }

  /// The provisional number of a group's predicate.
  int predicate(int group) {
    return predicates[group];
  }

  long size(int group) {
    return ends[group] - (group == 0 ? 0 : ends[group - 1]);
  }

  Edges edges(int group) {
    Edges slice = edges.slice(ends[group] - size(group), ends[group]);
    return inNamedGraph.get(group) ? slice : new Edges(slice.pairs(), null);
  }
}
