package dev.kindred.store.term;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// One term in its byte form, in a buffer that is reused. The form is a tag and then UTF-8:
///
/// | Tag | Followed by |
/// |---|---|
/// | [#BLANK_NODE], [#IRI], [#STRING] | the label, IRI or text |
/// | [#TAGGED] | the language (with `--ltr` or `--rtl`, if any), a zero byte, the text |
/// | [#XSD_TYPED] | the datatype's name within XML Schema, a zero byte, the lexical form |
/// | [#TYPED] | any other datatype's IRI, a zero byte, the lexical form |
/// | [#TRIPLE] | subject, predicate and object, each after its length in four bytes |
///
/// Each term has exactly one form, so equal bytes mean equal terms. Unsigned byte order puts blank
/// nodes before IRIs, and orders IRIs and strings by code point.
public final class TermBuffer {
  public static final byte BLANK_NODE = 1;
  public static final byte IRI = 2;
  public static final byte STRING = 3;
  public static final byte TAGGED = 4;
  public static final byte XSD_TYPED = 5;
  public static final byte TYPED = 6;
  public static final byte TRIPLE = 7;

  private byte[] bytes = new byte[128];
  private int length;

  /// The buffer itself, of which the first [#length] bytes count. Growing replaces it.
  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  public byte tag() {
    return bytes[0];
  }

  /// Where the label, IRI, text or lexical form starts. It runs to the end.
  public int textStart() {
    return textStart(bytes, 0);
  }

  static int textStart(byte[] bytes, int start) {
    int position = start + 1;
    if (bytes[start] >= TAGGED && bytes[start] <= TYPED) {
      while (bytes[position] != 0) {
        position++;
      }
      position++;
    }
    return position;
  }

  /// Sets the length, keeping the bytes before it, and returns the buffer to write into.
  public byte[] resize(int newLength) {
    if (newLength > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(newLength, 2 * bytes.length));
    }
    length = newLength;
    return bytes;
  }

  /// Begins a new term.
  public void start(byte tag) {
    bytes[0] = tag;
    length = 1;
  }

  public void append(byte value) {
    resize(length + 1)[length - 1] = value;
  }

  public void append(byte[] source, int offset, int count) {
    int end = length;
    System.arraycopy(source, offset, resize(end + count), end, count);
  }

  /// Appends the next part of a triple term.
  public void appendPart(TermBuffer part) {
    int header = length;
    byte[] into = resize(header + Integer.BYTES + part.length);
    for (int index = 0; index < Integer.BYTES; index++) {
      into[header + index] = (byte) (part.length >>> (Byte.SIZE * (Integer.BYTES - 1 - index)));
    }
    System.arraycopy(part.bytes, 0, into, header + Integer.BYTES, part.length);
  }

  /// Copies this triple term's subject (0), predicate (1) or object (2) into another buffer.
  public void copyPart(int part, TermBuffer into) {
    ByteBuffer own = ByteBuffer.wrap(bytes);
    int header = 1;
    for (int earlier = 0; earlier < part; earlier++) {
      header += Integer.BYTES + own.getInt(header);
    }
    into.length = 0;
    into.append(bytes, header + Integer.BYTES, own.getInt(header));
  }

  /// Replaces the content with `term`, and returns this buffer. It throws for a term that the byte
  /// form cannot hold, which would otherwise turn into another.
  public TermBuffer set(Term term) {
    length = 0;
    encode(term);
    return this;
  }

  /// Replaces the content with another buffer's.
  public void set(TermBuffer other) {
    length = 0;
    append(other.bytes, 0, other.length);
  }

  public boolean isSameAs(TermBuffer other) {
    return Arrays.equals(bytes, 0, length, other.bytes, 0, other.length);
  }

  public Term toTerm() {
    return decode(0, length);
  }

  /// Whether bytes that came from elsewhere have the shape of a term.
  public boolean isWellFormed() {
    return isWellFormed(0, length);
  }

  private boolean isWellFormed(int start, int end) {
    if (start == end) {
      return false;
    }
    return switch (bytes[start]) {
      case BLANK_NODE, IRI, STRING -> true;
      case TAGGED, XSD_TYPED, TYPED ->
          IntStream.range(start, end).anyMatch(position -> bytes[position] == 0);
      case TRIPLE -> {
        int position = start + 1;
        for (int part = 0; part < 3; part++) {
          int partStart = position + Integer.BYTES;
          int size = partStart > end ? -1 : ByteBuffer.wrap(bytes).getInt(position);
          position = partStart + size;
          if (size < 0 || size > end - partStart || !isWellFormed(partStart, position)) {
            yield false;
          }
        }
        yield position == end;
      }
      default -> false;
    };
  }

  private void encode(Term term) {
    switch (term) {
      case Term.BlankNode(String label) -> encode(BLANK_NODE, label);
      case Term.Iri(String value) -> encode(IRI, value);
      case Term.Literal literal when literal.isString() -> encode(STRING, literal.lexicalForm());
      case Term.Literal(String lexicalForm, String datatype, String language) -> {
        TermCheck.requireNoZero(language.isEmpty() ? datatype : language);
        if (!language.isEmpty()) {
          encode(TAGGED, language);
        } else if (datatype.startsWith(Vocabulary.XSD)) {
          encode(XSD_TYPED, datatype.substring(Vocabulary.XSD.length()));
        } else {
          encode(TYPED, datatype);
        }
        encode((byte) 0, lexicalForm);
      }
      case Term.TripleTerm(Term subject, Term predicate, Term object) -> {
        append(TRIPLE);
        for (Term part : List.of(subject, predicate, object)) {
          int header = length;
          resize(header + Integer.BYTES);
          encode(part);
          ByteBuffer.wrap(bytes).putInt(header, length - header - Integer.BYTES);
        }
      }
    }
  }

  private void encode(byte marker, String text) {
    TermCheck.requireUnicode(text);
    append(marker);
    byte[] encoded = text.getBytes(UTF_8);
    append(encoded, 0, encoded.length);
  }

  private Term decode(int start, int end) {
    if (bytes[start] == TRIPLE) {
      Term[] parts = new Term[3];
      int position = start + 1;
      for (int part = 0; part < parts.length; part++) {
        int partStart = position + Integer.BYTES;
        position = partStart + ByteBuffer.wrap(bytes).getInt(position);
        parts[part] = decode(partStart, position);
      }
      return new Term.TripleTerm(parts[0], parts[1], parts[2]);
    }
    int textStart = textStart(bytes, start);
    String text = text(textStart, end);
    return switch (bytes[start]) {
      case BLANK_NODE -> new Term.BlankNode(text);
      case IRI -> new Term.Iri(text);
      case STRING -> Term.Literal.string(text);
      case TAGGED -> Term.Literal.tagged(text, text(start + 1, textStart - 1));
      case XSD_TYPED -> Term.Literal.typed(text, Vocabulary.XSD + text(start + 1, textStart - 1));
      case TYPED -> Term.Literal.typed(text, text(start + 1, textStart - 1));
      default -> throw new IllegalStateException("Unknown term tag " + bytes[start]);
    };
  }

  private String text(int start, int end) {
    return new String(bytes, start, end - start, UTF_8);
  }
}
