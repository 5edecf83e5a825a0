package dev.kindred.typestats;

import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/// The neighbours along one link of each row in a sample, all readable at once.
final class SampledLists {
  private final Neighbours[] readers;
  private final long[] starts;
  private final long[] ends;
  private boolean whole = true;

  SampledLists(Graph graph, Sample sample, Link link, Direction direction, Traffic traffic) {
    int rows = sample.size();
    readers = new Neighbours[rows];
    starts = new long[rows];
    ends = new long[rows];
    long[] sources = sample.values(link.source(direction));
    long[] predicates = sample.values(link.predicate());
    for (int row = 0; row < rows && whole; ) {
      int runEnd = row + 1;
      while (runEnd < rows && predicates[runEnd] == predicates[row]) {
        runEnd++;
      }
      Neighbours reader = graph.adjacency(predicates[row], direction, link.scope()).neighbours();
      int located = reader.locate(sources, row, runEnd, starts, ends);
      // A reader stops at a hub that it had to copy. Later rows of that hub share the copy.
      for (; located < runEnd && sources[located] == sources[located - 1]; located++) {
        starts[located] = starts[located - 1];
        ends[located] = ends[located - 1];
      }
      Arrays.fill(readers, row, located, reader);
      if (graph.isPartitioned()) {
        Set<Long> fetched = new HashSet<>();
        traffic.noteRound(
            IntStream.range(row, located)
                .filter(each -> fetched.add(sources[each]))
                .mapToLong(this::size)
                .sum());
        whole = located == rows;
      }
      row = located;
    }
  }

  /// Whether every row has its list. In a cluster, those that one round does not bring are left
  /// out.
  boolean isWhole() {
    return whole;
  }

  /// Keeps only the neighbours among the ids `[from, to)`, and returns how many others there were.
  long narrow(long from, long to) {
    long cut = 0;
    for (int row = 0; row < readers.length; row++) {
      cut += size(row);
      if (starts[row] < ends[row] && readers[row].neighbour(starts[row]) < from) {
        starts[row] = readers[row].seek(starts[row], ends[row], from);
      }
      if (starts[row] < ends[row] && readers[row].neighbour(ends[row] - 1) >= to) {
        ends[row] = readers[row].seek(starts[row], ends[row], to);
      }
      cut -= size(row);
    }
    return cut;
  }

  long size(int row) {
    return ends[row] - starts[row];
  }

  long get(int row, long index) {
    return readers[row].neighbour(starts[row] + index);
  }

  /// The index of the first neighbour that is at least `id`, or the list's size.
  long seek(int row, long id) {
    return readers[row].seek(starts[row], ends[row], id) - starts[row];
  }

  boolean contains(int row, long id) {
    long index = seek(row, id);
    return index < size(row) && get(row, index) == id;
  }
}
