package dev.kindred.sparql;

import dev.kindred.functions.regex.RegexFunctions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.util.ExprUtils;
import org.jspecify.annotations.Nullable;

/// Gets XPath's regular expressions past Jena's parser, which compiles a constant pattern as Java's
/// and so refuses `\i` or `\p{IsBasicLatin}`. It leaves alone a pattern within `COALESCE(…)`.
final class XpathPatterns {
  /// An open bracket, the word before it, and where each argument in it has started.
  private record Bracket(String word, List<Integer> starts) {}

  private XpathPatterns() {}

  /// Whether the parser failed on a regular expression.
  static boolean isCauseOf(JenaException failure) {
    return String.valueOf(failure.getMessage()).contains(" pattern exception: ");
  }

  /// The query with COALESCE around each valid constant pattern of a REGEX or a REPLACE.
  static String hide(String text) {
    Map<Integer, String> insertions = new TreeMap<>();
    Deque<Bracket> open = new ArrayDeque<>();
    String word = "";
    for (int index = 0; index < text.length(); index++) {
      char character = text.charAt(index);
      if (Character.isLetter(character)) {
        int end = SparqlParser.skipWhile(text, index, Character::isLetter);
        word = text.substring(index, end).toUpperCase(Locale.ROOT);
        index = end - 1;
      } else if ("([{".indexOf(character) >= 0) {
        open.push(new Bracket(word, new ArrayList<>(List.of(index + 1))));
        word = "";
      } else if (",)]}".indexOf(character) >= 0 && !open.isEmpty()) {
        open.element().starts().add(index + 1);
        if (character != ',') {
          wrapPattern(text, open.pop(), insertions);
        }
      } else {
        index = SparqlParser.skipQuoted(text, index);
      }
    }
    StringBuilder hidden = new StringBuilder();
    int copied = 0;
    for (Map.Entry<Integer, String> insertion : insertions.entrySet()) {
      hidden.append(text, copied, insertion.getKey()).append(insertion.getValue());
      copied = insertion.getKey();
    }
    return hidden.append(text, copied, text.length()).toString();
  }

  private static void wrapPattern(String text, Bracket call, Map<Integer, String> insertions) {
    int flagsAt = call.word().equals("REGEX") ? 2 : call.word().equals("REPLACE") ? 3 : -1;
    List<Integer> starts = call.starts();
    if (flagsAt < 0 || starts.size() <= flagsAt) {
      return;
    }
    String pattern = constant(text, starts, 1);
    String flags = starts.size() > flagsAt + 1 ? constant(text, starts, flagsAt) : "";
    if (pattern != null && flags != null && RegexFunctions.isValid(pattern, flags)) {
      insertions.put(starts.get(1), "COALESCE(");
      insertions.put(starts.get(2) - 1, ")");
    }
  }

  /// The value of an argument that starts with a string, or null for any other.
  private static @Nullable String constant(String text, List<Integer> starts, int argument) {
    int start = starts.get(argument);
    while (Character.isWhitespace(text.charAt(start)) || "#(".indexOf(text.charAt(start)) >= 0) {
      start = SparqlParser.skipQuoted(text, start) + 1;
    }
    if (text.charAt(start) != '"' && text.charAt(start) != '\'') {
      return null;
    }
    try {
      String quoted = text.substring(start, SparqlParser.skipQuoted(text, start) + 1);
      return ExprUtils.parse(quoted).getConstant().getString();
    } catch (JenaException _) {
      // The second parse reports it, with its place.
      return null;
    }
  }
}
