package dev.kindred.functions.value;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import org.jspecify.annotations.Nullable;

/// A string.
///
/// @param tag empty, a language such as `en-GB`, or a language and a direction: `ar--rtl`
public record Text(String text, String tag) implements Value {
  private static final String NORMALIZED_STRING = Vocabulary.XSD + "normalizedString";

  /// A term's value if it is a string, with a language or without.
  public static @Nullable Text of(@Nullable Term term) {
    return term instanceof Term.Literal literal
            && (!literal.language().isEmpty() || isPlain(literal))
        ? new Text(literal.lexicalForm(), literal.language())
        : null;
  }

  /// A term's text if it is a string without a language.
  public static @Nullable String plain(@Nullable Term term) {
    return term instanceof Term.Literal literal && isPlain(literal) ? literal.lexicalForm() : null;
  }

  private static boolean isPlain(Term.Literal literal) {
    return literal.isString() || literal.datatype().equals(NORMALIZED_STRING);
  }

  public String language() {
    int split = tag.indexOf("--");
    return split < 0 ? tag : tag.substring(0, split);
  }

  public String direction() {
    int split = tag.indexOf("--");
    return split < 0 ? "" : tag.substring(split + 2);
  }

  /// Another text, in this one's language and direction.
  public Term.Literal with(String other) {
    return tag.isEmpty() ? Term.Literal.string(other) : Term.Literal.tagged(other, tag);
  }

  @Override
  public Term.Literal toLiteral() {
    return with(text);
  }

  /// Whether a character is white space to XML.
  public static boolean isSpace(char character) {
    return character == ' ' || character == '\t' || character == '\n' || character == '\r';
  }

  /// Compares by code point, where `String.compareTo` goes by UTF-16 unit.
  public static int compare(String left, String right) {
    int order = left.compareTo(right);
    // The two differ only where a surrogate meets a unit above it, and those lie close together.
    if (order == 0 || Math.abs(order) >= 0x2800) {
      return order;
    }
    int length = Math.min(left.length(), right.length());
    int index = 0;
    while (index < length && left.charAt(index) == right.charAt(index)) {
      index++;
    }
    return index == length
        ? order
        : Integer.compare(left.codePointAt(index), right.codePointAt(index));
  }
}
