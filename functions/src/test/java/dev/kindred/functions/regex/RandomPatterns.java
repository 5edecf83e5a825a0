package dev.kindred.functions.regex;

import java.util.Random;

/// Random patterns and texts over a few characters of each length in UTF-8.
record RandomPatterns(Random random, boolean isSchemaSyntax) {
  String text() {
    StringBuilder text = new StringBuilder();
    for (int count = random.nextInt(8); count > 0; count--) {
      text.append(pick("a", "a", "b", "b", "A", "1", "-", "_", " ", "\n", "\r", "é", "É", "語"));
      text.append(!isSchemaSyntax && random.nextInt(12) == 0 ? "😀" : "");
    }
    return text.toString();
  }

  String pattern(int depth) {
    StringBuilder pattern = new StringBuilder();
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      // Java miscounts the repeats of a group that only an anchor lets be empty.
      if (!isSchemaSyntax && depth == 0 && random.nextInt(5) == 0) {
        pattern.append(pick("^", "$", "(^|a)", "(b|$)"));
      }
      pattern.append(atom(depth));
      if (random.nextBoolean()) {
        pattern.append(pick("?", "*", "+", "+", "{2}", "{1,2}", "{0,2}", "{2,}"));
        pattern.append(isSchemaSyntax ? "" : pick("", "", "?"));
      }
      pattern.append(count > 1 && random.nextInt(4) == 0 ? "|" : "");
    }
    return pattern.toString();
  }

  private String atom(int depth) {
    return switch (random.nextInt(depth < 2 ? 7 : 5)) {
      case 0, 1, 2 -> pick("a", "a", "b", "é", "語", "\\n", "\\-", ".", isSchemaSyntax ? "1" : "😀");
      case 3 -> escape();
      case 4 -> characterClass();
      default -> (isSchemaSyntax ? "(" : pick("(", "(?:")) + pattern(depth + 1) + ")";
    };
  }

  private String escape() {
    return "\\"
        + pick(
            "w", "W", "d", "D", "s", "S", "i", "I", "c", "C", "p{Lu}", "P{L}", "p{IsBasicLatin}");
  }

  private String characterClass() {
    return pick("[", "[", "[^")
        + pick("a", "a-z", "A-b", "é-語", escape())
        + pick("", "b", "\\n", escape())
        + (random.nextInt(3) == 0 ? "-" + characterClass() : "")
        + "]";
  }

  String pick(String... options) {
    return options[random.nextInt(options.length)];
  }
}
