package dev.kindred.sparql.embedded;

import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.QuadScan;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.apache.jena.atlas.iterator.Iter;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.core.DatasetGraphBaseFind;
import org.apache.jena.sparql.core.Quad;
import org.jspecify.annotations.Nullable;

/// The reading half of Jena's `DatasetGraph`, over the states that [#lease] gives.
abstract class QuadView extends DatasetGraphBaseFind {
  private static final GraphScope NAMED_MERGED = new GraphScope(false, null, true);

  /// The state to read now, which the caller must close.
  abstract Lease lease();

  <T> Scan<T> scan(Function<Graph, Iterator<T>> reading) {
    return new Scan<>(lease(), !isInTransaction(), reading);
  }

  <T> T inspect(Function<Graph, T> reading) {
    try (Lease lease = lease()) {
      return reading.apply(lease.graph());
    }
  }

  /// The graphs that one of Jena's names stands for. A wildcard is each graph.
  static GraphScope scope(@Nullable Node name, Dictionary terms) {
    if (name == null || isWildcard(name) || name.isVariable()) {
      return GraphScope.EACH;
    }
    if (Quad.isDefaultGraph(name) || Quad.isUnionGraph(name)) {
      return Quad.isUnionGraph(name) ? NAMED_MERGED : GraphScope.DEFAULT;
    }
    return new GraphScope(false, new long[] {id(name, terms)}, false);
  }

  static QuadScan ids(Graph graph, GraphScope scope, Node subject, Node predicate, Node object) {
    Dictionary terms = graph.dictionary();
    return new QuadScan(graph, id(subject, terms), id(predicate, terms), id(object, terms), scope);
  }

  Scan<Triple> triples(
      Function<Dictionary, GraphScope> scope, Node subject, Node predicate, Node object) {
    return scan(
        graph -> {
          LongFunction<Node> nodes = nodes(graph.dictionary());
          return Iter.map(
              ids(graph, scope.apply(graph.dictionary()), subject, predicate, object),
              quad -> triple(quad, nodes));
        });
  }

  /// The matching quads, in which `unnamed` stands for the default graph or a merge.
  private Scan<Quad> quads(
      Function<Dictionary, GraphScope> scope,
      Node unnamed,
      Node subject,
      Node predicate,
      Node object) {
    return scan(
        graph -> {
          LongFunction<Node> nodes = nodes(graph.dictionary());
          return Iter.map(
              ids(graph, scope.apply(graph.dictionary()), subject, predicate, object),
              quad ->
                  Quad.create(
                      quad.graph() == Dictionary.NONE ? unnamed : nodes.apply(quad.graph()),
                      triple(quad, nodes)));
        });
  }

  private static Triple triple(IdQuad quad, LongFunction<Node> nodes) {
    return Triple.create(
        nodes.apply(quad.subject()), nodes.apply(quad.predicate()), nodes.apply(quad.object()));
  }

  private static long id(Node node, Dictionary terms) {
    return isWildcard(node) || node.isVariable()
        ? QuadScan.ANY
        : terms.find(JenaTerms.toTerm(node));
  }

  private static LongFunction<Node> nodes(Dictionary terms) {
    Dictionary.Decoder decoder = terms.decoder();
    return id -> JenaTerms.toNode(decoder.decode(id).toTerm());
  }

  @Override
  protected Iterator<Quad> findAny(Node subject, Node predicate, Node object) {
    return quads(_ -> GraphScope.EACH, Quad.defaultGraphIRI, subject, predicate, object);
  }

  @Override
  protected Iterator<Quad> findInDftGraph(Node subject, Node predicate, Node object) {
    return quads(_ -> GraphScope.DEFAULT, Quad.defaultGraphIRI, subject, predicate, object);
  }

  @Override
  protected Iterator<Quad> findInSpecificNamedGraph(
      Node graph, Node subject, Node predicate, Node object) {
    return graph.isVariable()
        ? findInAnyNamedGraphs(subject, predicate, object)
        : quads(terms -> scope(graph, terms), graph, subject, predicate, object);
  }

  @Override
  protected Iterator<Quad> findInAnyNamedGraphs(Node subject, Node predicate, Node object) {
    return quads(_ -> GraphScope.EACH_NAMED, Quad.defaultGraphIRI, subject, predicate, object);
  }

  @Override
  public Iterator<Quad> findQuadsInUnionGraph(Node subject, Node predicate, Node object) {
    return quads(_ -> NAMED_MERGED, Quad.unionGraph, subject, predicate, object);
  }

  @Override
  protected Stream<Quad> streamAny(Node subject, Node predicate, Node object) {
    return Iter.asStream(findAny(subject, predicate, object));
  }

  @Override
  protected Stream<Quad> streamInDftGraph(Node subject, Node predicate, Node object) {
    return Iter.asStream(findInDftGraph(subject, predicate, object));
  }

  @Override
  protected Stream<Quad> streamInSpecificNamedGraph(
      Node graph, Node subject, Node predicate, Node object) {
    return Iter.asStream(findInSpecificNamedGraph(graph, subject, predicate, object));
  }

  @Override
  protected Stream<Quad> streamInAnyNamedGraphs(Node subject, Node predicate, Node object) {
    return Iter.asStream(findInAnyNamedGraphs(subject, predicate, object));
  }

  @Override
  public Iterator<Node> listGraphNodes() {
    return scan(
        graph -> {
          long[] names = new long[Math.toIntExact(graph.graphSubjects().sourceCount())];
          int count =
              graph.graphSubjects().sources(0, graph.dictionary().size(), names, names.length);
          return Arrays.stream(names, 0, count).mapToObj(nodes(graph.dictionary())).iterator();
        });
  }

  @Override
  public long size() {
    return Iter.count(listGraphNodes());
  }

  @Override
  public org.apache.jena.graph.Graph getDefaultGraph() {
    return getGraph(Quad.defaultGraphNodeGenerated);
  }

  @Override
  public org.apache.jena.graph.Graph getUnionGraph() {
    return getGraph(Quad.unionGraph);
  }
}
