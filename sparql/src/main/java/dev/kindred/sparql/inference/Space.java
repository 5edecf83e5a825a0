package dev.kindred.sparql.inference;

import dev.kindred.typestats.IdRanges;
import java.util.Arrays;

/// Numbers the *places* at which rules are applied. In a merge of graphs a place is a vertex. Where
/// each graph is matched by itself it is a vertex in one graph, with the graph in the low half. No
/// edge leads from one graph's places to another's, so all graphs are reasoned about at once.
enum Space {
  MERGED(0),
  BY_GRAPH(Integer.SIZE);

  private final int shift;

  Space(int shift) {
    this.shift = shift;
  }

  long place(long vertex, long graph) {
    return this == MERGED ? vertex : (vertex << shift) + graph + 1;
  }

  long vertex(long place) {
    return place >> shift;
  }

  /// The graph of a place, which is [Dictionary#NONE] in a merge.
  long graph(long place) {
    return place - (vertex(place) << shift) - 1;
  }

  /// All the places of a vertex.
  IdRanges of(long vertex) {
    return IdRanges.of(vertex << shift, (vertex + 1) << shift);
  }

  /// All the places of some vertices.
  IdRanges of(IdRanges vertices) {
    if (this == MERGED) {
      return vertices;
    }
    IdRanges.Builder places = new IdRanges.Builder();
    for (int range = 0; range < vertices.count(); range++) {
      places.add(vertices.from(range) << shift, vertices.to(range) << shift);
    }
    return places.build();
  }

  IdRanges vertices(IdRanges places) {
    if (this == MERGED) {
      return places;
    }
    IdRanges.Builder vertices = new IdRanges.Builder();
    for (int range = 0; range < places.count(); range++) {
      vertices.add(vertex(places.from(range)), vertex(places.to(range) - 1) + 1);
    }
    return vertices.build();
  }

  /// Those of some places that are a vertex's.
  IdRanges at(IdRanges places, long vertex) {
    return places.within(vertex << shift, (vertex + 1) << shift);
  }

  /// The places of a vertex in the graphs of some others.
  IdRanges moveTo(IdRanges places, long vertex) {
    if (this == MERGED || places.isEmpty()) {
      return places.isEmpty() ? places : of(vertex);
    }
    long[] moved = places.toArray();
    Arrays.setAll(moved, index -> place(vertex, graph(moved[index])));
    Arrays.sort(moved);
    return IdRanges.points(moved);
  }

  /// Those of some places that lie in the graphs of `others`, which are some places of one vertex.
  IdRanges alongside(IdRanges places, IdRanges others) {
    if (others.size() == 1L << shift) {
      return places;
    }
    long vertex = vertex(others.first());
    return IdRanges.points(
        Arrays.stream(places.toArray())
            .filter(place -> others.contains(place(vertex, graph(place))))
            .toArray());
  }
}
