package dev.kindred.rpc;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.Optional;

/// One predicate's edges across the cluster. Its lists are fetched by batch from their owners,
/// which is migrating data, and its ranks are estimated from the statistics.
///
/// @param formation the kinds of its sources, which are the only places to look for them
record ClusterAdjacency(
    ClusterGraph graph,
    long predicate,
    Direction direction,
    GraphScope scope,
    KindLinks.Formation formation,
    boolean isExact,
    long edgeCount,
    SourceScan scan)
    implements Adjacency {

  /// So many requests for one list each show a loop, such as a path from each of many starts.
  private static final int LONE_REQUESTS = 16;

  ClusterAdjacency(
      ClusterGraph graph,
      long predicate,
      Direction direction,
      GraphScope scope,
      KindLinks.Formation formation,
      boolean isExact,
      long edgeCount) {
    this(
        graph,
        predicate,
        direction,
        scope,
        formation,
        isExact,
        edgeCount,
        new SourceScan(graph.partitions(), predicate, direction));
  }

  @Override
  public long sourceCount() {
    return Arrays.stream(formation.vertices()).sum();
  }

  @Override
  public long rank(long vertex) {
    Kinds kinds = graph.kinds();
    long rank = 0;
    for (int place = 0;
        place < formation.kinds().length && kinds.first(formation.kinds()[place]) < vertex;
        place++) {
      int kind = formation.kinds()[place];
      rank +=
          Math.ceilDiv(
              formation.vertices()[place] * (Math.min(vertex, kinds.end(kind)) - kinds.first(kind)),
              kinds.size(kind));
    }
    return rank;
  }

  @Override
  public long sourceAt(long rank) {
    long left = rank;
    for (int place = 0; place < formation.kinds().length; left -= formation.vertices()[place++]) {
      if (left < formation.vertices()[place]) {
        int kind = formation.kinds()[place];
        return graph.kinds().first(kind)
            + left * graph.kinds().size(kind) / formation.vertices()[place];
      }
    }
    return graph.dictionary().size();
  }

  @Override
  public int sources(long from, long to, long[] into, int limit) {
    int[] kinds = formation.kinds();
    long first = kinds.length == 0 ? to : Math.max(from, graph.kinds().first(kinds[0]));
    long end = kinds.length == 0 ? to : Math.min(to, graph.kinds().end(kinds[kinds.length - 1]));
    return scan.list(first, end, into, limit);
  }

  @Override
  public Optional<long[]> spreadSources(long[] bounds, long stride, int limit) {
    return Optional.of(scan.spread(bounds, stride, limit));
  }

  @Override
  public Neighbours neighbours() {
    return new ClusterNeighbours(this, LONE_REQUESTS);
  }

  @Override
  public Neighbours neighboursOneByOne() {
    return new ClusterNeighbours(this, 0);
  }
}
