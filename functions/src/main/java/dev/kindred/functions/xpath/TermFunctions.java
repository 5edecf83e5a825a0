package dev.kindred.functions.xpath;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import dev.kindred.store.term.Vocabulary;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/// The functions that test terms, take them apart and make them.
final class TermFunctions {
  private TermFunctions() {}

  static @Nullable Term apply(Builtin function, Term[] arguments, Evaluation evaluation) {
    Term term = arguments[0];
    return switch (function) {
      case EFFECTIVE_BOOLEAN -> effectiveBoolean(term);
      case SAME_TERM -> Truth.literal(term.equals(arguments[1]));
      case IS_IRI -> Truth.literal(term instanceof Term.Iri);
      case IS_BLANK -> Truth.literal(term instanceof Term.BlankNode);
      case IS_LITERAL -> Truth.literal(term instanceof Term.Literal);
      case IS_NUMERIC -> Truth.literal(Value.of(term) instanceof Numeric);
      case IS_TRIPLE -> Truth.literal(term instanceof Term.TripleTerm);
      case HAS_LANG -> Truth.literal(!tagged(term).tag().isEmpty());
      case HAS_LANGDIR -> Truth.literal(!tagged(term).direction().isEmpty());
      case STR -> text(term);
      case LANG ->
          term instanceof Term.Literal ? Term.Literal.string(tagged(term).language()) : null;
      case LANGDIR ->
          term instanceof Term.Literal ? Term.Literal.string(tagged(term).direction()) : null;
      case DATATYPE ->
          term instanceof Term.Literal literal ? new Term.Iri(literal.datatype()) : null;
      case IRI -> iri(arguments);
      case STRDT -> typed(Text.plain(term), arguments[1]);
      case STRLANG, STRLANGDIR -> withLanguage(arguments);
      case TRIPLE -> triple(term, arguments[1], arguments[2]);
      case SUBJECT -> term instanceof Term.TripleTerm triple ? triple.subject() : null;
      case PREDICATE -> term instanceof Term.TripleTerm triple ? triple.predicate() : null;
      case OBJECT -> term instanceof Term.TripleTerm triple ? triple.object() : null;
      case LABELLED_BNODE -> labelled(Text.plain(term), arguments[1], evaluation);
      default -> throw function.misplaced();
    };
  }

  private static @Nullable Term effectiveBoolean(Term term) {
    return switch (Value.of(term)) {
      case Truth truth -> truth.toLiteral();
      case Numeric number -> Truth.literal(number.isTrue());
      case Text text -> Truth.literal(!text.text().isEmpty());
      case Moment _, Span _ -> null;
      case null -> {
        Datatype type =
            term instanceof Term.Literal literal ? Datatype.of(literal.datatype()) : null;
        yield type != null && (type.isNumeric() || type == Datatype.BOOLEAN) ? Term.FALSE : null;
      }
    };
  }

  /// An empty text with a term's language and direction, if it has any.
  private static Text tagged(Term term) {
    return new Text("", term instanceof Term.Literal literal ? literal.language() : "");
  }

  static @Nullable Term text(Term term) {
    return switch (term) {
      case Term.Iri(String iri) -> Term.Literal.string(iri);
      case Term.Literal literal -> Term.Literal.string(literal.lexicalForm());
      case Term.BlankNode _, Term.TripleTerm _ -> null;
    };
  }

  private static @Nullable Term iri(Term[] arguments) {
    String text = Text.plain(arguments[0]);
    if (text == null) {
      return arguments[0] instanceof Term.Iri ? arguments[0] : null;
    }
    if (!TermCheck.hasScheme(text)
        && arguments.length > 1
        && arguments[1] instanceof Term.Iri(String base)) {
      text = RelativeIris.resolve(text, base);
    }
    return text != null && TermCheck.isIri(text) ? new Term.Iri(text) : null;
  }

  private static @Nullable Term typed(@Nullable String form, Term type) {
    return form != null
            && type instanceof Term.Iri(String datatype)
            && !datatype.equals(Vocabulary.RDF_LANG_STRING)
            && !datatype.equals(Vocabulary.RDF_DIR_LANG_STRING)
        ? Term.Literal.typed(form, datatype)
        : null;
  }

  private static @Nullable Term withLanguage(Term[] arguments) {
    String text = Text.plain(arguments[0]);
    String written = Text.plain(arguments[1]);
    String language = written == null ? null : LanguageTags.standardize(written);
    if (text == null || language == null) {
      return null;
    }
    if (arguments.length == 2) {
      return Term.Literal.tagged(text, language);
    }
    String direction = Text.plain(arguments[2]);
    return "ltr".equals(direction) || "rtl".equals(direction)
        ? Term.Literal.tagged(text, language + "--" + direction)
        : null;
  }

  private static @Nullable Term triple(Term subject, Term predicate, Term object) {
    return (subject instanceof Term.Iri || subject instanceof Term.BlankNode)
            && predicate instanceof Term.Iri
        ? new Term.TripleTerm(subject, predicate, object)
        : null;
  }

  private static @Nullable Term labelled(
      @Nullable String label, Term solution, Evaluation evaluation) {
    if (label == null || !(solution instanceof Term.BlankNode(String prefix))) {
      return null;
    }
    evaluation.checkRoom(16L * label.length());
    return new Term.BlankNode(prefix + "-" + HexFormat.of().formatHex(label.getBytes(UTF_8)));
  }
}
