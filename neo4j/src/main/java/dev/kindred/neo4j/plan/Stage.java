package dev.kindred.neo4j.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A plan for Neo4j up to one step, and what is known of the rows after it.
final class Stage {
  final @Nullable Stage before;

  /// Null before the first step.
  final @Nullable Step step;

  /// How many steps it has.
  final int depth;

  /// The elements that are matched, and those of them that are still to be read.
  long matched;

  long live;

  /// The conditions that are applied, in this step and those before.
  final BitSet applied;

  /// The hops that repeat rows, since they were listed after rows were last merged.
  long listed;

  /// The nodes whose relationships are likely to be in the processor's cache.
  long warm;

  /// For each element, about how many distinct values it has.
  final double[] distinct;

  /// The rows that the step gives, and how many of them differ in what is live.
  double rows = 1;

  double groups = 1;

  /// Whether equal rows are then merged into one with a weight.
  boolean merges;

  double nanos;

  Stage() {
    this.before = null;
    this.step = null;
    this.depth = 0;
    this.applied = new BitSet();
    this.distinct = new double[Long.SIZE];
  }

  /// The stage after one more step, which has yet to be worked out.
  Stage(Stage before, Step step) {
    this.before = before;
    this.step = step;
    this.depth = before.depth + 1;
    this.matched = before.matched;
    this.applied = (BitSet) before.applied.clone();
    this.listed = before.merges ? 0 : before.listed;
    this.warm = before.merges ? 0 : before.warm;
    this.distinct = before.distinct.clone();
    this.rows = before.left();
    this.nanos = before.nanos;
  }

  /// The rows that the next step takes.
  double left() {
    return merges ? groups : rows;
  }

  /// The stages that have a step, from the first to this one.
  List<Stage> path() {
    List<Stage> path = new ArrayList<>();
    for (Stage stage = this; stage.before != null; stage = stage.before) {
      path.add(stage);
    }
    return path.reversed();
  }
}
