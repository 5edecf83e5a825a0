package dev.kindred.gremlin.request;

import dev.kindred.gremlin.limit.Sizes;
import dev.kindred.propertygraph.value.StatementException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// What is known of a text before it is parsed: where its strings and comments are, and how deep
/// its brackets go.
final class Outline {
  private record Construct(String name, Pattern pattern) {
    Construct(String name, String pattern) {
      this(name, Pattern.compile(pattern));
    }
  }

  private static final List<Construct> GROOVY =
      List.of(
          new Construct("'def'", "\\bdef\\b"),
          new Construct("'import'", "\\bimport\\b"),
          new Construct("A loop or a condition", "\\b(for|while|if|try)\\s*+[({]"),
          new Construct("A variable", "\\b[A-Za-z_]\\w*+\\s*+=(?!=)"),
          new Construct("A closure (lambda)", "[\\w)]\\s*+\\{|->|\\{\\s*+it\\b|\\bLambda\\."));

  /// The text with spaces for its comments, of which the grammar knows only one sort.
  private final char[] code;

  /// The same, with spaces inside its strings too.
  private final char[] bare;

  private long brackets;

  Outline(String text, int maxNesting) {
    code = text.toCharArray();
    bare = text.toCharArray();
    int depth = 0;
    for (int at = 0; at < code.length; at++) {
      char character = code[at];
      if (character == '\'' || character == '"') {
        at = skipString(at);
      } else if (text.startsWith("//", at)) {
        int end = at;
        while (end < code.length && code[end] != '\n' && code[end] != '\r') {
          end++;
        }
        at = blank(at, end);
      } else if (text.startsWith("/*", at)) {
        int end = text.indexOf("*/", at + 2);
        if (end < 0) {
          throw error(at, "this comment has no end");
        }
        at = blank(at, end + 2);
      } else if (character == '\uFEFF' || Character.isSpaceChar(character) || character == '\f') {
        at = blank(at, at + 1);
      } else if (character == '\r' && !text.startsWith("\n", at + 1)) {
        code[at] = '\n';
        bare[at] = '\n';
      } else if ("([{".indexOf(character) >= 0) {
        brackets++;
        if (++depth > maxNesting) {
          throw error(at, "nesting is " + Sizes.tooDeep(maxNesting));
        }
      } else if (")]}".indexOf(character) >= 0) {
        depth = Math.max(0, depth - 1);
      }
    }
  }

  String code() {
    return new String(code);
  }

  /// How many open, which is at least the number of steps.
  long brackets() {
    return brackets;
  }

  /// The error for a place where the grammar fails. Groovy on that line is the likelier cause.
  StatementException failure(int line, int column, String cause) {
    String text = new String(bare).lines().skip(line - 1L).findFirst().orElse("");
    for (Construct construct : GROOVY) {
      Matcher found = construct.pattern().matcher(text);
      if (found.find()) {
        return new StatementException(
            StatementException.Reason.UNSUPPORTED,
            "%s is Groovy, which is not supported (%s). Use Gremlin's steps and parameters"
                .formatted(construct.name(), place(line, text.codePointCount(0, found.start()))));
      }
    }
    return syntax(line, column, cause);
  }

  /// @param column counted from zero
  static String place(int line, int column) {
    return "line " + line + ", column " + (column + 1);
  }

  private static StatementException syntax(int line, int column, String cause) {
    return StatementException.syntax("Syntax error at " + place(line, column) + ": " + cause);
  }

  private StatementException error(int offset, String cause) {
    String before = new String(code, 0, offset);
    return syntax(
        1 + (int) before.chars().filter(character -> character == '\n').count(),
        before.codePointCount(before.lastIndexOf('\n') + 1, offset),
        cause);
  }

  /// Returns the place of the closing quote.
  private int skipString(int start) {
    int at = start + 1;
    while (at < code.length && code[at] != code[start]) {
      at += code[at] == '\\' ? 2 : 1;
    }
    if (at >= code.length) {
      throw error(start, "this string has no end");
    }
    for (int inside = start + 1; inside < at; inside++) {
      bare[inside] = code[inside] == '\n' ? '\n' : ' ';
    }
    return at;
  }

  /// Returns the last place that it blanked.
  private int blank(int from, int to) {
    for (int at = from; at < to; at++) {
      code[at] = code[at] == '\n' ? '\n' : ' ';
      bare[at] = code[at];
    }
    return to - 1;
  }
}
