package dev.kindred.algebra;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/// Splits edges into the groups that share no variable.
public final class Components {
  private Components() {}

  /// The groups in order of their first edges, each in the given order. The edges that have no
  /// variable make one group.
  public static List<List<Edge>> of(List<Edge> edges) {
    return split(edges, Edge::variables);
  }

  /// The group of one of the edges, if some variables are taken to tie nothing together.
  public static List<Edge> around(Edge member, List<Edge> edges, Set<Variable> ignored) {
    return split(edges, edge -> Variables.difference(edge.variables(), ignored)).stream()
        .filter(group -> group.contains(member))
        .findFirst()
        .orElseThrow();
  }

  private static List<List<Edge>> split(List<Edge> edges, Function<Edge, Set<Variable>> ties) {
    int[] parents = new int[edges.size()];
    Map<Variable, Integer> firstPlaces = new HashMap<>();
    int firstGround = -1;
    for (int place = 0; place < parents.length; place++) {
      Set<Variable> variables = ties.apply(edges.get(place));
      firstGround = firstGround < 0 && variables.isEmpty() ? place : firstGround;
      parents[place] = variables.isEmpty() ? firstGround : place;
      for (Variable variable : variables) {
        Integer earlier = firstPlaces.putIfAbsent(variable, place);
        if (earlier != null) {
          int mine = root(parents, place);
          parents[mine] = root(parents, earlier);
        }
      }
    }
    Map<Integer, List<Edge>> groups = new LinkedHashMap<>();
    for (int place = 0; place < parents.length; place++) {
      groups.computeIfAbsent(root(parents, place), _ -> new ArrayList<>()).add(edges.get(place));
    }
    return List.copyOf(groups.values());
  }

  private static int root(int[] parents, int start) {
    int place = start;
    while (parents[place] != place) {
      parents[place] = parents[parents[place]];
      place = parents[place];
    }
    return place;
  }
}
