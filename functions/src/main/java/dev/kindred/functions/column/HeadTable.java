package dev.kindred.functions.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Numbers the *heads* that one thread meets: the bytes of a [TermBuffer] before its text, which
/// give the sort, and the language or datatype.
public final class HeadTable {
  public static final int STRING = 0;
  public static final int IRI = 1;
  public static final int BLANK_NODE = 2;

  /// Stands for a triple term, and for any head once the table is full.
  public static final int ABSENT = -1;

  private static final int MOST_HEADS = 1 << 12;
  private static final int LONGEST_HEAD = 1 << 10;

  /// The names within XML Schema that have a form. Narrower integers would need a test of range.
  private static final Map<String, Scalar.Form> FORMS =
      Map.of(
          "integer", Scalar.Form.INTEGER,
          "long", Scalar.Form.INTEGER,
          "decimal", Scalar.Form.DECIMAL,
          "float", Scalar.Form.FLOAT,
          "double", Scalar.Form.DOUBLE,
          "date", Scalar.Form.DATE,
          "dateTime", Scalar.Form.DATE_TIME);

  private final Map<ByteBuffer, Integer> numbers = new HashMap<>();
  private byte[][] heads = {{TermBuffer.STRING}, {TermBuffer.IRI}, {TermBuffer.BLANK_NODE}};
  private byte[] tags = {TermBuffer.STRING, TermBuffer.IRI, TermBuffer.BLANK_NODE};
  private Scalar.@Nullable Form[] forms = new Scalar.Form[tags.length];
  private int count = tags.length;
  private int last;

  /// The number of the head that is the first `length` of some bytes.
  public int number(byte[] bytes, int length) {
    return switch (bytes[0]) {
      case TermBuffer.STRING -> STRING;
      case TermBuffer.IRI -> IRI;
      case TermBuffer.BLANK_NODE -> BLANK_NODE;
      case TermBuffer.TRIPLE -> ABSENT;
      default ->
          Arrays.equals(heads[last], 0, heads[last].length, bytes, 0, length)
              ? last
              : find(bytes, length);
    };
  }

  private int find(byte[] bytes, int length) {
    Integer known = numbers.get(ByteBuffer.wrap(bytes, 0, length));
    if (known != null) {
      last = known;
      return last;
    }
    if (count == MOST_HEADS || length > LONGEST_HEAD) {
      return ABSENT;
    }
    if (count == heads.length) {
      heads = Arrays.copyOf(heads, 2 * count);
      tags = Arrays.copyOf(tags, 2 * count);
      forms = Arrays.copyOf(forms, 2 * count);
    }
    last = count++;
    heads[last] = Arrays.copyOf(bytes, length);
    tags[last] = bytes[0];
    forms[last] = bytes[0] == TermBuffer.XSD_TYPED ? FORMS.get(name(last)) : null;
    numbers.put(ByteBuffer.wrap(heads[last]), last);
    return last;
  }

  /// Callers must not change these.
  public byte[] bytes(int head) {
    return heads[head];
  }

  public byte tag(int head) {
    return tags[head];
  }

  /// Whether it is that of a string, with or without a language.
  public boolean isString(int head) {
    return tags[head] == TermBuffer.STRING || tags[head] == TermBuffer.TAGGED;
  }

  /// Whether it is that of a literal which is no string.
  public boolean isTyped(int head) {
    return tags[head] >= TermBuffer.XSD_TYPED;
  }

  /// The language with any direction, or the datatype as [TermBuffer] keeps it.
  public String name(int head) {
    return new String(heads[head], 1, Math.max(0, heads[head].length - 2), UTF_8);
  }

  /// The form of a datatype of which [Scalar] reads only valid literals.
  Scalar.@Nullable Form form(int head) {
    return forms[head];
  }
}
