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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Runs moves on a [Sample], drawing evenly from their output so that it stays small.
///
/// In a cluster a move takes one round of messages for each list that it reads, however many rows
/// there are. One that would take more, or fetch too much, is not sampled.
final class Sampler {
  /// Fewer hits than this say little, so the sampler draws again, more densely.
  private static final int ENOUGH_HITS = 24;

  private static final int MAX_CONDITION_ROWS = 128;

  /// The most neighbours that a move may be expected to fetch from other nodes.
  private static final int MAX_FETCHED = 1 << 18;

  /// About how many terms come with one that is fetched.
  private static final int TERMS_PER_BLOCK = 256;

  private final TypedPattern pattern;
  private final Graph graph;
  private final int size;
  private final Evaluation evaluation;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Traffic traffic = new Traffic();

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
    int seed = bound.nextSetBit(0);
    Sample drawn = scan(Sample.unit(variables), seed, pattern.domain(seed).ids()).sample();
    return new Sample(drawn.columns(), drawn.size(), false);
  }

  Traffic traffic() {
    return traffic;
  }

  /// What a move does to a sample, or null if that is too dear to find out.
  @Nullable Observation apply(Sample sample, Move move, Forecast expected) {
    evaluation.checkCancelled();
    if (graph.isPartitioned() && !isBatched(sample, move, expected)) {
      return null;
    }
    return switch (move) {
      case Move.ScanDomain(int variable) -> scan(sample, variable, pattern.domain(variable).ids());
      case Move.ScanSources scan ->
          graph.isPartitioned() ? spreadSources(sample, scan) : scanSources(sample, scan);
      case Move.BindPredicate bind -> bindPredicate(sample, bind);
      case Move.Follow follow -> follow(sample, follow);
      case Move.Check check -> check(sample, check);
      case Move.Filter filter -> filter(sample, pattern.conditions().get(filter.condition()));
    };
  }

  private boolean isBatched(Sample sample, Move move, Forecast expected) {
    return switch (move) {
      case Move.ScanDomain _ -> true;
      case Move.ScanSources scan -> pattern.links().get(scan.link()).predicate().isConstant();
      case Move.BindPredicate _ -> false;
      case Move.Follow(int variable, int[] links) ->
          Arrays.stream(links)
              .mapToObj(pattern.links()::get)
              .allMatch(link -> isBatched(sample, link, link.toward(variable), expected));
      case Move.Check(int link, Direction direction) ->
          isBatched(sample, pattern.links().get(link), direction, expected);
      case Move.Filter(int index) -> {
        // Other functions may read the graph, a row at a time.
        Expression condition = pattern.conditions().get(index);
        yield Expressions.isPortable(condition) && Expressions.propertyReads(condition).isEmpty();
      }
    };
  }

  private static boolean isBatched(
      Sample sample, Link link, Direction direction, Forecast expected) {
    long[] sources = sample.values(link.source(direction));
    long lists = Arrays.stream(sources, 0, sample.size()).distinct().count();
    // The statistics have already read a constant's list, and the node keeps a long one.
    return link.predicate().isConstant()
        && (link.source(direction).isConstant()
            || lists * (expected.explored() + expected.others()) <= MAX_FETCHED);
  }

  /// A scan in a cluster, where only the owners can tell the source of a rank.
  private @Nullable Observation spreadSources(Sample sample, Move.ScanSources scan) {
    Link link = pattern.links().get(scan.link());
    int variable = link.source(scan.direction()).variable();
    IdRanges domain = pattern.domain(variable).ids();
    Adjacency adjacency = pattern.adjacency(link, scan.direction());
    long expected = 0;
    for (int range = 0; range < domain.count(); range++) {
      expected += adjacency.rank(domain.to(range)) - adjacency.rank(domain.from(range));
    }
    long stride = Math.max(1, expected / (2L * size));
    long[] ids = adjacency.spreadSources(domain.bounds(), stride, 4 * size).orElse(null);
    if (ids == null) {
      return null;
    }
    traffic.noteRound(ids.length);
    if (ids.length == 0 && stride > 1) {
      return null;
    }
    long total =
        stride == 1
            ? ids.length
            : Math.max(ids.length, Math.min(expected, 2 * stride * ids.length));
    long[] counts = new long[sample.size()];
    Arrays.fill(counts, total);
    // Unless they are all here, a result that fits is still not whole.
    Sample from = stride == 1 ? sample : new Sample(sample.columns(), sample.size(), false);
    return draw(
        from, variable, counts, false, (_, index) -> ids[(int) (index * ids.length / total)]);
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

  private @Nullable Observation follow(Sample sample, Move.Follow follow) {
    int variable = follow.variable();
    IdRanges domain = pattern.domain(variable).ids();
    long cut = 0;
    SampledLists[] all = new SampledLists[follow.links().length];
    for (int index = 0; index < all.length; index++) {
      Link link = pattern.links().get(follow.links()[index]);
      all[index] = new SampledLists(graph, sample, link, link.toward(variable), traffic);
      if (!all[index].isWhole()) {
        return null;
      }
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

  private @Nullable Observation check(Sample sample, Move.Check check) {
    Link link = pattern.links().get(check.link());
    SampledLists lists = new SampledLists(graph, sample, link, check.direction(), traffic);
    if (!lists.isWhole()) {
      return null;
    }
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
    if (graph.isPartitioned()) {
      int tested = Math.min(MAX_CONDITION_ROWS, sample.size());
      long[] ids =
          columns.values().stream()
              .flatMapToLong(
                  column ->
                      IntStream.range(0, tested)
                          .mapToLong(trial -> column[rowOf(trial, tested, sample)]))
              .toArray();
      decoder.expect(ids, ids.length);
      traffic.noteRound((long) ids.length * TERMS_PER_BLOCK);
    }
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
      int row = rowOf(trial, tested, sample);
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

  private static int rowOf(int trial, int trials, Sample sample) {
    return (int) ((long) trial * sample.size() / trials);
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
