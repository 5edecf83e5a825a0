package dev.kindred.store.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/// What a quad must be for a store to take it. Every way in asks here, so that a dump can always be
/// loaded again. Reading, removing, replaying a log and compacting never ask: an older store may
/// hold other terms.
///
/// | Part | Rule |
/// |---|---|
/// | Subject, graph name | An IRI or a blank node. No graph is named [#UNION_GRAPH] |
/// | Predicate | An IRI |
/// | Triple term | Only an object, and its parts follow these rules |
/// | IRI, datatype | A scheme, and none of U+0000 to U+0020, ``<>"{}|^`\`` and U+FFFD to U+FFFF |
/// | Language tag | Parts of one to eight letters or digits with `-` between them, the first of letters. Then perhaps `--ltr` or `--rtl` |
/// | `rdf:langString`, `rdf:dirLangString` | Only as the datatype that a tag implies |
/// | Any text | Unicode, so no half of a surrogate pair |
/// | Blank node | Any label |
///
/// A literal need not be valid for its datatype, since RDF allows that.
///
/// @param maxTermBytes the longest term, as a [TermBuffer] holds it and without its tag
/// @param maxNesting the most triple terms within each other
public record TermCheck(int maxTermBytes, int maxNesting) {
  public static final int DEFAULT_MAX_TERM_BYTES = 16 << 20;
  public static final int DEFAULT_MAX_NESTING = 256;
  public static final TermCheck DEFAULT =
      new TermCheck(DEFAULT_MAX_TERM_BYTES, DEFAULT_MAX_NESTING);

  /// Jena's name for the merge of all named graphs, by which no real graph could be reached.
  public static final String UNION_GRAPH = "urn:x-arq:UnionGraph";

  private static final String FORBIDDEN = "<>\"{}|^`\\";
  private static final int QUOTED_CHARACTERS = 200;
  private static final byte[] UNION = UNION_GRAPH.getBytes(UTF_8);
  private static final byte[] LANG_STRING = Vocabulary.RDF_LANG_STRING.getBytes(UTF_8);
  private static final byte[] DIR_LANG_STRING = Vocabulary.RDF_DIR_LANG_STRING.getBytes(UTF_8);
  private static final boolean[] NOT_IN_IRI = new boolean[256];

  static {
    Arrays.fill(NOT_IN_IRI, 0, ' ' + 1, true);
    FORBIDDEN.chars().forEach(character -> NOT_IN_IRI[character] = true);
  }

  /// A term or a quad breaks a rule.
  public static final class RefusedException extends KindredException {
    private static final long serialVersionUID = 1;
    private final String reason;

    RefusedException(String reason) {
      super(Character.toUpperCase(reason.charAt(0)) + reason.substring(1));
      this.reason = reason;
    }

    /// The message in the form that follows a file's name and line.
    public String reason() {
      return reason;
    }
  }

  /// Throws unless a quad follows the rules. Its size is a matter for [#requireWithinLimits].
  public static void requireWellFormed(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    requireSubject(subject.bytes(), 0, subject.length());
    requirePredicate(predicate.bytes(), 0, predicate.length());
    requireObject(object.bytes(), object.length());
    if (graph != null) {
      requireGraphName(graph);
    }
  }

  public static void requireGraphName(TermBuffer name) {
    if (name.tag() > TermBuffer.IRI) {
      throw misplaced("a graph's name", "an IRI or a blank node", name.toTerm());
    }
    requireSubject(name.bytes(), 0, name.length());
    if (isUnionGraph(name)) {
      throw new RefusedException(
          "<" + UNION_GRAPH + "> stands for the union of all named graphs, and cannot be added to");
    }
  }

  public static boolean isUnionGraph(TermBuffer name) {
    return name.tag() == TermBuffer.IRI && is(UNION, name.bytes(), 1, name.length());
  }

  /// Throws if a term is too long or too deep. Only a triple term's bytes are read.
  public void requireWithinLimits(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    int longest =
        Math.max(
            Math.max(subject.length(), predicate.length()),
            Math.max(object.length(), graph == null ? 0 : graph.length()));
    if (longest - 1 > maxTermBytes) {
      throw tooLong(maxTermBytes);
    }
    byte[] bytes = object.bytes();
    for (int start = 0, depth = 1; bytes[start] == TermBuffer.TRIPLE; depth++) {
      if (depth > maxNesting) {
        throw tooDeep(maxNesting);
      }
      start = partEnd(bytes, partEnd(bytes, start + 1)) + Integer.BYTES;
    }
  }

  public static RefusedException tooLong(int maxTermBytes) {
    return new RefusedException(
        "a term is longer than the limit of " + maxTermBytes + " bytes (--max-term-size)");
  }

  public static RefusedException tooDeep(int maxNesting) {
    return new RefusedException(
        "nesting is deeper than the limit of " + maxNesting + " levels (--max-nesting)");
  }

  /// Throws if a text has no UTF-8, where Java would write a question mark.
  public static void requireUnicode(String text) {
    for (int index = 0; index < text.length(); index++) {
      char character = text.charAt(index);
      if (Character.isSurrogate(character)
          && !Character.isSupplementaryCodePoint(text.codePointAt(index++))) {
        throw new RefusedException(
            "a term has "
                + name(character)
                + ", half of a surrogate pair, and so is not Unicode text");
      }
    }
  }

  /// Throws if a literal's tag or datatype has U+0000, which would end it in a [TermBuffer].
  static void requireNoZero(String qualifier) {
    if (qualifier.indexOf(0) >= 0) {
      throw new RefusedException("a language tag or a datatype IRI cannot contain U+0000");
    }
  }

  public static boolean isIri(String text) {
    return hasScheme(text) && forbiddenCharacter(text) < 0;
  }

  public static boolean hasScheme(String iri) {
    int end = 0;
    while (end < iri.length() && isSchemeCharacter(iri.charAt(end), end == 0)) {
      end++;
    }
    return end > 0 && iri.startsWith(":", end);
  }

  public static boolean isSchemeCharacter(int character, boolean first) {
    return isLetter(character)
        || (!first
            && (isDigit(character) || character == '+' || character == '-' || character == '.'));
  }

  /// Whether an IRI may have a character. U+FFFD marks where text was decoded wrongly.
  public static boolean isIriCharacter(int character) {
    return character < NOT_IN_IRI.length
        ? !NOT_IN_IRI[character]
        : character < 0xFFFD || character > 0xFFFF;
  }

  /// Whether the UTF-8 at some place is that of a character outside ASCII which no IRI may have.
  public static boolean isForbiddenSequence(byte[] bytes, int start) {
    return bytes[start] == (byte) 0xEF
        && bytes[start + 1] == (byte) 0xBF
        && (bytes[start + 2] & 0xFF) >= 0xBD;
  }

  /// The first character that no IRI may have, or -1.
  public static int forbiddenCharacter(String iri) {
    for (int index = 0; index < iri.length(); index++) {
      if (!isIriCharacter(iri.charAt(index))) {
        return iri.charAt(index);
      }
    }
    return -1;
  }

  /// What is wrong with a text that [#isIri] refuses.
  public static RefusedException malformedIri(String iri) {
    int character = forbiddenCharacter(iri);
    return new RefusedException(
        "the IRI <" + brief(iri) + "> has " + (character < 0 ? "no scheme" : name(character)));
  }

  /// Whether a text is a language tag, with a direction or without.
  public static boolean isLanguage(String tag) {
    byte[] bytes = tag.getBytes(UTF_8);
    return isLanguage(bytes, 0, bytes.length);
  }

  /// What is wrong with a text that [#isLanguage] refuses.
  public static RefusedException malformedLanguage(String tag) {
    return new RefusedException(
        "'" + brief(tag) + "' is not a well-formed language tag, such as en, en-US or ar--rtl");
  }

  private static void requireSubject(byte[] bytes, int start, int end) {
    if (bytes[start] == TermBuffer.IRI) {
      requireIri(bytes, start + 1, end);
    } else if (bytes[start] != TermBuffer.BLANK_NODE) {
      throw misplaced("a subject", "an IRI or a blank node", term(bytes, start, end));
    }
  }

  private static void requirePredicate(byte[] bytes, int start, int end) {
    if (bytes[start] != TermBuffer.IRI) {
      throw misplaced("a predicate", "an IRI", term(bytes, start, end));
    }
    requireIri(bytes, start + 1, end);
  }

  private static void requireObject(byte[] bytes, int end) {
    int start = 0;
    while (bytes[start] == TermBuffer.TRIPLE) {
      int subjectEnd = partEnd(bytes, start + 1);
      int predicateEnd = partEnd(bytes, subjectEnd);
      requireSubject(bytes, start + 1 + Integer.BYTES, subjectEnd);
      requirePredicate(bytes, subjectEnd + Integer.BYTES, predicateEnd);
      start = predicateEnd + Integer.BYTES;
    }
    if (bytes[start] == TermBuffer.IRI) {
      requireIri(bytes, start + 1, end);
    } else if (bytes[start] >= TermBuffer.TAGGED) {
      requireQualifier(bytes[start], bytes, start + 1, TermBuffer.textStart(bytes, start) - 1);
    }
  }

  private static void requireQualifier(byte tag, byte[] bytes, int start, int end) {
    if (tag == TermBuffer.TAGGED) {
      if (!isLanguage(bytes, start, end)) {
        throw malformedLanguage(text(bytes, start, end));
      }
    } else if (tag == TermBuffer.XSD_TYPED) {
      if (!hasOnlyIriCharacters(bytes, start, end)) {
        throw malformedIri(Vocabulary.XSD + text(bytes, start, end));
      }
    } else if (is(LANG_STRING, bytes, start, end) || is(DIR_LANG_STRING, bytes, start, end)) {
      throw new RefusedException(
          "a literal of the datatype <" + text(bytes, start, end) + "> needs a language tag");
    } else {
      requireIri(bytes, start, end);
    }
  }

  private static void requireIri(byte[] bytes, int start, int end) {
    int colon = start;
    while (colon < end && isSchemeCharacter(bytes[colon], colon == start)) {
      colon++;
    }
    if (colon == start
        || colon == end
        || bytes[colon] != ':'
        || !hasOnlyIriCharacters(bytes, colon, end)) {
      throw malformedIri(text(bytes, start, end));
    }
  }

  private static boolean hasOnlyIriCharacters(byte[] bytes, int start, int end) {
    for (int position = start; position < end; position++) {
      if (NOT_IN_IRI[bytes[position] & 0xFF]
          || (position + 2 < end && isForbiddenSequence(bytes, position))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isLanguage(byte[] bytes, int start, int end) {
    int part = start;
    for (int position = start; position < end; position++) {
      if (bytes[position] != '-') {
        if (position - part >= 8
            || !(isLetter(bytes[position]) || (part > start && isDigit(bytes[position])))) {
          return false;
        }
      } else if (position > part) {
        part = position + 1;
      } else {
        String direction = text(bytes, position + 1, end);
        return part > start && (direction.equals("ltr") || direction.equals("rtl"));
      }
    }
    return end > part;
  }

  private static boolean isLetter(int character) {
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
  }

  private static boolean isDigit(int character) {
    return character >= '0' && character <= '9';
  }

  private static boolean is(byte[] expected, byte[] bytes, int start, int end) {
    return end - start == expected.length
        && Arrays.equals(expected, 0, expected.length, bytes, start, end);
  }

  /// Where the part of a triple term ends whose length stands at `header`.
  private static int partEnd(byte[] bytes, int header) {
    return header + Integer.BYTES + ByteBuffer.wrap(bytes).getInt(header);
  }

  private static RefusedException misplaced(String place, String allowed, Term term) {
    return new RefusedException(
        place + " must be " + allowed + ", and RDF does not allow " + brief(term.toString()));
  }

  private static Term term(byte[] bytes, int start, int end) {
    TermBuffer part = new TermBuffer();
    part.append(bytes, start, end - start);
    return part.toTerm();
  }

  private static String text(byte[] bytes, int start, int end) {
    return new String(bytes, start, end - start, UTF_8);
  }

  private static String name(int character) {
    return character == ' '
        ? "a space"
        : character > ' ' && character < 0x7F
            ? "'" + (char) character + "'"
            : "U+" + HexFormat.of().withUpperCase().toHexDigits((char) character);
  }

  /// A text for a message: short, on one line, and with nothing that would steer a terminal.
  private static String brief(String text) {
    return (text.length() > QUOTED_CHARACTERS ? text.substring(0, QUOTED_CHARACTERS) + "…" : text)
        .replaceAll("\\p{Cc}", "?");
  }
}
