package dev.kindred.sparql.input;

import dev.kindred.formats.text.StrictText;
import dev.kindred.store.term.TermCheck;
import java.io.Reader;
import java.util.Objects;
import java.util.OptionalInt;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.tokens.TokenizerText;
import org.jspecify.annotations.Nullable;

/// Passes on Turtle or TriG with a stand-in for each string or IRI that would stop Jena's
/// tokenizer, so that a lenient read loses only the statements which have it. Lines keep their
/// numbers.
final class MalformedTermFilter extends Reader {
  private static final int BUFFER_CHARACTERS = 1 << 13;

  private final StrictText source;
  private final NodeMaker nodes;
  private final char[] input = new char[BUFFER_CHARACTERS];
  private final StringBuilder output = new StringBuilder();
  private int position;
  private int limit;
  private int sent;

  MalformedTermFilter(StrictText source, NodeMaker nodes) {
    this.source = source;
    this.nodes = nodes;
  }

  @Override
  public int read(char[] into, int offset, int length) {
    if (sent == output.length()) {
      output.setLength(0);
      sent = 0;
      while (output.length() < BUFFER_CHARACTERS && peek(0) >= 0) {
        copyPiece();
      }
    }
    int count = Math.min(length, output.length() - sent);
    output.getChars(sent, sent + count, into, offset);
    sent += count;
    return output.isEmpty() ? -1 : count;
  }

  private void copyPiece() {
    int start = output.length();
    char first = copy();
    if (first == '#') {
      while (!atLineEnd()) {
        copy();
      }
    } else if (first == '"' || first == '\'') {
      copyLiteral(start, first);
    } else if (first == '<' && peek(0) != '<') {
      copyIri(start);
    } else if ((first == '<' || first == '\\' || Character.isHighSurrogate(first))
        && peek(0) >= 0) {
      copy();
    } else if (Character.isLowSurrogate(first)) {
      // A byte that is not UTF-8, in a prefixed name. No IRI may have what replaces it.
      output.setCharAt(start, '\uFFFD');
    }
  }

  private void copyIri(int start) {
    boolean doubtful = false;
    while (!atLineEnd()) {
      char character = copy();
      if (character == '>') {
        String cause = doubtful ? tokenFault(output.substring(start)) : null;
        if (cause != null) {
          replace(start, "<" + nodes.malformed(cause, 0, 0) + ">");
        }
        return;
      }
      doubtful |= !TermCheck.isIriCharacter(character) || Character.isSurrogate(character);
    }
  }

  private void copyLiteral(int start, char quote) {
    boolean isLong = peek(0) == quote && peek(1) == quote;
    if (isLong) {
      copy();
      copy();
    }
    boolean doubtful = false;
    while (peek(0) != quote || (isLong && (peek(1) != quote || peek(2) != quote))) {
      if (isLong ? peek(0) < 0 : atLineEnd()) {
        return;
      }
      char character = copy();
      doubtful |= Character.isSurrogate(character);
      if (character == '\\' && peek(0) >= 0) {
        doubtful |= "tbnrf\"'\\".indexOf(copy()) < 0;
      }
    }
    for (int quotes = isLong ? 3 : 1; quotes > 0; quotes--) {
      copy();
    }
    String cause = doubtful ? tokenFault(output.substring(start)) : null;
    if (peek(0) == '@') {
      copy();
      String tag = copyTag();
      cause = TermCheck.isLanguage(tag) ? cause : TermCheck.malformedLanguage(tag).reason();
    }
    if (cause != null) {
      replace(start, '"' + nodes.malformed(cause, 0, 0) + '"');
    }
  }

  private String copyTag() {
    int start = output.length();
    while (!endsTag(peek(0))) {
      copy();
    }
    return output.substring(start);
  }

  /// Whether a character ends a language tag, even a malformed one.
  static boolean endsTag(int character) {
    return character <= ' ' || ".,;()[]{}<>|~#\"':".indexOf(character) >= 0;
  }

  /// What Jena's tokenizer has against a term, if anything.
  private static @Nullable String tokenFault(String term) {
    OptionalInt undecoded = term.codePoints().filter(StrictText::standsForByte).findFirst();
    if (undecoded.isPresent()) {
      return StrictText.notUtf8((byte) undecoded.getAsInt());
    }
    try {
      TokenizerText.create()
          .fromString(term)
          .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
          .build()
          .next();
      return null;
    } catch (RiotParseException e) {
      return e.getOriginalMessage();
    } catch (RuntimeException e) {
      return Objects.toString(e.getMessage(), e.toString());
    }
  }

  private void replace(int start, String standIn) {
    long breaks = output.substring(start).chars().filter(each -> each == '\n').count();
    output.setLength(start);
    output.repeat('\n', (int) breaks).append(standIn);
  }

  private boolean atLineEnd() {
    return peek(0) < 0 || peek(0) == '\n' || peek(0) == '\r';
  }

  /// Passes on the character that [#peek] has found.
  private char copy() {
    output.append(input[position]);
    return input[position++];
  }

  private int peek(int ahead) {
    while (position + ahead >= limit) {
      System.arraycopy(input, position, input, 0, limit - position);
      limit -= position;
      position = 0;
      int count = source.read(input, limit, input.length - limit);
      if (count < 0) {
        return -1;
      }
      limit += count;
    }
    return input[position + ahead];
  }

  @Override
  public void close() {}
}
