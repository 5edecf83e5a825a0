package dev.kindred.store.view;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import java.util.List;
import java.util.Optional;

/// Both directions of some predicates, read as one. It has lists and statistics of its own, so that
/// an undirected edge can be intersected, counted and estimated like any other.
public record UndirectedPredicate(Adjacency edges, KindLinks links) {
  private static final int MAX_PAIRS = 1024;

  /// About the heap that merging some ways takes.
  public static long bytes(Graph graph, List<Way> ways) {
    long[] span = span(graph, ways);
    return Long.BYTES
        * (2 * (span[1] - span[0])
            + ways.stream().mapToLong(way -> way.edges(graph).edgeCount()).sum());
  }

  /// The merge of some ways, among which is the reverse of each, or nothing if two of their edges
  /// join the same two vertices.
  public static Optional<UndirectedPredicate> of(
      Graph graph, List<Way> ways, Runnable checkCancelled) {
    long[] span = span(graph, ways);
    MergedAdjacency edges = new MergedAdjacency(graph, ways, span[0], span[1], checkCancelled);
    if (edges.hasRepeats()) {
      return Optional.empty();
    }
    KindLinks.Formation ends = edges.formation(graph.kinds());
    return Optional.of(
        new UndirectedPredicate(
            edges, new KindLinks(ends, ends, edges.pairs(graph.kinds(), MAX_PAIRS))));
  }

  /// Whether an edge leads from a vertex to itself. Its list has such an edge only once.
  public boolean hasLoops() {
    return edges instanceof MergedAdjacency merged && merged.hasLoops();
  }

  /// The first source of any of the ways, and one past the last.
  private static long[] span(Graph graph, List<Way> ways) {
    long first = graph.dictionary().size();
    long end = 0;
    for (Way way : ways) {
      Adjacency edges = way.edges(graph);
      if (edges.sourceCount() > 0) {
        first = Math.min(first, edges.sourceAt(0));
        end = Math.max(end, edges.sourceAt(edges.sourceCount() - 1) + 1);
      }
    }
    return new long[] {Math.min(first, end), end};
  }
}
