package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Decoding;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.HexFormat;

/// Scans and copies the parts of terms that N-Triples and Turtle write alike. A text must end with
/// a control character, and [LineParser#PADDING] more bytes must follow in the array.
final class TermBytes {
  static final int IRI = 1;
  static final int STRING = 2;
  static final int LABEL = 4;

  /// A string in either kind of quotes.
  static final int QUOTED = 8;

  /// For each byte, the kinds of token that it interrupts.
  private static final byte[] STOPS = new byte[256];

  private static final byte[] XSD = Vocabulary.XSD.getBytes(UTF_8);
  private static final byte[] XSD_STRING = Vocabulary.XSD_STRING.getBytes(UTF_8);
  private static final byte[] RDF = Vocabulary.RDF.getBytes(UTF_8);

  static {
    for (int value = 0; value < STOPS.length; value++) {
      boolean iri = value >= 0x7F || !TermCheck.isIriCharacter(value);
      boolean string =
          (value < ' ' && value != '\t') || value >= 0x80 || value == '"' || value == '\\';
      boolean label =
          value >= 0x80 || !(Character.isLetterOrDigit(value) || value == '_' || value == '-');
      STOPS[value] =
          (byte)
              ((iri ? IRI : 0)
                  | (string ? STRING : 0)
                  | (label ? LABEL : 0)
                  | (string || value == '\'' ? QUOTED : 0));
    }
  }

  private TermBytes() {}

  static boolean hasScheme(byte[] text, int start) {
    int position = start;
    while (TermCheck.isSchemeCharacter(text[position], position == start)) {
      position++;
    }
    return position > start && text[position] == ':';
  }

  /// Appends what comes before the text of a literal with some datatype, unless that is one of
  /// RDF's own, which have rules.
  static boolean appendDatatype(byte[] iri, int from, int to, TermBuffer term) {
    if (startsWith(iri, from, to, RDF)) {
      return false;
    }
    if (!startsWith(iri, from, to, XSD)) {
      qualify(TermBuffer.TYPED, iri, from, to, term);
    } else if (Arrays.equals(iri, from, to, XSD_STRING, 0, XSD_STRING.length)) {
      term.append(TermBuffer.STRING);
    } else {
      qualify(TermBuffer.XSD_TYPED, iri, from + XSD.length, to, term);
    }
    return true;
  }

  static void qualify(byte tag, byte[] source, int from, int to, TermBuffer term) {
    term.append(tag);
    term.append(source, from, to - from);
    term.append((byte) 0);
  }

  private static boolean startsWith(byte[] text, int from, int to, byte[] prefix) {
    return to - from >= prefix.length
        && Arrays.equals(text, from, from + prefix.length, prefix, 0, prefix.length);
  }

  /// Appends a string's content, and says whether all its escapes were ordinary.
  static boolean unescape(byte[] text, int start, int end, TermBuffer term) {
    for (int position = start; position < end; ) {
      int plainEnd = position;
      while (plainEnd < end && text[plainEnd] != '\\') {
        plainEnd++;
      }
      term.append(text, position, plainEnd - position);
      if (plainEnd == end) {
        break;
      }
      byte escape = text[plainEnd + 1];
      int digits = escape == 'u' ? 4 : escape == 'U' ? 8 : 0;
      int simple = "tbnrf\"'\\".indexOf(escape);
      position = plainEnd + 2 + digits;
      if (simple >= 0) {
        term.append((byte) "\t\b\n\r\f\"'\\".charAt(simple));
      } else if (digits == 0
          || position > end
          || !appendCodePoint(text, position - digits, position, term)) {
        return false;
      }
    }
    return true;
  }

  private static boolean appendCodePoint(byte[] text, int from, int to, TermBuffer term) {
    long value = 0;
    for (int position = from; position < to; position++) {
      if (!HexFormat.isHexDigit(text[position])) {
        return false;
      }
      value = 16 * value + HexFormat.fromHexDigit(text[position]);
    }
    if (value > Character.MAX_CODE_POINT
        || (value >= Character.MIN_SURROGATE && value <= Character.MAX_SURROGATE)) {
      return false;
    }
    byte[] encoded = Character.toString((int) value).getBytes(UTF_8);
    term.append(encoded, 0, encoded.length);
    return true;
  }

  /// As [#scan], but over well-formed UTF-8 too.
  static int scanText(byte[] text, int start, int token) {
    int position = scan(text, start, token);
    for (int length;
        text[position] < 0
            && (length = Decoding.sequenceLength(text, position)) > 0
            && !(token == IRI && TermCheck.isForbiddenSequence(text, position)); ) {
      position = scan(text, position + length, token);
    }
    return position;
  }

  /// The first byte from `start` on that interrupts a token.
  static int scan(byte[] text, int start, int token) {
    return scan(text, start, STOPS, token);
  }

  /// The first byte from `start` on whose entry in `stops` has the bit `token`.
  static int scan(byte[] text, int start, byte[] stops, int token) {
    int position = start;
    while (((stops[text[position] & 0xFF]
                | stops[text[position + 1] & 0xFF]
                | stops[text[position + 2] & 0xFF]
                | stops[text[position + 3] & 0xFF])
            & token)
        == 0) {
      position += 4;
    }
    while ((stops[text[position] & 0xFF] & token) == 0) {
      position++;
    }
    return position;
  }
}
