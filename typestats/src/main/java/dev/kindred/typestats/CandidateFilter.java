package dev.kindred.typestats;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Neighbours;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Makes a [CandidateSpace]. It starts from the vertex with the fewest ids, takes each further
/// vertex's candidates from the edges that lead to it, and then drops what lacks an edge until
/// nothing changes. Each list of the graph is read once.
final class CandidateFilter {
  private static final int BATCH = 256;

  /// What an edge takes while it is collected, and then in the lists of both directions.
  private static final int EDGE_BYTES = 32;

  private final PatternGraph pattern;
  private final Graph graph;
  private final Runnable checkCancelled;
  private final LongConsumer charge;
  private final long[] @Nullable [] candidates;
  private final boolean[][] dropped;
  private final int[] left;
  private final @Nullable Edges[] edges;
  private long allowance;

  /// An arc's edges, as the places of their ends, in order of one end and then the other.
  private static final class Edges {
    int[] subjects;
    int[] objects;
    int count;

    Edges(int[] subjects, int[] objects, int count) {
      this.subjects = subjects;
      this.objects = objects;
      this.count = count;
    }
  }

  /// Edges as they are read: the place of each one's source, and the id of its target.
  private record Found(int[] sources, long[] targets, int count) {}

  CandidateFilter(
      PatternGraph pattern,
      Graph graph,
      long allowance,
      Runnable checkCancelled,
      LongConsumer charge) {
    this.pattern = pattern;
    this.graph = graph;
    this.allowance = allowance;
    this.checkCancelled = checkCancelled;
    this.charge = charge;
    this.candidates = new long[pattern.size()][];
    this.dropped = new boolean[pattern.size()][];
    this.left = new int[pattern.size()];
    this.edges = new Edges[pattern.arcs().size()];
  }

  Optional<CandidateSpace> run() {
    while (allowance >= 0) {
      int arc = nextArc();
      if (arc >= 0) {
        read(arc);
      } else if (!start()) {
        dropUnsupported();
        return Optional.of(compact());
      }
    }
    return Optional.empty();
  }

  /// An unread arc that closes a cycle, since that only drops candidates, or else the one that
  /// leaves the fewest. It is -1 if no arc leaves a vertex that has candidates.
  private int nextArc() {
    int best = -1;
    long least = Long.MAX_VALUE;
    for (int index = 0; index < edges.length; index++) {
      PatternGraph.Arc arc = pattern.arcs().get(index);
      long fewer = Math.min(remaining(arc.subject()), remaining(arc.object()));
      boolean closes = candidates[arc.subject()] != null && candidates[arc.object()] != null;
      long rank = closes ? fewer - Integer.MAX_VALUE : fewer;
      if (edges[index] == null && rank < least) {
        best = index;
        least = rank;
      }
    }
    return best;
  }

  private long remaining(int vertex) {
    return candidates[vertex] == null ? Long.MAX_VALUE : left[vertex];
  }

  /// Lists the candidates of the unreached vertex that has the fewest, and says whether there was
  /// one.
  private boolean start() {
    int best = -1;
    long fewest = Long.MAX_VALUE;
    NeighbourList listed = null;
    for (int vertex = 0; vertex < candidates.length; vertex++) {
      if (candidates[vertex] == null && pattern.domains().get(vertex).size() < fewest) {
        best = vertex;
        fewest = pattern.domains().get(vertex).size();
      }
    }
    for (PatternGraph.Anchor anchor : pattern.anchors()) {
      NeighbourList list = candidates[anchor.vertex()] == null ? neighbours(anchor) : null;
      if (list != null && list.size() < fewest) {
        best = anchor.vertex();
        fewest = list.size();
        listed = list;
      }
    }
    allowance -= best < 0 ? 0 : fewest;
    if (best >= 0 && allowance >= 0) {
      charge.accept(2 * Long.BYTES * fewest);
      IdRanges domain = pattern.domains().get(best);
      setCandidates(
          best,
          listed == null
              ? domain.toArray()
              : LongStream.range(0, fewest).map(listed::get).filter(domain::contains).toArray());
    }
    return best >= 0;
  }

  private NeighbourList neighbours(PatternGraph.Anchor anchor) {
    return NeighbourList.of(
        graph.adjacency(anchor.predicate(), anchor.direction(), anchor.scope()), anchor.constant());
  }

  private void setCandidates(int vertex, long[] ids) {
    candidates[vertex] = ids;
    dropped[vertex] = new boolean[ids.length];
    left[vertex] = ids.length;
    for (PatternGraph.Anchor anchor : pattern.anchors()) {
      if (anchor.vertex() == vertex) {
        NeighbourList list = neighbours(anchor);
        long position = list.start();
        boolean[] supported = new boolean[ids.length];
        for (int place = 0; place < ids.length && position < list.end(); place++) {
          position = list.lists().gallop(position, list.end(), ids[place]);
          supported[place] =
              position < list.end() && list.lists().neighbour(position) == ids[place];
        }
        long _ = keepOnly(vertex, supported);
      }
    }
  }

  private void read(int index) {
    PatternGraph.Arc arc = pattern.arcs().get(index);
    boolean forward = remaining(arc.subject()) <= remaining(arc.object());
    int source = forward ? arc.subject() : arc.object();
    int target = forward ? arc.object() : arc.subject();
    Adjacency adjacency =
        graph.adjacency(
            arc.predicate(), forward ? Direction.FORWARD : Direction.BACKWARD, arc.scope());
    Found found = follow(adjacency, source, pattern.domains().get(target));
    if (candidates[target] == null) {
      setCandidates(target, IdPlaces.distinct(found.targets(), found.count()));
    }
    IdPlaces ids = new IdPlaces(Objects.requireNonNull(candidates[target]), found.count());
    int[] sources = found.sources();
    int[] targets = new int[found.count()];
    int count = 0;
    for (int edge = 0; edge < found.count(); edge++) {
      int place = ids.placeOf(found.targets()[edge]);
      if (place >= 0 && (source != target || place == sources[edge])) {
        sources[count] = sources[edge];
        targets[count++] = place;
      }
    }
    edges[index] =
        forward ? new Edges(sources, targets, count) : new Edges(targets, sources, count);
    long _ = support(index);
  }

  /// The edges from a vertex's candidates into some ids, as far as the allowance goes.
  private Found follow(Adjacency adjacency, int vertex, IdRanges wanted) {
    long[] ids = Objects.requireNonNull(candidates[vertex]);
    Neighbours lists = adjacency.neighbours();
    long[] batch = new long[BATCH];
    int[] places = new int[BATCH];
    long[] starts = new long[BATCH];
    long[] ends = new long[BATCH];
    int[] sources = {};
    long[] targets = {};
    int count = 0;
    for (int next = 0; next < ids.length && allowance >= 0 && !wanted.isEmpty(); ) {
      checkCancelled.run();
      int size = 0;
      for (; next < ids.length && size < BATCH; next++) {
        batch[size] = ids[next];
        places[size] = next;
        size += dropped[vertex][next] ? 0 : 1;
      }
      for (int row = 0, located = 0; row < size && allowance >= 0; row++) {
        located = row < located ? located : lists.locate(batch, row, size, starts, ends);
        long position = lists.seek(starts[row], ends[row], wanted.first());
        long end = lists.gallop(position, ends[row], wanted.end());
        allowance -= 1 + end - position;
        for (; position < end && allowance >= 0; position++) {
          if (count == sources.length) {
            int longer = Math.max(BATCH, Math.multiplyExact(2, count));
            charge.accept((long) EDGE_BYTES * (longer - count));
            sources = Arrays.copyOf(sources, longer);
            targets = Arrays.copyOf(targets, longer);
          }
          sources[count] = places[row];
          targets[count] = lists.neighbour(position);
          count += wanted.contains(targets[count]) ? 1 : 0;
        }
      }
    }
    return new Found(sources, targets, count);
  }

  private void dropUnsupported() {
    for (long changed = pattern.vertices(); changed != 0; ) {
      checkCancelled.run();
      long before = changed;
      changed = 0;
      for (int index = 0; index < edges.length; index++) {
        PatternGraph.Arc arc = pattern.arcs().get(index);
        if (((before | changed) & (1L << arc.subject() | 1L << arc.object())) != 0) {
          changed |= support(index);
        }
      }
    }
  }

  /// Drops an arc's edges that have lost an end, and the ends that have no edge. Returns the
  /// vertices that have lost candidates.
  private long support(int index) {
    PatternGraph.Arc arc = pattern.arcs().get(index);
    Edges own = Objects.requireNonNull(edges[index]);
    boolean[] goneSubjects = dropped[arc.subject()];
    boolean[] goneObjects = dropped[arc.object()];
    boolean[] subjects = new boolean[goneSubjects.length];
    boolean[] objects = new boolean[goneObjects.length];
    int count = 0;
    for (int edge = 0; edge < own.count; edge++) {
      int subject = own.subjects[edge];
      int object = own.objects[edge];
      if (!goneSubjects[subject] && !goneObjects[object]) {
        subjects[subject] = true;
        objects[object] = true;
        own.subjects[count] = subject;
        own.objects[count++] = object;
      }
    }
    own.count = count;
    return keepOnly(arc.subject(), subjects) | keepOnly(arc.object(), objects);
  }

  /// Returns the vertex's bit if it has lost candidates.
  private long keepOnly(int vertex, boolean[] supported) {
    int before = left[vertex];
    for (int place = 0; place < supported.length; place++) {
      if (!supported[place] && !dropped[vertex][place]) {
        dropped[vertex][place] = true;
        left[vertex]--;
      }
    }
    return left[vertex] < before ? 1L << vertex : 0;
  }

  private CandidateSpace compact() {
    long[][] kept = new long[candidates.length][];
    int[][] places = new int[candidates.length][];
    for (int vertex = 0; vertex < kept.length; vertex++) {
      long[] ids = Objects.requireNonNull(candidates[vertex]);
      kept[vertex] = new long[left[vertex]];
      places[vertex] = new int[ids.length];
      for (int place = 0, next = 0; place < ids.length; place++) {
        if (!dropped[vertex][place]) {
          places[vertex][place] = next;
          kept[vertex][next++] = ids[place];
        }
      }
    }
    List<CandidateSpace.Lists> forward = new ArrayList<>();
    List<CandidateSpace.Lists> backward = new ArrayList<>();
    for (int index = 0; index < edges.length; index++) {
      PatternGraph.Arc arc = pattern.arcs().get(index);
      Edges own = Objects.requireNonNull(edges[index]);
      int count = arc.subject() == arc.object() ? 0 : own.count;
      for (int edge = 0; edge < count; edge++) {
        own.subjects[edge] = places[arc.subject()][own.subjects[edge]];
        own.objects[edge] = places[arc.object()][own.objects[edge]];
      }
      forward.add(lists(own.subjects, own.objects, count, left[arc.subject()]));
      backward.add(lists(own.objects, own.subjects, count, left[arc.object()]));
    }
    return new CandidateSpace(pattern, kept, forward, backward);
  }

  /// Groups edges by source, which keeps each group in order.
  private static CandidateSpace.Lists lists(int[] sources, int[] targets, int count, int size) {
    int[] starts = new int[size + 1];
    for (int edge = 0; edge < count; edge++) {
      starts[sources[edge]]++;
    }
    for (int source = 0; source < size; source++) {
      starts[source + 1] += starts[source];
    }
    int[] places = new int[count];
    for (int edge = count - 1; edge >= 0; edge--) {
      places[--starts[sources[edge]]] = targets[edge];
    }
    return new CandidateSpace.Lists(starts, places);
  }
}
