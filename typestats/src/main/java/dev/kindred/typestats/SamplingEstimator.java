package dev.kindred.typestats;

import dev.kindred.store.graph.Direction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/// Corrects the [KindEstimator] with a bounded, seeded sample of real rows.
///
/// Statistics of kinds cannot see that a closing edge depends on the path that it closes, or that
/// hubs link to hubs. A sample can, but is noisy where statistics are exact. So the statistics
/// stand unless the sample disagrees by more than chance, and a sample that holds every row is the
/// answer.
final class SamplingEstimator implements Estimator {
  /// How many standard errors count as more than chance.
  private static final double SIGNIFICANT = 2.0;

  private final TypedPattern pattern;
  private final Estimator statistics;
  private final Sampler sampler;

  SamplingEstimator(TypedPattern pattern, Estimator statistics, Sampler sampler) {
    this.pattern = pattern;
    this.statistics = statistics;
    this.sampler = sampler;
  }

  @Override
  public Estimate start(double rows, BitSet bound, Sample sample) {
    return statistics.start(rows, bound, sampler.completeSeeds(sample, bound));
  }

  @Override
  public Forecast forecast(Estimate from, Move move) {
    return statistics.forecast(from, move);
  }

  @Override
  public Outcome advance(Estimate from, Move move) {
    Outcome expected = statistics.advance(from, move);
    if (from.sample().size() == 0) {
      return expected;
    }
    Sampler.Observation seen = sampler.apply(from.sample(), move, expected.forecast());
    if (seen == null) {
      // The rows before a filter are still some guide to those after it.
      Sample before = from.sample();
      Sample left =
          move instanceof Move.Filter
              ? new Sample(before.columns(), before.size(), false)
              : Sample.unknown(before.columns().length);
      return new Outcome(
          expected.forecast(), expected.estimate().with(expected.estimate().rows(), left));
    }
    Forecast forecast =
        seen.sample().complete()
            ? seen.forecast()
            : isCounted(from, move) ? expected.forecast() : reconcile(expected.forecast(), seen);
    return new Outcome(
        forecast, expected.estimate().with(from.rows() * forecast.growth(), seen.sample()));
  }

  /// Whether a move follows a scan, and lists all of a link's edges between whole kinds, which the
  /// statistics have counted.
  private boolean isCounted(Estimate from, Move move) {
    if (!(move instanceof Move.Follow(int variable, int[] links)) || links.length > 1) {
      return false;
    }
    Link link = pattern.links().get(links[0]);
    Direction direction = link.toward(variable);
    int source = link.source(direction).variable();
    if (from.sample().complete()
        || !link.isPlain()
        || source == Link.NO_VARIABLE
        || Arrays.stream(from.sample().columns()).filter(Objects::nonNull).count() > 1) {
      return false;
    }
    Move scan =
        from.knownSources().isEmpty()
            ? new Move.ScanDomain(source)
            : new Move.ScanSources(links[0], direction);
    return from.rows() == statistics.forecast(from, scan).growth()
        && pattern.domain(variable).whole()
        && pattern.domain(source).whole()
        && pattern.graph().links(link.predicate().id()).pairs() != null;
  }

  private static Forecast reconcile(Forecast expected, Sampler.Observation seen) {
    Forecast observed = seen.forecast();
    double growth = observed.growth();
    // Had the statistics been right, this is how much the sample would vary.
    double error = Math.max(seen.error(), Math.sqrt(expected.growth() * seen.resolution()));
    if (growth < expected.growth()) {
      // A sample can miss the few hubs that hold most edges, and cannot tell that it did.
      error = Math.max(error, seen.blindness() * expected.growth());
    }
    if (Math.abs(growth - expected.growth()) <= SIGNIFICANT * error
        && growth <= 8 * expected.growth()) {
      growth = expected.growth();
    } else if (growth == 0) {
      growth = Math.min(expected.growth(), seen.resolution() / 2);
    }
    double scale = observed.growth() > 0 ? growth / observed.growth() : 1;
    boolean listed = observed.explored() > 0 && observed.growth() >= observed.explored() / 2;
    double explored = observed.explored() > 0 ? observed.explored() : expected.explored();
    return new Forecast(
        growth,
        listed ? explored * scale : explored,
        observed.explored() > 0 ? observed.others() : expected.others(),
        Math.min(growth, observed.survival() > 0 ? observed.survival() : expected.survival()),
        observed.leaps());
  }

  @Override
  public Estimator statistics() {
    return statistics;
  }

  @Override
  public Traffic traffic() {
    return sampler.traffic();
  }
}
