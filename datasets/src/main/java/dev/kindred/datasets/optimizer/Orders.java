package dev.kindred.datasets.optimizer;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/// The orders in which a pattern's edges can be written, each sharing a variable with one before
/// it.
final class Orders {
  private Orders() {}

  /// All connected orders, or a seeded sample of `limit` if there are more.
  static List<List<Edge>> of(List<Edge> edges, int limit) {
    List<List<Edge>> all = new ArrayList<>();
    if (extend(new ArrayList<>(), edges, limit, all)) {
      return all;
    }
    Random random = new Random(1);
    Set<List<Edge>> sample = new LinkedHashSet<>();
    for (int draw = 0; draw < 4 * limit && sample.size() < limit; draw++) {
      List<Edge> order = new ArrayList<>();
      for (List<Edge> next = next(order, edges); !next.isEmpty(); next = next(order, edges)) {
        order.add(next.get(random.nextInt(next.size())));
      }
      sample.add(order);
    }
    return List.copyOf(sample);
  }

  /// Adds the orders that begin with `order`, and says whether they were within the limit.
  private static boolean extend(
      List<Edge> order, List<Edge> edges, int limit, List<List<Edge>> all) {
    List<Edge> choices = next(order, edges);
    if (choices.isEmpty()) {
      all.add(List.copyOf(order));
    }
    for (int index = 0; index < choices.size() && all.size() <= limit; index++) {
      order.add(choices.get(index));
      extend(order, edges, limit, all);
      order.removeLast();
    }
    return all.size() <= limit;
  }

  private static List<Edge> next(List<Edge> order, List<Edge> edges) {
    Set<Variable> bound = Variables.of(order);
    List<Edge> left = edges.stream().distinct().filter(edge -> !order.contains(edge)).toList();
    List<Edge> connected =
        left.stream().filter(edge -> !Collections.disjoint(edge.variables(), bound)).toList();
    return connected.isEmpty() ? left : connected;
  }
}
