package dev.kindred.cli;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/// Reads and writes sizes and times as people do.
final class Units {
  private static final String PREFIXES = "KMGT";

  private Units() {}

  static String bytes(double count) {
    int power =
        count < 1024 ? 0 : Math.min(PREFIXES.length(), (int) (Math.log(count) / Math.log(1024)));
    return power == 0
        ? (long) count + " B"
        : String.format(
            Locale.ROOT, "%.1f %siB", count / Math.pow(1024, power), PREFIXES.charAt(power - 1));
  }

  static String seconds(double count) {
    long whole = Math.round(count);
    return count < 100
        ? String.format(Locale.ROOT, "%.1f s", count)
        : whole / 60 + " min " + whole % 60 + " s";
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /// A positive size, such as `4096`, `512k`, `16MiB` or `2g`.
  static final class Size implements CommandLine.ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      Matcher parts =
          Pattern.compile("([1-9]\\d{0,11}) ?(?:([KMG])I?)?B?")
              .matcher(text.toUpperCase(Locale.ROOT));
      if (!parts.matches()) {
        throw new CommandLine.TypeConversionException(
            "'" + text + "' is not a size, such as 512k, 16m or 2g");
      }
      int shift = parts.group(2) == null ? 0 : 10 * (PREFIXES.indexOf(parts.group(2)) + 1);
      return (long) Math.scalb(Double.parseDouble(parts.group(1)), shift);
    }
  }

  /// A number of seconds, which may have a fraction.
  static final class Seconds implements CommandLine.ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      if (!text.matches("\\d{1,9}(\\.\\d{1,9})?")) {
        throw new CommandLine.TypeConversionException("'" + text + "' is not a number of seconds");
      }
      return Duration.ofNanos(new BigDecimal(text).movePointRight(9).longValue());
    }
  }

  /// A port's number.
  static final class Port implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 0xFFFF) {
        throw new CommandLine.TypeConversionException(
            "'" + text + "' is not a number from 0 to 65535");
      }
      return Integer.valueOf(text);
    }
  }

  /// One character: itself, `TAB`, `\t`, its code as in `U+007C`, or in decimal as in `\124`.
  static final class Letter implements CommandLine.ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      int code = text.length() == 1 ? text.charAt(0) : -1;
      if (text.matches("(?i)TAB|\\\\t")) {
        code = '\t';
      } else if (text.matches("(?i)(U\\+|\\\\u)\\p{XDigit}{4}")) {
        code = Integer.parseInt(text.substring(2), 16);
      } else if (text.matches("\\\\\\d{1,5}")) {
        code = Integer.parseInt(text.substring(1));
      }
      if (!Character.isBmpCodePoint(code) || Character.isSurrogate((char) code)) {
        throw new CommandLine.TypeConversionException(
            "'" + text + "' is not one character, TAB, or a code such as U+007C");
      }
      return (char) code;
    }
  }

  /// A whole number from one up.
  static final class Positive implements CommandLine.ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("[1-9]\\d{0,8}")) {
        throw new CommandLine.TypeConversionException(
            "'" + text + "' is not a positive whole number");
      }
      return Integer.valueOf(text);
    }
  }
}
