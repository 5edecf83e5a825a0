package dev.kindred.neo4j.plan;

import dev.kindred.enumerator.search.Action;
import dev.kindred.enumerator.search.Partial;
import dev.kindred.enumerator.search.PhysicalCostSpec;
import dev.kindred.neo4j.query.Condition;
import dev.kindred.neo4j.query.Pattern;
import dev.kindred.neo4j.query.Way;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.Move;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/// Neo4j as a back end of the search. It makes each action the cheapest [Step] that can do it.
///
/// It declares none of the optional operators. Neo4j has no intersection, and no Cypher forces a
/// hash join of two plans whose own orders are forced.
final class Neo4jCostSpec implements PhysicalCostSpec {
  private final Figures figures;
  private final Pattern pattern;
  private final LabelChecks labels;
  private final Merging merging;
  private final MotifEstimator estimator;
  private final Stage start = new Stage();
  private final IdentityHashMap<Partial, Stage> stages = new IdentityHashMap<>();

  Neo4jCostSpec(MotifEstimator estimator, LabelChecks labels) {
    this.estimator = estimator;
    this.figures = estimator.figures();
    this.pattern = figures.pattern;
    this.labels = labels;
    this.merging = new Merging(figures);
  }

  Stage stage(Partial plan) {
    return stages.getOrDefault(plan, start);
  }

  @Override
  public boolean has(Capability capability) {
    return false;
  }

  @Override
  public double nanosPerRowAhead() {
    return Prices.ROW_AHEAD;
  }

  @Override
  public double rowsAfter(Partial from, Action action, Forecast forecast) {
    return next(from, action, forecast).left();
  }

  @Override
  public double nanos(Partial from, Action action, Forecast forecast) {
    return next(from, action, forecast).nanos - stage(from).nanos;
  }

  @Override
  public void price(Partial from, Partial node, Action action, Forecast forecast) {
    Stage stage = next(from, action, forecast);
    stages.put(node, stage);
    node.setPrice(stage.rows, stage.left(), stage.nanos);
  }

  private Stage next(Partial plan, Action action, Forecast forecast) {
    if (!(action instanceof Action.Take(Move move))) {
      throw new IllegalArgumentException("Neo4j has no operator for " + action);
    }
    Stage from = stage(plan);
    return switch (move) {
      case Move.ScanDomain(int variable) -> scanNodes(estimator.nodes().get(variable), forecast);
      case Move.ScanSources scan -> beginScan(scan.link(), forecast);
      case Move.Follow follow when from.depth == 0 -> scanHop(from, follow.links()[0], forecast);
      case Move.Follow(int variable, int[] links) ->
          follow(from, links[0], estimator.nodes().get(variable), forecast);
      case Move.Check(int hop, Direction direction) ->
          check(from, hop, direction == Direction.FORWARD, forecast);
      case Move.Filter(int condition) -> filter(from, estimator.searched().get(condition));
      case Move.BindPredicate _ -> throw new IllegalArgumentException("A hop has one predicate");
    };
  }

  private Stage scanNodes(int node, Forecast forecast) {
    LabelChecks.Check check = labels.atStart(node);
    Stage stage = new Stage(start, new Step.ScanNodes(node, check));
    stage.matched = Pattern.nodeBit(node);
    stage.warm = stage.matched;
    stage.rows = forecast.growth();
    stage.distinct[node] = stage.rows;
    // Inference has ruled out some of the nodes that Neo4j will find, and only then drop.
    double found = figures.statistics.nodes(figures.statistics.meeting(check.labels()));
    stage.nanos =
        (found - figures.size(node)) * figures.passing(0, stage.matched) * Prices.ROW_AHEAD;
    if (figures.canSeek(node, check.labels())) {
      stage.nanos += Prices.SEEK;
      return finish(stage, stage.rows);
    }
    stage.nanos += labels.scanned(check.labels()) * Prices.SCANNED_NODE;
    return finish(stage, found);
  }

  /// The search scans a hop in two actions. The first has the price, and the second the step.
  private Stage beginScan(int hop, Forecast forecast) {
    Stage stage = new Stage();
    stage.rows = forecast.growth();
    stage.nanos =
        figures.relationships(pattern.hops().get(hop).way()) * Prices.SCANNED_RELATIONSHIP;
    return stage;
  }

  private Stage scanHop(Stage from, int number, Forecast forecast) {
    Pattern.Hop hop = pattern.hops().get(number);
    LabelChecks.Check first =
        labels.onArrival(List.of(), hop.way().reverse(), written(hop.start()));
    LabelChecks.Check second = labels.onArrival(List.of(), hop.way(), written(hop.end()));
    Stage stage = new Stage(from, new Step.ScanHop(number, first, second));
    double scanned = figures.relationships(hop.way());
    stage.nanos += scanned * (checking(first) + checking(second));
    list(stage, number, forecast.growth());
    merging.arrive(stage, number, hop.start());
    merging.arrive(stage, number, hop.end());
    return finish(stage, scanned);
  }

  private Stage follow(Stage from, int number, int target, Forecast forecast) {
    Pattern.Hop hop = pattern.hops().get(number);
    int source = hop.beyond(target);
    Way way = hop.from(source);
    LabelChecks.Check check = labels.onArrival(written(source), way, written(target));
    Stage listing = new Stage(from, new Step.Expand(number, source, check, false));
    // The forecast is for the average match, and this is for the average row that is handled.
    double skew = figures.skew(source, way, listing.listed);
    double degree = forecast.explored() * skew;
    double growth = forecast.growth() * skew / figures.skew(source, way, from.matched);
    listing.nanos += from.left() * expanding(listing, source, way, degree, check, false);
    list(listing, number, growth);
    merging.arrive(listing, number, target);
    finish(listing, from.left() * degree);
    long fresh = Pattern.hopBit(number) | Pattern.nodeBit(target);
    if (!pattern.weighted()
        || (listing.live & fresh) != 0
        || pattern.conditions().stream().anyMatch(condition -> (condition.reads() & fresh) != 0)) {
      return listing;
    }
    Stage counting = new Stage(from, new Step.Expand(number, source, check, true));
    counting.nanos += from.left() * expanding(counting, source, way, degree, check, true);
    counting.matched |= fresh;
    merging.scale(counting, Math.min(growth, forecast.survival()));
    return cheaper(listing, finish(counting, 0));
  }

  /// What it takes to list or count the relationships of one row's node, which then is warm.
  private double expanding(
      Stage stage, int node, Way way, double degree, LabelChecks.Check check, boolean counts) {
    double walked = figures.reach(node, way).walked();
    boolean warm = (stage.warm & Pattern.nodeBit(node)) != 0;
    stage.warm |= Pattern.nodeBit(node);
    if (counts && check.labels().isEmpty()) {
      return Prices.degree(walked, warm);
    }
    return Prices.open(walked, warm)
        + degree * (Prices.LISTED_RELATIONSHIP + checking(check))
        + (counts ? Prices.SUBQUERY : 0);
  }

  private Stage check(Stage from, int number, boolean forward, Forecast forecast) {
    Pattern.Hop hop = pattern.hops().get(number);
    int owner = forward ? hop.start() : hop.end();
    double into = expandingInto(from, hop.start(), hop.way(), hop.end());
    Step.Shortcut shortcut = shortcut(from, owner, hop.from(owner), hop.beyond(owner));
    double direct = from.left() * into;
    double shortened = nanos(from, shortcut) + direct * Math.min(1, forecast.growth());
    Stage stage =
        new Stage(from, new Step.ExpandInto(number, shortened < direct ? shortcut : null));
    stage.nanos += Math.min(direct, shortened);
    list(stage, number, forecast.growth());
    stage.distinct[Pattern.MOST + number] = stage.rows;
    return finish(stage, stage.rows);
  }

  private double expandingInto(Stage from, int one, Way way, int other) {
    return Prices.expandInto(Math.min(degree(from, one, way), degree(from, other, way.reverse())));
  }

  private double degree(Stage from, int node, Way way) {
    return figures.reach(node, way).degree()
        * figures.skew(node, way, from.merges ? 0 : from.listed);
  }

  /// The list is made where there are fewest rows. It cannot be carried through a merge cheaply.
  private static Step.Shortcut shortcut(Stage from, int owner, Way way, int member) {
    Stage fewest = from;
    for (Stage stage = from;
        stage != null && (stage.matched & Pattern.nodeBit(owner)) != 0;
        stage = stage.merges ? null : stage.before) {
      fewest = stage.left() < fewest.left() ? stage : fewest;
    }
    return new Step.Shortcut(owner, way, member, fewest.depth);
  }

  private double nanos(Stage from, Step.Shortcut shortcut) {
    Stage made = from.path().get(shortcut.depth() - 1);
    double making =
        Prices.SUBQUERY
            + Prices.open(figures.reach(shortcut.owner(), shortcut.way()).walked(), false)
            + degree(made, shortcut.owner(), shortcut.way()) * Prices.LISTED_RELATIONSHIP;
    return made.left() * making
        + from.left() * Prices.membership(degree(from, shortcut.owner(), shortcut.way()));
  }

  private Stage filter(Stage from, Condition condition) {
    if (condition.form() instanceof Condition.OptionalHop hop) {
      return cheaper(optional(from, condition, hop, false), optional(from, condition, hop, true));
    }
    Step.Shortcut best = null;
    double least = from.left() * (Prices.SUBQUERY + 3 * Prices.ROW_AHEAD);
    if (condition.form() instanceof Condition.Probe(int one, int other, Way way, boolean _)) {
      least = from.left() * expandingInto(from, one, way, other);
      for (Step.Shortcut shortcut :
          List.of(shortcut(from, one, way, other), shortcut(from, other, way.reverse(), one))) {
        if (nanos(from, shortcut) < least) {
          best = shortcut;
          least = nanos(from, shortcut);
        }
      }
    }
    Stage stage = new Stage(from, new Step.Filter(condition, best));
    stage.nanos += least;
    return apply(stage, condition, figures.passing(condition));
  }

  private Stage optional(
      Stage from, Condition condition, Condition.OptionalHop hop, boolean counts) {
    LabelChecks.Check check = labels.onArrival(written(hop.node()), hop.way(), hop.labels());
    Stage stage = new Stage(from, new Step.OptionalExpand(hop, check, counts));
    double degree = degree(from, hop.node(), hop.way());
    stage.nanos += from.left() * expanding(stage, hop.node(), hop.way(), degree, check, counts);
    double without = 1 - figures.reach(hop.node(), hop.way()).sources() / figures.size(hop.node());
    return apply(stage, condition, counts ? 1 : Math.max(1, degree + without));
  }

  private Stage apply(Stage stage, Condition condition, double growth) {
    // A query may have the same condition twice.
    stage.applied.set(
        IntStream.range(0, pattern.conditions().size())
            .filter(
                place ->
                    pattern.conditions().get(place).equals(condition) && !stage.applied.get(place))
            .findFirst()
            .orElseThrow());
    merging.scale(stage, growth);
    return finish(stage, 0);
  }

  private void list(Stage stage, int hop, double growth) {
    stage.matched |= Pattern.hopBit(hop) | pattern.hops().get(hop).ends();
    stage.listed |= Pattern.hopBit(hop);
    merging.scale(stage, growth);
  }

  /// Applies the conditions that are now due to some rows, and merges what is left if that pays.
  private Stage finish(Stage stage, double tested) {
    List<Condition> conditions = pattern.conditions();
    long unmatched = pattern.elements() & ~stage.matched;
    int ahead = Long.bitCount(unmatched >>> Pattern.MOST);
    for (int place = 0; place < conditions.size(); place++) {
      ahead += conditions.get(place).isSearched() && !stage.applied.get(place) ? 1 : 0;
    }
    long read = pattern.kept();
    for (int place = stage.applied.nextClearBit(0);
        place < conditions.size();
        place = stage.applied.nextClearBit(place + 1)) {
      Condition condition = conditions.get(place);
      if (condition.form() instanceof Condition.Dividing
          ? ahead == 0
          : !condition.isSearched() && (condition.reads() & unmatched) == 0) {
        stage.applied.set(place);
        stage.nanos +=
            condition.form() instanceof Condition.Unequal ? 0 : tested * Prices.CONDITION;
      } else {
        read |= condition.reads();
      }
    }
    for (int hop = 0; hop < pattern.hops().size(); hop++) {
      read |= (unmatched & Pattern.hopBit(hop)) == 0 ? 0 : pattern.hops().get(hop).ends();
    }
    stage.live = stage.matched & read;
    merging.decide(stage, ahead);
    stage.nanos += ahead == 0 ? stage.rows * Prices.ROW_RETURNED : 0;
    return stage;
  }

  /// Of two ways to take one step, the better once the rows that they leave are allowed for.
  private Stage cheaper(Stage one, Stage other) {
    boolean last =
        one.matched == pattern.elements()
            && one.applied.cardinality() == pattern.conditions().size();
    double perRow = last ? 0 : Prices.ROW_AHEAD;
    return one.nanos + one.left() * perRow <= other.nanos + other.left() * perRow ? one : other;
  }

  private static double checking(LabelChecks.Check check) {
    return check.labels().isEmpty() ? 0 : Prices.LABEL_CHECK;
  }

  private List<Labels> written(int node) {
    return pattern.nodes().get(node).labels();
  }
}
