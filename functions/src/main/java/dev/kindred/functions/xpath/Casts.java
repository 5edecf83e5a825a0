package dev.kindred.functions.xpath;

import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/// Casts between datatypes. Where XPath has no cast, as from `xsd:gYear` or from an unknown
/// datatype to a number, the literal's text is read as a string would be.
final class Casts {
  private Casts() {}

  static @Nullable Term apply(Builtin function, Term[] arguments) {
    Term term = arguments[0];
    return switch (function) {
      case CAST_STRING -> {
        Value value = Value.of(term);
        yield value == null ? TermFunctions.text(term) : Term.Literal.string(value.toText());
      }
      case CAST_BOOLEAN -> cast(term, Datatype.BOOLEAN);
      case CAST_INTEGER -> cast(term, Datatype.INTEGER);
      case CAST_DECIMAL -> cast(term, Datatype.DECIMAL);
      case CAST_FLOAT -> cast(term, Datatype.FLOAT);
      case CAST_DOUBLE -> cast(term, Datatype.DOUBLE);
      case CAST_DATE -> cast(term, Datatype.DATE);
      case CAST_DATE_TIME -> cast(term, Datatype.DATE_TIME);
      case CAST ->
          arguments[1] instanceof Term.Iri(String iri) ? cast(term, Datatype.of(iri)) : null;
      default -> throw function.misplaced();
    };
  }

  private static @Nullable Term cast(Term term, @Nullable Datatype type) {
    if (type == null || !(term instanceof Term.Literal literal)) {
      return null;
    }
    boolean scalar = type.isNumeric() || type == Datatype.BOOLEAN;
    Value result =
        switch (Value.of(term)) {
          case Numeric number when scalar -> fromNumber(number, type);
          case Truth truth when scalar ->
              fromNumber(Numeric.integer(truth == Truth.TRUE ? 1 : 0), type);
          case Moment moment when type.isMoment() -> fromMoment(moment, type);
          case Span span when type.isDuration() -> span.as(type);
          case null, default -> type.parse(literal.lexicalForm());
        };
    return result == null ? null : Term.Literal.typed(result.toLiteral().lexicalForm(), type.iri());
  }

  private static @Nullable Value fromNumber(Numeric number, Datatype type) {
    return switch (type) {
      case BOOLEAN -> Truth.of(number.isTrue());
      case FLOAT -> new Numeric.OfFloat(number.toFloat());
      case DOUBLE -> new Numeric.OfDouble(number.toDouble());
      case DECIMAL -> {
        // A float is widened first, so that it keeps its own value and not that of its short form.
        BigDecimal value =
            (number.type() == Datatype.FLOAT ? new Numeric.OfDouble(number.toDouble()) : number)
                .toDecimal();
        yield value == null ? null : new Numeric.OfDecimal(value);
      }
      default -> {
        Numeric.OfInteger whole = truncate(number);
        yield whole != null && type.contains(whole.value()) ? whole : null;
      }
    };
  }

  /// A number without its fraction, or null if it is infinite or NaN.
  static Numeric.@Nullable OfInteger truncate(Numeric number) {
    if (number instanceof Numeric.Exact exact) {
      return new Numeric.OfInteger(exact.toDecimal().toBigInteger());
    }
    return Double.isFinite(number.toDouble())
        ? new Numeric.OfInteger(new BigDecimal(number.toDouble()).toBigInteger())
        : null;
  }

  private static @Nullable Value fromMoment(Moment moment, Datatype type) {
    boolean allowed =
        moment.type() == type
            || moment.type() == Datatype.DATE_TIME
            || (moment.type() == Datatype.DATE && type != Datatype.TIME);
    return allowed && (type != Datatype.DATE_TIME_STAMP || moment.zone() != null)
        ? moment.as(type)
        : null;
  }
}
