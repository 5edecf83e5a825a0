package dev.kindred.store.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Which graphs an [Adjacency] shows.
///
/// @param defaultGraph whether the default graph is among them
/// @param named the ids of the named graphs among them, ascending, or null for all
/// @param merged whether an edge that several graphs hold shows once; otherwise it shows once for
///   each, with [Neighbours#graph] telling which
public record GraphScope(boolean defaultGraph, long @Nullable [] named, boolean merged) {
  public static final GraphScope DEFAULT = new GraphScope(true, new long[0], true);
  public static final GraphScope UNION = new GraphScope(true, null, true);
  public static final GraphScope EACH_NAMED = new GraphScope(false, null, false);
  public static final GraphScope EACH = new GraphScope(true, null, false);

  /// One graph, which is the default graph for [Dictionary#NONE].
  public static GraphScope only(long graph) {
    return graph == Dictionary.NONE ? DEFAULT : new GraphScope(false, new long[] {graph}, false);
  }

  /// Whether it shows the same as another scope.
  public boolean showsSameAs(GraphScope other) {
    return defaultGraph == other.defaultGraph
        && merged == other.merged
        && Arrays.equals(named, other.named);
  }

  /// Whether the graph is shown, [Dictionary#NONE] being the default graph.
  public boolean includes(long graph) {
    if (graph == Dictionary.NONE) {
      return defaultGraph;
    }
    return named == null || Arrays.binarySearch(named, graph) >= 0;
  }
}
