package dev.kindred.neo4j.plan;

/// What Neo4j's operators cost, in nanoseconds. These were measured on the slotted runtime and the
/// record format of Neo4j Community 2026.07, with the data in memory. Only their ratios matter.
final class Prices {
  static final double SCANNED_NODE = 80;
  static final double SCANNED_RELATIONSHIP = 280;
  static final double SEEK = 5_000;
  static final double LISTED_RELATIONSHIP = 120;
  static final double LABEL_CHECK = 150;
  static final double CONDITION = 400;

  /// What it takes to start a subquery, for each row.
  static final double SUBQUERY = 1_000;

  /// What a row is taken to cost in a step that is still to come, and after the last.
  static final double ROW_AHEAD = 1_000;

  static final double ROW_RETURNED = 50;

  private Prices() {}

  /// Finding a node's relationships, among the `walked` that it keeps together.
  static double open(double walked, boolean warm) {
    return warm ? 250 + 50 * walked : 400 + 200 * walked;
  }

  static double degree(double walked, boolean warm) {
    return 100 + open(walked, warm);
  }

  /// Looking for a relationship between two nodes, of which the lesser has `degree`.
  static double expandInto(double degree) {
    return 3_500 + 40 * degree;
  }

  static double membership(double length) {
    return 50 + 4 * length;
  }

  static double merging(double rows, double groups) {
    return 250 * rows + 300 * groups;
  }
}
