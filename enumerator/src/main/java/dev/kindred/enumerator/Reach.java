package dev.kindred.enumerator;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Neighbours;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Estimates how many vertices a search from one vertex reaches, by making that search with a
/// bounded sample of each level. Average degrees cannot tell a village from a continent.
final class Reach {
  private static final int SAMPLE = 32;
  private static final int MAX_LEVELS = 12;

  private Reach() {}

  /// The estimate for steps along any of some adjacencies.
  static double from(long origin, List<Adjacency> steps) {
    List<Neighbours> readers = steps.stream().map(Adjacency::neighbours).toList();
    double edges = steps.stream().mapToDouble(Adjacency::edgeCount).sum();
    Set<Long> seen = new HashSet<>(List.of(origin));
    List<Long> level = List.of(origin);
    double size = 1;
    double reached = 0;
    long[] start = new long[1];
    long[] end = new long[1];
    for (int depth = 0; depth < MAX_LEVELS && !level.isEmpty() && reached < edges; depth++) {
      List<Long> next = new ArrayList<>();
      int each = Math.ceilDiv(SAMPLE, level.size());
      double found = 0;
      for (long vertex : level) {
        for (Neighbours reader : readers) {
          reader.locate(new long[] {vertex}, 0, 1, start, end);
          long degree = end[0] - start[0];
          long drawn = Math.min(degree, each);
          for (long index = 0; index < drawn; index++) {
            long neighbour = reader.neighbour(start[0] + degree * index / drawn);
            if (seen.add(neighbour)) {
              next.add(neighbour);
              found += (double) degree / drawn;
            }
          }
        }
      }
      size *= found / level.size();
      reached += size;
      level = next.subList(0, Math.min(next.size(), 2 * SAMPLE));
    }
    return Math.min(reached, edges);
  }
}
