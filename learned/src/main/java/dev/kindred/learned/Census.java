package dev.kindred.learned;

import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import java.util.Arrays;

/// What a graph looks like: its edges by predicate and its terms by kind, each hashed by label into
/// a fixed number of counts.
public record Census(long quads, long[] edges, long[] terms) {
  private static final int COUNTS = 256;

  public static Census of(Graph graph) {
    Labels labels = new Labels(graph);
    long[] edges = new long[COUNTS];
    for (long predicate : graph.predicates()) {
      edges[Math.floorMod(labels.ofTerm(predicate), COUNTS)] +=
          graph.adjacency(predicate, Direction.FORWARD, GraphScope.EACH).edgeCount();
    }
    long[] terms = new long[COUNTS];
    for (Kind kind : graph.kinds().list()) {
      terms[Math.floorMod(labels.ofKind(kind), COUNTS)] += kind.size();
    }
    return new Census(graph.quadCount(), edges, terms);
  }

  /// How much a later census differs, as a share of this one.
  public double changeTo(Census later) {
    return Math.max(
        change(new long[] {quads}, new long[] {later.quads}),
        Math.max(change(edges, later.edges), change(terms, later.terms)));
  }

  private static double change(long[] before, long[] after) {
    double moved = 0;
    for (int place = 0; place < before.length; place++) {
      moved += (double) Math.abs(after[place] - before[place]);
    }
    return moved / (double) Math.max(1, Arrays.stream(before).sum());
  }
}
