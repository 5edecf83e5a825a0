package dev.kindred.datasets;

import dev.kindred.store.QuadSink;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;

/// Writes triples about one subject at a time.
final class Triples {
  private static final TermBuffer TYPE = iri(Vocabulary.RDF_TYPE);

  private final QuadSink sink;
  private final TermBuffer subject = new TermBuffer();
  private final TermBuffer object = new TermBuffer();

  Triples(QuadSink sink) {
    this.sink = sink;
  }

  static TermBuffer iri(String iri) {
    return new TermBuffer().set(new Term.Iri(iri));
  }

  @com.google.errorprone.annotations.CanIgnoreReturnValue
  Triples about(String iri) {
    subject.set(new Term.Iri(iri));
    return this;
  }

  void type(String iri) {
    link(TYPE, iri);
  }

  void link(TermBuffer predicate, String iri) {
    add(predicate, new Term.Iri(iri));
  }

  void text(TermBuffer predicate, String text) {
    add(predicate, Term.Literal.string(text));
  }

  void add(TermBuffer predicate, Term value) {
    sink.add(subject, predicate, object.set(value), null);
  }
}
