package dev.kindred.functions.regex;

import java.util.regex.PatternSyntaxException;

/// The text of a pattern, and how far it has been read.
final class Source {
  private static final int DEEPEST = 250;

  private final String text;
  private int position;
  private int depth;

  Source(String text) {
    this.text = text;
  }

  boolean atEnd() {
    return position == text.length();
  }

  boolean sees(String expected) {
    return text.startsWith(expected, position);
  }

  boolean accept(String expected) {
    boolean seen = sees(expected);
    if (seen) {
      position += expected.length();
    }
    return seen;
  }

  void expect(String expected) {
    if (!accept(expected)) {
      throw error("Expected " + expected);
    }
  }

  /// The next code point, or -1 at the end.
  int peek() {
    return atEnd() ? -1 : text.codePointAt(position);
  }

  int next() {
    if (atEnd()) {
      throw error("The pattern ends too soon");
    }
    int codePoint = peek();
    position += Character.charCount(codePoint);
    return codePoint;
  }

  /// The value of the next character as an ASCII digit, or -1.
  int peekDigit(int radix) {
    return peek() < 128 ? Character.digit(peek(), radix) : -1;
  }

  /// Reads a number of `fewest` to `most` digits.
  int number(int radix, int fewest, int most) {
    long value = 0;
    int digits = 0;
    for (; digits < most && peekDigit(radix) >= 0; digits++) {
      value = Math.min(Integer.MAX_VALUE, value * radix + Character.digit(next(), radix));
    }
    if (digits < fewest) {
      throw error("Expected a digit");
    }
    return (int) value;
  }

  /// Reads one digit, and then as many as keep the number within `largest`.
  int groupNumber(int largest) {
    int group = number(10, 1, 1);
    while (peekDigit(10) >= 0 && group * 10L + peekDigit(10) <= largest) {
      group = group * 10 + number(10, 1, 1);
    }
    return group;
  }

  /// Reads past `closing`, and gives what stood before it.
  String until(String closing) {
    int start = position;
    while (!accept(closing)) {
      next();
    }
    return text.substring(start, position - closing.length());
  }

  /// Reads what `\Q` quotes.
  String quoted() {
    int start = position;
    while (!atEnd() && !sees("\\E")) {
      next();
    }
    String quoted = text.substring(start, position);
    accept("\\E");
    return quoted;
  }

  /// Skips what Java's `(?x)` ignores.
  void skipComments() {
    while (sees("#") || " \t\n\r\f\013".indexOf(peek()) >= 0) {
      if (next() == '#') {
        while (!atEnd() && !sees("\n") && !sees("\r")) {
          next();
        }
      }
    }
  }

  /// Counts a bracket, so that no walk of the tree can overflow the stack.
  void descend() {
    if (++depth > DEEPEST) {
      throw error("Brackets are nested more than " + DEEPEST + " deep");
    }
  }

  void ascend() {
    depth--;
  }

  PatternSyntaxException error(String cause) {
    return new PatternSyntaxException(cause, text, position);
  }
}
