package dev.kindred.costmodel;

import static dev.kindred.typestats.ListLengths.READ_SINGLY;
import static dev.kindred.typestats.ListLengths.READ_WHOLE;

import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.Leaps;

/// The work of the operators that read lists of neighbours.
public final class ListWork {
  /// What a neighbour that is copied costs, as a share of one that is read alone.
  private static final double BULK_READS = 0.25;

  /// What a lookup costs where every row has one neighbour, as a share of the usual.
  private static final double SINGLE_LOOKUPS = 0.3;

  private final Caches caches;

  public ListWork(Caches caches) {
    this.caches = caches;
  }

  /// Listing a range of ids.
  public Work scanIds(Flow flow) {
    return new Work(Operator.SCAN, flow.input(), 0, 0, flow.output(), flow.copied());
  }

  /// Listing the vertices that have a predicate.
  public Work scanSources(Flow flow) {
    return new Work(Operator.SCAN, flow.input(), 0, flow.output(), flow.output(), flow.copied());
  }

  /// Listing a constant's neighbours.
  public Work scanNeighbours(Flow flow, Lookups lookups, Forecast forecast) {
    double explored = flow.output() + 2 * cutting(forecast) + lookups.building();
    return new Work(Operator.SCAN, flow.input(), 1, explored, flow.output(), flow.copied());
  }

  /// Listing the predicates of each row's vertex.
  public Work bindPredicate(Flow flow) {
    double input = flow.input();
    return new Work(Operator.EXPAND, 3 * input, input, flow.output(), flow.output(), flow.copied());
  }

  /// Listing the neighbours of each row's vertex.
  public Work expand(Flow flow, Lookups lookups, Forecast forecast) {
    double input = flow.input();
    if (Math.abs(forecast.listed() - 1) < 0.001
        && (isFiltered(forecast) || forecast.survival() > 0.999)) {
      // With one neighbour each, no branch depends on a list's length. If all rows stay, so do
      // their columns.
      Flow singles = isFiltered(forecast) ? flow : new Flow(input, flow.output(), 0);
      return reading(Operator.EXPAND, singles, SINGLE_LOOKUPS * input, 0, lookups);
    }
    double cutting = cutting(forecast);
    double read =
        cutting > 0
            ? Math.min(forecast.explored(), forecast.growth() + READ_SINGLY)
            : forecast.explored();
    double explored =
        input * (Math.min(read, READ_SINGLY) + BULK_READS * Math.max(0, read - READ_SINGLY))
            + lookups.count() * cutting;
    return reading(Operator.EXPAND, flow, input, explored, lookups);
  }

  /// Finding one neighbour for each row in a list of some length: by a search, or by marking the
  /// list in a bitmap if enough rows share it.
  public Work check(Flow flow, Lookups lookups, double length) {
    double input = flow.input();
    double searching = input * halvings(length);
    double marking = lookups.count() * length + input / 2;
    return reading(
        Operator.CHECK,
        flow,
        lookups.constant() ? input / 3 : input,
        Math.min(searching, marking) + lookups.building(),
        lookups);
  }

  /// Counting the neighbours of each row's vertex.
  public Work count(Flow flow, Lookups lookups, Forecast forecast) {
    double each =
        isFiltered(forecast) ? Math.min(forecast.listed(), 3 * halvings(forecast.listed())) : 0;
    return reading(Operator.COUNT, flow, flow.input(), flow.input() * each, lookups);
  }

  /// Counting all of a predicate's edges.
  public Work countEdges(Flow flow) {
    return new Work(Operator.COUNT, flow.input(), flow.input(), 0, flow.output(), flow.copied());
  }

  /// Finding the neighbours that some lists share. Each list would alone give a row its `degrees`.
  public Work intersect(Flow flow, Lookups[] lists, double[] degrees, Forecast forecast) {
    double total = 0;
    for (double degree : degrees) {
      total += degree;
    }
    double input = flow.input();
    double shortest = forecast.explored();
    double explored = input * shortest;
    for (int place = 0; place < lists.length; place++) {
      Lookups list = lists[place];
      double degree =
          list.constant() || total == 0
              ? degrees[place]
              : degrees[place] * (shortest + forecast.others()) / total;
      double marking = list.count() * degree;
      double searching = input * shortest * 2 * (1 + halvings(degree / Math.max(shortest, 1e-3)));
      explored += Math.min(marking, searching) + list.building();
    }
    if (Double.isFinite(forecast.leaps())) {
      // Cutting the lists down to the target's ids takes about two more searches.
      explored = Math.min(explored, input * (forecast.leaps() + 2) * Leaps.READS_PER_LEAP);
    }
    return reading(Operator.INTERSECT, flow, input * lists.length, explored, lists);
  }

  /// Finding the `edges` between candidates, which reads each from both ends, and then making
  /// `choices` among the candidates to list some rows.
  public static Work backtracking(double edges, double choices, double rows, int width) {
    return new Work(Operator.BACKTRACK, choices, 0, 2 * edges, rows, rows * width);
  }

  private Work reading(
      Operator operator, Flow flow, double initiated, double explored, Lookups... lists) {
    double scattered = 0;
    double cold = 0;
    for (Lookups list : lists) {
      scattered += list.scattered(caches);
      cold += list.cold(caches);
    }
    return new Work(operator, initiated, scattered, explored, flow.output(), flow.copied(), cold);
  }

  private static boolean isFiltered(Forecast forecast) {
    return forecast.growth() < 0.999 * forecast.listed();
  }

  /// The steps of the searches that cut a long list down to the target's ids.
  private static double cutting(Forecast forecast) {
    return forecast.listed() > READ_WHOLE && isFiltered(forecast)
        ? 3 * halvings(forecast.listed())
        : 0;
  }

  private static double halvings(double length) {
    return Math.log1p(length) / Math.log(2);
  }
}
