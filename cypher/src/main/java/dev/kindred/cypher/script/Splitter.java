package dev.kindred.cypher.script;

import java.util.ArrayList;
import java.util.List;

/// Cuts a script into pieces. A statement ends at a semicolon. A command also ends with its line,
/// unless a bracket is open. Strings, quoted names and comments end nothing.
///
/// It checks no syntax: a string that is never closed runs to the end, where the parser refuses it.
final class Splitter {
  private final String text;
  private int counted;
  private int line = 1;
  private int column = 1;

  private Splitter(String text) {
    this.text = text;
  }

  static List<Piece> split(String script) {
    return new Splitter(script.startsWith("\uFEFF") ? script.substring(1) : script).pieces();
  }

  private List<Piece> pieces() {
    List<Piece> pieces = new ArrayList<>();
    int start = -1;
    int end = 0;
    int depth = 0;
    for (int place = 0; place <= text.length(); ) {
      char first = place < text.length() ? text.charAt(place) : ';';
      int afterComment = commentEnd(place);
      boolean endsCommand = start >= 0 && text.charAt(start) == ':' && depth <= 0 && isBreak(first);
      if (first == ';' || endsCommand) {
        if (start >= 0) {
          pieces.add(piece(start, end));
        }
        start = -1;
        depth = 0;
        place++;
      } else if (afterComment > place) {
        place = afterComment;
      } else if (isBlank(first)) {
        place++;
      } else {
        start = start < 0 ? place : start;
        depth += "([{".indexOf(first) >= 0 ? 1 : ")]}".indexOf(first) >= 0 ? -1 : 0;
        end = tokenEnd(place);
        place = end;
      }
    }
    return pieces;
  }

  /// The end of a whole comment that starts at a place, or else the place.
  private int commentEnd(int start) {
    if (text.startsWith("/*", start)) {
      int close = text.indexOf("*/", start + 2);
      return close < 0 ? start : close + 2;
    }
    int end = start;
    if (text.startsWith("//", start)) {
      while (end < text.length() && !isBreak(text.charAt(end))) {
        end++;
      }
    }
    return end;
  }

  private int tokenEnd(int start) {
    char first = text.charAt(start);
    if (text.startsWith("/*", start)) {
      return text.length();
    }
    if (first != '\'' && first != '"' && first != '`') {
      return start + 1;
    }
    int end = start + 1;
    while (end < text.length() && text.charAt(end) != first) {
      end += first != '`' && text.charAt(end) == '\\' ? 2 : 1;
    }
    return Math.min(end + 1, text.length());
  }

  private Piece piece(int start, int end) {
    for (; counted < start; counted++) {
      char character = text.charAt(counted);
      if (isBreak(character) && !text.startsWith("\r\n", counted)) {
        line++;
        column = 1;
      } else if (!Character.isLowSurrogate(character)) {
        column++;
      }
    }
    return new Piece(text.substring(start, end), line, column);
  }

  private static boolean isBreak(char character) {
    return character == '\n' || character == '\r';
  }

  /// Files that were joined keep their byte-order marks.
  private static boolean isBlank(char character) {
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || character == '\uFEFF';
  }
}
