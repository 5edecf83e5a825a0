package dev.kindred.enumerator.search;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Flow;
import dev.kindred.costmodel.ListWork;
import dev.kindred.costmodel.Lookups;
import dev.kindred.costmodel.NetworkWork;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.Estimate;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.Move;
import dev.kindred.typestats.Sample;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Our own engine as a back end. It reads from a partial plan the counts of an action, and has the
/// cost model turn them into time.
final class Costing implements PhysicalCostSpec {
  private static final double NANOS_PER_ROW_AHEAD = 10;

  private final PlanningSession session;
  private final Shape shape;
  private final Coefficients coefficients;
  private final ListWork lists;
  private final Estimator estimator;
  private final boolean mayHoldRows;
  private final int outerColumns;

  Costing(Shape shape, PlanningSession session, Estimator estimator, Prefix prefix, BitSet seeds) {
    this.shape = shape;
    this.session = session;
    this.coefficients = session.coefficients();
    this.lists = new ListWork(coefficients.caches());
    this.estimator = estimator;
    this.mayHoldRows = prefix.isUnit() && !prefix.context().limited();
    this.outerColumns = Math.min(3, prefix.possible().size() - seeds.cardinality());
  }

  @Override
  public boolean has(Capability capability) {
    return capability != Capability.HASH_JOIN || mayHoldRows;
  }

  @Override
  public double nanos(Partial from, Action action, Forecast forecast) {
    return coefficients.nanos(work(from, action, forecast, 2));
  }

  @Override
  public double nanosPerRowAhead() {
    return NANOS_PER_ROW_AHEAD;
  }

  @Override
  public double leastJoinNanos(Partial probe, Partial build) {
    return session.fitsInMemory(build.reducedRows, shape.variables)
        ? probe.nanos
            + build.nanos
            + coefficients.nanos(hashJoin(build, new Flow(probe.reducedRows, 0, 1)))
        : Double.POSITIVE_INFINITY;
  }

  /// A plan's time, made longer if it starts from too few rows to share its work among threads, as
  /// its rivals do.
  @Override
  public double weighed(Partial plan) {
    return mayHoldRows && plan.firstRows() < Pipeline.FEWEST_SHARED_ROWS
        ? plan.nanos * session.speedUp(plan.nanos)
        : plan.nanos;
  }

  @Override
  public double rowsAfter(Partial from, Action action, Forecast forecast) {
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
  private List<Work> work(Partial from, Action action, Forecast forecast, int width) {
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
    int nodes = shape.pattern.graph().nodeCount();
    return switch (move) {
      case Move.Follow follow ->
          NetworkWork.fetchingLists(
              input, forecast.listed() / follow.links().length, nodes, lookups(from, follow));
      case Move.Check(int link, Direction direction) ->
          NetworkWork.fetchingLists(
              input, forecast.explored(), nodes, lookups(from, shape.link(link), direction));
      case Move.ScanSources _ -> NetworkWork.fetchingSources(input, forecast.growth());
      case null, default -> null;
    };
  }

  private List<Work> localWork(Partial from, Action action, Forecast forecast, int width) {
    Flow flow = new Flow(from.reducedRows, rowsAfter(from, action, forecast), width + outerColumns);
    return switch (action) {
      case Action.Take(Move move) -> List.of(work(from, move, forecast, flow));
      case Action.Count(Move.Follow move) ->
          List.of(lists.count(flow, lookups(from, move)[0], forecast));
      case Action.CountEdges _ -> List.of(lists.countEdges(flow));
      case Action.Join(Partial build) ->
          hashJoin(build, new Flow(flow.input(), flow.output(), width));
    };
  }

  private List<Work> hashJoin(Partial build, Flow probes) {
    return RowWork.hashJoin(coefficients.caches(), build.reducedRows, probes);
  }

  private Work work(Partial from, Move move, Forecast forecast, Flow flow) {
    return switch (move) {
      case Move.ScanDomain _ -> lists.scanIds(flow);
      case Move.ScanSources _ -> lists.scanSources(flow);
      case Move.BindPredicate _ -> lists.bindPredicate(flow);
      case Move.Follow follow when follow.links().length > 1 ->
          lists.intersect(flow, lookups(from, follow), degrees(from, follow), forecast);
      case Move.Follow(int variable, int[] links) -> {
        Link link = shape.link(links[0]);
        Lookups lookups = lookups(from, link, link.toward(variable));
        yield link.isPlain() && lookups.constant()
            ? lists.scanNeighbours(flow, lookups, forecast)
            : lists.expand(flow, lookups, forecast);
      }
      case Move.Check(int link, Direction direction) ->
          lists.check(flow, lookups(from, shape.link(link), direction), forecast.explored());
      case Move.Filter(int condition) -> {
        double distinct = 1;
        for (int variable : shape.conditionVariables[condition]) {
          distinct *= Math.min(from.runs[variable], domainSize(variable));
        }
        yield ExpressionCost.of(
            shape.pattern.conditions().get(condition),
            flow.input(),
            Math.min(flow.input(), distinct),
            flow.output());
      }
    };
  }

  /// The rows that each link of an intersection would give alone.
  private double[] degrees(Partial from, Move.Follow follow) {
    double[] degrees = new double[follow.links().length];
    for (int place = 0; place < degrees.length; place++) {
      Move single = new Move.Follow(follow.variable(), new int[] {follow.links()[place]});
      degrees[place] = estimator.forecast(from.estimate, single).growth();
    }
    return degrees;
  }

  private Lookups[] lookups(Partial from, Move.Follow follow) {
    Lookups[] lookups = new Lookups[follow.links().length];
    for (int place = 0; place < lookups.length; place++) {
      Link link = shape.link(follow.links()[place]);
      lookups[place] = lookups(from, link, link.toward(follow.variable()));
    }
    return lookups;
  }

  private Lookups lookups(Partial from, Link link, Direction direction) {
    Link.End source = link.source(direction);
    if (source.isConstant()) {
      return Lookups.ofConstant(
          from.reducedRows,
          link.predicate().isConstant()
              ? (double) shape.pattern.adjacency(link, direction).buildingWork(source.id())
              : 0);
    }
    int variable = source.variable();
    return Lookups.ofVariable(
        Math.min(from.reducedRows, from.runs[variable]),
        domainSize(variable),
        from.disorder[variable]);
  }

  /// Fills in a node's rows, work and time, merging equal rows after it where that pays.
  @Override
  public void price(Partial from, Partial node, Action action, Forecast forecast) {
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
        Sample sample = node.estimate.sample();
        int descents = sample.descents(variable, shape.pattern.graph().kinds());
        node.disorder[variable] =
            Lookups.disorder(
                domainSize(variable), from.reducedRows, node.rows, sample.size(), descents);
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
            + (distinctions == 0
                ? 0
                : coefficients.nanos(RowWork.distinguishing(node.rows, distinctions)))
            + (node.reduction == null ? 0 : coefficients.nanos(node.reduction))
            + (action instanceof Action.Join(Partial build) ? build.nanos : 0);
  }

  private void reduce(Partial node, int live, double longestRuns, double combinations) {
    double rows = node.rows;
    if (mayHoldRows && RowWork.groupingPays(combinations, longestRuns) && hasWorkLeft(node)) {
      node.reducedRows = combinations;
      node.reduction = RowWork.grouping(coefficients.caches(), rows, combinations, live);
      Arrays.fill(node.disorder, 1);
      Arrays.fill(node.runs, combinations);
    } else if (RowWork.collapsingPays(rows, longestRuns)) {
      node.reducedRows = longestRuns;
      node.reduction = RowWork.collapsing(rows, longestRuns, live);
    }
  }

  /// Whether enough is left to do that a hash lookup for each row can pay.
  private boolean hasWorkLeft(Partial node) {
    return shape.bits() - node.state.cardinality() > 2;
  }

  private double domainSize(int variable) {
    return (double) shape.pattern.domain(variable).ids().size();
  }
}
