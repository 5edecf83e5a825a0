package dev.kindred.neo4j.plan;

import dev.kindred.neo4j.query.Condition;
import dev.kindred.neo4j.query.Pattern;
import dev.kindred.typestats.Estimate;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.Move;
import dev.kindred.typestats.Sample;
import java.util.BitSet;
import java.util.List;

/// Corrects the estimates of kinds by wedges and triangles, where our own engine would draw a
/// sample of rows.
///
/// @param nodes the pattern's node for each variable
/// @param searched the pattern's condition for each one that the search knows
record MotifEstimator(
    Estimator kinds, Figures figures, List<Integer> nodes, List<Condition> searched)
    implements Estimator {
  @Override
  public Estimate start(double rows, BitSet bound, Sample sample) {
    return kinds.start(rows, bound, sample);
  }

  @Override
  public Forecast forecast(Estimate from, Move move) {
    return corrected(from, move, kinds.forecast(from, move));
  }

  @Override
  public Outcome advance(Estimate from, Move move) {
    Outcome plain = kinds.advance(from, move);
    Forecast forecast = corrected(from, move, plain.forecast());
    Estimate next = plain.estimate();
    double rows = Math.min(Estimate.MAX_ROWS, from.rows() * forecast.growth());
    return new Outcome(
        forecast, new Estimate(rows, next.shares(), next.knownSources(), next.sample()));
  }

  private Forecast corrected(Estimate from, Move move, Forecast plain) {
    List<Pattern.Hop> hops = figures.pattern.hops();
    long matched = 0;
    for (int hop = 0; hop < hops.size(); hop++) {
      if (from.hasMatched(hop)) {
        matched |= Pattern.hopBit(hop) | hops.get(hop).ends();
      }
    }
    double factor =
        switch (move) {
          case Move.ScanDomain(int variable) ->
              figures.passing(0, Pattern.nodeBit(nodes.get(variable)));
          case Move.ScanSources scan ->
              figures.passing(0, Pattern.nodeBit(hops.get(scan.link()).start()));
          case Move.Follow(int variable, int[] links) -> {
            Pattern.Hop hop = hops.get(links[0]);
            int source = hop.beyond(nodes.get(variable));
            yield figures.skew(source, hop.from(source), matched)
                * figures.passing(
                    matched | Pattern.nodeBit(source),
                    matched | Pattern.hopBit(links[0]) | hop.ends());
          }
          case Move.Check check ->
              figures.lift(check.link(), matched)
                  * figures.passing(matched, matched | Pattern.hopBit(check.link()));
          case Move.Filter(int condition) ->
              figures.passing(searched.get(condition)) / plain.growth();
          case Move.BindPredicate _ -> 1;
        };
    double growth = plain.growth() * factor;
    return new Forecast(
        growth, plain.explored(), plain.others(), Math.min(plain.survival(), growth));
  }
}
