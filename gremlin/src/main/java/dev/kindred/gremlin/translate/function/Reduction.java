package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
import dev.kindred.gremlin.translate.read.Clause;
import dev.kindred.store.term.Term;
import java.util.Objects;
import java.util.function.Function;
import org.apache.tinkerpop.gremlin.process.traversal.Operator;
import org.apache.tinkerpop.gremlin.util.NumberHelper;
import org.jspecify.annotations.Nullable;

/// Sums, means and extremes by TinkerPop's own arithmetic, which decides the class of the result.
public record Reduction(Clause.Reducer reducer)
    implements Function<Evaluation, Aggregation.Accumulator> {
  @Override
  public Aggregation.Accumulator apply(Evaluation evaluation) {
    return new Total(reducer, Context.of(evaluation));
  }

  private static final class Total implements Aggregation.Accumulator {
    private final Clause.Reducer reducer;
    private final Context context;
    private @Nullable Object total;
    private long count;

    Total(Clause.Reducer reducer, Context context) {
      this.reducer = reducer;
      this.context = context;
    }

    @Override
    public void add(Term term, long times) {
      Object value = Objects.requireNonNull(Literals.toJava(term));
      take(
          switch (reducer) {
            case SUM -> {
              Number number = (Number) value;
              yield NumberHelper.mul(number, NumberHelper.coerceTo(times, number.getClass()));
            }
            case MEAN -> NumberHelper.mul((Number) value, times);
            case MIN, MAX, COUNT -> value;
          },
          times);
    }

    @Override
    public void merge(Aggregation.Accumulator other) {
      if (other instanceof Total part && part.total != null) {
        take(part.total, part.count);
      }
    }

    private void take(Object value, long times) {
      Operator operator =
          reducer == Clause.Reducer.MIN
              ? Operator.min
              : reducer == Clause.Reducer.MAX ? Operator.max : Operator.sum;
      total = total == null ? value : operator.apply(total, value);
      count += times;
    }

    @Override
    public @Nullable Term result() {
      return total == null
          ? null
          : context.keep(
              reducer == Clause.Reducer.MEAN
                  ? NumberHelper.div((Number) total, count, true)
                  : total);
    }
  }
}
