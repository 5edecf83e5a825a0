package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;

/// Turns one column's fields into terms, on one thread. A field that is already spelled as its term
/// is, as most are, is copied with no object made. [FieldValues] reads the others.
final class FieldTerms {
  private static final byte[] TRUE = "true".getBytes(UTF_8);
  private static final byte[] FALSE = "false".getBytes(UTF_8);
  private static final String XSD_DATE = Vocabulary.XSD + "date";
  private static final int DATE_LENGTH = "0000-00-00".length();

  /// A decimal number of so many digits is the shortest spelling of its nearest double.
  private static final int EXACT_DIGITS = 15;

  /// Java writes a double with an exponent once it has more whole digits, or more leading zeros.
  private static final int MOST_WHOLE_DIGITS = 7;

  private static final int MOST_LEADING_ZEROS = 2;

  private final Term key;
  private final boolean copiesDates;
  private final FieldType type;
  private final boolean isArray;
  private final boolean trims;
  private final boolean keepsEmpty;
  private final FieldValues values;
  private final Scalar scalar = new Scalar();

  /// The bytes that come before a copied field in its term.
  private final TermBuffer head = new TermBuffer();

  FieldTerms(Column column, Term key, ImportOptions options) {
    this.key = key;
    copiesDates = !Mapping.readsAsText(key, XSD_DATE);
    type = column.type();
    isArray = column.isArray();
    trims = options.has(Flag.TRIM_STRINGS);
    keepsEmpty = type == FieldType.STRING && !isArray && !options.has(Flag.IGNORE_EMPTY_STRINGS);
    values = new FieldValues(column, options);
    head.set(
        Term.Literal.typed(
            "",
            switch (type) {
              case BOOLEAN -> Vocabulary.XSD_BOOLEAN;
              case BYTE, SHORT, INT, LONG -> Vocabulary.XSD_INTEGER;
              case DOUBLE -> Vocabulary.XSD_DOUBLE;
              case DATE, DATE_OR_DATETIME -> XSD_DATE;
              default -> Vocabulary.XSD_STRING;
            }));
  }

  /// Spells a field's term, or returns false if it has no value. It throws an
  /// [IllegalArgumentException] for a field that does not fit the type.
  boolean spell(Chunk chunk, int field, TermBuffer into) {
    int start = chunk.starts[field];
    int end = chunk.ends[field];
    if (start < end && !isArray && isSpelledAsTerm(chunk, field)) {
      into.set(head);
      into.append(chunk.bytes, start, end - start);
      return true;
    }
    String text = start == end ? "" : chunk.text(field);
    boolean isEmpty = (type == FieldType.STRING && !trims) ? text.isEmpty() : text.isBlank();
    if (isEmpty && !(keepsEmpty && chunk.quoting[field] != Chunk.PLAIN)) {
      return false;
    }
    into.set(Mapping.propertyTerm(key, values.of(text)));
    return true;
  }

  private boolean isSpelledAsTerm(Chunk chunk, int field) {
    byte[] bytes = chunk.bytes;
    int start = chunk.starts[field];
    int end = chunk.ends[field];
    return switch (type) {
      case STRING -> !trims || (bytes[start] > ' ' && bytes[end - 1] > ' ');
      case BOOLEAN -> chunk.holds(field, TRUE) || chunk.holds(field, FALSE);
      case INT -> isWhole(bytes, start, end, 9);
      case LONG -> isWhole(bytes, start, end, 18);
      case DOUBLE -> isDouble(bytes, start, end);
      case DATE, DATE_OR_DATETIME ->
          copiesDates
              && end - start == DATE_LENGTH
              && scalar.read(Scalar.Form.DATE, bytes, start, end);
      default -> false;
    };
  }

  private static boolean isWhole(byte[] bytes, int start, int end, int mostDigits) {
    int first = bytes[start] == '-' ? start + 1 : start;
    return first < end
        && end - first <= mostDigits
        && digitsEnd(bytes, first, end) == end
        && (bytes[first] != '0' || end - start == 1);
  }

  private static boolean isDouble(byte[] bytes, int start, int end) {
    int first = bytes[start] == '-' ? start + 1 : start;
    int point = digitsEnd(bytes, first, end);
    if (point == first
        || point >= end - 1
        || bytes[point] != '.'
        || digitsEnd(bytes, point + 1, end) < end
        || end - first - 1 > EXACT_DIGITS
        || (bytes[end - 1] == '0' && end > point + 2)) {
      return false;
    }
    if (bytes[first] != '0') {
      return point - first <= MOST_WHOLE_DIGITS;
    }
    int significant = point + 1;
    while (significant < end && bytes[significant] == '0') {
      significant++;
    }
    return point == first + 1 && significant - point - 1 <= MOST_LEADING_ZEROS;
  }

  private static int digitsEnd(byte[] bytes, int start, int end) {
    int position = start;
    while (position < end && bytes[position] >= '0' && bytes[position] <= '9') {
      position++;
    }
    return position;
  }
}
