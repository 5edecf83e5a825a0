package dev.kindred.cypher.function;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Whole;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Cypher's aggregating functions, as the engine's aggregators.
public final class Aggregates {
  private Aggregates() {}

  /// The aggregator of a function. A percentile's argument is the list of its own two.
  public static Aggregation.Aggregator of(String function, boolean distinct) {
    return switch (function) {
      case "count" -> Aggregation.Counter.VALUES;
      case "min" -> Aggregation.Picker.MIN;
      case "max" -> Aggregation.Picker.MAX;
      case "sum" ->
          distinct ? gathering(function, true) : new Aggregation.Sum(false, _ -> new Total(false));
      case "avg" ->
          distinct ? gathering(function, true) : new Aggregation.Sum(true, _ -> new Total(true));
      default -> gathering(function, distinct);
    };
  }

  private static Aggregation.Aggregator gathering(String function, boolean distinct) {
    return new Aggregation.Custom(
        function, evaluation -> new Gathered(function, distinct, evaluation));
  }

  /// A sum or a mean.
  private static final class Total implements Aggregation.Accumulator {
    private final boolean mean;
    private Value sum;
    private long count;

    Total(boolean mean) {
      this.mean = mean;
      this.sum = mean ? new Real(0) : new Whole(0);
    }

    @Override
    public void add(Term term, long times) {
      Value value = ValueTerms.toValue(term);
      value.type().require(mean ? "avg()" : "sum()", Type.INTEGER, Type.FLOAT, Type.DURATION);
      include(
          Operators.arithmetic(
              Operator.MULTIPLY, value, mean ? new Real((double) times) : new Whole(times)),
          times);
    }

    private void include(Value part, long values) {
      if (values > 0) {
        boolean first = count == 0 && part instanceof Value.Duration;
        sum = first ? part : Operators.arithmetic(Operator.ADD, sum, part);
        count += values;
      }
    }

    @Override
    public void merge(Aggregation.Accumulator other) {
      include(((Total) other).sum, ((Total) other).count);
    }

    @Override
    public @Nullable Term result() {
      return mean && count == 0
          ? null
          : ValueTerms.toTerm(
              mean ? Operators.arithmetic(Operator.DIVIDE, sum, new Whole(count)) : sum);
    }
  }

  /// An aggregate that needs all of its values.
  private static final class Gathered implements Aggregation.Accumulator {
    private final String function;
    private final boolean distinct;
    private final Evaluation evaluation;
    private final List<Value> values = new ArrayList<>();

    Gathered(String function, boolean distinct, Evaluation evaluation) {
      this.function = function;
      this.distinct = distinct;
      this.evaluation = evaluation;
    }

    @Override
    public void add(Term term, long times) {
      Value value = ValueTerms.toValue(term);
      for (long repeat = 0; repeat < times; repeat++) {
        evaluation.charge(Values.bytes(value));
        values.add(value);
      }
    }

    @Override
    public void merge(Aggregation.Accumulator other) {
      values.addAll(((Gathered) other).values);
    }

    @Override
    public @Nullable Term result() {
      Set<Value> seen = new HashSet<>();
      List<Value> kept =
          distinct ? values.stream().filter(value -> seen.add(Values.key(value))).toList() : values;
      return switch (function) {
        case "collect" -> ValueTerms.toTerm(new Items(kept));
        case "sum", "avg" -> {
          Total total = new Total(function.equals("avg"));
          kept.forEach(value -> total.add(ValueTerms.toTerm(value), 1));
          yield total.result();
        }
        case "stdev", "stdevp" ->
            ValueTerms.toTerm(deviation(kept, function.equals("stdev") ? 1 : 0));
        default -> ValueTerms.toTermOrNull(percentile(kept, function.equals("percentilecont")));
      };
    }
  }

  private static Value deviation(List<Value> values, int lostDegrees) {
    double[] numbers =
        values.stream()
            .mapToDouble(value -> value.as(Numeric.class, "stDev()").toDouble())
            .toArray();
    double mean = Arrays.stream(numbers).average().orElse(0);
    return new Real(
        numbers.length < 2
            ? 0
            : Math.sqrt(
                Arrays.stream(numbers).map(number -> (number - mean) * (number - mean)).sum()
                    / (numbers.length - lostDegrees)));
  }

  private static Value percentile(List<Value> pairs, boolean interpolates) {
    List<Numeric> numbers =
        pairs.stream()
            .map(pair -> ((Items) pair).values().getFirst())
            .filter(value -> !value.isNull())
            .map(value -> value.as(Numeric.class, "A percentile"))
            .sorted(Values::order)
            .toList();
    if (numbers.isEmpty()) {
      return Null.NULL;
    }
    double share =
        ((Items) pairs.getFirst()).values().getLast().as(Numeric.class, "A percentile").toDouble();
    if (!(share >= 0 && share <= 1)) {
      throw StatementException.argument(
          "A percentile lies between 0.0 and 1.0, and " + share + " does not");
    }
    if (!interpolates) {
      return numbers.get(Math.max(0, (int) Math.ceil(share * numbers.size()) - 1));
    }
    double place = share * (numbers.size() - 1);
    double below = numbers.get((int) place).toDouble();
    return new Real(below + (place % 1) * (numbers.get((int) Math.ceil(place)).toDouble() - below));
  }
}
