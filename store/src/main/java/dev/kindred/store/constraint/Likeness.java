package dev.kindred.store.constraint;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Turns a term into its *likeness*: an object that equals another term's if the two are the same
/// value in a property graph. So `1` is like `1.0`, and `"a"@en` like `"a"`. NaN is like nothing.
public final class Likeness {
  private static final Pattern WHOLE = Pattern.compile("[-+]?\\d+");
  private static final Pattern REAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|[-+]?INF|NaN");
  private static final Pattern TIME =
      Pattern.compile(
          "(?:-?\\d{4,9}-##-##)?T?(?:##:##:##(?:\\.\\d{1,9})?)?(Z|[-+]##:##)?".replace("#", "\\d"));
  private static final Pattern DURATION =
      Pattern.compile(
          "(-?)P(?=.)(?:#Y)?(?:#M)?(?:#D)?(?:T(?=.)(?:#H)?(?:#M)?(?:([\\d.]{1,30})S)?)?"
              .replace("#", "(\\d{1,30})"));

  /// One element of a list in JSON: a string, an object without others in it, or a word.
  private static final Pattern ELEMENT =
      Pattern.compile(
          "\\G\\s*+(?:\"(@)\"|(\\{(?:[^\"{}]++|\"@\")*+})|([-+.\\w]++))\\s*+[,\\]]"
              .replace("@", "(?:[^\"\\\\]++|\\\\.)*+"));

  /// An element with a datatype, such as `{"xsd:int":"7"}`.
  private static final Pattern SIZED = Pattern.compile("\\{\"(\\w+:[\\w:]+)\":\"([-+.\\w]+)\"}");

  /// What comes before a list that was written as a set.
  private static final String SET = "{\"set\":";

  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|(.))");

  /// The order in which several values read as a list: texts, then truths, then numbers.
  private static final Comparator<Object> ORDER =
      Comparator.<Object>comparingInt(
              each ->
                  switch (each) {
                    case String _ -> 1;
                    case Boolean _ -> 2;
                    case Number _ -> 3;
                    default -> 0;
                  })
          .thenComparingDouble(each -> each instanceof Number number ? number.doubleValue() : 0)
          .thenComparingLong(each -> each instanceof Long whole ? whole : 0)
          .thenComparing(each -> each.toString().codePoints().toArray(), Arrays::compare);

  /// A value that is like those of its own sort and text only.
  private record Other(String sort, String text) {
    @Override
    public String toString() {
      return text;
    }
  }

  private Likeness() {}

  /// The likeness of one term.
  ///
  /// @param readsTimes whether dates, times, durations and bytes are values, and not their text
  public static Object of(Term term, boolean readsTimes) {
    if (!(term instanceof Term.Literal literal)) {
      return term.toString();
    }
    String text = literal.lexicalForm();
    String datatype = literal.datatype();
    if (!datatype.startsWith(Vocabulary.XSD)) {
      return datatype.equals(Vocabulary.COMPOSITE) ? composite(text) : text;
    }
    return switch (datatype.substring(Vocabulary.XSD.length())) {
      case "integer", "long", "int", "short", "byte" -> whole(text);
      case "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte" -> whole(text);
      case "nonNegativeInteger", "positiveInteger", "nonPositiveInteger", "negativeInteger" ->
          whole(text);
      case "decimal", "float", "double" -> real(text);
      case "boolean" ->
          switch (text) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> text;
          };
      case "date", "time", "dateTime" -> readsTimes ? time(text, datatype) : text;
      case "duration" -> readsTimes ? duration(text) : text;
      case "base64Binary" -> readsTimes ? bytes(text) : text;
      default -> text;
    };
  }

  /// The likeness of several values under one key, which read as a sorted list.
  public static Object ofSeveral(List<Object> likenesses) {
    return likenesses.size() == 1
        ? likenesses.getFirst()
        : likenesses.stream().sorted(ORDER).toList();
  }

  /// A hash in which many millions of likenesses seldom meet.
  static long hash(Object likeness) {
    long hash = 0;
    switch (likeness) {
      case Long whole -> hash = whole;
      case Double real -> hash = Double.doubleToLongBits(real);
      case Other other -> hash = hash(other.text());
      case String text -> {
        for (int index = 0; index < text.length(); index++) {
          hash = (hash + text.charAt(index) + 1) * 0x100000001B3L;
        }
      }
      case List<?> list -> {
        for (Object element : list) {
          hash = Long.rotateLeft(hash, 23) * 31 + hash(element);
        }
      }
      default -> hash = likeness.hashCode();
    }
    hash = (hash ^ (hash >>> 32)) * 0x9E3779B97F4A7C15L;
    return hash ^ (hash >>> 29);
  }

  private static Object whole(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException _) {
      return WHOLE.matcher(text).matches() ? real(text) : text;
    }
  }

  private static Object real(String text) {
    if (!REAL.matcher(text).matches()) {
      return text;
    }
    double real = Double.parseDouble(text.replace("INF", "Infinity"));
    if (Double.isNaN(real)) {
      return new Object();
    }
    if (real == Math.rint(real) && real >= -0x1p63 && real < 0x1p63) {
      return (long) real;
    }
    return real;
  }

  private static Object bytes(String text) {
    try {
      boolean isPlain =
          Base64.getEncoder().encodeToString(Base64.getDecoder().decode(text)).equals(text);
      return isPlain ? new Other("bytes", text) : text;
    } catch (IllegalArgumentException _) {
      return text;
    }
  }

  private static Object time(String text, String datatype) {
    Matcher form = TIME.matcher(text);
    if (!form.matches()) {
      return text;
    }
    boolean zoned = form.start(1) >= 0;
    // ISO 8601 wants a sign on a year of more than four digits.
    String dated = text.indexOf('-') > 4 ? "+" + text : text;
    try {
      return switch (datatype) {
        case Vocabulary.XSD_DATE -> LocalDate.parse(dated);
        case Vocabulary.XSD_DATE_TIME ->
            zoned ? OffsetDateTime.parse(dated) : LocalDateTime.parse(dated);
        default -> zoned ? OffsetTime.parse(text) : LocalTime.parse(text);
      };
    } catch (DateTimeException _) {
      return text;
    }
  }

  /// Months, days and seconds have no fixed ratio.
  private static Object duration(String text) {
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches() || (parts.group(7) != null && !REAL.matcher(parts.group(7)).matches())) {
      return text;
    }
    return new Other(
        "duration",
        "P"
            + amount(parts, 2, 12, 1)
            + "M"
            + amount(parts, 4, 1)
            + "DT"
            + amount(parts, 5, 3600, 60, 1)
            + "S");
  }

  private static String amount(Matcher parts, int firstGroup, int... scales) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int index = 0; index < scales.length; index++) {
      String digits = Objects.requireNonNullElse(parts.group(firstGroup + index), "0");
      sum =
          sum.add(new BigDecimal(parts.group(1) + digits).multiply(new BigDecimal(scales[index])));
    }
    return sum.stripTrailingZeros().toPlainString();
  }

  private static Object composite(String json) {
    List<Object> elements = new ArrayList<>();
    if (json.startsWith(SET + "[") && json.endsWith("]}")) {
      return composite(json.substring(SET.length(), json.length() - 1));
    }
    if (!json.startsWith("[")) {
      return tagged(json);
    }
    Matcher element = ELEMENT.matcher(json.substring(1));
    int end = 0;
    while (element.find()) {
      end = element.end();
      String word = element.group(3);
      if (word == null) {
        elements.add(
            element.group(1) == null ? tagged(element.group(2)) : unescape(element.group(1)));
      } else if (word.equals("true") || word.equals("false")) {
        elements.add(Boolean.valueOf(word));
      } else {
        elements.add(WHOLE.matcher(word).matches() ? whole(word) : real(word));
      }
    }
    return end == json.length() - 1 ? elements : new Other(Vocabulary.COMPOSITE, json);
  }

  private static Object tagged(String json) {
    Matcher sized = SIZED.matcher(json);
    if (sized.matches()) {
      return of(
          Term.Literal.typed(sized.group(2), sized.group(1).replace("xsd:", Vocabulary.XSD)),
          false);
    }
    return json.equals("{\"float\":\"NaN\"}")
        ? new Object()
        : new Other(Vocabulary.COMPOSITE, json);
  }

  private static String unescape(String escaped) {
    return ESCAPE
        .matcher(escaped)
        .replaceAll(
            escape -> {
              if (escape.group(1) != null) {
                return Matcher.quoteReplacement(
                    Character.toString(Integer.parseInt(escape.group(1), 16)));
              }
              int control = "btnfr".indexOf(escape.group(2));
              return Matcher.quoteReplacement(
                  control < 0 ? escape.group(2) : "\b\t\n\f\r".substring(control, control + 1));
            });
  }
}
