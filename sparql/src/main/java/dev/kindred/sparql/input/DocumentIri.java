package dev.kindred.sparql.input;

import java.util.function.BiConsumer;
import org.apache.jena.irix.IRIx;
import org.jspecify.annotations.Nullable;

/// A base for Jena's RDF/XML parser that resolves as the other formats do. Jena's own would remove
/// `.` and `..` from absolute IRIs, refuse some that a store takes, and end the parse at the first.
final class DocumentIri extends IRIx {
  private final NodeMaker nodes;

  DocumentIri(String iri, NodeMaker nodes) {
    super(iri);
    this.nodes = nodes;
  }

  @Override
  public IRIx resolve(String other) {
    return new DocumentIri(nodes.resolve(str(), other, nodes.line(), 0), nodes);
  }

  @Override
  public IRIx resolve(IRIx other) {
    return resolve(other.str());
  }

  @Override
  public boolean isAbsolute() {
    return str().indexOf('#') < 0;
  }

  @Override
  public boolean isRelative() {
    return false;
  }

  @Override
  public boolean hasScheme(String scheme) {
    return scheme().equalsIgnoreCase(scheme);
  }

  @Override
  public String scheme() {
    return str().substring(0, str().indexOf(':'));
  }

  @Override
  public boolean isReference() {
    return true;
  }

  @Override
  public IRIx normalize() {
    return this;
  }

  @Override
  public IRIx relativize(IRIx other) {
    return other;
  }

  @Override
  public boolean hasViolations() {
    return false;
  }

  @Override
  public void handleViolations(BiConsumer<Boolean, String> handler) {}

  @Override
  public Object getImpl() {
    return str();
  }

  @Override
  public int hashCode() {
    return str().hashCode();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DocumentIri iri && str().equals(iri.str());
  }
}
