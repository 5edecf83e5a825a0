package dev.kindred.cypher.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import kindred.shaded.antlr.v4.runtime.Token;
import kindred.shaded.antlr.v4.runtime.misc.Interval;
import org.jspecify.annotations.Nullable;

/// Reads names, strings and numbers, and words errors with their place.
final class Tokens {
  /// The characters that may follow a backslash, and what each then stands for.
  static final String ESCAPED = "tbnrf'\"\\";

  static final String UNESCAPED = "\t\b\n\r\f'\"\\";

  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(u.{0,4}|U[0-9a-fA-F]{8}|.)", Pattern.DOTALL);

  private Tokens() {}

  static String name(ParserRuleContext name) {
    String text = name.getText();
    if (text.equals("``")) {
      throw error(name, "a name cannot be empty");
    }
    return unquote(text);
  }

  static String unquote(String text) {
    return text.startsWith("`") ? text.substring(1, text.length() - 1).replace("``", "`") : text;
  }

  static @Nullable String optionalName(@Nullable ParserRuleContext name) {
    return name == null ? null : name(name);
  }

  /// The text as it was written, with its spaces.
  static String source(ParserRuleContext part) {
    return part.start
        .getInputStream()
        .getText(Interval.of(part.start.getStartIndex(), part.stop.getStopIndex()));
  }

  static Value string(ParserRuleContext literal) {
    String quoted = literal.getText();
    String text =
        ESCAPE
            .matcher(quoted.substring(1, quoted.length() - 1))
            .replaceAll(escape -> Matcher.quoteReplacement(unescape(escape.group(1), literal)));
    if (!UTF_8.newEncoder().canEncode(text)) {
      throw error(literal, "the string has half of a surrogate pair");
    }
    return new Value.Text(text);
  }

  private static String unescape(String escape, ParserRuleContext literal) {
    if (escape.startsWith("u") || escape.length() > 1) {
      if (!escape.matches("u\\p{XDigit}{4}|U00(0\\p{XDigit}|10)\\p{XDigit}{4}")) {
        throw error(literal, "\\" + escape + " is not a Unicode escape");
      }
      return Character.toString(Integer.parseInt(escape.substring(1), 16));
    }
    int simple = ESCAPED.indexOf(escape);
    return simple < 0 ? "\\" + escape : UNESCAPED.substring(simple, simple + 1);
  }

  static Value number(ParserRuleContext literal, boolean isFloat) {
    String text = literal.getText().replaceAll("(?<=\\p{XDigit})_(?=\\p{XDigit})", "");
    try {
      if (isFloat && text.matches("[-+.\\deE]+") && Double.isFinite(Double.parseDouble(text))) {
        return new Value.Real(Double.parseDouble(text));
      }
      if (text.matches("-?0\\d+")) {
        throw error(literal, "an octal number is written with 0o, and a decimal one without the 0");
      }
      int radix = text.contains("0x") ? 16 : text.contains("0o") ? 8 : 10;
      return new Value.Whole(Long.parseLong(text.replaceFirst("^(-?)0[xo]", "$1"), radix));
    } catch (NumberFormatException _) {
      throw error(literal, literal.getText() + " is not a number, or is too large");
    }
  }

  static StatementException error(ParserRuleContext place, String cause) {
    return error(place.start.getLine(), place.start.getCharPositionInLine(), cause);
  }

  static StatementException error(int line, int offset, String cause) {
    return StatementException.syntax(
        "Syntax error at line " + line + ", column " + (offset + 1) + ": " + cause);
  }

  /// Refuses a part of the grammar, if it is there.
  static void refuse(@Nullable ParserRuleContext part, String feature) {
    if (part != null) {
      throw unsupported(part, feature);
    }
  }

  static StatementException unsupported(ParserRuleContext part, String feature) {
    Token start = part.start;
    return StatementException.unsupported(
        feature
            + " (line "
            + start.getLine()
            + ", column "
            + (start.getCharPositionInLine() + 1)
            + ")");
  }
}
