package dev.kindred.functions.regex;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Reads the parts of a pattern that stand for one character, and writes their sets in Java's
/// syntax.
final class CharacterReader {
  private static final String NAME_START =
      ":A-Z_a-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C\\u200D"
          + "\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD"
          + "\\x{10000}-\\x{EFFFF}";
  private static final String NAME = NAME_START + "\\-.0-9\\xB7\\u0300-\\u036F\\u203F\\u2040";

  private final Source source;

  CharacterReader(Source source) {
    this.source = source;
  }

  static Node literal(int codePoint, boolean ignoresCase) {
    if (ignoresCase) {
      BitSet set = new BitSet();
      add(codePoint, codePoint, true, set);
      if (set.cardinality() > 1) {
        return new Node.OneOf("[" + ranges(set) + "]", set);
      }
    }
    return new Node.Literal(codePoint);
  }

  /// A character as Java reads it, inside a class or outside.
  static String escaped(int codePoint) {
    return codePoint < 128 && Character.isLetterOrDigit(codePoint)
        ? Character.toString(codePoint)
        : "\\x{" + Integer.toHexString(codePoint) + "}";
  }

  /// Reads a class, from after its `[`.
  Node.OneOf characterClass(boolean ignoresCase, boolean hasComments) {
    source.descend();
    String opening = source.accept("^") ? "[^" : "[";
    BitSet characters = new BitSet();
    StringBuilder sets = new StringBuilder();
    String intersected = "";
    String subtracted = null;
    boolean nests = false;
    for (boolean first = true; subtracted == null; first = false) {
      if (hasComments) {
        source.skipComments();
      }
      if (!first && source.sees("]")) {
        break;
      } else if (!first && source.accept("-[")) {
        subtracted = characterClass(ignoresCase, hasComments).set();
      } else if (!first && (nests || source.sees("&&[")) && source.accept("&&")) {
        // Only a nested class shows that this is Java's intersection, and not two ampersands.
        intersected += "[" + ranges(characters) + sets + "]&&";
        characters.clear();
        sets.setLength(0);
      } else if (source.accept("[")) {
        nests = true;
        sets.append(characterClass(ignoresCase, hasComments).set());
      } else if (source.accept("\\Q")) {
        source.quoted().codePoints().forEach(each -> add(each, each, ignoresCase, characters));
      } else {
        member(ignoresCase, characters, sets);
      }
    }
    source.expect("]");
    source.ascend();
    if (characters.isEmpty() && sets.isEmpty()) {
      throw source.error("The class is empty");
    }
    String members = ranges(characters) + sets;
    String set =
        opening + (intersected.isEmpty() ? members : intersected + "[" + members + "]") + "]";
    if (subtracted != null) {
      return new Node.OneOf("[" + set + "&&[^" + subtracted + "]]");
    }
    boolean isList = opening.equals("[") && sets.isEmpty() && intersected.isEmpty();
    return new Node.OneOf(set, isList ? characters : null);
  }

  private void member(boolean ignoresCase, BitSet characters, StringBuilder sets) {
    int first = source.next();
    if (first == '\\') {
      String set = escapedSet(ignoresCase);
      if (set != null) {
        sets.append(set);
        return;
      }
      first = escapedCharacter();
    }
    int last = first;
    if (!source.sees("-]") && !source.sees("-[") && !source.sees("--[") && source.accept("-")) {
      last = source.accept("\\") ? escapedCharacter() : source.next();
      if (last < first) {
        throw source.error("The range runs backwards");
      }
    }
    add(first, last, ignoresCase, characters);
  }

  /// Reads an escape such as `\d` from after its backslash, or nothing if it is of another sort.
  @Nullable String escapedSet(boolean ignoresCase) {
    if ("sSdDwWiIcChHvVpP".indexOf(source.peek()) < 0) {
      return null;
    }
    int letter = source.next();
    String set =
        switch (Character.toLowerCase(letter)) {
          case 's' -> "[\\x20\\t\\n\\r]";
          case 'd' -> "\\p{Nd}";
          case 'w' -> "[\\p{L}\\p{M}\\p{N}\\p{S}]";
          case 'i' -> "[" + NAME_START + "]";
          case 'c' -> "[" + NAME + "]";
          case 'h' -> "\\h";
          case 'v' -> "[\\n-\\r\\x85\\u2028\\u2029]";
          default ->
              property(
                  source.accept("{") ? source.until("}") : Character.toString(source.next()),
                  ignoresCase);
        };
    return Character.isUpperCase(letter) ? "[^" + set + "]" : set;
  }

  private static String property(String name, boolean ignoresCase) {
    if (name.equals("IsPrivateUse")) {
      return "\\p{Co}";
    }
    if (name.startsWith("Is") && isBlock(name.substring(2))) {
      return "\\p{In" + name.substring(2) + "}";
    }
    // The flag leaves XPath's categories alone, but widens the names that only Java has.
    return switch (ignoresCase ? name : "") {
      case "Lower", "Upper" -> "\\p{Alpha}";
      case "IsLowercase", "IsUppercase", "javaLowerCase", "javaUpperCase" ->
          "[\\p{IsLowercase}\\p{IsUppercase}\\p{IsTitlecase}]";
      default -> "\\p{" + name + "}";
    };
  }

  private static boolean isBlock(String name) {
    try {
      var _ = Character.UnicodeBlock.forName(name);
      return true;
    } catch (IllegalArgumentException _) {
      return false;
    }
  }

  /// Reads an escape for one character, from after its backslash.
  int escapedCharacter() {
    int letter = source.next();
    return switch (letter) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'f' -> '\f';
      case 'a' -> 0x07;
      case 'e' -> 0x1B;
      case '0' -> source.number(8, 1, source.peekDigit(8) < 4 ? 3 : 2);
      case 'x' -> hexadecimal();
      case 'u' -> codeUnits();
      case 'N' -> named();
      default -> {
        if (letter < 128 && Character.isLetterOrDigit(letter)) {
          throw source.error("Unknown escape");
        }
        yield letter;
      }
    };
  }

  private int hexadecimal() {
    if (!source.accept("{")) {
      return source.number(16, 2, 2);
    }
    int codePoint = source.number(16, 1, Integer.MAX_VALUE);
    source.expect("}");
    if (codePoint > Character.MAX_CODE_POINT) {
      throw source.error("No such character");
    }
    return codePoint;
  }

  private int codeUnits() {
    char unit = (char) source.number(16, 4, 4);
    if (Character.isHighSurrogate(unit)) {
      for (char digit : "cdefCDEF".toCharArray()) {
        if (source.sees("\\ud" + digit) || source.sees("\\uD" + digit)) {
          source.expect("\\u");
          return Character.toCodePoint(unit, (char) source.number(16, 4, 4));
        }
      }
    }
    return unit;
  }

  private int named() {
    source.expect("{");
    String name = source.until("}");
    try {
      return Character.codePointOf(name);
    } catch (IllegalArgumentException _) {
      throw source.error("No such character");
    }
  }

  private static void add(int first, int last, boolean ignoresCase, BitSet set) {
    set.set(first, last + 1);
    if (ignoresCase) {
      CaseVariants.add(first, last, set);
    }
  }

  private static String ranges(BitSet set) {
    StringBuilder text = new StringBuilder();
    for (int first = set.nextSetBit(0); first >= 0; ) {
      int end = set.nextClearBit(first);
      text.append(escaped(first));
      if (end > first + 1) {
        text.append('-').append(escaped(end - 1));
      }
      first = set.nextSetBit(end);
    }
    return text.toString();
  }
}
