package dev.kindred.store.term;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;

/// Reads a number or a time from its text into a `long` *value* and an `int` *detail*, which is how
/// the store keeps them and how expressions compute on them. It is reused, by one thread.
///
/// It takes only forms on which all readers of XML Schema agree, and only values that fit. Whoever
/// needs the others must read them with more care.
public final class Scalar {
  /// The detail of an integer. A decimal's is its number of digits after the point.
  public static final int INTEGRAL = -1;

  /// The detail of a time without a zone. Any other's is its zone in minutes.
  public static final int NO_ZONE = 1024;

  public static final int MOST_DIGITS = 18;
  public static final long MICROS_PER_SECOND = 1_000_000;
  public static final long MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
  public static final long MICROS_PER_DAY = 24 * 60 * MICROS_PER_MINUTE;

  /// What a value means.
  public enum Form {
    INTEGER,
    /// The digits, without the point.
    DECIMAL,
    /// The bits of the double that equals it.
    FLOAT,
    DOUBLE,
    /// The day's first microsecond since 1970, in UTC if it has no zone.
    DATE,
    DATE_TIME;

    /// The form of a datatype whose literals are known to be numbers or times.
    public static Form of(String datatype) {
      return switch (datatype) {
        case Vocabulary.XSD_DECIMAL -> DECIMAL;
        case Vocabulary.XSD_FLOAT -> FLOAT;
        case Vocabulary.XSD_DOUBLE -> DOUBLE;
        case Vocabulary.XSD_DATE -> DATE;
        case Vocabulary.XSD_DATE_TIME -> DATE_TIME;
        default -> INTEGER;
      };
    }
  }

  private long value;
  private int detail;

  public long value() {
    return value;
  }

  public int detail() {
    return detail;
  }

  /// Reads the bytes `[from, to)`, and says whether it could.
  public boolean read(Form form, byte[] text, int from, int to) {
    return from < to
        && switch (form) {
          case INTEGER -> readDigits(text, from, to, false);
          case DECIMAL -> readDigits(text, from, to, true);
          case FLOAT -> readFloating(text, from, to, true);
          case DOUBLE -> readFloating(text, from, to, false);
          case DATE -> readTime(text, from, to, false);
          case DATE_TIME -> readTime(text, from, to, true);
        };
  }

  private boolean readDigits(byte[] text, int from, int to, boolean decimal) {
    int start = text[from] == '-' || text[from] == '+' ? from + 1 : from;
    int point = -1;
    int significant = 0;
    long digits = 0;
    for (int position = start; position < to; position++) {
      int digit = text[position] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        significant += significant > 0 || digit > 0 ? 1 : 0;
      } else if (text[position] == '.' && decimal && point < 0) {
        point = position;
      } else {
        return false;
      }
    }
    value = text[from] == '-' ? -digits : digits;
    detail = !decimal ? INTEGRAL : point < 0 ? 0 : to - point - 1;
    return to - start > (point < 0 ? 0 : 1) && significant <= MOST_DIGITS && detail <= MOST_DIGITS;
  }

  private boolean readFloating(byte[] text, int from, int to, boolean single) {
    for (int position = from; position < to; position++) {
      if ("0123456789+-.eE".indexOf(text[position]) < 0) {
        return false;
      }
    }
    try {
      String written = new String(text, from, to - from, ISO_8859_1);
      double number = single ? (double) Float.parseFloat(written) : Double.parseDouble(written);
      value = Double.doubleToRawLongBits(number);
      detail = 0;
      return Double.isFinite(number);
    } catch (NumberFormatException _) {
      return false;
    }
  }

  private boolean readTime(byte[] text, int from, int to, boolean hasClock) {
    int position = from + (hasClock ? "0000-00-00T00:00:00" : "0000-00-00").length();
    if (position > to || text[from + 4] != '-' || text[from + 7] != '-') {
      return false;
    }
    int century = pair(text, from, 99);
    int yearOfCentury = pair(text, from + 2, 99);
    int year = 100 * century + yearOfCentury;
    int month = pair(text, from + 5, 12);
    int day = pair(text, from + 8, 31);
    if ((century | yearOfCentury) < 0
        || year == 0
        || month < 1
        || day < 1
        || day > Month.of(month).length(Year.isLeap(year))) {
      return false;
    }
    value = LocalDate.of(year, month, day).toEpochDay() * MICROS_PER_DAY;
    if (hasClock) {
      int hour = pair(text, from + 11, 23);
      int minute = pair(text, from + 14, 59);
      int second = pair(text, from + 17, 59);
      if ((hour | minute | second) < 0
          || text[from + 10] != 'T'
          || text[from + 13] != ':'
          || text[from + 16] != ':') {
        return false;
      }
      value += (60L * hour + minute) * MICROS_PER_MINUTE + second * MICROS_PER_SECOND;
      if (position < to && text[position] == '.') {
        int first = ++position;
        for (long unit = MICROS_PER_SECOND / 10;
            position < to && isDigit(text[position]);
            unit /= 10) {
          int digit = text[position++] - '0';
          if (unit == 0 && digit > 0) {
            return false;
          }
          value += unit * digit;
        }
        if (position == first) {
          return false;
        }
      }
    }
    return readZone(text, position, to);
  }

  private boolean readZone(byte[] text, int from, int to) {
    if (to - from <= 1) {
      detail = from == to ? NO_ZONE : 0;
      return from == to || text[from] == 'Z';
    }
    if (to - from != "+00:00".length()
        || (text[from] != '+' && text[from] != '-')
        || text[from + 3] != ':') {
      return false;
    }
    int hours = pair(text, from + 1, 14);
    int minutes = pair(text, from + 4, hours == 14 ? 0 : 59);
    detail = (text[from] == '-' ? -1 : 1) * (60 * hours + minutes);
    value -= detail * MICROS_PER_MINUTE;
    return (hours | minutes) >= 0;
  }

  /// Two digits, or -1.
  private static int pair(byte[] text, int position, int largest) {
    int number = 10 * (text[position] - '0') + text[position + 1] - '0';
    return isDigit(text[position]) && isDigit(text[position + 1]) && number <= largest
        ? number
        : -1;
  }

  private static boolean isDigit(byte character) {
    return character >= '0' && character <= '9';
  }
}
