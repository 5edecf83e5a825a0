package dev.kindred.store.constraint;

import org.jspecify.annotations.Nullable;

/// Names a class or a predicate. It means its IRI in a graph that has that. In any other it means
/// the IRIs that end in its local name, if it has one, so that `Person` may be FOAF's.
public record Name(String iri, @Nullable String local) {

  /// What follows an IRI's last `#`, `/` or `:`, or all of it if nothing does.
  public static String localPart(String iri) {
    int cut = Math.max(iri.lastIndexOf('#'), Math.max(iri.lastIndexOf('/'), iri.lastIndexOf(':')));
    return cut == iri.length() - 1 ? iri : iri.substring(cut + 1);
  }

  /// As a user wrote it.
  public String written() {
    return local == null ? iri : local;
  }
}
