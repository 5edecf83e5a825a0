package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.Arrays;

/// Reads the ordinary lines of N-Triples and N-Quads as bytes, straight into term buffers.
///
/// It never reports an error. Whatever it is not sure of, it declines, and Jena then reads that
/// line. So it must accept no term that [TermCheck] refuses, which is not asked again. The text
/// must end with a line break, and [#PADDING] more bytes must follow in the array.
final class LineParser {
  static final int PADDING = 8;
  static final int DECLINED = -1;

  private final QuadOutput output;
  private final byte[] blankPrefix;
  private final boolean quads;
  private final LanguageTags languages = new LanguageTags();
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
    int end = text[start + 1] == ':' ? TermBytes.scan(text, start + 2, TermBytes.LABEL) : start + 2;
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
    if (!TermBytes.hasScheme(text, start + 1)) {
      return DECLINED;
    }
    int position = TermBytes.scanText(text, start + 1, TermBytes.IRI);
    return text[position] == '>' ? position : DECLINED;
  }

  private int literal(int start) {
    int close = TermBytes.scanText(text, start + 1, TermBytes.STRING);
    boolean escaped = text[close] == '\\';
    while (text[close] == '\\' && text[close + 1] > ' ') {
      close = TermBytes.scanText(text, close + 2, TermBytes.STRING);
    }
    if (text[close] != '"') {
      return DECLINED;
    }
    int end = close + 1;
    output.object.start(TermBuffer.STRING);
    if (text[end] == '@') {
      output.object.resize(0);
      end = languages.append(text, end + 1, output.object);
    } else if (text[end] == '^') {
      end = text[end + 1] == '^' ? datatype(end + 2) : DECLINED;
    }
    if (!escaped) {
      output.object.append(text, start + 1, close - start - 1);
    }
    return escaped && !TermBytes.unescape(text, start + 1, close, output.object) ? DECLINED : end;
  }

  private int datatype(int start) {
    int close = iriEnd(start);
    if (close < 0) {
      return DECLINED;
    }
    output.object.resize(0);
    return TermBytes.appendDatatype(text, start + 1, close, output.object) ? close + 1 : DECLINED;
  }
}
