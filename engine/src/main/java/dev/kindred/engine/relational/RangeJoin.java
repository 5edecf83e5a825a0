package dev.kindred.engine.relational;

import dev.kindred.algebra.Scale.Position;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Pairs each row with the rows of a [RangeTable] that may lie within its limits. Each limit is
/// widened by all that rounding could do, so no pair is missed, and a filter afterwards decides.
public final class RangeJoin extends Streaming {
  /// The size that a value is taken to have at least, since tiny ones round to zero.
  private static final double SMALLEST = 1e-30;

  /// How many partners a row of a test gets before it is asked whether one was enough.
  private static final int FIRST_TRIES = 4;

  private final Supplier<RangeTable> source;
  private final List<Limit> limits;
  private final long[][] values;
  private final int[] partners;
  private final long[] factors;

  /// For each key, the range that the current row allows.
  private final double[] lows;

  private final double[] highs;

  /// For each limit, its terms.
  private final Positions[][] terms;

  private @Nullable RangeTable table;
  private Apply.@Nullable Progress test;
  private int size;

  /// A bound on a key of the table: the sum of the first `added` terms, less the others.
  public record Limit(int key, boolean upper, List<Positions.Source> terms, int added) {}

  /// A join that asks for its table when the first row comes, and binds its values to `valueSlots`.
  /// The limits are in the order of their keys.
  public RangeJoin(
      Output output, Supplier<RangeTable> source, List<Limit> limits, int[] valueSlots) {
    super(output);
    this.source = source;
    this.limits = limits;
    this.values = Arrays.stream(valueSlots).mapToObj(output::bind).toArray(long[][]::new);
    this.partners = new int[output.capacity()];
    this.factors = new long[output.capacity()];
    this.lows = new double[limits.getLast().key() + 1];
    this.highs = new double[lows.length];
    this.terms = new Positions[limits.size()][];
    for (int index = 0; index < terms.length; index++) {
      terms[index] =
          limits.get(index).terms().stream()
              .map(term -> new Positions(output.worker(), term))
              .toArray(Positions[]::new);
    }
  }

  /// Makes it stop pairing a row once the test that it is part of has its answer.
  public void serve(Apply.Progress progress) {
    test = progress;
  }

  @Override
  public boolean accept(Batch input) {
    if (table == null) {
      table = source.get();
    }
    RangeTable built = table;
    for (Positions[] limit : terms) {
      for (Positions term : limit) {
        term.read(input);
      }
    }
    for (int row = 0; row < input.size(); row++) {
      if (!pair(built, input, row)) {
        return false;
      }
    }
    return emit(built, input);
  }

  private boolean pair(RangeTable built, Batch input, int row) {
    Arrays.fill(lows, Double.NEGATIVE_INFINITY);
    Arrays.fill(highs, Double.POSITIVE_INFINITY);
    int next = 0;
    for (; next < limits.size() && limits.get(next).key() == 0; next++) {
      if (!narrow(built, next, row)) {
        return true;
      }
    }
    int from = built.firstFrom(lows[0]);
    int inRange = Math.max(0, built.firstAbove(highs[0]) - from);
    int count = inRange + built.rows().size() - built.known();
    for (; next < limits.size() && count > 0; next++) {
      if (!narrow(built, next, row)) {
        return true;
      }
    }
    if (count > partners.length) {
      output.worker().checkCancelled();
    }
    // The rows far from the limit are the surest to pass, which is all that a test needs.
    boolean descends = test != null && highs[0] == Double.POSITIVE_INFINITY;
    long found = 0;
    long pause = test == null ? -1 : FIRST_TRIES;
    for (int step = 0; step < count; step++) {
      int partner =
          step >= inRange
              ? built.known() + step - inRange
              : from + (descends ? inRange - 1 - step : step);
      if (!isWithin(built, partner)) {
        continue;
      }
      output.parents()[size] = row;
      partners[size++] = partner;
      if (++found == pause || size == partners.length) {
        pause = found == pause ? 2 * pause : pause;
        if (!emit(built, input)) {
          return false;
        }
        if (test != null && test.isSettled(input, row)) {
          break;
        }
      }
    }
    return true;
  }

  /// Applies one limit to the row's ranges, and says whether any value can meet it.
  private boolean narrow(RangeTable built, int index, int row) {
    Limit limit = limits.get(index);
    Positions[] positions = terms[index];
    double sum = 0;
    double sizes = SMALLEST;
    double relativeError = built.relativeError(limit.key());
    double sumError = built.sumError(limit.key());
    for (int term = 0; term < positions.length; term++) {
      Position position = positions[term].at(row);
      if (position.isNowhere()) {
        return false;
      }
      sum += term < limit.added() ? position.value() : -position.value();
      sizes += Math.abs(position.value());
      relativeError = Math.max(relativeError, position.relativeError());
      sumError = Math.max(sumError, position.sumError());
    }
    double margin =
        (positions.length + 1) * (relativeError * sizes + (positions.length > 1 ? sumError : 0));
    // An unknown sum is NaN, which fails both tests and so limits nothing.
    if (limit.upper() && sum + margin < highs[limit.key()]) {
      highs[limit.key()] = sum + margin;
    } else if (!limit.upper() && sum - margin > lows[limit.key()]) {
      lows[limit.key()] = sum - margin;
    }
    return true;
  }

  private boolean isWithin(RangeTable built, int partner) {
    for (int key = 1; key < lows.length; key++) {
      double position = built.position(key, partner);
      if (position < lows[key] || position > highs[key]) {
        return false;
      }
    }
    return true;
  }

  private boolean emit(RangeTable built, Batch input) {
    int count = size;
    size = 0;
    return output.emit(input, count, built.rows().gather(partners, count, values, factors));
  }
}
