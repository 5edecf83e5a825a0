package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A statement's text with parameters in place of its plain numbers and strings. Texts that differ
/// only in those have one skeleton, which need be parsed only once.
///
/// It checks no syntax. A skeleton stands for its texts only if it and one of them both parse.
///
/// @param values the literals, by the names of their parameters
/// @param spellings each as it is written, in the order of their numbers. One that is written twice
///   is one parameter, so that equal expressions stay equal.
public record Literals(String skeleton, Map<String, Value> values, List<String> spellings) {
  /// A noncharacter, which starts the parameters' names.
  private static final char MARK = '\uFDCF';

  private static final int MOST = 64;
  private static final int MOST_DIGITS = 18;
  private static final List<String> NAMES =
      IntStream.range(0, MOST).mapToObj(number -> String.valueOf(MARK) + number).toList();

  /// The literals of a text, or null if it has none or is not plain enough.
  public static @Nullable Literals of(String text) {
    return text.indexOf(MARK) >= 0 ? null : new Reader(text).read();
  }

  /// A part of the skeleton, such as a column's name, as the text has it.
  public String restore(String part) {
    String restored = part;
    for (int number = 0; number < spellings.size() && restored.indexOf(MARK) >= 0; number++) {
      restored = restored.replace("$`" + NAMES.get(number) + "`", spellings.get(number));
    }
    return restored;
  }

  private static final class Reader {
    private final String text;
    private final StringBuilder skeleton;
    private final Map<String, Value> values = new HashMap<>();
    private final List<String> spellings = new ArrayList<>();
    private final List<String> quotedNames = new ArrayList<>();
    private int copied;
    private int brackets;

    Reader(String text) {
      this.text = text;
      this.skeleton = new StringBuilder(text.length() + 16);
    }

    @Nullable Literals read() {
      char previous = ' ';
      for (int start = 0; start < text.length(); ) {
        char first = text.charAt(start);
        int end = readToken(start, previous);
        if (end < 0) {
          return null;
        }
        previous = first <= ' ' || (first == '/' && end > start + 1) ? previous : first;
        start = end;
      }
      // Such a name may refer to a column that is named after its own text.
      boolean namesColumn =
          quotedNames.stream().anyMatch(name -> spellings.stream().anyMatch(name::contains));
      return spellings.isEmpty() || namesColumn
          ? null
          : new Literals(
              skeleton.append(text, copied, text.length()).toString(), values, spellings);
    }

    /// Returns the token's end, or -1 if it has none.
    private int readToken(int start, char previous) {
      char first = text.charAt(start);
      if (first == '\'' || first == '"') {
        return readString(start);
      }
      if (first == '`') {
        int end = text.indexOf('`', start + 1);
        quotedNames.add(text.substring(start + 1, Math.max(end, start + 1)));
        return end < 0 ? -1 : end + 1;
      }
      if (first == '/' && at(start + 1) == '*') {
        int end = text.indexOf("*/", start + 2);
        return end < 0 ? -1 : end + 2;
      }
      if (first == '/' && at(start + 1) == '/') {
        int end = start;
        while (end < text.length() && at(end) != '\n' && at(end) != '\r') {
          end++;
        }
        return end;
      }
      if (isDigit(first)) {
        return readNumber(start, previous);
      }
      brackets += first == '[' ? 1 : first == ']' ? -1 : 0;
      return Math.max(start + 1, wordEnd(start));
    }

    private int readString(int start) {
      StringBuilder content = new StringBuilder();
      boolean plain = true;
      int end = start + 1;
      for (; at(end) != at(start); end++) {
        if (end >= text.length()) {
          return -1;
        }
        if (at(end) == '\\') {
          int escape = Tokens.ESCAPED.indexOf(at(++end));
          plain &= escape >= 0;
          content.append(Tokens.UNESCAPED.charAt(Math.max(0, escape)));
        } else {
          content.append(at(end));
        }
      }
      if (plain
          && content
              .codePoints()
              .noneMatch(each -> Character.getType(each) == Character.SURROGATE)) {
        lift(start, end + 1, new Value.Text(content.toString()));
      }
      return end + 1;
    }

    private int readNumber(int start, char previous) {
      int end = wordEnd(start);
      boolean isFloat = at(end) == '.' && isDigit(at(end + 1));
      end = isFloat ? wordEnd(end + 1) : end;
      if ((at(end - 1) | 0x20) == 'e' && (at(end) == '-' || at(end) == '+')) {
        return wordEnd(end + 1);
      }
      String number = text.substring(start, end);
      // The grammar takes no parameter for a path's length, as in [*1..3].
      boolean mayBeLength = previous == '.' || at(end) == '.' || (previous == '*' && brackets > 0);
      if (!mayBeLength
          && !text.regionMatches(true, start - "CYPHER ".length(), "CYPHER ", 0, "CYPHER ".length())
          && number.length() <= MOST_DIGITS
          && !(at(start) == '0' && isDigit(at(start + 1)))
          && number.chars().allMatch(each -> each == '.' || isDigit((char) each))) {
        lift(
            start,
            end,
            isFloat
                ? new Value.Real(Double.parseDouble(number))
                : new Value.Whole(Long.parseLong(number)));
      }
      return end;
    }

    private void lift(int start, int end, Value value) {
      String spelling = text.substring(start, end);
      int number = spellings.indexOf(spelling);
      // A parameter would run into such a neighbour.
      if (isWordPart(at(start - 1)) || at(end) == '`' || (number < 0 && spellings.size() == MOST)) {
        return;
      }
      if (number < 0) {
        number = spellings.size();
        spellings.add(spelling);
        values.put(NAMES.get(number), value);
      }
      skeleton.append(text, copied, start).append("$`").append(NAMES.get(number)).append('`');
      copied = end;
    }

    private int wordEnd(int start) {
      int end = start;
      while (isWordPart(at(end))) {
        end++;
      }
      return end;
    }

    private char at(int index) {
      return index >= 0 && index < text.length() ? text.charAt(index) : ' ';
    }

    private static boolean isWordPart(char character) {
      return character > '~' || character == '$' || Character.isUnicodeIdentifierPart(character);
    }

    private static boolean isDigit(char character) {
      return character >= '0' && character <= '9';
    }
  }
}
