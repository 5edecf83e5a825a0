package dev.kindred.functions.xpath;

import dev.kindred.functions.value.Numeric;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/// Some numbers, among which to find one that `=` calls equal. Two are compared in the later of
/// their types, so the exact ones are also kept as they round to each of the others.
final class NumberSet {
  private final BigDecimal[] exact;

  /// Those of the exact ones that a `long` holds.
  private final long[] integers;

  private final double[] exactAsFloats;
  private final double[] exactAsDoubles;
  private final double[] floats;
  private final double[] doubles;

  NumberSet(List<Numeric> numbers) {
    this.exact =
        numbers.stream()
            .filter(Numeric.Exact.class::isInstance)
            .map(number -> ((Numeric.Exact) number).toDecimal())
            .sorted()
            .toArray(BigDecimal[]::new);
    this.integers =
        Arrays.stream(exact)
            .filter(number -> number.compareTo(BigDecimal.valueOf(number.longValue())) == 0)
            .mapToLong(BigDecimal::longValue)
            .toArray();
    this.exactAsFloats = sorted(numbers, Numeric.Exact.class, Numeric::toFloat);
    this.exactAsDoubles = sorted(numbers, Numeric.Exact.class, Numeric::toDouble);
    this.floats = sorted(numbers, Numeric.OfFloat.class, Numeric::toDouble);
    this.doubles = sorted(numbers, Numeric.OfDouble.class, Numeric::toDouble);
  }

  boolean contains(Numeric number) {
    return switch (number) {
      case Numeric.Exact value ->
          Arrays.binarySearch(exact, value.toDecimal()) >= 0
              || (floats.length > 0 && has(floats, value.toFloat()))
              || (doubles.length > 0 && has(doubles, value.toDouble()));
      case Numeric.OfFloat(float value) ->
          has(exactAsFloats, value) || has(floats, value) || has(doubles, value);
      case Numeric.OfDouble(double value) ->
          has(exactAsDoubles, value) || has(floats, value) || has(doubles, value);
    };
  }

  boolean contains(long integer) {
    return Arrays.binarySearch(integers, integer) >= 0
        || (floats.length > 0 && has(floats, (float) integer))
        || (doubles.length > 0 && has(doubles, (double) integer));
  }

  /// Adding zero makes the two zeros one, and NaN equals nothing.
  private static double[] sorted(
      List<Numeric> numbers, Class<? extends Numeric> type, ToDoubleFunction<Numeric> rounding) {
    return numbers.stream()
        .filter(type::isInstance)
        .mapToDouble(number -> rounding.applyAsDouble(number) + 0.0)
        .filter(value -> !Double.isNaN(value))
        .sorted()
        .toArray();
  }

  private static boolean has(double[] sorted, double value) {
    return Arrays.binarySearch(sorted, value + 0.0) >= 0;
  }
}
