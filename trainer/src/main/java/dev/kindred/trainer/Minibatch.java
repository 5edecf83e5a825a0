package dev.kindred.trainer;

import dev.kindred.learned.Features;
import dev.kindred.learned.Layout;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;

/// Some patterns and a sample of what was measured of each, as flat arrays. Patterns are padded to
/// the same numbers of vertices and arcs, and masks hide the padding.
///
/// A pattern's states are those that its steps start from, those that they lead to, and those whose
/// rows are known. Its steps come in groups that start from the same number of vertices.
final class Minibatch {
  static final int GROUPS = 8;
  static final int GROUP_SIZE = 8;
  static final int STEPS = GROUPS * GROUP_SIZE;
  static final int COUNTED = 4;
  static final int STATES = 2 * STEPS + COUNTED;

  final int patterns;
  final int vertices;
  final int arcs;

  final float[] vertexNumbers;
  final float[] arcNumbers;

  /// The embeddings' rows of each pattern's vertices, and of its arcs.
  final long[] vertexRows;

  final long[] arcRows;

  /// By pattern, group of attention, vertex and arc: whether the arc leaves, enters or faces it.
  final float[] incidence;

  final long[] states;

  /// By pattern, state and vertex.
  final float[] members;

  final float[] stateNumbers;
  final float[] costs;
  final float[] leastCosts;
  final float[] cheapest;
  final float[] rows;

  /// @param rowOf gives a label's row among the embeddings
  Minibatch(List<PlanGraph> graphs, LongUnaryOperator rowOf, SplittableRandom random) {
    patterns = graphs.size();
    vertices = graphs.stream().mapToInt(graph -> graph.features.size()).max().orElseThrow();
    arcs =
        Math.max(
            1, graphs.stream().mapToInt(graph -> graph.features.arcs.size()).max().orElseThrow());
    vertexNumbers = new float[patterns * vertices * Features.OF_VERTEX];
    arcNumbers = new float[patterns * arcs * Features.OF_ARC];
    vertexRows = new long[patterns * vertices];
    arcRows = new long[patterns * arcs];
    incidence = new float[patterns * Layout.GROUPS * vertices * arcs];
    states = new long[patterns * STATES];
    members = new float[states.length * vertices];
    stateNumbers = new float[states.length * Features.OF_STATE];
    costs = new float[patterns * STEPS];
    leastCosts = new float[costs.length];
    cheapest = new float[costs.length];
    rows = new float[patterns * COUNTED];
    for (int pattern = 0; pattern < patterns; pattern++) {
      addShape(pattern, graphs.get(pattern).features, rowOf);
      addSample(pattern, graphs.get(pattern), random);
    }
  }

  private void addShape(int pattern, Features features, LongUnaryOperator rowOf) {
    for (int vertex = 0; vertex < features.size(); vertex++) {
      int place = pattern * vertices + vertex;
      System.arraycopy(
          features.numbers[vertex],
          0,
          vertexNumbers,
          place * Features.OF_VERTEX,
          Features.OF_VERTEX);
      vertexRows[place] = rowOf.applyAsLong(features.labels[vertex]);
    }
    for (int index = 0; index < features.arcs.size(); index++) {
      Features.Arc arc = features.arcs.get(index);
      int place = pattern * arcs + index;
      System.arraycopy(arc.numbers(), 0, arcNumbers, place * Features.OF_ARC, Features.OF_ARC);
      arcRows[place] = rowOf.applyAsLong(arc.label());
      int first = pattern * Layout.GROUPS * vertices;
      incidence[(first + arc.subject()) * arcs + index] = 1;
      incidence[(first + vertices + arc.object()) * arcs + index] = 1;
      for (int vertex = 0; vertex < features.size(); vertex++) {
        incidence[(first + 2 * vertices + vertex) * arcs + index] =
            features.faces(arc, vertex) ? 1 : 0;
      }
    }
  }

  private void addSample(int pattern, PlanGraph graph, SplittableRandom random) {
    List<PlanGraph.Step> level = List.of();
    for (int index = 0; index < STEPS; index++) {
      level = index % GROUP_SIZE == 0 ? any(graph.levels(), random) : level;
      PlanGraph.Step step = any(level, random);
      addState(pattern * STATES + index, step.from(), graph.features);
      addState(pattern * STATES + STEPS + index, step.to(), graph.features);
      costs[pattern * STEPS + index] = step.cost();
      leastCosts[pattern * STEPS + index] = step.leastCost();
      cheapest[pattern * STEPS + index] = step.cheapest() ? 1 : 0;
    }
    for (int index = 0; index < COUNTED; index++) {
      // The first is the whole pattern, whose rows are what a plan reports.
      PlanGraph.Rows counted = index == 0 ? graph.rows.getFirst() : any(graph.rows, random);
      addState(pattern * STATES + 2 * STEPS + index, counted.state(), graph.features);
      rows[pattern * COUNTED + index] = counted.rows();
    }
  }

  private void addState(int place, long state, Features features) {
    states[place] = state;
    features.describe(state, stateNumbers, place * Features.OF_STATE);
    for (long rest = state; rest != 0; rest &= rest - 1) {
      members[place * vertices + Long.numberOfTrailingZeros(rest)] = 1;
    }
  }

  static <T> T any(List<T> items, SplittableRandom random) {
    return items.get(random.nextInt(items.size()));
  }
}
