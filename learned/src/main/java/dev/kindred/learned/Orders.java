package dev.kindred.learned;

import java.util.ArrayList;
import java.util.List;

/// Finds an order from the network's predictions. Whatever those are, each vertex comes once, and
/// after one of its neighbours unless it is the first of its component.
final class Orders {
  private Orders() {}

  /// Starts from the whole pattern, and takes away the vertex for which the cost of adding it last
  /// and the least cost of the rest have the smallest sum.
  static List<Integer> topDown(Network.Encoding encoding) {
    Features features = encoding.features;
    Integer[] order = new Integer[features.size()];
    long state = features.whole();
    float[] vector = encoding.vector(state);
    while (state != 0) {
      int best = -1;
      double least = 0;
      float[] bestVector = vector;
      for (long rest = state; rest != 0; rest &= rest - 1) {
        int vertex = Long.numberOfTrailingZeros(rest);
        long smaller = state & ~(1L << vertex);
        if (!features.canLeave(vertex, smaller)) {
          continue;
        }
        float[] from = encoding.vector(smaller, vector, vertex);
        double cost =
            Math.exp(encoding.logCost(from, vector)) + Math.exp(encoding.logLeastCost(from));
        if (best < 0 || cost < least) {
          best = vertex;
          least = cost;
          bestVector = from;
        }
      }
      state &= ~(1L << best);
      order[Long.bitCount(state)] = best;
      vector = bestVector;
    }
    return List.of(order);
  }

  /// Takes the cheapest step next, which is all that a network without least costs can do.
  static List<Integer> bottomUp(Network.Encoding encoding) {
    Features features = encoding.features;
    List<Integer> order = new ArrayList<>();
    long joined = 0;
    for (long state = 0; state != features.whole(); state |= 1L << order.getLast()) {
      float[] vector = encoding.vector(state);
      int best = -1;
      float least = 0;
      long options = ((joined & ~state) == 0 ? features.whole() : joined) & ~state;
      for (; options != 0; options &= options - 1) {
        int vertex = Long.numberOfTrailingZeros(options);
        float cost =
            encoding.logCost(vector, encoding.vector(state | 1L << vertex, vector, vertex));
        if (best < 0 || cost < least) {
          best = vertex;
          least = cost;
        }
      }
      order.add(best);
      joined |= features.neighbours[best];
    }
    return order;
  }
}
