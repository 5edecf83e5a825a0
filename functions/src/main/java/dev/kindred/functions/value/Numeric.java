package dev.kindred.functions.value;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/// A number. Where two meet, both are *promoted* to the later of their types in the order integer,
/// decimal, float, double.
public sealed interface Numeric extends Value {
  /// One of `INTEGER`, `DECIMAL`, `FLOAT` and `DOUBLE`.
  Datatype type();

  float toFloat();

  double toDouble();

  /// The number as a decimal, or null if it is infinite or NaN. A float or a double gives the
  /// shortest digits that tell it from its neighbours.
  @Nullable BigDecimal toDecimal();

  /// Whether it is neither zero nor NaN.
  default boolean isTrue() {
    return this instanceof Exact exact ? exact.toDecimal().signum() != 0 : Math.abs(toDouble()) > 0;
  }

  static Numeric integer(long value) {
    return new OfInteger(BigInteger.valueOf(value));
  }

  /// An integer or a decimal, of any size.
  sealed interface Exact extends Numeric {
    @Override
    BigDecimal toDecimal();

    @Override
    default float toFloat() {
      return toDecimal().floatValue();
    }

    @Override
    default double toDouble() {
      return toDecimal().doubleValue();
    }
  }

  /// An `xsd:integer`, or a value of a type derived from it.
  record OfInteger(BigInteger value) implements Exact {
    @Override
    public Datatype type() {
      return Datatype.INTEGER;
    }

    @Override
    public BigDecimal toDecimal() {
      return new BigDecimal(value);
    }

    @Override
    public Term.Literal toLiteral() {
      return value.bitLength() < Long.SIZE
          ? Term.Literal.integer(value.longValue())
          : Term.Literal.typed(value.toString(), Vocabulary.XSD_INTEGER);
    }
  }

  record OfDecimal(BigDecimal value) implements Exact {
    @Override
    public Datatype type() {
      return Datatype.DECIMAL;
    }

    @Override
    public BigDecimal toDecimal() {
      return value;
    }

    @Override
    public Term.Literal toLiteral() {
      return Term.Literal.typed(Canonical.ofDecimal(value), Vocabulary.XSD_DECIMAL);
    }

    @Override
    public String toText() {
      return Canonical.digits(value);
    }
  }

  record OfFloat(float value) implements Numeric {
    @Override
    public Datatype type() {
      return Datatype.FLOAT;
    }

    @Override
    public float toFloat() {
      return value;
    }

    @Override
    public double toDouble() {
      return value;
    }

    @Override
    public @Nullable BigDecimal toDecimal() {
      return Float.isFinite(value) ? new BigDecimal(Float.toString(value)) : null;
    }

    @Override
    public Term.Literal toLiteral() {
      return Term.Literal.typed(Canonical.ofFloat(value), Vocabulary.XSD_FLOAT);
    }

    @Override
    public String toText() {
      return Canonical.textOfFloating(this);
    }
  }

  record OfDouble(double value) implements Numeric {
    @Override
    public Datatype type() {
      return Datatype.DOUBLE;
    }

    @Override
    public float toFloat() {
      return (float) value;
    }

    @Override
    public double toDouble() {
      return value;
    }

    @Override
    public @Nullable BigDecimal toDecimal() {
      return Double.isFinite(value) ? BigDecimal.valueOf(value) : null;
    }

    @Override
    public Term.Literal toLiteral() {
      return Term.Literal.typed(Canonical.ofDouble(value), Vocabulary.XSD_DOUBLE);
    }

    @Override
    public String toText() {
      return Canonical.textOfFloating(this);
    }
  }
}
