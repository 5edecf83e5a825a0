package dev.kindred.functions.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/// Reads dates, times and durations, as XML Schema 1.1 writes them.
final class TimeSyntax {
  private final String form;
  private int position;
  private boolean failed;

  private TimeSyntax(String form) {
    this.form = form;
  }

  static @Nullable Moment moment(String form, Datatype type) {
    return new TimeSyntax(form).readMoment(type);
  }

  static @Nullable Span span(String form, Datatype type) {
    return new TimeSyntax(form).readSpan(type);
  }

  private @Nullable Moment readMoment(Datatype type) {
    BigInteger year = type.hasYear() ? year() : Moment.REFERENCE_YEAR;
    int month = 1;
    int day = 1;
    if (!type.hasYear() && type != Datatype.TIME) {
      expect(type == Datatype.DAY ? "--" : "-");
    }
    if (type.hasMonth()) {
      expect("-");
      month = twoDigits(1, 12);
    }
    if (type.hasDay()) {
      expect("-");
      day = twoDigits(1, Moment.daysIn(year, month));
    }
    int hour = 0;
    int minute = 0;
    BigDecimal second = BigDecimal.ZERO;
    if (type.hasTime()) {
      expect(type == Datatype.TIME ? "" : "T");
      hour = twoDigits(0, 24);
      expect(":");
      minute = twoDigits(0, 59);
      expect(":");
      second = second();
    }
    Integer zone = position < form.length() ? zone() : null;
    if (failed
        || position < form.length()
        || (hour == 24 && (minute > 0 || second.signum() > 0))
        || (type == Datatype.DATE_TIME_STAMP && zone == null)) {
      return null;
    }
    Datatype primitive = type == Datatype.DATE_TIME_STAMP ? Datatype.DATE_TIME : type;
    Moment moment = new Moment(primitive, year, month, day, hour, minute, second, zone);
    return hour == 24 ? moment.plusSeconds(BigDecimal.ZERO) : moment;
  }

  private BigInteger year() {
    boolean negative = accept("-");
    int start = position;
    position = NumberSyntax.afterDigits(form, start);
    failed |= position - start < 4 || (position - start > 4 && form.charAt(start) == '0');
    BigInteger size = failed ? BigInteger.ZERO : NumberSyntax.integer(form, start, position);
    return negative ? size.negate() : size;
  }

  private BigDecimal second() {
    int start = position;
    int whole = twoDigits(0, 59);
    if (failed || !accept(".")) {
      return BigDecimal.valueOf(whole);
    }
    int fraction = position;
    position = NumberSyntax.afterDigits(form, fraction);
    failed = position == fraction;
    return NumberSyntax.decimal(form, start, position);
  }

  private Integer zone() {
    if (accept("Z")) {
      return 0;
    }
    boolean negative = accept("-");
    expect(negative ? "" : "+");
    int hours = twoDigits(0, 14);
    expect(":");
    int minutes = hours * 60 + twoDigits(0, hours == 14 ? 0 : 59);
    return negative ? -minutes : minutes;
  }

  private int twoDigits(int least, int most) {
    if (NumberSyntax.afterDigits(form, position) != position + 2) {
      failed = true;
      return least;
    }
    int value = (form.charAt(position) - '0') * 10 + form.charAt(position + 1) - '0';
    position += 2;
    failed |= value < least || value > most;
    return failed ? least : value;
  }

  private @Nullable Span readSpan(Datatype type) {
    boolean negative = accept("-");
    expect("P");
    int start = position;
    BigDecimal months = BigDecimal.ZERO;
    BigDecimal seconds = BigDecimal.ZERO;
    if (type != Datatype.DAY_TIME_DURATION) {
      months = field("Y", 12).add(field("M", 1));
    }
    if (type != Datatype.YEAR_MONTH_DURATION) {
      seconds = field("D", 86_400);
      if (accept("T")) {
        start = position;
        seconds = seconds.add(field("H", 3600)).add(field("M", 60)).add(field("S", 1));
      }
    }
    if (failed || position == start || position < form.length()) {
      return null;
    }
    Span span = new Span(type, months.toBigInteger(), seconds);
    return negative ? span.negate() : span;
  }

  /// The number before a unit's letter, times the unit's size. Zero if the unit does not come next.
  private BigDecimal field(String unit, int size) {
    int start = position;
    int end =
        unit.equals("S")
            ? NumberSyntax.afterDecimal(form, start)
            : NumberSyntax.afterDigits(form, start);
    if (end == start || !form.startsWith(unit, end)) {
      return BigDecimal.ZERO;
    }
    position = end + 1;
    return NumberSyntax.decimal(form, start, end).multiply(BigDecimal.valueOf(size));
  }

  private boolean accept(String text) {
    boolean found = form.startsWith(text, position);
    position += found ? text.length() : 0;
    return found;
  }

  private void expect(String text) {
    failed |= !accept(text);
  }
}
