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

  /// Fetching, for each of some rows, the `sources` vertices that have a predicate.
  public static Work fetchingSources(double rows, double sources) {
    double trips = rows * Math.ceil(sources / BATCH_ROWS);
    return new Work(Operator.FETCH, trips, 0, 2 * rows * sources, 0, 0);
  }
}
