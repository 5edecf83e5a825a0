package dev.kindred.enumerator.search;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.Estimate;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.Leaps;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.Move;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Says how much work the engine does for each action, given a forecast of its rows.
final class Costing {
  /// About as many lookups as the caches hold the memory of.
  private static final double CACHED_LOOKUPS = 16_000;

  /// The rows from which a hash table outgrows the last cache. A profile times only smaller ones.
  private static final double LARGE_TABLE_ROWS = 500_000;

  /// How many more near misses a lookup in such a table is worth.
  private static final double FAR_MISSES = 7;

  /// The share of ascending lookups that cost as much as scattered ones.
  private static final double ASCENDING_MISSES = 0.05;

  /// A distance between ids at which their lists no longer share cache lines or pages.
  private static final double FAR_APART = 200;

  /// The most groups that the engine's table for combining rows holds.
  private static final double COMBINED_GROUPS = 1 << 19;

  /// The rows of one of the engine's batches.
  private static final double FETCHED_ROWS = 1024;

  /// The engine reads a list up to this long one neighbour at a time, and copies a longer one.
  private static final double SHORT_LIST = 12;

  /// What a neighbour that is copied costs, as a share of one that is read alone.
  private static final double BULK_READS = 0.25;

  /// What a lookup costs where every row has one neighbour, as a share of the usual.
  private static final double SINGLE_LOOKUPS = 0.3;

  private final Shape shape;
  private final Coefficients coefficients;
  private final Estimator estimator;
  private final boolean mayHoldRows;
  private final int outerColumns;

  Costing(
      Shape shape,
      Coefficients coefficients,
      Estimator estimator,
      boolean mayHoldRows,
      int outerColumns) {
    this.shape = shape;
    this.coefficients = coefficients;
    this.estimator = estimator;
    this.mayHoldRows = mayHoldRows;
    this.outerColumns = outerColumns;
  }

  /// The rows that an action leaves to be handled.
  double rowsAfter(Partial from, Action action, Forecast forecast) {
    return from.reducedRows
        * switch (action) {
          case Action.Take _ -> forecast.growth();
          case Action.Count _ -> forecast.survival();
          case Action.CountEdges _ -> 1;
          case Action.Join(Partial build) ->
              forecast.growth() * build.reducedRows / Math.max(1e-9, build.estimate.rows());
        };
  }

  /// The work of an action, with `width` columns carried through it.
  List<Work> work(Partial from, Action action, Forecast forecast, int width) {
    List<Work> local = localWork(from, action, forecast, width);
    Work network = shape.pattern.graph().isPartitioned() ? fetching(from, action, forecast) : null;
    return network == null ? local : Stream.concat(local.stream(), Stream.of(network)).toList();
  }

  /// What an action fetches from other nodes, a batch at a time, unless it is moved there later.
  private @Nullable Work fetching(Partial from, Action action, Forecast forecast) {
    Move move =
        action instanceof Action.Count count
            ? count.move()
            : action instanceof Action.Take take ? take.move() : null;
    double input = from.reducedRows;
    return switch (move) {
      case Move.Follow(int variable, int[] links) ->
          fetching(
              input,
              Arrays.stream(links)
                  .mapToDouble(
                      link -> runs(from, shape.link(link), shape.link(link).toward(variable)))
                  .toArray(),
              forecast.listed() / links.length);
      case Move.Check(int link, Direction direction) ->
          fetching(
              input, new double[] {runs(from, shape.link(link), direction)}, forecast.explored());
      case Move.ScanSources _ ->
          new Work(
              Operator.FETCH,
              input * Math.ceil(forecast.growth() / FETCHED_ROWS),
              0,
              2 * input * forecast.growth(),
              0,
              0);
      case null, default -> null;
    };
  }

  private Work fetching(double rows, double[] lookups, double degree) {
    double trips =
        Arrays.stream(lookups)
            .map(
                count ->
                    Work.rounds(
                        count,
                        Math.min(Math.ceil(count), Math.ceil(rows / FETCHED_ROWS)),
                        shape.pattern.graph().nodeCount()))
            .sum();
    double lists = Arrays.stream(lookups).sum();
    return new Work(Operator.FETCH, trips, 0, lists * degree, lists, 0);
  }

  private List<Work> localWork(Partial from, Action action, Forecast forecast, int width) {
    double input = from.reducedRows;
    double output = rowsAfter(from, action, forecast);
    double copied = output * (width + outerColumns);
    return switch (action) {
      case Action.Take(Move move) -> List.of(work(from, move, forecast, output, copied));
      case Action.Count(Move.Follow move) -> {
        Link link = shape.link(move.links()[0]);
        double explored =
            isFiltered(forecast)
                ? input * Math.min(forecast.listed(), 3 * log2(forecast.listed()))
                : 0;
        double scattered = scattered(from, link, link.toward(move.variable()));
        yield List.of(new Work(Operator.COUNT, input, scattered, explored, output, copied));
      }
      case Action.CountEdges _ ->
          List.of(new Work(Operator.COUNT, input, input, 0, output, copied));
      case Action.Join(Partial build) -> hashJoin(build.reducedRows, input, output, width);
    };
  }

  static Work distinguishing(double rows, int distinctions) {
    return new Work(Operator.RESTRICT, rows * (1 + distinctions), 0, 0, rows, rows);
  }

  static List<Work> hashJoin(double built, double probed, double output, int width) {
    double misses = missRate(built) * (1 + FAR_MISSES * built / (built + LARGE_TABLE_ROWS));
    return List.of(
        new Work(Operator.HASH_BUILD, built, built * misses, 0, 0, built * width),
        new Work(Operator.HASH_PROBE, probed, probed * misses, 0, output, output * width));
  }

  private Work work(Partial from, Move move, Forecast forecast, double output, double copied) {
    double input = from.reducedRows;
    return switch (move) {
      case Move.ScanDomain _ -> new Work(Operator.SCAN, input, 0, 0, output, copied);
      case Move.ScanSources _ -> new Work(Operator.SCAN, input, 0, output, output, copied);
      case Move.BindPredicate _ ->
          new Work(Operator.EXPAND, 3 * input, input, output, output, copied);
      case Move.Follow follow when follow.links().length > 1 ->
          intersect(from, follow, forecast, output, copied);
      case Move.Follow(int variable, int[] links) -> {
        Link link = shape.link(links[0]);
        Direction direction = link.toward(variable);
        yield link.isPlain() && link.source(direction).isConstant()
            ? new Work(
                Operator.SCAN,
                input,
                1,
                output + 2 * cutting(forecast) + building(link, direction),
                output,
                copied)
            : expand(from, link, direction, forecast, output, copied);
      }
      case Move.Check(int index, Direction direction) -> {
        Link link = shape.link(index);
        double searching = input * log2(forecast.explored());
        double marking = runs(from, link, direction) * forecast.explored() + input / 2;
        yield new Work(
            Operator.CHECK,
            link.source(direction).isConstant() ? input / 3 : input,
            scattered(from, link, direction),
            Math.min(searching, marking) + building(link, direction),
            output,
            copied);
      }
      case Move.Filter(int condition) -> {
        double distinct = 1;
        for (int variable : shape.conditionVariables[condition]) {
          distinct *= Math.min(from.runs[variable], domainSize(variable));
        }
        yield ExpressionCost.of(
            shape.pattern.conditions().get(condition), input, Math.min(input, distinct), output);
      }
    };
  }

  private Work expand(
      Partial from,
      Link link,
      Direction direction,
      Forecast forecast,
      double output,
      double copied) {
    double input = from.reducedRows;
    double scattered = scattered(from, link, direction);
    if (Math.abs(forecast.listed() - 1) < 0.001
        && (isFiltered(forecast) || forecast.survival() > 0.999)) {
      // With one neighbour each, no branch depends on a list's length.
      return new Work(
          Operator.EXPAND,
          SINGLE_LOOKUPS * input,
          scattered,
          0,
          output,
          isFiltered(forecast) ? copied : 0);
    }
    double cutting = cutting(forecast);
    double read =
        cutting > 0
            ? Math.min(forecast.explored(), forecast.growth() + SHORT_LIST)
            : forecast.explored();
    double explored =
        input * (Math.min(read, SHORT_LIST) + BULK_READS * Math.max(0, read - SHORT_LIST))
            + runs(from, link, direction) * cutting;
    return new Work(Operator.EXPAND, input, scattered, explored, output, copied);
  }

  /// The work of building a constant's list, where changes or other graphs keep it from lying
  /// ready.
  private double building(Link link, Direction direction) {
    return link.source(direction).isConstant() && link.predicate().isConstant()
        ? shape.pattern.adjacency(link, direction).buildingWork(link.source(direction).id())
        : 0;
  }

  private static boolean isFiltered(Forecast forecast) {
    return forecast.growth() < 0.999 * forecast.listed();
  }

  /// The steps of the searches that cut a long list down to the target's ids.
  private static double cutting(Forecast forecast) {
    return forecast.listed() > 2 * SHORT_LIST && isFiltered(forecast)
        ? 3 * log2(forecast.listed())
        : 0;
  }

  private Work intersect(
      Partial from, Move.Follow follow, Forecast forecast, double output, double copied) {
    int[] links = follow.links();
    double[] degrees = new double[links.length];
    double total = 0;
    for (int place = 0; place < links.length; place++) {
      Move single = new Move.Follow(follow.variable(), new int[] {links[place]});
      degrees[place] = estimator.forecast(from.estimate, single).growth();
      total += degrees[place];
    }
    double input = from.reducedRows;
    double shortest = forecast.explored();
    double explored = input * shortest;
    double scattered = 0;
    for (int place = 0; place < links.length; place++) {
      Link link = shape.link(links[place]);
      Direction direction = link.toward(follow.variable());
      double degree =
          link.source(direction).isConstant() || total == 0
              ? degrees[place]
              : degrees[place] * (shortest + forecast.others()) / total;
      double marking = runs(from, link, direction) * degree;
      double searching = input * shortest * 2 * (1 + log2(degree / Math.max(shortest, 1e-3)));
      explored += Math.min(marking, searching) + building(link, direction);
      scattered += scattered(from, link, direction);
    }
    if (Double.isFinite(forecast.leaps())) {
      // Cutting the lists down to the target's ids takes about two more searches.
      explored = Math.min(explored, input * (forecast.leaps() + 2) * Leaps.READS_PER_LEAP);
    }
    return new Work(Operator.INTERSECT, input * links.length, scattered, explored, output, copied);
  }

  /// Fills in a node's rows, work and time, merging equal rows after it where that pays.
  void price(Partial from, Partial node, Action action, Forecast forecast) {
    node.rows = Math.min(Estimate.MAX_ROWS, rowsAfter(from, action, forecast));
    node.disorder = from.disorder.clone();
    node.runs = from.runs.clone();
    int live = 0;
    double longestRuns = 1;
    double combinations = 1;
    for (int variable = 0; variable < shape.variables; variable++) {
      if (!shape.isBound(node.state, variable)) {
        continue;
      }
      if (shape.isBound(from.state, variable)) {
        node.runs[variable] = Math.min(node.runs[variable], node.rows);
      } else {
        node.runs[variable] = node.rows;
        // Each row's values ascend, so the more of the domain they cover the closer they lie.
        double gap = domainSize(variable) / Math.max(1, node.rows / Math.max(1, from.reducedRows));
        double seen =
            node.estimate.sample().disorder(variable, shape.pattern.graph().kinds())
                + domainSize(variable) / Math.max(1, node.rows) / FAR_APART;
        node.disorder[variable] = Math.min(1, ASCENDING_MISSES + Math.min(gap / FAR_APART, seen));
      }
      if (shape.isLive(node.state, variable)) {
        live++;
        longestRuns = Math.max(longestRuns, node.runs[variable]);
        combinations *= Math.min(node.runs[variable], domainSize(variable));
      }
    }
    node.work = work(from, action, forecast, live);
    int distinctions = shape.distinctions.isEmpty() ? 0 : shape.distinctionsOf(node).cardinality();
    node.reducedRows = node.rows;
    if (node.state.cardinality() < shape.bits() && node.rows > 64) {
      reduce(node, live, longestRuns, combinations);
    }
    node.nanos =
        from.nanos
            + coefficients.nanos(node.work)
            + (distinctions == 0 ? 0 : coefficients.nanos(distinguishing(node.rows, distinctions)))
            + (node.reduction == null ? 0 : coefficients.nanos(node.reduction))
            + (action instanceof Action.Join(Partial build) ? build.nanos : 0);
  }

  private void reduce(Partial node, int live, double longestRuns, double combinations) {
    double rows = node.rows;
    if (mayHoldRows
        && combinations < Math.min(COMBINED_GROUPS, longestRuns / 8)
        && hasWorkLeft(node)) {
      node.reducedRows = combinations;
      node.reduction =
          new Work(
              Operator.GROUP, rows, rows * missRate(combinations), 0, combinations, rows * live);
      Arrays.fill(node.disorder, 1);
      Arrays.fill(node.runs, combinations);
    } else if (longestRuns < rows / 1.5) {
      node.reducedRows = longestRuns;
      node.reduction =
          new Work(
              Operator.COLLAPSE, rows * Math.max(1, live), 0, 0, longestRuns, longestRuns * live);
    }
  }

  /// Whether enough is left to do that a hash lookup for each row can pay.
  private boolean hasWorkLeft(Partial node) {
    return shape.bits() - node.state.cardinality() > 2;
  }

  private double scattered(Partial from, Link link, Direction direction) {
    Link.End source = link.source(direction);
    if (source.isConstant()) {
      return 0;
    }
    double lookups = runs(from, link, direction);
    double touched = Math.min(lookups, domainSize(source.variable()));
    return lookups * missRate(touched) * from.disorder[source.variable()];
  }

  private static double runs(Partial from, Link link, Direction direction) {
    Link.End source = link.source(direction);
    return Math.min(from.reducedRows, source.isConstant() ? 1 : from.runs[source.variable()]);
  }

  private double domainSize(int variable) {
    return (double) shape.pattern.domain(variable).ids().size();
  }

  static double missRate(double touched) {
    return touched / (touched + CACHED_LOOKUPS);
  }

  private static double log2(double value) {
    return Math.log1p(value) / Math.log(2);
  }
}
