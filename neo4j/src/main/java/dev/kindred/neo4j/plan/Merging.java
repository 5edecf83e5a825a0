package dev.kindred.neo4j.plan;

import dev.kindred.neo4j.query.Pattern;
import dev.kindred.typestats.Estimate;

/// Estimates how many of a stage's rows differ in what is still to be read, and has the equal ones
/// merged where later steps would save more than that costs.
record Merging(Figures figures) {
  /// Neo4j holds the groups in memory.
  private static final double MOST_GROUPS = 2e6;

  private static final int MOST_STEPS_AHEAD = 3;

  /// Multiplies a stage's rows. Where they shrink, a value goes if all of its rows do.
  void scale(Stage stage, double growth) {
    for (int element = 0; growth < 1 && element < stage.distinct.length; element++) {
      stage.distinct[element] = surviving(stage.distinct[element], stage.rows, growth);
    }
    stage.rows = Math.min(Estimate.MAX_ROWS, stage.rows * growth);
  }

  /// Notes that a stage's rows have come to a node by a hop.
  void arrive(Stage stage, int hop, int node) {
    Figures.Reach back = figures.reach(node, figures.pattern.hops().get(hop).from(node));
    double relationships = Math.max(1, back.degree() * figures.size(node));
    stage.distinct[Pattern.MOST + hop] = Math.min(stage.rows, relationships);
    stage.distinct[node] =
        surviving(back.sources(), relationships, Math.min(1, stage.rows / relationships));
  }

  /// How many of some values are left when a share of their rows is.
  private static double surviving(double values, double rows, double share) {
    return values <= 0 ? 0 : values * (1 - Math.pow(1 - share, Math.max(1, rows / values)));
  }

  /// Decides for a stage that some steps are still to follow.
  void decide(Stage stage, int ahead) {
    double combinations = 1;
    double most = 1;
    for (int element : Pattern.each(stage.live).toArray()) {
      combinations *= Math.max(1, stage.distinct[element]);
      most = Math.max(most, stage.distinct[element]);
    }
    stage.groups = Math.max(most, combinations * -Math.expm1(-stage.rows / combinations));
    // There have been no new groups since the last live element was bound.
    for (Stage earlier = stage;
        earlier != null && (stage.live & ~earlier.matched) == 0;
        earlier = earlier.before) {
      stage.groups = Math.min(stage.groups, earlier.left());
    }
    double cost = Prices.merging(stage.rows, stage.groups);
    double saved =
        (stage.rows - stage.groups) * Math.min(ahead, MOST_STEPS_AHEAD) * Prices.ROW_AHEAD;
    stage.merges = figures.pattern.weighted() && stage.groups < MOST_GROUPS && saved > cost;
    stage.nanos += stage.merges ? cost : 0;
  }

  /// Whether rows may be worth merging before they leave a subquery.
  boolean paysAtEnd(Stage last) {
    return figures.pattern.weighted()
        && last.groups < MOST_GROUPS
        && (last.live == 0 || last.groups < last.rows / 8);
  }
}
