package dev.kindred.store;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Collection;

/// A quad, whose graph is null for the default graph.
record Quad(Term subject, Term predicate, Term object, Term graph) {
  static Term iri(String name) {
    return new Term.Iri("http://example.org/" + name);
  }

  static LoadOptions quickOptions() {
    return LoadOptions.defaults().withSync(false);
  }

  static LoadReport load(Store store, Collection<Quad> quads, LoadOptions options) {
    try (BulkLoad load = store.beginLoad(options)) {
      quads.parallelStream().forEach(quad -> quad.addTo(load.newSink()));
      return load.commit();
    }
  }

  void addTo(QuadSink sink) {
    sink.add(buffer(subject), buffer(predicate), buffer(object), buffer(graph));
  }

  private static TermBuffer buffer(Term term) {
    return term == null ? null : new TermBuffer().set(term);
  }
}
