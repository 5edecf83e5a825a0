package dev.kindred.algebra;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Splits edges into the groups that share no variable.
public final class Components {
  private Components() {}

  /// The groups in order of their first edges, each in the given order. The edges that have no
  /// variable make one group.
  public static List<List<Edge>> of(List<Edge> edges) {
    int[] parents = new int[edges.size()];
    Map<Variable, Integer> firstPlaces = new HashMap<>();
    int firstGround = -1;
    for (int place = 0; place < parents.length; place++) {
      Set<Variable> variables = edges.get(place).variables();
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
