package dev.kindred.typestats;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Kinds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The type-centric estimator. Each bound variable carries a distribution over kinds, which every
/// move on that variable reads and then reweights. That keeps the correlation between a variable's
/// links. Constants count their real neighbours.
final class KindEstimator implements Estimator {
  private final TypedPattern pattern;
  private final boolean hasEdges;
  private final Kinds kinds;
  private final @Nullable Fanout[] fanouts;
  private final int[] @Nullable [] places;
  private final double[] constantDegrees;
  private final double[] sourceCounts;

  KindEstimator(TypedPattern pattern, boolean hasEdges) {
    this.pattern = pattern;
    this.hasEdges = hasEdges;
    this.kinds = pattern.graph().kinds();
    this.fanouts = new Fanout[2 * pattern.links().size()];
    this.places = new int[pattern.variables().size()][];
    this.constantDegrees = new double[pattern.links().size()];
    this.sourceCounts = new double[fanouts.length];
    Arrays.fill(constantDegrees, -1);
    Arrays.fill(sourceCounts, -1);
  }

  @Override
  public Estimate start(double rows, BitSet bound, Sample sample) {
    return new Estimate(rows, new double[places.length][], new BitSet(), sample);
  }

  @Override
  public Forecast forecast(Estimate from, Move move) {
    Link first = Counts.link(pattern, move);
    if (first != null && !first.predicate().isConstant()) {
      return Counts.acrossPredicates(pattern, first, move);
    }
    return switch (move) {
      case Move.ScanDomain scan -> {
        double size = pattern.domain(scan.variable()).ids().size();
        yield Forecast.of(size, size);
      }
      case Move.ScanSources(int link, Direction direction) -> {
        double count = sourceCount(link, direction);
        yield Forecast.of(count, count);
      }
      case Move.Follow(int variable, int[] links) ->
          links.length == 1
              ? expansion(from, links[0], link(links[0]).toward(variable))
              : advance(from, move).forecast();
      case Move.Check(int link, Direction direction) ->
          Forecast.of(pruning(from, link), expansion(from, link, direction).explored());
      case Move.BindPredicate _, Move.Filter _ -> Forecast.of(Counts.CONDITION_SELECTIVITY, 1);
    };
  }

  @Override
  public Outcome advance(Estimate from, Move move) {
    Estimate next =
        new Estimate(
            from.rows(),
            from.shares().clone(),
            (BitSet) from.knownSources().clone(),
            from.sample());
    Link first = Counts.link(pattern, move);
    Forecast forecast;
    if (first == null || !first.predicate().isConstant()) {
      forecast = forecast(from, move);
    } else if (move instanceof Move.Follow follow) {
      forecast = follow(next, follow);
    } else {
      forecast = forecast(from, move);
      if (move instanceof Move.ScanSources(int link, Direction direction)) {
        next.shares()[first.source(direction).variable()] =
            Fanout.normalized(fanout(link, direction).sources.clone());
        next.knownSources().set(Estimate.end(link, direction));
      } else if (move instanceof Move.Check check) {
        prune(next, check.link());
      }
    }
    return new Outcome(forecast, next.with(from.rows() * forecast.growth(), from.sample()));
  }

  /// Expands along the link with the fewest neighbours, and prunes by the others.
  private Forecast follow(Estimate state, Move.Follow follow) {
    int variable = follow.variable();
    int shortest = follow.links()[0];
    Forecast best = null;
    double least = 0;
    double explored = 0;
    for (int link : follow.links()) {
      Forecast forecast = expansion(state, link, link(link).toward(variable));
      double read =
          follow.links().length > 1 && forecast.explored() > ListLengths.READ_WHOLE
              ? Math.max(ListLengths.READ_WHOLE, forecast.growth())
              : forecast.explored();
      explored += read;
      if (best == null || read < least) {
        best = forecast;
        least = read;
        shortest = link;
      }
    }
    Objects.requireNonNull(best);
    expand(state, shortest, link(shortest).toward(variable));
    double growth = best.growth();
    for (int link : follow.links()) {
      if (link != shortest) {
        growth *= pruning(state, link);
        prune(state, link);
      }
    }
    return new Forecast(growth, least, explored - least, Math.min(best.survival(), growth));
  }

  private Forecast expansion(Estimate from, int index, Direction direction) {
    Link link = link(index);
    if (link.source(direction).isConstant()) {
      double degree = link.target(direction).isConstant() ? 1 : constantDegree(index, direction);
      return Forecast.of(degree, degree);
    }
    Fanout fanout = fanout(index, direction);
    double[] weights = memberWeights(from, index, direction);
    double growth = Fanout.dot(weights, fanout.kept);
    double survival = Math.min(growth, Fanout.dot(weights, fanout.sources));
    return new Forecast(growth, Fanout.dot(weights, fanout.edges), 0, Math.min(1, survival));
  }

  private void expand(Estimate state, int index, Direction direction) {
    Link link = link(index);
    int target = link.target(direction).variable();
    if (link.source(direction).isConstant()) {
      state.shares()[target] = Fanout.normalized(neighbourCounts(index, target));
    } else {
      Fanout fanout = fanout(index, direction);
      double[] weights = memberWeights(state, index, direction);
      state.shares()[target] = Fanout.normalized(fanout.spread(weights));
      for (int place = 0; place < weights.length; place++) {
        weights[place] *= fanout.kept[place];
      }
      state.shares()[link.source(direction).variable()] = Fanout.normalized(weights);
    }
    state.knownSources().set(2 * index, 2 * index + 2);
  }

  /// The chance that a row has a link between its two bound ends, taken as independent given their
  /// kinds.
  private double pruning(Estimate from, int index) {
    Link link = link(index);
    if (link.subject().isConstant() && link.object().isConstant()) {
      return 1;
    }
    if (link.subject().isConstant() || link.object().isConstant()) {
      return Math.min(1, Fanout.sum(matchesOfConstant(from, index)));
    }
    double[] arriving =
        fanout(index, Direction.FORWARD).spread(memberWeights(from, index, Direction.FORWARD));
    TypedPattern.Domain objects = pattern.domain(link.object().variable());
    double[] weights = memberWeights(from, index, Direction.BACKWARD);
    // The edges were scaled to a part of the kinds, and so must the members be.
    double part = objects.whole() ? 1 : objects.ids().size() / Fanout.sum(sizes(objects));
    return Math.min(1, Fanout.dot(arriving, weights) / part);
  }

  private void prune(Estimate state, int index) {
    Link link = link(index);
    if (link.subject().isConstant() != link.object().isConstant()) {
      int variable = Math.max(link.subject().variable(), link.object().variable());
      state.shares()[variable] = Fanout.normalized(matchesOfConstant(state, index));
    }
    state.knownSources().set(2 * index, 2 * index + 2);
  }

  private double[] matchesOfConstant(Estimate from, int index) {
    Link link = link(index);
    Direction away = link.object().isConstant() ? Direction.FORWARD : Direction.BACKWARD;
    double[] matches = neighbourCounts(index, link.source(away).variable());
    double[] weights = memberWeights(from, index, away);
    for (int place = 0; place < matches.length; place++) {
      matches[place] *= weights[place];
    }
    return matches;
  }

  /// For each kind of a link's source, the chance that a row holds one given member of it.
  private double[] memberWeights(Estimate from, int index, Direction direction) {
    int variable = link(index).source(direction).variable();
    int[] domain = pattern.domain(variable).kinds();
    double[] shares = from.shares()[variable];
    if (shares == null) {
      shares = Fanout.normalized(sizes(pattern.domain(variable)));
    }
    double[] known =
        isKnownSource(from, index, direction) ? fanout(index, direction).sources : null;
    double[] weights = new double[domain.length];
    for (int place = 0; place < domain.length; place++) {
      double members = known == null ? kinds.size(domain[place]) : known[place];
      weights[place] = members > 0 ? shares[place] / members : 0;
    }
    return weights;
  }

  /// Whether an earlier move has shown that the source has the link's predicate.
  private boolean isKnownSource(Estimate from, int index, Direction direction) {
    Link link = link(index);
    BitSet known = from.knownSources();
    for (int end = known.nextSetBit(0); end >= 0; end = known.nextSetBit(end + 1)) {
      Link other = link(end / 2);
      if (end % 2 == direction.ordinal()
          && other.predicate().id() == link.predicate().id()
          && other.source(direction).variable() == link.source(direction).variable()) {
        return true;
      }
    }
    return false;
  }

  private double[] sizes(TypedPattern.Domain domain) {
    double[] sizes = new double[domain.kinds().length];
    for (int place = 0; place < sizes.length; place++) {
      sizes[place] = kinds.size(domain.kinds()[place]);
    }
    return sizes;
  }

  private double[] neighbourCounts(int index, int variable) {
    long[] counts = Objects.requireNonNull(pattern.neighbourKinds()[index]);
    int[] domain = pattern.domain(variable).kinds();
    double[] byPlace = new double[domain.length];
    for (int place = 0; place < domain.length; place++) {
      byPlace[place] = counts[domain[place]];
    }
    return byPlace;
  }

  private double constantDegree(int index, Direction direction) {
    if (constantDegrees[index] < 0) {
      Link link = link(index);
      int target = link.target(direction).variable();
      constantDegrees[index] =
          pattern.domain(target).whole()
              ? Fanout.sum(neighbourCounts(index, target))
              : NeighbourList.countWithin(
                  pattern.adjacency(link, direction),
                  link.source(direction).id(),
                  pattern.domain(target).ids());
    }
    return constantDegrees[index];
  }

  private double sourceCount(int index, Direction direction) {
    if (!hasEdges) {
      return Fanout.sum(fanout(index, direction).sources);
    }
    int end = Estimate.end(index, direction);
    if (sourceCounts[end] < 0) {
      Link link = link(index);
      IdRanges restriction = pattern.restriction(link, direction.reverse());
      Adjacency adjacency = pattern.adjacency(link, direction);
      sourceCounts[end] =
          restriction == null ? adjacency.sourceCount() : Counts.sources(adjacency, restriction);
    }
    return sourceCounts[end];
  }

  private Fanout fanout(int index, Direction direction) {
    Fanout fanout = fanouts[Estimate.end(index, direction)];
    if (fanout == null) {
      fanout = new Fanout(pattern, link(index), direction, this::places);
      fanouts[Estimate.end(index, direction)] = fanout;
    }
    return fanout;
  }

  private int[] places(int variable) {
    int[] found = places[variable];
    if (found == null) {
      found = new int[kinds.count()];
      Arrays.fill(found, -1);
      int[] domain = pattern.domain(variable).kinds();
      for (int place = 0; place < domain.length; place++) {
        found[domain[place]] = place;
      }
      places[variable] = found;
    }
    return found;
  }

  private Link link(int index) {
    return pattern.links().get(index);
  }
}
