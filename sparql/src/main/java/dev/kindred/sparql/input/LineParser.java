package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.apache.jena.graph.NodeFactory;

/// Reads the ordinary lines of N-Triples and N-Quads as bytes, straight into term buffers.
///
/// It never reports an error. Whatever it is not sure of, it declines, and Jena then reads that
/// line. So it must accept no term that [TermCheck] refuses, which is not asked again. The text
/// must end with a line break, and [#PADDING] more bytes must follow in the array.
final class LineParser {
  static final int PADDING = 8;
  static final int DECLINED = -1;

  private static final byte[] XSD = Vocabulary.XSD.getBytes(UTF_8);
  private static final byte[] XSD_STRING = Vocabulary.XSD_STRING.getBytes(UTF_8);
  private static final byte[] RDF = Vocabulary.RDF.getBytes(UTF_8);

  /// For each byte, the kinds of token that it interrupts.
  private static final byte[] STOPS = new byte[256];

  private static final int IRI = 1;
  private static final int STRING = 2;
  private static final int LABEL = 4;

  static {
    for (int value = 0; value < STOPS.length; value++) {
      boolean iri = value >= 0x7F || !TermCheck.isIriCharacter(value);
      boolean string =
          (value < ' ' && value != '\t') || value >= 0x80 || value == '"' || value == '\\';
      boolean label =
          value >= 0x80 || !(Character.isLetterOrDigit(value) || value == '_' || value == '-');
      STOPS[value] = (byte) ((iri ? IRI : 0) | (string ? STRING : 0) | (label ? LABEL : 0));
    }
  }

  private final QuadOutput output;
  private final byte[] blankPrefix;
  private final boolean quads;
  private final Map<String, byte[]> languages = new HashMap<>();
  private byte[] text = {};

  /// Where the previous line's subject stood in the text, if it was an IRI and is still in its
  /// buffer.
  private int subjectStart;

  private int subjectLength;
  private boolean hasGraph;

  LineParser(Document document, QuadOutput output) {
    this.output = output;
    this.blankPrefix = (document.blankPrefix() + "_").getBytes(UTF_8);
    this.quads = document.format() == RdfFormat.NQUADS;
  }

  /// Turns to a text, or back to it after the buffers were used by another parser.
  void reset(byte[] bytes) {
    text = bytes;
    subjectLength = 0;
  }

  boolean hasGraph() {
    return hasGraph;
  }

  /// Reads the statement that starts at `start`, and returns where its line break is, or
  /// [#DECLINED].
  int parse(int start) {
    int position = subject(start);
    if (position < 0 || (position = iri(skipSpace(position), output.predicate)) < 0) {
      return DECLINED;
    }
    position = skipSpace(position);
    position = text[position] == '"' ? literal(position) : resource(position, output.object);
    if (position < 0) {
      return DECLINED;
    }
    position = skipSpace(position);
    hasGraph = quads && text[position] != '.';
    if (hasGraph
        && ((position = resource(position, output.graph)) < 0
            || TermCheck.isUnionGraph(output.graph))) {
      return DECLINED;
    }
    position = skipSpace(position);
    if (text[position] != '.') {
      return DECLINED;
    }
    position = skipSpace(position + 1);
    return text[position] == '\n' || text[position] == '\r' ? position : DECLINED;
  }

  int skipSpace(int start) {
    int position = start;
    while (text[position] == ' ' || text[position] == '\t') {
      position++;
    }
    return position;
  }

  private int subject(int start) {
    int end = start + subjectLength;
    if (subjectLength > 0
        && end < text.length
        && Arrays.equals(text, start, end, text, subjectStart, subjectStart + subjectLength)) {
      return end;
    }
    end = resource(start, output.subject);
    subjectStart = start;
    subjectLength = end > 0 && text[start] == '<' ? end - start : 0;
    return end;
  }

  private int resource(int start, TermBuffer term) {
    if (text[start] != '_') {
      return iri(start, term);
    }
    int end = text[start + 1] == ':' ? scan(start + 2, LABEL) : start + 2;
    if (end == start + 2 || text[start + 2] == '-' || (text[end] != ' ' && text[end] != '\t')) {
      return DECLINED;
    }
    term.start(TermBuffer.BLANK_NODE);
    term.append(blankPrefix, 0, blankPrefix.length);
    term.append(text, start + 2, end - start - 2);
    return end;
  }

  private int iri(int start, TermBuffer term) {
    int close = iriEnd(start);
    if (close < 0) {
      return DECLINED;
    }
    term.start(TermBuffer.IRI);
    term.append(text, start + 1, close - start - 1);
    return close + 1;
  }

  private int iriEnd(int start) {
    if (text[start] != '<') {
      return DECLINED;
    }
    int position = start + 1;
    while (TermCheck.isSchemeCharacter(text[position], position == start + 1)) {
      position++;
    }
    if (position == start + 1 || text[position] != ':') {
      return DECLINED;
    }
    position = scanText(position, IRI);
    return text[position] == '>' ? position : DECLINED;
  }

  private int literal(int start) {
    int close = scanText(start + 1, STRING);
    boolean escaped = text[close] == '\\';
    while (text[close] == '\\' && text[close + 1] > ' ') {
      close = scanText(close + 2, STRING);
    }
    if (text[close] != '"') {
      return DECLINED;
    }
    int end = close + 1;
    output.object.start(TermBuffer.STRING);
    if (text[end] == '@') {
      end = language(end + 1);
    } else if (text[end] == '^') {
      end = text[end + 1] == '^' ? datatype(end + 2) : DECLINED;
    }
    if (!escaped) {
      output.object.append(text, start + 1, close - start - 1);
    }
    return escaped && !unescape(start + 1, close) ? DECLINED : end;
  }

  private int language(int start) {
    int end = scan(start, LABEL);
    String written = new String(text, start, end - start, UTF_8);
    byte[] tag = languages.get(written);
    if (tag == null) {
      if (languages.size() > 4096 || !written.matches("[a-zA-Z]{2,8}(-[a-zA-Z0-9]{2,8}){0,4}")) {
        return DECLINED;
      }
      JenaTerms.awaitJena();
      tag = NodeFactory.createLiteralLang("", written).getLiteralLanguage().getBytes(UTF_8);
      languages.put(written, tag);
    }
    qualify(TermBuffer.TAGGED, tag, 0, tag.length);
    return end;
  }

  private int datatype(int start) {
    int close = iriEnd(start);
    int first = start + 1;
    if (close < 0 || startsWith(first, close, RDF)) {
      return DECLINED;
    }
    if (!startsWith(first, close, XSD)) {
      qualify(TermBuffer.TYPED, text, first, close);
    } else if (!Arrays.equals(text, first, close, XSD_STRING, 0, XSD_STRING.length)) {
      qualify(TermBuffer.XSD_TYPED, text, first + XSD.length, close);
    }
    return close + 1;
  }

  private void qualify(byte tag, byte[] source, int from, int to) {
    output.object.start(tag);
    output.object.append(source, from, to - from);
    output.object.append((byte) 0);
  }

  private boolean startsWith(int from, int to, byte[] prefix) {
    return to - from >= prefix.length
        && Arrays.equals(text, from, from + prefix.length, prefix, 0, prefix.length);
  }

  private boolean unescape(int start, int end) {
    for (int position = start; position < end; ) {
      int plainEnd = scanText(position, STRING);
      output.object.append(text, position, plainEnd - position);
      if (plainEnd == end) {
        break;
      }
      byte escape = text[plainEnd + 1];
      int digits = escape == 'u' ? 4 : escape == 'U' ? 8 : 0;
      int simple = "tbnrf\"'\\".indexOf(escape);
      position = plainEnd + 2 + digits;
      if (simple >= 0) {
        output.object.append((byte) "\t\b\n\r\f\"'\\".charAt(simple));
      } else if (digits == 0 || position > end || !appendCodePoint(position - digits, position)) {
        return false;
      }
    }
    return true;
  }

  private boolean appendCodePoint(int from, int to) {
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
    output.object.append(encoded, 0, encoded.length);
    return true;
  }

  /// As [#scan], but over well-formed UTF-8 too.
  private int scanText(int start, int token) {
    int position = scan(start, token);
    for (int length;
        text[position] < 0
            && (length = Decoding.sequenceLength(text, position)) > 0
            && !(token == IRI && TermCheck.isForbiddenSequence(text, position)); ) {
      position = scan(position + length, token);
    }
    return position;
  }

  /// The first byte from `start` on that interrupts a token.
  private int scan(int start, int token) {
    byte[] bytes = text;
    int position = start;
    while (((STOPS[bytes[position] & 0xFF]
                | STOPS[bytes[position + 1] & 0xFF]
                | STOPS[bytes[position + 2] & 0xFF]
                | STOPS[bytes[position + 3] & 0xFF])
            & token)
        == 0) {
      position += 4;
    }
    while ((STOPS[bytes[position] & 0xFF] & token) == 0) {
      position++;
    }
    return position;
  }
}
