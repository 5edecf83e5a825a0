package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Weights;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.value.Canonical;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// SUM and AVG. Numbers are added up in primitive subtotals, and the front end's accumulator gets
/// only those, at the end or when one is full, and the values that are odd.
final class Sums implements GroupValues.Portable {
  private static final Term ZERO = Term.Literal.integer(0);

  private final Account account;
  private final boolean averages;
  private final ColumnEvaluator argument;
  private final Accumulations exact;

  /// For each group, how many numbers its subtotals hold.
  private long[] counts = {};

  private long[] digits = {};

  /// Each subtotal's detail plus one, so that a new one is an integer.
  private int[] scales = {};

  /// The bits of the subtotal of floats and doubles, which only such numbers bring into being.
  private long[] floating = {};

  /// The ordinal of the widest [Type] in that.
  private int[] floatingTypes = {};

  Sums(Account account, boolean averages, ColumnEvaluator argument, Accumulations exact) {
    this.account = account;
    this.averages = averages;
    this.argument = argument;
    this.exact = exact;
  }

  @Override
  public void reserve(int groups) {
    counts = account.grow(counts, groups);
    digits = account.grow(digits, groups);
    scales = account.grow(scales, groups);
  }

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    Column numbers = argument.evaluate(batch);
    Type type = numbers.type();
    long[] values = numbers.values();
    int[] details = numbers.details();
    long[] weights = batch.weights();
    boolean plain = weights == null && type.isExact() && !numbers.anyOdd();
    for (int row = 0; row < batch.size(); row++) {
      row = plain ? addAlike(groups, values, details, row, batch.size() - 1) : row;
      int group = groups == null ? 0 : groups[row];
      long weight = weights == null ? 1 : weights[row];
      long product =
          weight == 1 || !type.isExact() ? values[row] : Decimals.multiply(values[row], weight);
      if (numbers.isOdd(row)
          || !type.isNumeric()
          || (type.isExact() && product == Decimals.OVERFLOW)) {
        exact.add(group, numbers.term(row), weight);
      } else if (type.isExact()) {
        addExact(group, product, details[row], weight);
      } else {
        addFloating(group, Double.longBitsToDouble(values[row]) * weight, type.ordinal(), weight);
      }
    }
  }

  /// Adds the rows from one on that have the scale of their subtotals and fit in them, and returns
  /// the first that it leaves, which is `to` at the latest.
  private int addAlike(int @Nullable [] groups, long[] values, int[] details, int from, int to) {
    int row = from;
    while (row < to) {
      int group = groups == null ? 0 : groups[row];
      int detail = scales[group] - 1;
      int start = row;
      long sum = digits[group];
      for (;
          row < to && details[row] == detail && (groups == null || groups[row] == group);
          row++) {
        long more = Decimals.add(sum, values[row]);
        if (more == Decimals.OVERFLOW) {
          break;
        }
        sum = more;
      }
      if (row == start) {
        break;
      }
      digits[group] = sum;
      counts[group] = Weights.add(counts[group], row - start);
    }
    return row;
  }

  private void addExact(int group, long value, int detail, long count) {
    int own = scales[group] - 1;
    int wider = Math.max(own, detail);
    long sum =
        Decimals.add(
            Decimals.widen(digits[group], own, wider), Decimals.widen(value, detail, wider));
    if (sum == Decimals.OVERFLOW) {
      handOver(group);
      sum = value;
      wider = detail;
    }
    digits[group] = sum;
    scales[group] = wider + 1;
    counts[group] = Weights.add(counts[group], count);
  }

  private void addFloating(int group, double value, int type, long count) {
    if (group >= floating.length) {
      floating = account.grow(floating, counts.length);
      floatingTypes = account.grow(floatingTypes, counts.length);
    }
    floating[group] = Double.doubleToRawLongBits(Double.longBitsToDouble(floating[group]) + value);
    floatingTypes[group] = Math.max(floatingTypes[group], type);
    counts[group] = Weights.add(counts[group], count);
  }

  private boolean hasFloating(int group) {
    return group < floatingTypes.length && floatingTypes[group] != 0;
  }

  /// Gives a group's subtotals to its accumulator, with as many zeros as keep its count right.
  private void handOver(int group) {
    long left = counts[group];
    if (hasFloating(group)) {
      double sum = Double.longBitsToDouble(floating[group]);
      boolean single = floatingTypes[group] == Type.FLOAT.ordinal();
      Term term =
          single
              ? Term.Literal.typed(Canonical.ofFloat((float) sum), Vocabulary.XSD_FLOAT)
              : Term.Literal.typed(Canonical.ofDouble(sum), Vocabulary.XSD_DOUBLE);
      exact.add(group, term, 1);
      floating[group] = 0;
      floatingTypes[group] = 0;
      left--;
    }
    if (left > 0) {
      exact.add(group, Decimals.toTerm(digits[group], scales[group] - 1), 1);
    }
    if (left > 1 && averages) {
      exact.add(group, ZERO, left - 1);
    }
    counts[group] = 0;
    digits[group] = 0;
    scales[group] = 0;
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    Sums theirs = (Sums) other;
    exact.absorb(theirs.exact, mapping, count);
    for (int group = 0; group < count; group++) {
      int floats = theirs.hasFloating(group) ? 1 : 0;
      addExact(
          mapping[group],
          theirs.digits[group],
          theirs.scales[group] - 1,
          theirs.counts[group] - floats);
      if (floats > 0) {
        addFloating(
            mapping[group],
            Double.longBitsToDouble(theirs.floating[group]),
            theirs.floatingTypes[group],
            floats);
      }
    }
  }

  @Override
  public void absorb(Subtotals theirs, int[] mapping) {
    for (Subtotals.Value value : theirs.values()) {
      exact.add(mapping[value.group()], value.term(), value.times());
    }
    List<long[]> columns = theirs.numbers();
    for (int group = 0; group < columns.getFirst().length; group++) {
      int type = group < columns.get(4).length ? (int) columns.get(4)[group] : 0;
      int floats = type == 0 ? 0 : 1;
      addExact(
          mapping[group],
          columns.get(1)[group],
          (int) columns.get(2)[group] - 1,
          columns.get(0)[group] - floats);
      if (floats > 0) {
        addFloating(mapping[group], Double.longBitsToDouble(columns.get(3)[group]), type, floats);
      }
    }
  }

  @Override
  public Subtotals subtotals(int count) {
    return new Subtotals(
        List.of(
            Arrays.copyOf(counts, count),
            Arrays.copyOf(digits, count),
            Arrays.stream(scales, 0, count).asLongStream().toArray(),
            Arrays.stream(floating).limit(count).toArray(),
            Arrays.stream(floatingTypes).limit(count).asLongStream().toArray()),
        exact.collected());
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    if (!averages && scales[group] == 0 && !hasFloating(group) && !exact.has(group)) {
      ids.writeInteger(digits[group], column, row);
    } else {
      handOver(group);
      exact.writeResult(group, ids, column, row);
    }
  }
}
