package dev.kindred.sparql.jena;

import dev.kindred.store.KindredException;
import dev.kindred.store.QuadSink;
import dev.kindred.store.term.TermBuffer;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/// Gives Jena's quads to a sink, on one thread.
public final class JenaQuads {
  private final TermBuffer subject = new TermBuffer();
  private final TermBuffer predicate = new TermBuffer();
  private final TermBuffer object = new TermBuffer();
  private final TermBuffer graph = new TermBuffer();

  /// Gives a quad, or throws if RDF does not allow it.
  public void write(Quad quad, QuadSink sink) {
    Node name = quad.getGraph() == null || quad.isDefaultGraph() ? null : quad.getGraph();
    if (!isAllowed(quad)) {
      throw new KindredException("RDF does not allow the statement " + quad);
    }
    sink.add(
        set(subject, quad.getSubject()),
        set(predicate, quad.getPredicate()),
        set(object, quad.getObject()),
        name == null ? null : set(graph, name));
  }

  /// Whether each of a quad's terms is of a sort that RDF allows in its place.
  public static boolean isAllowed(Quad quad) {
    return isResource(quad.getSubject())
        && quad.getPredicate().isURI()
        && (quad.getGraph() == null || isResource(quad.getGraph()));
  }

  private static TermBuffer set(TermBuffer buffer, Node node) {
    return buffer.set(JenaTerms.toTerm(node));
  }

  private static boolean isResource(Node node) {
    return node.isURI() || node.isBlank();
  }
}
