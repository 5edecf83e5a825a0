package dev.kindred.learned;

import dev.kindred.enumerator.search.VertexOrders;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import java.util.ArrayList;
import java.util.List;

/// What the network reads of a pattern: labels, and numbers scaled to about one. Loops are left
/// out, since the candidates already satisfy them. Callers must not change its arrays.
public final class Features {
  public static final int OF_VERTEX = 10;
  public static final int OF_ARC = 4;
  public static final int OF_STATE = 12;

  /// The unit of the logarithms that go in and come out.
  public static final float LOG_UNIT = 8;

  /// The place, among a state's numbers, of the guess at its rows that the network corrects.
  public static final int GUESSED_ROWS = 0;

  /// An edge between two different vertices.
  public record Arc(int subject, int object, long label, float[] numbers) {}

  public final long[] labels;
  public final float[][] numbers;
  public final List<Arc> arcs = new ArrayList<>();
  public final long[] neighbours;

  private final long all;
  private final long[] unequal;
  private final float[] logSizes;

  /// For each two neighbours, the logarithm of the share of their candidates' pairs that is joined.
  private final float[][] logDensities;

  public Features(CandidateSpace space, Graph graph) {
    PatternGraph pattern = space.pattern();
    int count = pattern.size();
    all = pattern.vertices();
    neighbours = pattern.neighbours();
    unequal = pattern.unequal();
    labels = new long[count];
    logSizes = new float[count];
    logDensities = new float[count][count];
    Labels names = new Labels(graph);
    for (int vertex = 0; vertex < count; vertex++) {
      long[] ids = space.candidates()[vertex];
      labels[vertex] = ids.length == 0 ? 0 : names.ofKindOf(ids[ids.length / 2]);
      logSizes[vertex] = log(ids.length);
    }
    for (int index = 0; index < pattern.arcs().size(); index++) {
      PatternGraph.Arc arc = pattern.arcs().get(index);
      if (arc.subject() != arc.object()) {
        add(arc.subject(), arc.object(), names.ofTerm(arc.predicate()), log(space.edges(index)));
      }
    }
    numbers = new float[count][];
    long core = core();
    List<Integer> order = VertexOrders.byStatistics(space);
    for (int rank = 0; rank < count; rank++) {
      numbers[order.get(rank)] = describe(order.get(rank), rank, core);
    }
  }

  public int size() {
    return labels.length;
  }

  /// The state that has all the vertices.
  public long whole() {
    return all;
  }

  /// Whether an arc closes a triangle with a vertex.
  public boolean faces(Arc arc, int vertex) {
    return ((neighbours[arc.subject()] & neighbours[arc.object()]) >>> vertex & 1) != 0;
  }

  /// Writes the counts of a state that a sum over its vertices cannot tell: those of the arcs
  /// within it, and of what it leaves open.
  public void describe(long state, float[] into, int offset) {
    int size = Long.bitCount(state);
    int inner = 0;
    int cut = 0;
    int rivals = 0;
    float sizes = 0;
    float densities = 0;
    float border = 0;
    for (long rest = state; rest != 0; rest &= rest - 1) {
      int vertex = Long.numberOfTrailingZeros(rest);
      sizes += logSizes[vertex];
      rivals += Long.bitCount(unequal[vertex] & rest);
      cut += Long.bitCount(neighbours[vertex] & ~state);
      border += (neighbours[vertex] & ~state) == 0 ? 0 : logSizes[vertex];
      for (long later = neighbours[vertex] & rest; later != 0; later &= later - 1) {
        densities += logDensities[vertex][Long.numberOfTrailingZeros(later)];
        inner++;
      }
    }
    int largestOpen = 0;
    int openCycles = 0;
    for (long open = all & ~state; open != 0; ) {
      long part = PatternGraph.component(Long.numberOfTrailingZeros(open), open, neighbours);
      largestOpen = Math.max(largestOpen, Long.bitCount(part));
      openCycles += pairsWithin(part) - Long.bitCount(part) + 1;
      open &= ~part;
    }
    float tree = inner == 0 ? 0 : densities * Math.min(inner, size - 1) / inner;
    into[offset + GUESSED_ROWS] = Math.max(0, sizes + tree + (densities - tree) / 4) / LOG_UNIT;
    into[offset + 1] = (sizes + tree) / LOG_UNIT / 2;
    into[offset + 2] = log(size) / 2;
    into[offset + 3] = (float) size / size();
    into[offset + 4] = log(inner - size + 2) / 2;
    into[offset + 5] = log(cut + 1) / 2;
    into[offset + 6] = border / LOG_UNIT / 2;
    into[offset + 7] = log(largestOpen + 1) / 2;
    into[offset + 8] = log(openCycles + 1) / 2;
    into[offset + 9] = log(rivals + 1) / 2;
    into[offset + 10] = sizes / LOG_UNIT / 4;
    into[offset + 11] = size() / 16f;
  }

  private void add(int subject, int object, long label, float logEdges) {
    float forward = logEdges - logSizes[subject];
    float backward = logEdges - logSizes[object];
    float density = forward - logSizes[object];
    logDensities[subject][object] = Math.min(logDensities[subject][object], density);
    logDensities[object][subject] = logDensities[subject][object];
    arcs.add(
        new Arc(
            subject, object, label, new float[] {logEdges / 4, forward, backward, density / 4}));
  }

  private float[] describe(int vertex, int rank, long core) {
    int degree = Long.bitCount(neighbours[vertex]);
    float leastFanIn = logSizes[vertex];
    float fanOut = 0;
    for (long rest = neighbours[vertex]; rest != 0; rest &= rest - 1) {
      int other = Long.numberOfTrailingZeros(rest);
      leastFanIn = Math.min(leastFanIn, logDensities[vertex][other] + logSizes[vertex]);
      fanOut += (logDensities[vertex][other] + logSizes[other]) / degree;
    }
    long others = all & ~(1L << vertex);
    return new float[] {
      logSizes[vertex] / 3 - 1,
      log(degree) - 1,
      log(Long.bitCount(neighbours[vertex] & core) + 1) - 1,
      (core >>> vertex & 1) - 0.5f,
      canLeave(vertex, others) ? 0 : 1,
      log(Long.bitCount(unequal[vertex]) + 1) / 2,
      leastFanIn,
      fanOut,
      2f * rank / size() - 1,
      log(rank + 1) - 2
    };
  }

  /// Whether a vertex's neighbours among some others are still connected without it.
  boolean canLeave(int vertex, long others) {
    long around = neighbours[vertex] & others;
    return Long.bitCount(around) < 2
        || (around
                & ~PatternGraph.component(Long.numberOfTrailingZeros(around), others, neighbours))
            == 0;
  }

  /// The vertices on and between cycles.
  private long core() {
    long core = all;
    for (long before = 0; before != core; ) {
      before = core;
      for (long rest = core; rest != 0; rest &= rest - 1) {
        int degree = Long.bitCount(neighbours[Long.numberOfTrailingZeros(rest)] & core);
        core &= degree < 2 ? ~Long.lowestOneBit(rest) : -1;
      }
    }
    return core;
  }

  private int pairsWithin(long vertices) {
    int pairs = 0;
    for (long rest = vertices; rest != 0; rest &= rest - 1) {
      pairs += Long.bitCount(neighbours[Long.numberOfTrailingZeros(rest)] & rest);
    }
    return pairs;
  }

  private static float log(int count) {
    return (float) Math.log(Math.max(1, count));
  }
}
