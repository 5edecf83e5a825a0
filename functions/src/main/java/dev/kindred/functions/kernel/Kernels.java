package dev.kindred.functions.kernel;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.TextSearch;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.OneOf;
import dev.kindred.store.term.Scalar;
import org.jspecify.annotations.Nullable;

/// Finds the kernel of a function.
public final class Kernels {
  private Kernels() {}

  /// A kernel for one thread, or null if the function is computed row by row.
  public static @Nullable Kernel of(ScalarFunction function) {
    if (function instanceof Builtin builtin) {
      return of(builtin);
    }
    if (function instanceof TextSearch(Expression.Place place)) {
      return switch (place) {
        case START -> Searching.STARTS;
        case ANYWHERE -> Searching.CONTAINS;
        case END -> Searching.ENDS;
      };
    }
    if (function instanceof OneOf items) {
      return new Membership(items);
    }
    return function instanceof Vectorized vectorized ? vectorized.kernel() : null;
  }

  private static @Nullable Kernel of(Builtin function) {
    return switch (function) {
      case ADD -> Arithmetic.ADD;
      case SUBTRACT -> Arithmetic.SUBTRACT;
      case MULTIPLY -> Arithmetic.MULTIPLY;
      case DIVIDE -> Arithmetic.DIVIDE;
      case PLUS -> Rounding.PLUS;
      case NEGATE -> Rounding.NEGATE;
      case ABS -> Rounding.ABS;
      case FLOOR -> Rounding.FLOOR;
      case CEIL -> Rounding.CEIL;
      case ROUND -> Rounding.ROUND;
      case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
          new Comparing(Expression.Comparison.valueOf(function.name()));
      case EFFECTIVE_BOOLEAN -> TermFunctions::effectiveBoolean;
      case STR -> new Kernel.Described(TermFunctions::text, Reading.TEXT, true);
      case LANG -> HeadFunctions.LANG;
      case DATATYPE -> HeadFunctions.DATATYPE;
      case IS_IRI -> HeadFunctions.IS_IRI;
      case IS_BLANK -> HeadFunctions.IS_BLANK;
      case IS_LITERAL -> HeadFunctions.IS_LITERAL;
      case IS_NUMERIC -> TermFunctions::isNumeric;
      case LANGMATCHES -> TermFunctions::languageMatches;
      case STRLEN -> Strings.LENGTH;
      case SUBSTR -> Strings.SUBSTRING;
      case CONCAT -> Strings.CONCATENATE;
      case LCASE -> Casing.LOWER;
      case UCASE -> Casing.UPPER;
      case STRSTARTS -> Searching.STARTS;
      case STRENDS -> Searching.ENDS;
      case CONTAINS -> Searching.CONTAINS;
      case STRBEFORE -> Searching.BEFORE;
      case STRAFTER -> Searching.AFTER;
      case YEAR -> TimeFields.YEAR;
      case MONTH -> TimeFields.MONTH;
      case DAY -> TimeFields.DAY;
      case HOURS -> TimeFields.HOURS;
      case MINUTES -> TimeFields.MINUTES;
      case SECONDS -> TimeFields.SECONDS;
      case CAST_DATE -> TimeFields.DATE;
      case CAST_STRING -> Kernel.onText(TermFunctions::castToString);
      case CAST_INTEGER -> TermFunctions.cast(Scalar.Form.INTEGER);
      case CAST_DECIMAL -> TermFunctions.cast(Scalar.Form.DECIMAL);
      case CAST_FLOAT -> TermFunctions.cast(Scalar.Form.FLOAT);
      case CAST_DOUBLE -> TermFunctions.cast(Scalar.Form.DOUBLE);
      default -> null;
    };
  }
}
