package dev.kindred.store.generation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.TermBuffer;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Turns a number or a time into bytes whose unsigned order is the exact order of the values, with
/// equal values in the order of their text.
///
/// Filters are answered from that order alone. So a form on which readers of XML Schema might
/// disagree gets no key, and is compared by the query's own functions instead.
public final class SortKey {
  /// The order that a literal belongs to, among those of its datatype.
  public enum Order {
    NONE,
    NUMBER,
    ZONED_TIME,
    LOCAL_TIME
  }

  private record Bounds(@Nullable BigInteger least, @Nullable BigInteger greatest) {
    static Bounds signed(int bits) {
      BigInteger limit = BigInteger.ONE.shiftLeft(bits - 1);
      return new Bounds(limit.negate(), limit.subtract(BigInteger.ONE));
    }

    static Bounds unsigned(int bits) {
      return new Bounds(BigInteger.ZERO, signed(bits + 1).greatest());
    }

    boolean contain(BigInteger value) {
      return (least == null || value.compareTo(least) >= 0)
          && (greatest == null || value.compareTo(greatest) <= 0);
    }
  }

  private static final Map<String, Bounds> DERIVED_INTEGERS =
      Map.ofEntries(
          Map.entry("long", Bounds.signed(64)),
          Map.entry("int", Bounds.signed(32)),
          Map.entry("short", Bounds.signed(16)),
          Map.entry("byte", Bounds.signed(8)),
          Map.entry("unsignedLong", Bounds.unsigned(64)),
          Map.entry("unsignedInt", Bounds.unsigned(32)),
          Map.entry("unsignedShort", Bounds.unsigned(16)),
          Map.entry("unsignedByte", Bounds.unsigned(8)),
          Map.entry("nonNegativeInteger", new Bounds(BigInteger.ZERO, null)),
          Map.entry("positiveInteger", new Bounds(BigInteger.ONE, null)),
          Map.entry("nonPositiveInteger", new Bounds(null, BigInteger.ZERO)),
          Map.entry("negativeInteger", new Bounds(null, BigInteger.ONE.negate())));

  private static final int LONGEST_FORM = 1000;
  private static final String DECIMAL_FORM = "[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)";

  private static final Pattern DECIMAL = Pattern.compile(DECIMAL_FORM);
  private static final Pattern FLOATING = Pattern.compile(DECIMAL_FORM + "(?:[eE][+-]?\\d+)?");
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4})-(0[1-9]|1[0-2])-(\\d\\d)"
              + "(?:T([01]\\d|2[0-3]):([0-5]\\d):([0-5]\\d)(?:\\.(\\d{1,9}))?)?"
              + "(Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?");

  private final TermBuffer key = new TermBuffer();

  /// The key, after [#set] has returned an order.
  public TermBuffer buffer() {
    return key;
  }

  public Order set(TermBuffer term) {
    int start = term.textStart();
    if (term.tag() != TermBuffer.XSD_TYPED || term.length() - start > LONGEST_FORM) {
      return Order.NONE;
    }
    String datatype = new String(term.bytes(), 1, start - 2, UTF_8);
    String text = new String(term.bytes(), start, term.length() - start, UTF_8);
    key.resize(0);
    Order order =
        switch (datatype) {
          case "integer" -> isInteger(text) ? decimal(text) : Order.NONE;
          case "decimal" -> DECIMAL.matcher(text).matches() ? decimal(text) : Order.NONE;
          case "float" -> floating(text, true);
          case "double" -> floating(text, false);
          case "date" -> time(text, false);
          case "dateTime" -> time(text, true);
          default -> isDerivedInteger(datatype, text) ? decimal(text) : Order.NONE;
        };
    key.append(term.bytes(), start, term.length() - start);
    return order;
  }

  private static boolean isInteger(String text) {
    int first = text.startsWith("+") || text.startsWith("-") ? 1 : 0;
    int end = first;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end > first && end == text.length();
  }

  private static boolean isDerivedInteger(String datatype, String text) {
    Bounds bounds = DERIVED_INTEGERS.get(datatype);
    if (bounds == null || !isInteger(text)) {
      return false;
    }
    BigInteger value = new BigInteger(text);
    boolean doubtfulSign =
        text.charAt(0) < '0' && (value.signum() == 0 || datatype.startsWith("unsigned"));
    return !doubtfulSign && bounds.contain(value);
  }

  /// The sign, the number of whole digits, the digits and an end mark, all inverted if negative.
  private Order decimal(String text) {
    int point = text.indexOf('.');
    int wholeEnd = point < 0 ? text.length() : point;
    int start = 0;
    while (start < wholeEnd && text.charAt(start) <= '0') {
      start++;
    }
    int end = text.length();
    while (end > wholeEnd && text.charAt(end - 1) <= '0') {
      end--;
    }
    int invert = text.charAt(0) == '-' && start < end ? -1 : 0;
    key.append((byte) (1 + invert));
    append((wholeEnd - start) ^ invert, Short.BYTES);
    for (int i = start; i < end; i++) {
      if (i != point) {
        key.append((byte) (text.charAt(i) ^ invert));
      }
    }
    key.append((byte) invert);
    return Order.NUMBER;
  }

  private Order floating(String text, boolean single) {
    double value;
    if (text.equals("INF") || text.equals("-INF")) {
      value = text.equals("INF") ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    } else if (FLOATING.matcher(text).matches()) {
      value = single ? (double) Float.parseFloat(text) : Double.parseDouble(text);
      if (Double.isInfinite(value)) {
        return Order.NONE;
      }
    } else {
      return Order.NONE;
    }
    long bits = Double.doubleToLongBits(value);
    append(bits ^ (bits >> 63 | Long.MIN_VALUE), Long.BYTES);
    return Order.NUMBER;
  }

  private Order time(String text, boolean hasClock) {
    Matcher parts = TIME.matcher(text);
    if (!parts.matches() || hasClock != (parts.start(4) >= 0)) {
      return Order.NONE;
    }
    int year = field(parts, 1);
    int month = field(parts, 2);
    int day = field(parts, 3);
    if (year == 0 || !YearMonth.of(year, month).isValidDay(day)) {
      return Order.NONE;
    }
    long hours = LocalDate.of(year, month, day).toEpochDay() * 24 + field(parts, 4);
    long seconds = (hours * 60 + field(parts, 5)) * 60 + field(parts, 6);
    String zone = parts.group(8);
    if (zone != null) {
      seconds -= java.time.ZoneOffset.of(zone).getTotalSeconds();
    }
    String fraction = parts.group(7);
    append(seconds ^ Long.MIN_VALUE, Long.BYTES);
    append(fraction == null ? 0 : Integer.parseInt(fraction + "00000000", 0, 9, 10), Integer.BYTES);
    return zone == null ? Order.LOCAL_TIME : Order.ZONED_TIME;
  }

  private static int field(Matcher parts, int group) {
    String digits = parts.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private void append(long value, int width) {
    for (int index = width - 1; index >= 0; index--) {
      key.append((byte) (value >>> (Byte.SIZE * index)));
    }
  }
}
