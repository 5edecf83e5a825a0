package dev.kindred.enumerator.search;

/// How plans are searched for.
///
/// @param budgetShare the share of the best plan's predicted time that the search may take, which
///   may be infinite
/// @param written whether to match edges in the order written, without a search
/// @param maxThreads the most threads that a plan may use, of those that the engine has
public record SearchOptions(
    double budgetShare,
    boolean written,
    Estimation estimation,
    int maxThreads,
    Migration migration) {
  public static final SearchOptions DEFAULTS =
      new SearchOptions(0.05, false, Estimation.SAMPLED_KINDS, Integer.MAX_VALUE, Migration.CHOSEN);

  /// What moves when a step needs edges that another node of a cluster has.
  public enum Migration {
    /// Whichever is predicted to be faster, step by step.
    CHOSEN,
    /// The lists come to the rows.
    DATA,
    /// The rows go to the lists.
    EXECUTION
  }

  /// Where estimates of rows come from.
  public enum Estimation {
    /// Statistics of kinds, corrected by a sample of rows.
    SAMPLED_KINDS,
    /// Statistics of kinds alone.
    KINDS,
    /// Counts for each predicate: the baseline to measure against.
    PREDICATES
  }

  public SearchOptions {
    if (!(budgetShare >= 0)) {
      throw new IllegalArgumentException("The planning budget cannot be " + budgetShare);
    }
  }

  public SearchOptions withBudgetShare(double share) {
    return new SearchOptions(share, written, estimation, maxThreads, migration);
  }

  public SearchOptions withWritten(boolean inWrittenOrder) {
    return new SearchOptions(budgetShare, inWrittenOrder, estimation, maxThreads, migration);
  }

  public SearchOptions withEstimation(Estimation method) {
    return new SearchOptions(budgetShare, written, method, maxThreads, migration);
  }

  public SearchOptions withMigration(Migration mode) {
    return new SearchOptions(budgetShare, written, estimation, maxThreads, mode);
  }

  public SearchOptions withMaxThreads(int threads) {
    return new SearchOptions(budgetShare, written, estimation, threads, migration);
  }
}
