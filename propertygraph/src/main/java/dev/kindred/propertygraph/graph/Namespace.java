package dev.kindred.propertygraph.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Optional;

/// Where the IRIs of a property graph's own names lie.
public enum Namespace {
  LABEL("label"),
  TYPE("type"),
  KEY("property"),
  NODE("node"),
  /// See [Diagram].
  DIAGRAM("diagram");

  private final String prefix;

  Namespace(String word) {
    this.prefix = "urn:kindred:" + word + ":";
  }

  public String prefix() {
    return prefix;
  }

  public Term.Iri iri(String name) {
    return new Term.Iri(prefix + encode(name));
  }

  public static String encode(String name) {
    TermCheck.requireUnicode(name);
    return URLEncoder.encode(name, UTF_8).replace("+", "%20");
  }

  public boolean holds(Term term) {
    return term instanceof Term.Iri(String iri) && iri.startsWith(prefix);
  }

  /// The name for which [#iri] gives a term, if there is one.
  public Optional<String> name(Term.Iri term) {
    if (!holds(term)) {
      return Optional.empty();
    }
    try {
      return Optional.of(URLDecoder.decode(term.value().substring(prefix.length()), UTF_8))
          .filter(name -> iri(name).equals(term));
    } catch (IllegalArgumentException _) {
      return Optional.empty();
    }
  }
}
