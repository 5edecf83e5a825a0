package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Decoding;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.HexFormat;
import org.apache.jena.riot.system.RiotChars;

/// Reads the ordinary terms of Turtle as bytes, and appends each to a buffer in the store's form.
///
/// As [LineParser] does, it declines whatever it is not sure of. A method takes where its term
/// starts, and returns where it ends or [#DECLINED]. The text must end with [LineParser#PADDING]
/// zeros.
final class TurtleTerms {
  static final int DECLINED = LineParser.DECLINED;

  private static final String ESCAPED_IN_NAMES = "_~.-!$&'()*+,;=/?#@%";
  private static final byte[] INTEGER = "integer".getBytes(UTF_8);
  private static final byte[] DECIMAL = "decimal".getBytes(UTF_8);
  private static final byte[] DOUBLE = "double".getBytes(UTF_8);
  private static final byte[] BOOLEAN = "boolean".getBytes(UTF_8);

  private final byte[] blankPrefix;
  private final LanguageTags languages = new LanguageTags();
  private final TermBuffer datatype = new TermBuffer();
  private byte[] text = {};
  private TurtleScope scope;

  TurtleTerms(Document document) {
    this.blankPrefix = document.blankLabel("").getBytes(UTF_8);
    this.scope = new TurtleScope(new PrefixTable(), document.base(), "", null);
  }

  void reset(byte[] bytes, TurtleScope current) {
    text = bytes;
    scope = current;
  }

  static boolean isSpace(byte value) {
    return value == ' ' || value == '\n' || value == '\t' || value == '\r' || value == '\f';
  }

  /// Whether a byte might be part of a name, a keyword or a number that has begun.
  static boolean continuesName(byte value) {
    return value < 0
        || TermCheck.isSchemeCharacter(value, true)
        || isDigit(value)
        || value == '_'
        || value == '-'
        || value == '.'
        || value == ':'
        || value == '%'
        || value == '\\';
  }

  private static boolean isDigit(byte value) {
    return value >= '0' && value <= '9';
  }

  /// Whether there is a dot that surely ends a statement.
  boolean isDot(int position) {
    return text[position] == '.' && !continuesName(text[position + 1]);
  }

  private boolean endsToken(int position) {
    return !continuesName(text[position]) || isDot(position);
  }

  /// Skips white space and comments. It stops before a comment that has no end, or is not UTF-8.
  int skipSpace(int start) {
    for (int position = start; ; position++) {
      if (text[position] == '#') {
        int end = TermBytes.scanText(text, position, TermBytes.STRING);
        while (text[end] > 0 && text[end] != '\n' && text[end] != '\r') {
          end = TermBytes.scanText(text, end + 1, TermBytes.STRING);
        }
        if (text[end] <= 0) {
          return position;
        }
        position = end;
      } else if (!isSpace(text[position])) {
        return position;
      }
    }
  }

  /// Whether a keyword, in exactly this case, stands here.
  boolean isKeyword(int start, String word) {
    for (int index = 0; index < word.length(); index++) {
      if (text[start + index] != word.charAt(index)) {
        return false;
      }
    }
    return endsToken(start + word.length());
  }

  /// An IRI, or a blank node with a label.
  int resource(int start, TermBuffer into) {
    if (text[start] != '_') {
      return iri(start, into);
    }
    int end = text[start + 1] == ':' ? TermBytes.scan(text, start + 2, TermBytes.LABEL) : start + 2;
    if (end == start + 2 || text[start + 2] == '-' || !endsToken(end)) {
      return DECLINED;
    }
    into.append(TermBuffer.BLANK_NODE);
    into.append(blankPrefix, 0, blankPrefix.length);
    into.append(text, start + 2, end - start - 2);
    return end;
  }

  /// An IRI in angle brackets, or a prefixed name.
  int iri(int start, TermBuffer into) {
    into.append(TermBuffer.IRI);
    if (text[start] != '<') {
      int colon = prefixEnd(start);
      byte[] namespace = text[colon] == ':' ? scope.prefixes().namespace(text, start, colon) : null;
      if (namespace == null) {
        return DECLINED;
      }
      into.append(namespace, 0, namespace.length);
      return localName(colon + 1, into);
    }
    int close = TermBytes.scanText(text, start + 1, TermBytes.IRI);
    if (text[close] != '>') {
      return DECLINED;
    }
    if (TermBytes.hasScheme(text, start + 1)) {
      into.append(text, start + 1, close - start - 1);
      return close + 1;
    }
    return resolve(new String(text, start + 1, close - start - 1, UTF_8), into)
        ? close + 1
        : DECLINED;
  }

  int prefixEnd(int start) {
    int end = TermBytes.scan(text, start, TermBytes.LABEL);
    while (text[end] == '.') {
      end = TermBytes.scan(text, end + 1, TermBytes.LABEL);
    }
    return end;
  }

  private boolean resolve(String relative, TermBuffer into) {
    String iri;
    try {
      iri = NodeMaker.resolveRelative(scope.base(), relative);
      TermCheck.requireUnicode(iri);
    } catch (RuntimeException _) {
      // Jena's parser meets the same, and reports it with its place.
      return false;
    }
    byte[] bytes = iri.getBytes(UTF_8);
    into.append(bytes, 0, bytes.length);
    return TermCheck.isIri(iri);
  }

  private int localName(int start, TermBuffer into) {
    if (text[start] == '-' || text[start] == '.') {
      return start;
    }
    int copied = start;
    int position = start;
    while (true) {
      position = TermBytes.scan(text, position, TermBytes.LABEL);
      byte next = text[position];
      if (next == ':' || (next == '.' && !isDot(position))) {
        if (next == '.' && text[position + 1] == '.') {
          return DECLINED;
        }
        position++;
      } else if (next == '%') {
        if (!HexFormat.isHexDigit(text[position + 1])
            || !HexFormat.isHexDigit(text[position + 2])) {
          return DECLINED;
        }
        position += 3;
      } else if (next == '\\') {
        if (ESCAPED_IN_NAMES.indexOf(text[position + 1]) < 0) {
          return DECLINED;
        }
        into.append(text, copied, position - copied);
        copied = position + 1;
        position += 2;
      } else if (next < 0) {
        int length = Decoding.sequenceLength(text, position);
        if (length == 0 || !isNameCharacter(position, length, position == start)) {
          return DECLINED;
        }
        position += length;
      } else {
        into.append(text, copied, position - copied);
        return position;
      }
    }
  }

  private boolean isNameCharacter(int position, int length, boolean first) {
    int character = text[position] & (0x7F >> length);
    for (int index = 1; index < length; index++) {
      character = (character << 6) | (text[position + index] & 0x3F);
    }
    return character < 0xFFFD
        && (first ? RiotChars.isPNChars_U_N(character) : RiotChars.isPNChars(character));
  }

  /// Any object that has no brackets.
  int object(int start, TermBuffer into) {
    byte first = text[start];
    if (first == '"' || first == '\'') {
      return literal(start, first, into);
    }
    if (isDigit(first) || first == '-' || first == '+' || first == '.') {
      return number(start, into);
    }
    if (isKeyword(start, "true") || isKeyword(start, "false")) {
      return bare(BOOLEAN, start, start + (first == 't' ? 4 : 5), into);
    }
    return resource(start, into);
  }

  private int number(int start, TermBuffer into) {
    int whole = afterSign(start);
    int end = afterDigits(whole);
    byte[] type = INTEGER;
    if (text[end] == '.' && isDigit(text[end + 1])) {
      end = afterDigits(end + 1);
      type = DECIMAL;
    }
    if (end == whole) {
      return DECLINED;
    }
    if ((text[end] == 'e' || text[end] == 'E') && isDigit(text[afterSign(end + 1)])) {
      end = afterDigits(afterSign(end + 1));
      type = DOUBLE;
    }
    return endsToken(end) ? bare(type, start, end, into) : DECLINED;
  }

  private int afterSign(int position) {
    return text[position] == '-' || text[position] == '+' ? position + 1 : position;
  }

  private int afterDigits(int start) {
    int position = start;
    while (isDigit(text[position])) {
      position++;
    }
    return position;
  }

  private int bare(byte[] type, int start, int end, TermBuffer into) {
    TermBytes.qualify(TermBuffer.XSD_TYPED, type, 0, type.length, into);
    into.append(text, start, end - start);
    return end;
  }

  /// Whether the quote at some place is the first of three.
  boolean isTripled(int position) {
    return text[position + 1] == text[position] && text[position + 2] == text[position];
  }

  private int literal(int start, byte quote, TermBuffer into) {
    int quotes = isTripled(start) ? 3 : 1;
    int first = start + quotes;
    int close = TermBytes.scanText(text, first, TermBytes.QUOTED);
    boolean escaped = false;
    while (text[close] != quote || (quotes == 3 && !isTripled(close))) {
      byte stop = text[close];
      if (stop <= 0
          || (quotes == 1 && (stop == '\n' || stop == '\r'))
          || (stop == '\\' && text[close + 1] <= ' ')) {
        return DECLINED;
      }
      escaped |= stop == '\\';
      close = TermBytes.scanText(text, close + (stop == '\\' ? 2 : 1), TermBytes.QUOTED);
    }
    int end = qualifier(close + quotes, into);
    if (!escaped) {
      into.append(text, first, close - first);
    }
    return escaped && !TermBytes.unescape(text, first, close, into) ? DECLINED : end;
  }

  /// The language or datatype after a string, which the store's form has before it.
  private int qualifier(int start, TermBuffer into) {
    if (text[start] == '@') {
      int end = languages.append(text, start + 1, into);
      return end >= 0 && MalformedTermFilter.endsTag(text[end] & 0xFF) ? end : DECLINED;
    }
    if (text[start] != '^') {
      into.append(TermBuffer.STRING);
      return start;
    }
    datatype.resize(0);
    int end = text[start + 1] == '^' ? iri(start + 2, datatype) : DECLINED;
    return end >= 0 && TermBytes.appendDatatype(datatype.bytes(), 1, datatype.length(), into)
        ? end
        : DECLINED;
  }
}
