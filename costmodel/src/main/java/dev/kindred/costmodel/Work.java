package dev.kindred.costmodel;

/// How much of each [CostTerm] one operator is expected to do.
public record Work(
    Operator operator,
    double initiated,
    double scattered,
    double explored,
    double matched,
    double copied) {

  public Work {
    assert initiated + scattered + explored + matched + copied >= 0 : operator + " has no estimate";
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

  /// The work on a share of the rows.
  public Work scaled(double share) {
    return new Work(
        operator,
        initiated * share,
        scattered * share,
        explored * share,
        matched * share,
        copied * share);
  }
}
