package dev.kindred.functions.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.functions.value.Canonical;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Turns a column's rows into terms. A row without an origin gets its canonical form.
final class ColumnTerms {
  private static final byte[] INTEGER_HEAD = "\5integer\0".getBytes(UTF_8);
  private static final byte[] DECIMAL_HEAD = "\5decimal\0".getBytes(UTF_8);

  private ColumnTerms() {}

  static @Nullable Term term(Column column, int row) {
    Term original = column.originalTerm(row);
    if (original != null) {
      return original;
    }
    if (column.id(row) != Dictionary.NONE) {
      return column.workspace().terms().term(column.id(row));
    }
    return column.isOdd(row) ? null : computed(column, row);
  }

  static TermBuffer encode(Column column, int row, TermBuffer buffer) {
    long value = column.values()[row];
    int detail = column.details()[row];
    if (column.id(row) != Dictionary.NONE) {
      return column.workspace().terms().decode(column.id(row));
    }
    if (column.hasOrigin(row) || !(column.type() == Type.TEXT || column.type().isExact())) {
      return buffer.set(Objects.requireNonNull(term(column, row)));
    }
    byte[] head =
        column.type() == Type.TEXT
            ? column.workspace().heads().bytes(detail)
            : detail == Scalar.INTEGRAL ? INTEGER_HEAD : DECIMAL_HEAD;
    buffer.resize(0);
    buffer.append(head, 0, head.length);
    if (column.type() == Type.TEXT) {
      buffer.append(column.bytes(), column.start(row), column.end(row) - column.start(row));
    } else {
      buffer.resize(
          Decimals.write(
              value, detail, buffer.resize(head.length + Decimals.LONGEST), head.length));
    }
    return buffer;
  }

  private static Term computed(Column column, int row) {
    long value = column.values()[row];
    return switch (column.type()) {
      case BOOLEAN -> value == 0 ? Term.FALSE : Term.TRUE;
      case INTEGER, DECIMAL, TEXT -> encode(column, row, new TermBuffer()).toTerm();
      case FLOAT ->
          Term.Literal.typed(
              Canonical.ofFloat((float) Double.longBitsToDouble(value)), Vocabulary.XSD_FLOAT);
      case DOUBLE ->
          Term.Literal.typed(
              column.workspace().dialect().write(Double.longBitsToDouble(value)),
              Vocabulary.XSD_DOUBLE);
      case DATE -> Term.Literal.typed(date(value, column.details()[row]), Vocabulary.XSD_DATE);
      case DATE_TIME, NONE -> throw new IllegalStateException("No kernel gives a " + column.type());
    };
  }

  private static String date(long instant, int zone) {
    LocalDate day =
        LocalDate.ofEpochDay(Math.floorDiv(Times.local(instant, zone), Scalar.MICROS_PER_DAY));
    return day + (zone == Scalar.NO_ZONE ? "" : ZoneOffset.ofTotalSeconds(60 * zone).getId());
  }
}
