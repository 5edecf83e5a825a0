package dev.kindred.typestats;

import dev.kindred.store.graph.Direction;
import java.util.BitSet;

/// Estimates as a classical optimizer does: from each predicate's counts of edges, subjects and
/// objects, with uniform degrees and independent patterns. It is the baseline for measurements.
final class PredicateEstimator implements Estimator {
  private final TypedPattern pattern;

  PredicateEstimator(TypedPattern pattern) {
    this.pattern = pattern;
  }

  @Override
  public Estimate start(double rows, BitSet bound, Sample sample) {
    int variables = pattern.variables().size();
    return new Estimate(rows, new double[variables][], new BitSet(), Sample.unknown(variables));
  }

  @Override
  public Forecast forecast(Estimate from, Move move) {
    Link first = Counts.link(pattern, move);
    if (first != null && !first.predicate().isConstant()) {
      return Counts.acrossPredicates(pattern, first, move);
    }
    return switch (move) {
      case Move.ScanDomain scan -> scanned((double) pattern.domain(scan.variable()).ids().size());
      case Move.ScanSources scan -> scanned(sources(link(scan.link()), scan.direction()));
      case Move.Follow(int variable, int[] links) -> {
        double degree = degree(link(links[0]), link(links[0]).toward(variable));
        double growth = degree;
        for (int index = 1; index < links.length; index++) {
          growth *= density(link(links[index]));
        }
        yield Forecast.of(growth, degree);
      }
      case Move.Check check ->
          Forecast.of(density(link(check.link())), degree(link(check.link()), check.direction()));
      case Move.BindPredicate _, Move.Filter _ -> Forecast.of(Counts.CONDITION_SELECTIVITY, 1);
    };
  }

  @Override
  public Outcome advance(Estimate from, Move move) {
    Forecast forecast = forecast(from, move);
    return new Outcome(forecast, from.with(from.rows() * forecast.growth(), from.sample()));
  }

  private static Forecast scanned(double rows) {
    return Forecast.of(rows, rows);
  }

  private double density(Link link) {
    return degree(link, Direction.FORWARD) / sources(link, Direction.BACKWARD);
  }

  private double degree(Link link, Direction direction) {
    return pattern.adjacency(link, direction).edgeCount() / sources(link, direction);
  }

  private double sources(Link link, Direction direction) {
    return Math.max(1, pattern.adjacency(link, direction).sourceCount());
  }

  private Link link(int index) {
    return pattern.links().get(index);
  }
}
