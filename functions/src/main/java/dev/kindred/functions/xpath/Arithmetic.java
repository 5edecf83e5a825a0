package dev.kindred.functions.xpath;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/// The operators `+`, `-`, `*`, `/`, `idiv` and `mod` on numbers.
public final class Arithmetic {
  /// A quotient that does not end keeps this many digits after the point, and as many significant.
  public static final int QUOTIENT_DIGITS = 24;

  /// Numbers with fewer digits than this are not worth asking the query for room.
  private static final int FEW_DIGITS = 1000;

  private static final BigInteger FIVE = BigInteger.valueOf(5);

  private Arithmetic() {}

  static @Nullable Term apply(Builtin operator, Term left, Term right, Evaluation evaluation) {
    if (!(left instanceof Term.Literal one && right instanceof Term.Literal other)) {
      return null;
    }
    long digits = (long) one.lexicalForm().length() + other.lexicalForm().length();
    if (digits > FEW_DIGITS) {
      evaluation.checkCancelled();
      evaluation.checkRoom(16 * digits);
    }
    Value first = Value.of(left);
    Value second = Value.of(right);
    if (first == null || second == null) {
      return null;
    }
    Value result =
        first instanceof Numeric number && second instanceof Numeric otherNumber
            ? compute(operator, number, otherNumber)
            : TimeArithmetic.compute(operator, first, second);
    return result == null ? null : result.toLiteral();
  }

  /// An operator's result. Only dividing can fail.
  public static @Nullable Numeric compute(Builtin operator, Numeric left, Numeric right) {
    if (left instanceof Numeric.Exact first && right instanceof Numeric.Exact second) {
      BigDecimal result = exact(operator, first.toDecimal(), second.toDecimal());
      if (result == null) {
        return null;
      }
      boolean integers = left.type() == Datatype.INTEGER && right.type() == Datatype.INTEGER;
      return operator == Builtin.INTEGER_DIVIDE || (integers && operator != Builtin.DIVIDE)
          ? new Numeric.OfInteger(result.toBigInteger())
          : new Numeric.OfDecimal(result);
    }
    // A double has over twice a float's digits, so rounding its result gives the float's own.
    Numeric result =
        left.type() == Datatype.DOUBLE || right.type() == Datatype.DOUBLE
            ? new Numeric.OfDouble(floating(operator, left.toDouble(), right.toDouble()))
            : new Numeric.OfFloat((float) floating(operator, left.toFloat(), right.toFloat()));
    return operator == Builtin.INTEGER_DIVIDE ? Casts.truncate(result) : result;
  }

  private static @Nullable BigDecimal exact(Builtin operator, BigDecimal left, BigDecimal right) {
    return switch (operator) {
      case ADD -> left.add(right);
      case SUBTRACT -> left.subtract(right);
      case MULTIPLY -> left.multiply(right);
      case DIVIDE -> divide(left, right);
      case INTEGER_DIVIDE -> right.signum() == 0 ? null : left.divideToIntegralValue(right);
      case MODULO -> right.signum() == 0 ? null : left.remainder(right);
      default -> throw operator.misplaced();
    };
  }

  private static double floating(Builtin operator, double left, double right) {
    return switch (operator) {
      case ADD -> left + right;
      case SUBTRACT -> left - right;
      case MULTIPLY -> left * right;
      case DIVIDE, INTEGER_DIVIDE -> left / right;
      case MODULO -> left % right;
      default -> throw operator.misplaced();
    };
  }

  /// The quotient: exact if it ends, else rounded to [#QUOTIENT_DIGITS]. Null for a zero divisor.
  public static @Nullable BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
    if (divisor.signum() == 0) {
      return null;
    }
    // It ends if the divisor's digits divide the dividend's, given enough twos and fives.
    BigInteger digits = divisor.unscaledValue().abs();
    BigInteger odd = digits.shiftRight(digits.getLowestSetBit());
    BigInteger fives = FIVE.pow(odd.bitLength() / 2);
    if (dividend.unscaledValue().multiply(fives).mod(odd).signum() == 0) {
      return dividend.divide(divisor);
    }
    BigDecimal quotient = dividend.divide(divisor, QUOTIENT_DIGITS, RoundingMode.HALF_EVEN);
    return quotient.precision() >= QUOTIENT_DIGITS
        ? quotient
        : dividend.divide(divisor, new MathContext(QUOTIENT_DIGITS, RoundingMode.HALF_EVEN));
  }
}
