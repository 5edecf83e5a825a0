package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.term.Term;
import org.jspecify.annotations.Nullable;

/// Functions of one term.
public enum OnTerm implements Pure {
  IS_RESOURCE,
  /// The label of the edges that have a predicate.
  EDGE_LABEL,
  /// A value that sorts by code point as its argument does by Java's `char`s. The two orders differ
  /// only from U+D800 on, so those characters are moved above all others.
  SORT_KEY;

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term term = arguments[0];
    return switch (this) {
      case IS_RESOURCE -> Literals.truth(Literals.isResource(term));
      case EDGE_LABEL ->
          term instanceof Term.Iri type
              ? Term.Literal.string(Context.schema(evaluation).types().name(type))
              : null;
      case SORT_KEY ->
          term instanceof Term.Literal text && text.isString() && !sortsAlike(text.lexicalForm())
              ? moved(text.lexicalForm())
              : term;
    };
  }

  /// Whether a text has the same place among others by code point as by `char`.
  public static boolean sortsAlike(String text) {
    return text.chars().allMatch(each -> each < Character.MIN_SURROGATE);
  }

  private static Term moved(String text) {
    int[] points =
        text.chars()
            .map(
                each ->
                    each < Character.MIN_SURROGATE
                        ? each
                        : each + Character.MIN_SUPPLEMENTARY_CODE_POINT)
            .toArray();
    return Term.Literal.string(new String(points, 0, points.length));
  }

  @Override
  public boolean ignoresText() {
    return this == IS_RESOURCE;
  }

  @Override
  public String title() {
    return switch (this) {
      case IS_RESOURCE -> "isResource";
      case EDGE_LABEL -> "label";
      case SORT_KEY -> "sortKey";
    };
  }
}
