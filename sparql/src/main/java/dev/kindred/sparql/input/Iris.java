package dev.kindred.sparql.input;

import dev.kindred.store.term.TermCheck;

/// Tells the IRIs that are fit to store.
public final class Iris {
  private Iris() {}

  public static boolean isAbsolute(String iri) {
    return TermCheck.isIri(iri);
  }
}
