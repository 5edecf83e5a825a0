package dev.kindred.store.term;

/// An RDF 1.2 term. Equality is by exact form: `1`, `01` and `+1` are three terms.
public sealed interface Term {
  Literal TRUE = Literal.typed("true", Vocabulary.XSD_BOOLEAN);
  Literal FALSE = Literal.typed("false", Vocabulary.XSD_BOOLEAN);

  /// An absolute IRI.
  record Iri(String value) implements Term {
    @Override
    public String toString() {
      return "<" + value + ">";
    }
  }

  /// A blank node, whose label is unique in its store.
  record BlankNode(String label) implements Term {
    @Override
    public String toString() {
      return "_:" + label;
    }
  }

  /// A literal. `language` is empty, a tag such as `en-GB`, or a tag and a direction: `ar--rtl`.
  record Literal(String lexicalForm, String datatype, String language) implements Term {
    public static Literal string(String text) {
      return typed(text, Vocabulary.XSD_STRING);
    }

    public static Literal integer(long value) {
      return typed(Long.toString(value), Vocabulary.XSD_INTEGER);
    }

    public static Literal typed(String lexicalForm, String datatype) {
      return new Literal(lexicalForm, datatype, "");
    }

    public static Literal tagged(String text, String language) {
      String datatype =
          language.contains("--") ? Vocabulary.RDF_DIR_LANG_STRING : Vocabulary.RDF_LANG_STRING;
      return new Literal(text, datatype, language);
    }

    public boolean isString() {
      return datatype.equals(Vocabulary.XSD_STRING);
    }

    @Override
    public String toString() {
      String quoted = '"' + lexicalForm + '"';
      if (!language.isEmpty()) {
        return quoted + "@" + language;
      }
      return isString() ? quoted : quoted + "^^<" + datatype + ">";
    }
  }

  /// A triple used as a term.
  record TripleTerm(Term subject, Term predicate, Term object) implements Term {
    @Override
    public String toString() {
      return "<<( " + subject + " " + predicate + " " + object + " )>>";
    }
  }
}
