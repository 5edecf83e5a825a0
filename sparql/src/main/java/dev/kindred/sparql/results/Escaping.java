package dev.kindred.sparql.results;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.store.KindredException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;

/// How a syntax writes the ASCII characters that it cannot take as they are.
@SuppressWarnings("ImmutableEnumChecker") // The tables are filled once.
enum Escaping {
  /// The inside of a string in JSON, and in Turtle and its relatives.
  QUOTED(
      "\"\\",
      Map.of(
          '"', "\\\"", '\\', "\\\\", '\n', "\\n", '\r', "\\r", '\t', "\\t", '\b', "\\b", '\f',
          "\\f")),
  IRI("<>\"{}|^`\\ ", Map.of()),
  XML(
      "<>&\"",
      Map.of(
          '<', "&lt;", '>', "&gt;", '&', "&amp;", '"', "&quot;", '\r', "&#13;", '\n', "&#10;", '\t',
          "&#9;"));

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;

  private final boolean[] special = new boolean[256];
  private final Map<Character, String> replacements;

  Escaping(String specials, Map<Character, String> replacements) {
    Arrays.fill(special, 0, ' ', true);
    specials.chars().forEach(character -> special[character] = true);
    this.replacements = replacements;
  }

  void write(byte[] text, int from, int to, ByteOutput output) {
    int plain = from;
    for (int position = this == QUOTED ? skipPlainWords(text, from, to) : from;
        position < to;
        position++) {
      if (special[text[position] & 0xFF]) {
        output.write(text, plain, position);
        output.write(replacement((char) text[position]));
        plain = position + 1;
      } else if (this == XML
          && text[position] == (byte) 0xEF
          && text[position + 1] == (byte) 0xBF
          && (text[position + 2] | 1) == (byte) 0xBF) {
        throw notXml(0xFFFE | (text[position + 2] & 1));
      }
    }
    output.write(text, plain, to);
  }

  private String replacement(char character) {
    String known = replacements.get(character);
    if (known == null && this == XML) {
      throw notXml(character);
    }
    return known == null ? "\\u" + HexFormat.of().withUpperCase().toHexDigits(character) : known;
  }

  private static KindredException notXml(int character) {
    return new KindredException(
        "A result has the character U+"
            + HexFormat.of().withUpperCase().toHexDigits((char) character)
            + ", which XML cannot hold. Ask for another format");
  }

  /// Skips eight bytes at a time that have no quote, backslash or control character.
  private static int skipPlainWords(byte[] text, int from, int to) {
    if (to - from < Long.BYTES) {
      return from;
    }
    int position = from;
    while (position + Long.BYTES < to && isPlain((long) WORDS.get(text, position))) {
      position += Long.BYTES;
    }
    return position + Long.BYTES >= to && isPlain((long) WORDS.get(text, to - Long.BYTES))
        ? to
        : position;
  }

  private static boolean isPlain(long word) {
    long borrows =
        (word - ' ' * ONES) | ((word ^ ('"' * ONES)) - ONES) | ((word ^ ('\\' * ONES)) - ONES);
    return (borrows & ~word & (ONES << 7)) == 0;
  }
}
