package dev.kindred.functions.xpath;

import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/// Signs, rounding, and XPath's `math:` functions.
final class NumberFunctions {
  private NumberFunctions() {}

  static @Nullable Term apply(Builtin function, Term[] arguments) {
    if (!(Value.of(arguments[0]) instanceof Numeric number)) {
      return null;
    }
    Value other = arguments.length > 1 ? Value.of(arguments[1]) : Numeric.integer(0);
    if (!(other instanceof Numeric second)) {
      return null;
    }
    Numeric result =
        switch (function) {
          case PLUS -> number;
          case NEGATE, ABS, CEIL, FLOOR ->
              number instanceof Numeric.Exact exact
                  ? like(number, exact(function, exact.toDecimal()))
                  : like(number, floating(function, number.toDouble()));
          case ROUND, ROUND_TO_PLACES, ROUND_HALF_TO_EVEN ->
              second instanceof Numeric.OfInteger(BigInteger places)
                  ? round(function, number, places)
                  : null;
          default -> new Numeric.OfDouble(math(function, number.toDouble(), second.toDouble()));
        };
    return result == null ? null : result.toLiteral();
  }

  private static BigDecimal exact(Builtin function, BigDecimal value) {
    return switch (function) {
      case NEGATE -> value.negate();
      case ABS -> value.abs();
      case CEIL -> value.setScale(0, RoundingMode.CEILING);
      default -> value.setScale(0, RoundingMode.FLOOR);
    };
  }

  private static double floating(Builtin function, double value) {
    return switch (function) {
      case NEGATE -> -value;
      case ABS -> Math.abs(value);
      case CEIL -> Math.ceil(value);
      default -> Math.floor(value);
    };
  }

  private static Numeric round(Builtin function, Numeric number, BigInteger places) {
    if (number instanceof Numeric.Exact exact) {
      return like(number, round(function, exact.toDecimal(), places));
    }
    double value = number.toDouble();
    if (!Double.isFinite(value)) {
      return number;
    }
    BigDecimal rounded = round(function, new BigDecimal(value), places);
    double nearest = number.type() == Datatype.FLOAT ? rounded.floatValue() : rounded.doubleValue();
    return like(number, Math.copySign(nearest, value));
  }

  private static BigDecimal round(Builtin function, BigDecimal value, BigInteger places) {
    // Beyond these bounds the result stays the same, and only the work would grow.
    int scale =
        places
            .min(BigInteger.valueOf(value.scale()))
            .max(BigInteger.valueOf(value.scale() - value.precision() - 1L))
            .intValue();
    return value.setScale(
        scale, function == Builtin.ROUND_HALF_TO_EVEN ? RoundingMode.HALF_EVEN : halfUp(value));
  }

  /// The mode that takes a half towards positive infinity.
  static RoundingMode halfUp(BigDecimal value) {
    return value.signum() < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP;
  }

  private static Numeric like(Numeric model, BigDecimal value) {
    return model.type() == Datatype.INTEGER
        ? new Numeric.OfInteger(value.toBigInteger())
        : new Numeric.OfDecimal(value);
  }

  private static Numeric like(Numeric model, double value) {
    return model.type() == Datatype.FLOAT
        ? new Numeric.OfFloat((float) value)
        : new Numeric.OfDouble(value);
  }

  private static double math(Builtin function, double value, double second) {
    return switch (function) {
      case SQRT -> Math.sqrt(value);
      // IEEE 754 has 1 in these cases, and Java has NaN.
      case POW ->
          value == 1 || (value == -1 && Double.isInfinite(second)) ? 1 : Math.pow(value, second);
      case EXP -> Math.exp(value);
      case EXP10 -> Math.pow(10, value);
      case LOG -> Math.log(value);
      case LOG10 -> Math.log10(value);
      case SIN -> Math.sin(value);
      case COS -> Math.cos(value);
      case TAN -> Math.tan(value);
      case ASIN -> Math.asin(value);
      case ACOS -> Math.acos(value);
      case ATAN -> Math.atan(value);
      case ATAN2 -> Math.atan2(value, second);
      default -> throw function.misplaced();
    };
  }
}
