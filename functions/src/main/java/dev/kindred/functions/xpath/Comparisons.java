package dev.kindred.functions.xpath;

import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/// The operators `=`, `!=`, `<`, `<=`, `>` and `>=`.
final class Comparisons {
  /// Two values have no order, and comparing them is an error.
  private static final int UNORDERED = Integer.MIN_VALUE;

  /// One is NaN, so every comparison but `!=` is false.
  private static final int NOT_A_NUMBER = Integer.MAX_VALUE;

  /// XML Schema orders two durations if they compare alike from each of these years and months.
  private static final int[][] STARTS = {{1696, 9}, {1697, 2}, {1903, 3}, {1903, 7}};

  private Comparisons() {}

  static @Nullable Term test(Comparison comparison, Term left, Term right) {
    if (comparison == Comparison.EQUAL || comparison == Comparison.NOT_EQUAL) {
      Truth equal = equal(left, right);
      return equal == null
          ? null
          : Truth.literal((equal == Truth.TRUE) == (comparison == Comparison.EQUAL));
    }
    int order = order(left, right);
    return order == UNORDERED
        ? null
        : Truth.literal(order != NOT_A_NUMBER && comparison.holds(order));
  }

  private static @Nullable Truth equal(Term left, Term right) {
    if (left instanceof Term.TripleTerm first && right instanceof Term.TripleTerm second) {
      return differInObjectAlone(first, second)
          ? equal(first.object(), second.object())
          : Truth.FALSE;
    }
    if (!(left instanceof Term.Literal one && right instanceof Term.Literal other)
        || !one.language().isEmpty()
        || !other.language().isEmpty()) {
      return Truth.of(left.equals(right));
    }
    Value first = Value.of(left);
    Value second = Value.of(right);
    if (first == null || second == null) {
      // Two forms of an unknown datatype may or may not mean the same.
      return left.equals(right) ? Truth.TRUE : null;
    }
    boolean equal = order(first, second) == 0;
    // The W3C's tests want neither `=` nor `!=` to hold between 2006-08-23 and 2006-08-23Z.
    boolean doubtful =
        equal
            && first instanceof Moment date
            && second instanceof Moment otherDate
            && date.type() == Datatype.DATE
            && (date.zone() == null) != (otherDate.zone() == null);
    return doubtful ? null : Truth.of(equal);
  }

  private static boolean differInObjectAlone(Term.TripleTerm left, Term.TripleTerm right) {
    return left.subject().equals(right.subject()) && left.predicate().equals(right.predicate());
  }

  private static int order(Term left, Term right) {
    if (left instanceof Term.TripleTerm first && right instanceof Term.TripleTerm second) {
      if (first.equals(second)) {
        return 0;
      }
      return differInObjectAlone(first, second)
          ? order(first.object(), second.object())
          : UNORDERED;
    }
    Value first = Value.of(left);
    Value second = Value.of(right);
    return first == null || second == null ? UNORDERED : order(first, second);
  }

  private static int order(Value left, Value right) {
    return switch (left) {
      case Numeric first when right instanceof Numeric second -> orderNumbers(first, second);
      case Text first when right instanceof Text second && first.tag().equals(second.tag()) ->
          Integer.signum(Text.compare(first.text(), second.text()));
      case Truth first when right instanceof Truth second -> first.compareTo(second);
      case Moment first when right instanceof Moment second && first.type() == second.type() ->
          first.instant().compareTo(second.instant());
      case Span first when right instanceof Span second -> orderSpans(first, second);
      default -> UNORDERED;
    };
  }

  private static int orderNumbers(Numeric left, Numeric right) {
    if (left instanceof Numeric.Exact first && right instanceof Numeric.Exact second) {
      return first.toDecimal().compareTo(second.toDecimal());
    }
    boolean single = left.type() != Datatype.DOUBLE && right.type() != Datatype.DOUBLE;
    double first = single ? left.toFloat() : left.toDouble();
    double second = single ? right.toFloat() : right.toDouble();
    return first < second ? -1 : first > second ? 1 : first == second ? 0 : NOT_A_NUMBER;
  }

  private static int orderSpans(Span left, Span right) {
    if (left.months().equals(right.months())) {
      return left.seconds().compareTo(right.seconds());
    }
    int sum = 0;
    for (int[] start : STARTS) {
      sum +=
          Integer.signum(
              left.lengthFrom(start[0], start[1]).compareTo(right.lengthFrom(start[0], start[1])));
    }
    return Math.abs(sum) == STARTS.length ? Integer.signum(sum) : UNORDERED;
  }

  /// A length by which durations sort as `<` orders them.
  static BigDecimal sortingLength(Span span) {
    return span.lengthFrom(STARTS[0][0], STARTS[0][1]);
  }
}
