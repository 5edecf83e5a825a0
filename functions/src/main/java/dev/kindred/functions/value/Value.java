package dev.kindred.functions.value;

import dev.kindred.store.term.Term;
import org.jspecify.annotations.Nullable;

/// What a literal means. `1`, `01` and `+1` are three terms and one value.
public sealed interface Value permits Numeric, Truth, Text, Moment, Span {
  /// The value's canonical literal.
  Term.Literal toLiteral();

  /// The value as XPath casts it to `xsd:string`.
  default String toText() {
    return toLiteral().lexicalForm();
  }

  /// A term's value, or null if it is no literal, is of an unknown datatype or is not valid.
  static @Nullable Value of(@Nullable Term term) {
    if (!(term instanceof Term.Literal literal)) {
      return null;
    }
    Text text = Text.of(literal);
    return text != null ? text : parse(literal.lexicalForm(), literal.datatype());
  }

  /// Reads a form of any datatype but the strings. White space around it is ignored.
  static @Nullable Value parse(String form, String datatype) {
    Datatype type = Datatype.of(datatype);
    return type == null ? null : type.parse(form);
  }
}
