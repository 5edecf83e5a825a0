package dev.kindred.algebra;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/// Splits edges into the groups that share no variable.
public final class Components {
  private Components() {}

  /// The groups in order of their first edges, each in the given order.
  public static List<List<Edge>> of(List<Edge> edges) {
    List<List<Edge>> components = new ArrayList<>();
    List<Edge> remaining = new ArrayList<>(edges);
    while (!remaining.isEmpty()) {
      Edge first = remaining.getFirst();
      Set<Variable> reached = first.variables();
      Predicate<Edge> touches =
          edge -> edge.equals(first) || !Collections.disjoint(edge.variables(), reached);
      for (int size = -1; size != reached.size(); ) {
        size = reached.size();
        remaining.stream().filter(touches).forEach(edge -> reached.addAll(edge.variables()));
      }
      components.add(remaining.stream().filter(touches).toList());
      remaining.removeIf(touches);
    }
    return components;
  }
}
