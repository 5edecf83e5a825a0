package dev.kindred.functions.xpath;

import dev.kindred.algebra.Aggregation;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import org.jspecify.annotations.Nullable;

/// SUM or AVG of one group. Both are the integer 0 for an empty group, and an error if a value is
/// no number.
public final class Total implements Aggregation.Accumulator {
  private final boolean averages;

  /// Null after an error.
  private @Nullable Numeric total = Numeric.integer(0);

  private long count;

  public Total(boolean averages) {
    this.averages = averages;
  }

  @Override
  public void add(Term term, long times) {
    Numeric value = Value.of(term) instanceof Numeric number ? number : null;
    include(times == 1 ? value : compute(Builtin.MULTIPLY, value, Numeric.integer(times)), times);
  }

  @Override
  public void merge(Aggregation.Accumulator other) {
    Total partial = (Total) other;
    include(partial.total, partial.count);
  }

  private void include(@Nullable Numeric subtotal, long values) {
    total = compute(Builtin.ADD, total, subtotal);
    count += values;
  }

  @Override
  public @Nullable Term result() {
    Numeric value =
        averages && count > 0 ? compute(Builtin.DIVIDE, total, Numeric.integer(count)) : total;
    return value == null ? null : value.toLiteral();
  }

  private static @Nullable Numeric compute(
      Builtin operator, @Nullable Numeric left, @Nullable Numeric right) {
    return left == null || right == null ? null : Arithmetic.compute(operator, left, right);
  }
}
