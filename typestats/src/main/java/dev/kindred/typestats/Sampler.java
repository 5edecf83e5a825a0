package dev.kindred.typestats;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Interpreter;
import dev.kindred.algebra.Variable;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/// Runs moves on a [Sample], drawing evenly from their output so that it stays small.
final class Sampler {
  /// Fewer hits than this say little, so the sampler draws again, more densely.
  private static final int ENOUGH_HITS = 24;

  private static final int MAX_CONDITION_ROWS = 128;

  private final TypedPattern pattern;
  private final Graph graph;
  private final int size;
  private final Evaluation evaluation;
  private final SplittableRandom random = new SplittableRandom(1);

  /// What a move did to a sample.
  ///
  /// @param error the standard error of the growth
  /// @param resolution the growth that one hit stands for
  /// @param blindness the share of the true growth that unseen hubs could plausibly hold
  record Observation(
      Forecast forecast, double error, double resolution, double blindness, Sample sample) {}

  /// The candidates of each row, numbered from zero.
  private interface Candidates {
    /// The id of a candidate, or [Dictionary#NONE] if it does not match.
    long match(int row, long index);
  }

  Sampler(TypedPattern pattern, int size, Evaluation evaluation) {
    this.pattern = pattern;
    this.graph = pattern.graph();
    this.size = size;
    this.evaluation = evaluation;
  }

  /// The sample, or one drawn from a domain if it lacks the only bound variable.
  Sample completeSeeds(Sample sample, BitSet bound) {
    int variables = pattern.variables().size();
    if (bound.stream().allMatch(variable -> sample.columns()[variable] != null)) {
      return sample;
    }
    if (bound.cardinality() > 1) {
      return Sample.unknown(variables);
    }
    Sample drawn = apply(Sample.unit(variables), new Move.ScanDomain(bound.nextSetBit(0))).sample();
    return new Sample(drawn.columns(), drawn.size(), false);
  }

  Observation apply(Sample sample, Move move) {
    evaluation.checkCancelled();
    return switch (move) {
      case Move.ScanDomain(int variable) -> scan(sample, variable, pattern.domain(variable).ids());
      case Move.ScanSources scan -> scanSources(sample, scan);
      case Move.BindPredicate bind -> bindPredicate(sample, bind);
      case Move.Follow follow -> follow(sample, follow);
      case Move.Check check -> check(sample, check);
      case Move.Filter filter -> filter(sample, pattern.conditions().get(filter.condition()));
    };
  }

  private Observation scan(Sample sample, int variable, IdRanges ids) {
    long[] counts = new long[sample.size()];
    Arrays.fill(counts, ids.size());
    LongUnaryOperator select = selector(ids);
    return draw(sample, variable, counts, false, (_, index) -> select.applyAsLong(index));
  }

  private Observation scanSources(Sample sample, Move.ScanSources scan) {
    Link link = pattern.links().get(scan.link());
    int variable = link.source(scan.direction()).variable();
    IdRanges domain = pattern.domain(variable).ids();
    long[] predicates = sample.values(link.predicate());
    long[] counts = new long[sample.size()];
    LongUnaryOperator[] selectors = new LongUnaryOperator[sample.size()];
    for (int row = 0; row < counts.length; row++) {
      if (row > 0 && predicates[row] == predicates[row - 1]) {
        counts[row] = counts[row - 1];
        selectors[row] = selectors[row - 1];
        continue;
      }
      Adjacency adjacency = graph.adjacency(predicates[row], scan.direction(), link.scope());
      IdRanges.Builder builder = new IdRanges.Builder();
      for (int range = 0; range < domain.count(); range++) {
        builder.add(adjacency.rank(domain.from(range)), adjacency.rank(domain.to(range)));
      }
      IdRanges ranks = builder.build();
      counts[row] = ranks.size();
      selectors[row] = selector(ranks).andThen(adjacency::sourceAt);
    }
    return draw(sample, variable, counts, false, (row, index) -> selectors[row].applyAsLong(index));
  }

  private Observation bindPredicate(Sample sample, Move.BindPredicate bind) {
    Link link = pattern.links().get(bind.link());
    int variable = link.predicate().variable();
    Direction direction = bind.direction();
    if (direction == null) {
      return scan(sample, variable, Counts.predicates(pattern, link));
    }
    long[] sources = sample.values(link.source(direction));
    long[][] predicates = new long[sample.size()][];
    long[] counts = new long[sample.size()];
    for (int row = 0; row < counts.length; row++) {
      predicates[row] = graph.predicatesOf(sources[row], direction);
      counts[row] = predicates[row].length;
    }
    IdRanges domain = pattern.domain(variable).ids();
    return draw(
        sample,
        variable,
        counts,
        true,
        (row, index) -> within(domain, predicates[row][(int) index]));
  }

  private Observation follow(Sample sample, Move.Follow follow) {
    int variable = follow.variable();
    IdRanges domain = pattern.domain(variable).ids();
    long cut = 0;
    SampledLists[] all = new SampledLists[follow.links().length];
    for (int index = 0; index < all.length; index++) {
      Link link = pattern.links().get(follow.links()[index]);
      all[index] = new SampledLists(graph, sample, link, link.toward(variable));
      cut = all[index].narrow(domain.first(), domain.end());
    }
    long[] counts = new long[sample.size()];
    int[] shortest = new int[sample.size()];
    double others = all.length == 1 ? cut : 0;
    for (int row = 0; row < counts.length; row++) {
      for (int index = 0; index < all.length; index++) {
        shortest[row] = all[index].size(row) < all[shortest[row]].size(row) ? index : shortest[row];
        others += all[index].size(row);
      }
      counts[row] = all[shortest[row]].size(row);
      others -= counts[row];
    }
    Observation seen =
        draw(
            sample,
            variable,
            counts,
            true,
            (row, index) -> {
              long id = within(domain, all[shortest[row]].get(row, index));
              for (int other = 0; other < all.length && id != Dictionary.NONE; other++) {
                id = other == shortest[row] || all[other].contains(row, id) ? id : Dictionary.NONE;
              }
              return id;
            });
    return withLists(
        seen,
        seen.forecast().explored(),
        others / counts.length,
        all.length > 1 ? Leaps.observe(all, counts.length) : Double.POSITIVE_INFINITY);
  }

  private Observation check(Sample sample, Move.Check check) {
    Link link = pattern.links().get(check.link());
    SampledLists lists = new SampledLists(graph, sample, link, check.direction());
    long[] targets = sample.values(link.target(check.direction()));
    double degrees = 0;
    for (int row = 0; row < sample.size(); row++) {
      degrees += lists.size(row);
    }
    Observation seen = keep(sample, sample.size(), row -> lists.contains(row, targets[row]));
    return withLists(seen, degrees / sample.size(), 0, Double.POSITIVE_INFINITY);
  }

  private Observation filter(Sample sample, Expression condition) {
    Map<Variable, long[]> columns = new HashMap<>();
    for (Variable variable : Expressions.variables(condition)) {
      long[] column = sample.columns()[pattern.variables().indexOf(variable)];
      if (column == null) {
        // A graph's name is not sampled.
        return keep(sample, sample.size(), _ -> true);
      }
      columns.put(variable, column);
    }
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    return keep(
        sample,
        MAX_CONDITION_ROWS,
        row -> {
          Function<Variable, @Nullable Term> terms =
              variable -> {
                long id = Objects.requireNonNull(columns.get(variable))[row];
                return id >= 0 && id < graph.dictionary().size()
                    ? decoder.decode(id).toTerm()
                    : null;
              };
          try {
            return new Interpreter(terms, evaluation).holds(condition);
          } catch (KindredException _) {
            // The query may never meet this row, so only being stopped ends it here.
            evaluation.checkCancelled();
            return false;
          }
        });
  }

  /// Tests at most `limit` rows, and keeps those that pass.
  private Observation keep(Sample sample, int limit, IntPredicate test) {
    int tested = Math.min(limit, sample.size());
    int[] parents = new int[tested];
    int hits = 0;
    for (int trial = 0; trial < tested; trial++) {
      int row = (int) ((long) trial * sample.size() / tested);
      if (test.test(row)) {
        parents[hits++] = row;
      }
    }
    double share = (double) hits / tested;
    return new Observation(
        Forecast.of(share, 1),
        Math.sqrt(share * (1 - share) / tested),
        1.0 / tested,
        0,
        sample.select(parents, hits, tested == sample.size()));
  }

  /// Draws from the rows' candidates, one from each of some equal stretches of them all.
  private Observation draw(
      Sample sample, int variable, long[] counts, boolean mayMiss, Candidates candidates) {
    long total = 0;
    double squares = 0;
    int nonEmpty = 0;
    for (long count : counts) {
      total += count;
      squares += (double) count * count;
      nonEmpty += count > 0 ? 1 : 0;
    }
    int rows = counts.length;
    // A result that nearly fits is kept whole, which makes the next estimates exact.
    int draws = (int) (sample.complete() && total <= 2L * size ? total : Math.min(total, size));
    while (true) {
      int[] parents = new int[draws];
      long[] values = new long[draws];
      int hits = 0;
      int row = 0;
      long before = 0;
      double stretch = (double) total / draws;
      for (int draw = 0; draw < draws; draw++) {
        long index =
            draws == total
                ? draw
                : Math.min(total - 1, (long) ((draw + random.nextDouble()) * stretch));
        while (index - before >= counts[row]) {
          before += counts[row++];
        }
        values[hits] = candidates.match(row, index - before);
        parents[hits] = row;
        hits += values[hits] == Dictionary.NONE ? 0 : 1;
      }
      if (mayMiss && hits < Math.min(draws, ENOUGH_HITS) && draws < total && draws <= size) {
        draws = (int) Math.min(total, 6L * size);
        continue;
      }
      Sample drawn = sample.select(parents, hits, draws == total);
      drawn.columns()[variable] = values;
      double mean = (double) total / rows;
      double share = draws == 0 ? 0 : (double) hits / draws;
      double listVariance =
          sample.complete() ? 0 : Math.max(0, squares / rows - mean * mean) / rows;
      double hitVariance = draws == total ? 0 : share * (1 - share) / draws;
      double growth = mean * share;
      return new Observation(
          new Forecast(growth, mean, 0, Math.min(growth, (double) nonEmpty / rows)),
          Math.sqrt(listVariance * share * share + hitVariance * mean * mean),
          hits == draws && sample.complete() ? 0 : Math.max(1, stretchOf(total, draws)) / rows,
          sample.complete() ? 0 : Math.min(0.45, 1.5 / Math.sqrt(rows)),
          drawn);
    }
  }

  private static double stretchOf(long total, int draws) {
    return draws == 0 ? 1 : (double) total / draws;
  }

  private static Observation withLists(
      Observation seen, double explored, double others, double leaps) {
    Forecast forecast = seen.forecast();
    return new Observation(
        new Forecast(forecast.growth(), explored, others, forecast.survival(), leaps),
        seen.error(),
        seen.resolution(),
        seen.blindness(),
        seen.sample());
  }

  private static long within(IdRanges domain, long id) {
    return domain.contains(id) ? id : Dictionary.NONE;
  }

  /// Maps a rank to the member of that rank.
  private static LongUnaryOperator selector(IdRanges ids) {
    long[] before = new long[ids.count()];
    for (int range = 1; range < before.length; range++) {
      before[range] = before[range - 1] + ids.to(range - 1) - ids.from(range - 1);
    }
    return rank -> {
      int found = Arrays.binarySearch(before, rank);
      int range = found >= 0 ? found : -found - 2;
      return ids.from(range) + rank - before[range];
    };
  }
}
