package dev.kindred.enumerator.search;

import dev.kindred.enumerator.search.PhysicalCostSpec.Capability;
import dev.kindred.typestats.Estimate;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.Move;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/// Ranks the actions that may follow a partial plan, by their own time and the rows that they leave
/// for later steps.
final class Ranking {
  private final Shape shape;
  private final Actions actions;
  private final Estimator estimator;
  private final PhysicalCostSpec costs;

  Ranking(Shape shape, Actions actions, Estimator estimator, PhysicalCostSpec costs) {
    this.shape = shape;
    this.actions = actions;
    this.estimator = estimator;
    this.costs = costs;
  }

  /// The most promising first. Where a check is due, only the cheapest check.
  List<Partial.Option> options(Partial node) {
    if (node.options == null) {
      List<Action> candidates =
          node.scanned >= 0 && !costs.has(Capability.SCAN_SOURCES)
              ? List.of(actions.endOfEdgeScan(node.scanned))
              : actions.checks(node.state);
      boolean forced = !candidates.isEmpty();
      if (!forced) {
        candidates = choices(node);
      }
      int ahead = Math.min(4, shape.links + 1 - node.state.get(0, shape.links).cardinality());
      List<Partial.Option> options = new ArrayList<>();
      for (Action action : candidates) {
        Forecast forecast = quickForecast(node, action);
        double nanos = costs.nanos(node, action, forecast);
        double rows = costs.rowsAfter(node, action, forecast) * spread(node, action);
        options.add(
            new Partial.Option(action, nanos, nanos + rows * ahead * costs.nanosPerRowAhead()));
      }
      options.sort(Comparator.comparingDouble(option -> option.score));
      node.options = forced ? options.subList(0, 1) : options;
    }
    return node.options;
  }

  private List<Action> choices(Partial node) {
    List<Action> choices = actions.continuations(node.state);
    if (choices.isEmpty()) {
      choices =
          actions.starts(node.state, move -> estimator.forecast(node.estimate, move).growth());
    }
    choices.addAll(actions.filters(node.state));
    return choices;
  }

  /// How many rows each source of a scan will become. The few values of a predicate look like a
  /// cheap start, but all of its edges come next.
  private double spread(Partial node, Action action) {
    if (action instanceof Action.Take(Move.ScanSources scan)
        && actions.listing(scan) instanceof Move.Follow edges) {
      Estimate sources = estimator.statistics().advance(node.estimate, scan).estimate();
      return Math.max(1, estimator.forecast(sources, edges).growth());
    }
    return 1;
  }

  private Forecast quickForecast(Partial node, Action action) {
    return switch (action) {
      case Action.Take(Move move) -> estimator.forecast(node.estimate, move);
      case Action.Count(Move.Follow move) -> estimator.forecast(node.estimate, move);
      case Action.CountEdges _, Action.Join _ -> new Forecast(1, 0, 0, 1);
    };
  }
}
