package dev.kindred.costmodel;

/// How much of each [CostTerm] one operator is expected to do.
///
/// @param cold the lookups that miss the caches only in a [FirstRun]
public record Work(
    Operator operator,
    double initiated,
    double scattered,
    double explored,
    double matched,
    double copied,
    double cold) {

  public Work {
    assert initiated + scattered + explored + matched + copied >= 0 : operator + " has no estimate";
  }

  /// Work that looks up no lists.
  public Work(
      Operator operator,
      double initiated,
      double scattered,
      double explored,
      double matched,
      double copied) {
    this(operator, initiated, scattered, explored, matched, copied, 0);
  }

  public double amount(CostTerm term) {
    return switch (term) {
      case INITIATED -> initiated;
      case SCATTERED -> scattered;
      case EXPLORED -> explored;
      case MATCHED -> matched;
      case COPIED -> copied;
      case CONSTANT -> 1;
    };
  }

  /// About the bytes that it moves between nodes, at four for an id or for where a list ends.
  public double networkBytes() {
    return Integer.BYTES
        * (operator == Operator.FETCH
            ? 2 * matched + explored
            : operator == Operator.MIGRATE ? copied : 0);
  }

  /// The rounds of messages for some lookups in batches. A batch so small that it reaches only some
  /// of the nodes is that part of a round.
  public static double rounds(double lookups, double batches, int nodes) {
    return batches == 0
        ? 0
        : batches * Math.min(lookups / batches, 1 - Math.pow(1 - 1.0 / nodes, lookups / batches));
  }

  /// The work on a share of the rows.
  public Work scaled(double share) {
    return new Work(
        operator,
        initiated * share,
        scattered * share,
        explored * share,
        matched * share,
        copied * share,
        cold * share);
  }
}
