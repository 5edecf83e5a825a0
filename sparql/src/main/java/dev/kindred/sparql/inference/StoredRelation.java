package dev.kindred.sparql.inference;

import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.typestats.Counts;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.NeighbourList;

/// The stored edges of a [Role] in some graphs. It reads no list where kinds and ranks tell what is
/// asked.
final class StoredRelation implements Relation {
  private static final int BATCH = 1024;

  /// So few vertices that they are simply read.
  private static final int FEW = 64;

  private final Graph graph;
  private final GraphScope scope;
  private final Space space;
  private final long role;
  private final Adjacency edges;

  /// The members of the kinds that its edges leave.
  private final IdRanges near;

  private interface ListVisitor {
    void visit(long vertex, Neighbours lists, long start, long end);
  }

  StoredRelation(Graph graph, GraphScope scope, long role) {
    this.graph = graph;
    this.scope = scope;
    this.space = scope.merged() ? Space.MERGED : Space.BY_GRAPH;
    this.role = role;
    this.edges = graph.adjacency(Role.property(role), Role.direction(role), scope);
    IdRanges.Builder members = new IdRanges.Builder();
    for (int kind : graph.links(Role.property(role)).sources(Role.direction(role)).kinds()) {
      members.add(graph.kinds().first(kind), graph.kinds().end(kind));
    }
    this.near = members.build();
  }

  long role() {
    return role;
  }

  Adjacency edges() {
    return edges;
  }

  /// Ids among which its sources lie.
  IdRanges near() {
    return near;
  }

  @Override
  public StoredRelation reverse() {
    return new StoredRelation(graph, scope, Role.inverse(role));
  }

  @Override
  public IdRanges image(IdRanges from, Reading reading) {
    IdRanges vertices = space.vertices(from);
    if (vertices.size() == 1) {
      return near.contains(vertices.first()) ? follow(vertices, from, reading) : IdRanges.NONE;
    }
    vertices = vertices.minus(vertices.minus(near));
    // Ranks cost little beside the lists, unless the ranges are short.
    if (space == Space.MERGED && vertices.size() > (long) FEW * vertices.count()) {
      long sources = Counts.sources(edges, vertices);
      if (sources > FEW && 4 * (edges.sourceCount() - sources) < sources) {
        IdRanges others = near.minus(vertices);
        IdRanges doubtful = follow(others, others, reading);
        if (doubtful.size() < sources) {
          return allBut(doubtful, vertices, reading);
        }
      }
    }
    return follow(vertices, from, reading);
  }

  @Override
  public IdRanges imageBeyond(IdRanges from, IdRanges known, Reading reading) {
    if (space == Space.MERGED) {
      StoredRelation back = reverse();
      IdRanges open = back.near.minus(known);
      if (open.size() <= from.size()) {
        return back.leadingInto(open, from, reading);
      }
    }
    return image(from, reading);
  }

  /// The image of nearly all its sources: every target, except for some of those that the other
  /// sources lead to.
  private IdRanges allBut(IdRanges doubtful, IdRanges from, Reading reading) {
    StoredRelation back = reverse();
    return back.sources(doubtful, reading).union(back.leadingInto(doubtful, from, reading));
  }

  /// Those of some vertices that have an edge to one of some others.
  private IdRanges leadingInto(IdRanges vertices, IdRanges targets, Reading reading) {
    IdRanges.Builder found = new IdRanges.Builder();
    read(
        vertices,
        reading,
        (vertex, lists, start, end) -> {
          for (long position = start; position < end; position++) {
            if (targets.contains(lists.neighbour(position))) {
              found.add(vertex, vertex + 1);
              return;
            }
          }
        });
    return found.build();
  }

  private IdRanges follow(IdRanges vertices, IdRanges places, Reading reading) {
    IdCollector found = collector(reading);
    if (space == Space.BY_GRAPH) {
      read(
          vertices,
          reading,
          (vertex, lists, start, end) -> {
            for (long position = start; position < end; position++) {
              if (places.contains(space.place(vertex, lists.graph(position)))) {
                long place = space.place(lists.neighbour(position), lists.graph(position));
                found.add(place, place + 1);
              }
            }
          });
    } else {
      read(
          vertices.size() <= 4 * FEW ? addPatched(vertices, found, reading) : vertices,
          reading,
          (_, lists, start, end) -> addRuns(lists, start, end, found));
    }
    return found.build();
  }

  /// Adds a list by its runs of consecutive ids, whose insides are not read.
  private static void addRuns(Neighbours lists, long start, long end, IdCollector found) {
    for (long position = start, length; position < end; position += length) {
      long first = lists.neighbour(position);
      length = 1;
      for (long step = 1; step > 0; ) {
        long last = length + step - 1;
        if (position + last < end && lists.neighbour(position + last) == first + last) {
          length += step;
          step *= 2;
        } else {
          step /= 2;
        }
      }
      found.add(first, first + length);
    }
  }

  /// Adds the lists that a write has changed from their parts, since merging a class's would read
  /// all of its members. Returns the other vertices.
  private IdRanges addPatched(IdRanges vertices, IdCollector found, Reading reading) {
    IdRanges.Builder rest = new IdRanges.Builder();
    for (long vertex : vertices.toArray()) {
      Adjacency.Patch patch = edges.patch(vertex).orElse(null);
      if (patch == null) {
        rest.add(vertex, vertex + 1);
        continue;
      }
      NeighbourList list = NeighbourList.of(patch.stored(), vertex);
      IdCollector runs = collector(reading);
      addRuns(list.lists(), list.start(), list.end(), runs);
      IdRanges stored = runs.build();
      IdRanges toggled = IdRanges.points(patch.toggled());
      IdRanges now = stored.minus(toggled).union(toggled.minus(stored));
      for (int range = 0; range < now.count(); range++) {
        found.add(now.from(range), now.to(range));
      }
    }
    return rest.build();
  }

  /// In a merge of graphs it gives none that is known.
  @Override
  public IdRanges sources(IdRanges known, Reading reading) {
    if (space == Space.BY_GRAPH) {
      return sourcesAmong(near, reading);
    }
    IdRanges open = near.minus(known);
    if (open.isEmpty()) {
      return open;
    }
    IdRanges.Builder sure = new IdRanges.Builder();
    IdRanges.Builder doubtful = new IdRanges.Builder();
    for (int range = 0; range < open.count(); range++) {
      divide(open.from(range), open.to(range), sure, doubtful);
    }
    return sure.build().union(sourcesAmong(doubtful.build(), reading));
  }

  /// Sorts the ids `[from, to)` into long stretches that all have edges, and the rest.
  private void divide(long from, long to, IdRanges.Builder sure, IdRanges.Builder doubtful) {
    if (edges.leavesAll(from, to)) {
      sure.add(from, to);
      return;
    }
    if (to - from > FEW && !graph.isPartitioned()) {
      long sources = edges.rank(to) - edges.rank(from);
      int first = graph.kinds().indexOf(from);
      int last = graph.kinds().indexOf(to - 1);
      // Where the scope hides edges, no stretch is ever sure.
      if (sources > FEW
          && (first < last || (edges.isExact() && (to - from - sources) * FEW < to - from))) {
        long middle = first == last ? (from + to) / 2 : graph.kinds().end((first + last) / 2);
        divide(from, middle, sure, doubtful);
        divide(middle, to, sure, doubtful);
        return;
      }
    }
    doubtful.add(from, to);
  }

  /// The places of some vertices that edges leave.
  IdRanges sourcesAmong(IdRanges vertices, Reading reading) {
    IdCollector found = collector(reading);
    read(
        vertices,
        reading,
        (vertex, lists, start, end) -> {
          long last = space == Space.MERGED ? start + 1 : end;
          for (long position = start; position < last; position++) {
            long place =
                space == Space.MERGED ? vertex : space.place(vertex, lists.graph(position));
            found.add(place, place + 1);
          }
        });
    return found.build();
  }

  /// Places that edges leave, with at least one in each graph that has an edge.
  IdRanges somePlaces(Reading reading) {
    long[] first = new long[1];
    if (space == Space.MERGED && edges.sources(0, graph.dictionary().size(), first, 1) == 1) {
      IdRanges found = sourcesAmong(IdRanges.of(first[0], first[0] + 1), reading);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return sourcesAmong(near, reading);
  }

  private IdCollector collector(Reading reading) {
    return new IdCollector(space.place(graph.dictionary().size(), 0), reading.limits());
  }

  /// Visits, in order, those lists of some vertices that are not empty.
  private void read(IdRanges vertices, Reading reading, ListVisitor visitor) {
    if (vertices.isEmpty()) {
      return;
    }
    Neighbours lists = edges.neighbours();
    long[] batch = new long[(int) Math.min(BATCH, vertices.size())];
    long[] listed = new long[batch.length];
    long[] starts = new long[batch.length];
    long[] ends = new long[batch.length];
    int range = 0;
    long next = vertices.first();
    while (range < vertices.count()) {
      reading.limits().checkCancelled();
      int size = 0;
      while (size < batch.length && range < vertices.count()) {
        long end = vertices.to(range);
        if (end - next <= FEW) {
          batch[size++] = next++;
        } else {
          int wanted = batch.length - size;
          int count = edges.sources(next, end, listed, wanted);
          System.arraycopy(listed, 0, batch, size, count);
          size += count;
          next = count < wanted ? end : listed[count - 1] + 1;
        }
        if (next == end && ++range < vertices.count()) {
          next = vertices.from(range);
        }
      }
      for (int from = 0, to; from < size; from = to) {
        to = lists.locate(batch, from, size, starts, ends);
        for (int row = from; row < to; row++) {
          if (starts[row] < ends[row]) {
            visitor.visit(batch[row], lists, starts[row], ends[row]);
          }
        }
      }
    }
  }
}
