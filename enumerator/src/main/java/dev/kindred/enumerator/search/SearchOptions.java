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
    Migration migration,
    Optimizer optimizer) {
  public static final SearchOptions DEFAULTS =
      new SearchOptions(
          0.05,
          false,
          Estimation.SAMPLED_KINDS,
          Integer.MAX_VALUE,
          Migration.CHOSEN,
          Optimizer.AUTO);

  /// What moves when a step needs edges that another node of a cluster has.
  public enum Migration {
    /// Whichever is predicted to be faster, step by step.
    CHOSEN,
    /// The lists come to the rows.
    DATA,
    /// The rows go to the lists.
    EXECUTION
  }

  /// What orders a pattern's variables.
  public enum Optimizer {
    /// The learned model where asking it pays and it has proved better, and otherwise the
    /// statistics.
    AUTO,
    STATISTICS,
    /// The learned model, wherever there is one and it can read the pattern.
    LEARNED,
    /// The connected variable with the fewest candidates next: the baseline to measure against.
    GREEDY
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
    return new SearchOptions(share, written, estimation, maxThreads, migration, optimizer);
  }

  public SearchOptions withWritten(boolean inWrittenOrder) {
    return new SearchOptions(
        budgetShare, inWrittenOrder, estimation, maxThreads, migration, optimizer);
  }

  public SearchOptions withEstimation(Estimation method) {
    return new SearchOptions(budgetShare, written, method, maxThreads, migration, optimizer);
  }

  public SearchOptions withMigration(Migration mode) {
    return new SearchOptions(budgetShare, written, estimation, maxThreads, mode, optimizer);
  }

  public SearchOptions withMaxThreads(int threads) {
    return new SearchOptions(budgetShare, written, estimation, threads, migration, optimizer);
  }

  public SearchOptions withOptimizer(Optimizer chooser) {
    return new SearchOptions(budgetShare, written, estimation, maxThreads, migration, chooser);
  }
}
