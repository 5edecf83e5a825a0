package dev.kindred.sparql.function;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.functions.regex.RegexFunctions;
import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Value;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.Calls;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The casts, and XPath's `fn:` and `math:` functions, that are computed without Jena.
final class NamedFunctions {
  static final String XPATH = "http://www.w3.org/2005/xpath-functions#";
  private static final String MATH = "http://www.w3.org/2005/xpath-functions/math#";

  private final String iri;
  private final List<Expression> arguments;

  private NamedFunctions(String iri, List<Expression> arguments) {
    this.iri = iri;
    this.arguments = arguments;
  }

  /// A call of the function that an IRI names, or null if it is none of these.
  static @Nullable Expression call(String iri, List<Expression> arguments) {
    NamedFunctions call = new NamedFunctions(iri, arguments);
    String name = iri.substring(iri.indexOf('#') + 1);
    return switch (iri.substring(0, iri.length() - name.length())) {
      case Vocabulary.XSD -> call.cast(name);
      case XPATH -> call.general(name);
      case MATH -> call.math(name);
      default -> null;
    };
  }

  private @Nullable Expression cast(String name) {
    return switch (name) {
      case "string" -> unary(Builtin.CAST_STRING);
      case "boolean" -> unary(Builtin.CAST_BOOLEAN);
      case "integer" -> unary(Builtin.CAST_INTEGER);
      case "decimal" -> unary(Builtin.CAST_DECIMAL);
      case "float" -> unary(Builtin.CAST_FLOAT);
      case "double" -> unary(Builtin.CAST_DOUBLE);
      case "date" -> unary(Builtin.CAST_DATE);
      case "dateTime" -> unary(Builtin.CAST_DATE_TIME);
      default ->
          Datatype.of(iri) == null
              ? null
              : Calls.of(Builtin.CAST, checked(1, 1).getFirst(), new Constant(new Term.Iri(iri)));
    };
  }

  private @Nullable Expression general(String name) {
    return switch (name) {
      case "boolean" -> Calls.condition(checked(1, 1).getFirst());
      case "not" -> new Expression.Not(Calls.condition(checked(1, 1).getFirst()));
      case "abs" -> unary(Builtin.ABS);
      case "ceiling" -> unary(Builtin.CEIL);
      case "floor" -> unary(Builtin.FLOOR);
      case "round" ->
          Calls.of(arguments.size() == 1 ? Builtin.ROUND : Builtin.ROUND_TO_PLACES, checked(1, 2));
      case "round-half-to-even" -> Calls.of(Builtin.ROUND_HALF_TO_EVEN, checked(1, 2));
      case "numeric-mod" -> binary(Builtin.MODULO);
      case "numeric-integer-divide" -> binary(Builtin.INTEGER_DIVIDE);
      case "concat" ->
          Calls.of(
              Builtin.CONCAT,
              arguments.stream().map(part -> Calls.of(Builtin.CAST_STRING, part)).toList());
      case "substring" -> Calls.of(Builtin.SUBSTR, checked(2, 3));
      case "string-length" -> unary(Builtin.STRLEN);
      case "normalize-space" -> unary(Builtin.NORMALIZE_SPACE);
      case "upper-case" -> unary(Builtin.UCASE);
      case "lower-case" -> unary(Builtin.LCASE);
      case "encode-for-uri" -> unary(Builtin.ENCODE_FOR_URI);
      case "contains" -> binary(Builtin.CONTAINS);
      case "starts-with" -> binary(Builtin.STRSTARTS);
      case "ends-with" -> binary(Builtin.STRENDS);
      case "substring-before" -> binary(Builtin.STRBEFORE);
      case "substring-after" -> binary(Builtin.STRAFTER);
      case "matches" -> RegexFunctions.matches(checked(2, 3));
      case "replace" -> RegexFunctions.replace(checked(3, 4));
      default -> time(name);
    };
  }

  /// The plurals such as `years-from-date` are Jena's own spellings.
  private @Nullable Expression time(String name) {
    return switch (name) {
      case "year-from-dateTime",
          "year-from-date",
          "years-from-duration",
          "years-from-dateTime",
          "years-from-date" ->
          unary(Builtin.YEAR);
      case "month-from-dateTime",
          "month-from-date",
          "months-from-duration",
          "months-from-dateTime",
          "months-from-date" ->
          unary(Builtin.MONTH);
      case "day-from-dateTime",
          "day-from-date",
          "days-from-duration",
          "days-from-dateTime",
          "days-from-date" ->
          unary(Builtin.DAY);
      case "hours-from-dateTime", "hours-from-time", "hours-from-duration" -> unary(Builtin.HOURS);
      case "minutes-from-dateTime", "minutes-from-time", "minutes-from-duration" ->
          unary(Builtin.MINUTES);
      case "seconds-from-dateTime", "seconds-from-time", "seconds-from-duration" ->
          unary(Builtin.SECONDS);
      case "timezone-from-dateTime", "timezone-from-date", "timezone-from-time" ->
          unary(Builtin.TIMEZONE);
      case "adjust-dateTime-to-timezone", "adjust-date-to-timezone", "adjust-time-to-timezone" ->
          Calls.of(Builtin.ADJUST, checked(1, 2));
      case "dateTime" -> binary(Builtin.DATE_WITH_TIME);
      case "implicit-timezone" -> constant(Span.ofSeconds(BigDecimal.ZERO));
      default -> null;
    };
  }

  private @Nullable Expression math(String name) {
    return switch (name) {
      case "pi" -> constant(new Numeric.OfDouble(Math.PI));
      case "sqrt" -> unary(Builtin.SQRT);
      case "pow" -> binary(Builtin.POW);
      case "exp" -> unary(Builtin.EXP);
      case "exp10" -> unary(Builtin.EXP10);
      case "log" -> unary(Builtin.LOG);
      case "log10" -> unary(Builtin.LOG10);
      case "sin" -> unary(Builtin.SIN);
      case "cos" -> unary(Builtin.COS);
      case "tan" -> unary(Builtin.TAN);
      case "asin" -> unary(Builtin.ASIN);
      case "acos" -> unary(Builtin.ACOS);
      case "atan" -> unary(Builtin.ATAN);
      case "atan2" -> binary(Builtin.ATAN2);
      default -> null;
    };
  }

  private Expression constant(Value value) {
    requireCount(0, 0);
    return new Constant(value.toLiteral());
  }

  private Expression unary(Builtin function) {
    return Calls.of(function, checked(1, 1));
  }

  private Expression binary(Builtin function) {
    return Calls.of(function, checked(2, 2));
  }

  private List<Expression> checked(int least, int most) {
    requireCount(least, most);
    return arguments;
  }

  private void requireCount(int least, int most) {
    if (arguments.size() < least || arguments.size() > most) {
      String counts = least == most ? Integer.toString(most) : least + " or " + most;
      throw new KindredException(
          "The function <%s> is called wrongly: it takes %s %s, not %d"
              .formatted(
                  iri, counts, counts.equals("1") ? "argument" : "arguments", arguments.size()));
    }
  }
}
