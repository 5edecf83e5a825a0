package dev.kindred.typestats;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/// Estimates the matches of a pattern's parts from its [CandidateSpace].
public final class SpaceEstimator {
  private static final int WALKS = 200;

  private final CandidateSpace space;
  private final List<PatternGraph.Arc> arcs;
  private final double[] logSizes;

  /// For each two vertices, the logarithm of the share of their candidates' pairs that their arcs
  /// join.
  private final double[][] logDensities;

  private final long[] neighbours;

  public SpaceEstimator(CandidateSpace space) {
    int count = space.pattern().size();
    this.space = space;
    this.arcs = space.pattern().arcs();
    this.neighbours = space.pattern().neighbours();
    this.logSizes = new double[count];
    Arrays.setAll(logSizes, vertex -> Math.log(Math.max(1, space.size(vertex))));
    this.logDensities = new double[count][count];
    for (int index = 0; index < arcs.size(); index++) {
      int subject = arcs.get(index).subject();
      int object = arcs.get(index).object();
      double density =
          Math.log(Math.max(1, space.edges(index))) - logSizes[subject] - logSizes[object];
      logDensities[subject][object] = Math.min(logDensities[subject][object], density);
      logDensities[object][subject] = logDensities[subject][object];
    }
  }

  /// The logarithm of how many rows each match of some vertices becomes when another joins them.
  /// Cycles close far more often than by chance, so each arc counts half as much as the next more
  /// selective.
  public double logGrowth(int vertex, long before) {
    double[] densities = new double[Long.bitCount(neighbours[vertex] & before)];
    int count = 0;
    for (long rest = neighbours[vertex] & before; rest != 0; rest &= rest - 1) {
      densities[count++] = logDensities[vertex][Long.numberOfTrailingZeros(rest)];
    }
    Arrays.sort(densities);
    double growth = logSizes[vertex];
    double weight = 1;
    for (double density : densities) {
      growth += weight * density;
      weight /= 2;
    }
    return growth;
  }

  /// The rows after each vertex of an order, from seeded random walks. Where no walk gets further,
  /// the counts take over.
  public double[] rowsAlong(List<Integer> order) {
    double[] rows = new double[order.size()];
    SplittableRandom random = new SplittableRandom(1);
    int[] places = new int[order.size()];
    int[] options =
        new int[Arrays.stream(space.candidates()).mapToInt(ids -> ids.length).max().orElse(0)];
    int[][] closing = new int[order.size()][];
    long before = 0;
    for (int step = 0; step < closing.length; step++) {
      closing[step] = arcsBetween(order.get(step), before);
      before |= 1L << order.get(step);
    }
    for (int walk = 0; walk < WALKS && !space.isEmpty(); walk++) {
      double weight = 1.0 / WALKS;
      long chosen = 0;
      for (int step = 0; step < rows.length; step++) {
        int vertex = order.get(step);
        boolean free = closing[step].length == 0;
        int count =
            free ? space.size(vertex) : commonNeighbours(vertex, closing[step], places, options);
        count = free ? count : withoutTaken(vertex, chosen, places, options, count);
        if (count == 0) {
          break;
        }
        // Walks start evenly over the candidates, which leaves less to chance.
        int drawn =
            step == 0
                ? (int) ((walk + random.nextDouble()) * count / WALKS)
                : random.nextInt(count);
        places[vertex] = free ? drawn : options[drawn];
        if (free && isTaken(vertex, chosen, places)) {
          break;
        }
        weight *= count;
        rows[step] += weight;
        chosen |= 1L << vertex;
      }
    }
    before = 0;
    for (int step = 0; step < rows.length; step++) {
      if (rows[step] == 0 && step > 0) {
        rows[step] = rows[step - 1] * Math.exp(logGrowth(order.get(step), before));
      }
      rows[step] = Math.min(Estimate.MAX_ROWS, rows[step]);
      before |= 1L << order.get(step);
    }
    return rows;
  }

  private int[] arcsBetween(int vertex, long others) {
    return IntStream.range(0, arcs.size())
        .filter(
            index -> {
              long ends = 1L << arcs.get(index).subject() | 1L << arcs.get(index).object();
              return (ends >>> vertex & 1) != 0 && (ends & others) != 0;
            })
        .toArray();
  }

  private int commonNeighbours(int vertex, int[] through, int[] places, int[] into) {
    int count = -1;
    for (int index : through) {
      PatternGraph.Arc arc = arcs.get(index);
      boolean forward = arc.object() == vertex;
      CandidateSpace.Lists lists = (forward ? space.forward() : space.backward()).get(index);
      int source = places[forward ? arc.subject() : arc.object()];
      int from = lists.starts()[source];
      int to = lists.starts()[source + 1];
      if (count < 0) {
        count = to - from;
        System.arraycopy(lists.places(), from, into, 0, count);
        continue;
      }
      int kept = 0;
      for (int option = 0; option < count; option++) {
        into[kept] = into[option];
        kept += Arrays.binarySearch(lists.places(), from, to, into[option]) >= 0 ? 1 : 0;
      }
      count = kept;
    }
    return count;
  }

  /// Closes up a vertex's options over those that the chosen vertices have taken, and counts the
  /// rest.
  private int withoutTaken(int vertex, long chosen, int[] places, int[] options, int count) {
    int kept = 0;
    for (int option = 0; option < count; option++) {
      places[vertex] = options[option];
      options[kept] = options[option];
      kept += isTaken(vertex, chosen, places) ? 0 : 1;
    }
    return kept;
  }

  private boolean isTaken(int vertex, long chosen, int[] places) {
    long id = space.candidates()[vertex][places[vertex]];
    for (long rest = space.pattern().unequal()[vertex] & chosen; rest != 0; rest &= rest - 1) {
      int other = Long.numberOfTrailingZeros(rest);
      if (space.candidates()[other][places[other]] == id) {
        return true;
      }
    }
    return false;
  }
}
