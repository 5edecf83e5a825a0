package dev.kindred.typestats;

import dev.kindred.algebra.Evaluation;
import java.util.BitSet;

/// Estimates the rows of one pattern, move by move.
public interface Estimator {
  /// A move's forecast, and the rows after it.
  record Outcome(Forecast forecast, Estimate estimate) {}

  /// Estimates from the statistics of kinds.
  static Estimator ofKinds(TypedPattern pattern) {
    return new KindEstimator(pattern, true);
  }

  /// The same for a graph that is only known by its counts, and a pattern with no constant vertex.
  static Estimator ofKindsAlone(TypedPattern pattern) {
    return new KindEstimator(pattern, false);
  }

  /// Estimates from counts for each predicate, taken as independent: the baseline to measure
  /// against.
  static Estimator ofPredicates(TypedPattern pattern) {
    return new PredicateEstimator(pattern);
  }

  /// Corrects `statistics` by a sample of about `sampleSize` rows.
  static Estimator sampled(
      Estimator statistics, TypedPattern pattern, int sampleSize, Evaluation evaluation) {
    return new SamplingEstimator(pattern, statistics, new Sampler(pattern, sampleSize, evaluation));
  }

  /// What it has fetched from other nodes.
  default Traffic traffic() {
    return new Traffic();
  }

  /// The part of it that reads no data.
  default Estimator statistics() {
    return this;
  }

  /// The rows before any move, in which `bound` variables already have values.
  Estimate start(double rows, BitSet bound, Sample sample);

  /// A quick forecast, for ranking moves.
  Forecast forecast(Estimate from, Move move);

  /// The best that is known about a move, for one that is taken.
  Outcome advance(Estimate from, Move move);
}
