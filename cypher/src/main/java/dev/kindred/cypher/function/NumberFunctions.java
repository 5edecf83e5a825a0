package dev.kindred.cypher.function;

import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleUnaryOperator;

/// The functions of numbers.
final class NumberFunctions {
  /// No float has a digit beyond this place in its shortest decimal form.
  private static final int MOST_PLACES = 400;

  private NumberFunctions() {}

  static void addTo(Library library) {
    library.category("Numeric");
    library.add(
        "abs(number :: INTEGER | FLOAT) :: INTEGER | FLOAT",
        "A number without its sign.",
        (given, _) ->
            given.getFirst() instanceof Real(double real)
                ? new Real(Math.abs(real))
                : Operators.arithmetic(
                    Operator.MULTIPLY,
                    given.getFirst(),
                    new Whole(Long.signum(Library.whole(given, 0)))));
    library.add(
        "sign(number :: INTEGER | FLOAT) :: INTEGER",
        "-1, 0 or 1, by a number's sign.",
        (given, _) -> new Whole((long) Math.signum(Library.real(given, 0))));
    library.add(
        "isNaN(number :: INTEGER | FLOAT) :: BOOLEAN",
        "Whether a number is NaN.",
        (given, _) -> Truth.of(Double.isNaN(Library.real(given, 0))));
    library.add(
        "round(number :: FLOAT, places? :: INTEGER | FLOAT, mode? :: STRING) :: FLOAT",
        "A number rounded to some decimal places, in a mode such as HALF_EVEN.",
        (given, _) -> round(given));
    library.add(
        "rand() :: FLOAT",
        "A random number from 0 up to 1.",
        (_, _) -> new Real(ThreadLocalRandom.current().nextDouble()));
    real(library, "ceil", "A number rounded up.", Math::ceil);
    real(library, "floor", "A number rounded down.", Math::floor);

    library.category("Logarithmic");
    real(library, "sqrt", "The square root.", Math::sqrt);
    real(library, "exp", "e to the power of a number.", Math::exp);
    real(library, "log", "The natural logarithm.", Math::log);
    real(library, "log10", "The logarithm to base 10.", Math::log10);
    library.add("e() :: FLOAT", "The base of natural logarithms.", (_, _) -> new Real(Math.E));

    library.category("Trigonometric");
    real(library, "sin", "The sine.", Math::sin);
    real(library, "cos", "The cosine.", Math::cos);
    real(library, "tan", "The tangent.", Math::tan);
    real(library, "cot", "The cotangent.", angle -> 1 / Math.tan(angle));
    real(library, "asin", "The angle that has a sine.", Math::asin);
    real(library, "acos", "The angle that has a cosine.", Math::acos);
    real(library, "atan", "The angle that has a tangent.", Math::atan);
    real(library, "haversin", "Half of one minus the cosine.", angle -> (1 - Math.cos(angle)) / 2);
    real(library, "degrees", "Radians as degrees.", Math::toDegrees);
    real(library, "radians", "Degrees as radians.", Math::toRadians);
    library.add(
        "atan2(y :: FLOAT, x :: FLOAT) :: FLOAT",
        "The angle from the x axis to a point.",
        (given, _) -> new Real(Math.atan2(Library.real(given, 0), Library.real(given, 1))));
    library.add("pi() :: FLOAT", "Half a turn, in radians.", (_, _) -> new Real(Math.PI));
  }

  private static void real(
      Library library, String name, String description, DoubleUnaryOperator body) {
    library.add(name + "(number :: FLOAT) :: FLOAT", description, new Definition.OnFloat(body));
  }

  /// Without a mode, ties go up at no decimal places, and away from zero at some, as in Neo4j.
  private static Value round(List<Value> arguments) {
    double number = Library.real(arguments, 0);
    int places = arguments.size() > 1 ? (int) Math.min(Library.real(arguments, 1), MOST_PLACES) : 0;
    if (places < 0) {
      throw StatementException.argument("round() cannot take " + places + " decimal places");
    }
    RoundingMode mode =
        arguments.size() > 2
            ? mode(Library.text(arguments, 2))
            : places == 0 && number < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP;
    try {
      return new Real(
          Double.isFinite(number)
              ? BigDecimal.valueOf(number).setScale(places, mode).doubleValue()
              : number);
    } catch (ArithmeticException _) {
      throw StatementException.argument(number + " has more than " + places + " decimal places");
    }
  }

  private static RoundingMode mode(String name) {
    try {
      return RoundingMode.valueOf(name);
    } catch (IllegalArgumentException _) {
      throw StatementException.argument(
          "'" + name + "' is none of the rounding modes " + Arrays.toString(RoundingMode.values()));
    }
  }
}
