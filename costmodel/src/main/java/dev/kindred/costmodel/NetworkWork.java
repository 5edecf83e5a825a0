package dev.kindred.costmodel;

/// The work of fetching from the other nodes of a cluster, a batch of rows at a time.
public final class NetworkWork {
  /// The rows of one of the engine's batches.
  private static final double BATCH_ROWS = 1024;

  private NetworkWork() {}

  /// Fetching the lists that some rows look up, which have `degree` neighbours each.
  public static Work fetchingLists(double rows, double degree, int nodes, Lookups... lookups) {
    double trips = 0;
    double lists = 0;
    for (Lookups each : lookups) {
      double batches = Math.min(Math.ceil(each.count()), Math.ceil(rows / BATCH_ROWS));
      trips += Work.rounds(each.count(), batches, nodes);
      lists += each.count();
    }
    return new Work(Operator.FETCH, trips, 0, lists * degree, lists, 0);
  }

  /// Fetching one property of each of some rows.
  public static Work fetchingProperty(double rows, int nodes) {
    return new Work(
        Operator.FETCH, Work.rounds(rows, Math.ceil(rows / BATCH_ROWS), nodes), 0, rows, rows, 0);
  }

  /// Fetching the text of each of some rows. Terms come by block and are kept, so no round is sure.
  public static Work fetchingTexts(double rows) {
    return new Work(Operator.FETCH, 0, 0, 0, rows, 0);
  }

  /// Fetching, for each of some rows, the `sources` vertices that have a predicate. Each round
  /// reads further ahead than the one before.
  public static Work fetchingSources(double rows, double sources) {
    double trips = Math.min(Math.ceil(sources / BATCH_ROWS), 3 + sources / (32 * BATCH_ROWS));
    return new Work(Operator.FETCH, rows * trips, 0, 2 * rows * sources, 0, 0);
  }

  /// The messages of the optimizer's sample.
  public static Work sampling(double rounds, double ids) {
    return new Work(Operator.FETCH, rounds, 0, ids, 0, 0);
  }
}
