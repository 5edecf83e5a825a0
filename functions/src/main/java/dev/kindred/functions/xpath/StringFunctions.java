package dev.kindred.functions.xpath;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// The functions on strings. Positions and lengths count code points.
final class StringFunctions {
  /// A search that may compare more characters than this looks for cancellation as it goes.
  private static final long LONG_SEARCH = 1 << 26;

  private static final HexFormat UPPER_HEX = HexFormat.of().withUpperCase();

  private StringFunctions() {}

  static @Nullable Term apply(Builtin function, Term[] arguments, Evaluation evaluation) {
    if (function == Builtin.CONCAT) {
      return concatenate(arguments, evaluation);
    }
    Text first = Text.of(arguments[0]);
    if (first == null) {
      return null;
    }
    String text = first.text();
    return switch (function) {
      case STRLEN -> Term.Literal.integer(text.codePointCount(0, text.length()));
      case SUBSTR -> substring(first, arguments);
      case UCASE, LCASE -> {
        evaluation.checkRoom(8L * text.length());
        yield first.with(
            function == Builtin.UCASE
                ? text.toUpperCase(Locale.ROOT)
                : text.toLowerCase(Locale.ROOT));
      }
      case STRSTARTS, STRENDS, CONTAINS, STRBEFORE, STRAFTER -> {
        Text part = Text.of(arguments[1]);
        yield part != null && (part.tag().isEmpty() || part.tag().equals(first.tag()))
            ? search(function, first, part.text(), evaluation)
            : null;
      }
      case LANGMATCHES -> {
        String range = Text.plain(arguments[1]);
        yield range == null || !first.tag().isEmpty()
            ? null
            : Truth.literal(LanguageTags.matches(text, range));
      }
      case ENCODE_FOR_URI -> Term.Literal.string(encode(text, evaluation));
      case NORMALIZE_SPACE -> first.with(normalizeSpace(text));
      case MD5 -> hash("MD5", first);
      case SHA1 -> hash("SHA-1", first);
      case SHA224 -> hash("SHA-224", first);
      case SHA256 -> hash("SHA-256", first);
      case SHA384 -> hash("SHA-384", first);
      case SHA512 -> hash("SHA-512", first);
      default -> throw function.misplaced();
    };
  }

  private static @Nullable Term concatenate(Term[] arguments, Evaluation evaluation) {
    String[] parts = new String[arguments.length];
    String tag = "";
    long length = 0;
    for (int index = 0; index < parts.length; index++) {
      Text part = Text.of(arguments[index]);
      if (part == null) {
        return null;
      }
      parts[index] = part.text();
      tag = index == 0 || tag.equals(part.tag()) ? part.tag() : "";
      length += part.text().length();
    }
    evaluation.checkRoom(8 * length);
    return new Text(String.join("", parts), tag).toLiteral();
  }

  /// The characters whose positions, from 1, are at least the start and below start plus length.
  private static @Nullable Term substring(Text source, Term[] arguments) {
    if (!(Value.of(arguments[1]) instanceof Numeric start)) {
      return null;
    }
    double from = round(start);
    double to = Double.POSITIVE_INFINITY;
    if (arguments.length > 2) {
      if (!(Value.of(arguments[2]) instanceof Numeric length)) {
        return null;
      }
      to = from + round(length);
    }
    if (!(from < to)) {
      return source.with("");
    }
    String text = source.text();
    double count = text.codePointCount(0, text.length());
    return source.with(
        text.substring(
            text.offsetByCodePoints(0, (int) Math.clamp(from - 1, 0, count)),
            text.offsetByCodePoints(0, (int) Math.clamp(to - 1, 0, count))));
  }

  private static double round(Numeric number) {
    double value = number.toDouble();
    double floor = Math.floor(value);
    return value - floor >= 0.5 ? floor + 1 : floor;
  }

  private static Term search(Builtin function, Text source, String part, Evaluation evaluation) {
    String text = source.text();
    if (function == Builtin.STRSTARTS || function == Builtin.STRENDS) {
      return Truth.literal(
          function == Builtin.STRSTARTS ? text.startsWith(part) : text.endsWith(part));
    }
    int found = indexOf(text, part, evaluation);
    if (function == Builtin.CONTAINS) {
      return Truth.literal(found >= 0);
    }
    if (found < 0) {
      return Term.Literal.string("");
    }
    return source.with(
        function == Builtin.STRBEFORE
            ? text.substring(0, found)
            : text.substring(found + part.length()));
  }

  private static int indexOf(String text, String part, Evaluation evaluation) {
    if ((long) text.length() * part.length() < LONG_SEARCH) {
      return text.indexOf(part);
    }
    long stride = Math.max(1, LONG_SEARCH / part.length());
    for (long start = 0; start + part.length() <= text.length(); start += stride) {
      evaluation.checkCancelled();
      int end = (int) Math.min(text.length(), start + stride + part.length());
      int found = text.indexOf(part, (int) start, end);
      if (found >= 0) {
        return found;
      }
    }
    return -1;
  }

  private static String encode(String text, Evaluation evaluation) {
    byte[] bytes = text.getBytes(UTF_8);
    evaluation.checkRoom(12L * bytes.length);
    StringBuilder encoded = new StringBuilder(bytes.length);
    for (byte each : bytes) {
      if (each > 0 && (Character.isLetterOrDigit(each) || "-_.~".indexOf(each) >= 0)) {
        encoded.append((char) each);
      } else {
        UPPER_HEX.toHexDigits(encoded.append('%'), each);
      }
    }
    return encoded.toString();
  }

  private static String normalizeSpace(String text) {
    StringBuilder words = new StringBuilder(text.length());
    for (int index = 0; index < text.length(); index++) {
      if (!Text.isSpace(text.charAt(index))) {
        boolean follows = !words.isEmpty() && Text.isSpace(text.charAt(index - 1));
        words.append(follows ? " " : "").append(text.charAt(index));
      }
    }
    return words.toString();
  }

  private static @Nullable Term hash(String algorithm, Text source) {
    if (!source.tag().isEmpty()) {
      return null;
    }
    try {
      byte[] digest = MessageDigest.getInstance(algorithm).digest(source.text().getBytes(UTF_8));
      return Term.Literal.string(HexFormat.of().formatHex(digest));
    } catch (NoSuchAlgorithmException e) {
      throw new KindredException("This Java runtime has no " + algorithm, e);
    }
  }
}
