package dev.kindred.gremlin.translate;

import dev.kindred.gremlin.structure.GremlinValues;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.VertexReader;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.Way;
import dev.kindred.typestats.NeighbourList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/// A property's key, and what the statistics say of its objects.
final class Key {
  /// The most objects that are read to see what they are.
  private static final int MOST_READ = 256;

  final Term term;
  private final PropertyGraph graph;
  private final long id;
  private final List<Kind> kinds;

  Key(String name, PropertyGraph graph) {
    Graph stored = graph.graph();
    this.graph = graph;
    this.term = graph.schema().keys().iri(name);
    this.id = graph.id(term);
    this.kinds =
        Arrays.stream(stored.links(id).objects().kinds()).mapToObj(stored.kinds()::get).toList();
  }

  /// Whether it is one of ours, and not a predicate of loaded RDF.
  boolean isOwn() {
    return Namespace.KEY.holds(term);
  }

  boolean has(Kind.Category category) {
    return kinds.stream().anyMatch(kind -> kind.category() == category);
  }

  boolean hasOnly(Kind.Category category) {
    return kinds.stream().allMatch(kind -> kind.category() == category);
  }

  /// Whether it may be a label of edges too.
  boolean mayHoldResources() {
    return kinds.stream().anyMatch(kind -> kind.category().isResource())
        || (!isOwn() && has(Kind.Category.RECENT));
  }

  boolean mayHoldMaps() {
    List<Term> objects =
        kinds.stream()
            .filter(
                kind ->
                    kind.category() == Kind.Category.LITERAL
                        || kind.category() == Kind.Category.RECENT)
            .flatMapToLong(kind -> VertexReader.sources(holders(), kind.first(), kind.end()))
            .limit(MOST_READ)
            .mapToObj(graph::term)
            .toList();
    return objects.size() == MOST_READ
        || objects.stream()
            .anyMatch(
                each ->
                    each instanceof Term.Literal
                        && GremlinValues.toJava(term, each) instanceof Map);
  }

  /// How many subjects have an object.
  long count(long object) {
    return NeighbourList.of(holders(), object).size();
  }

  private Adjacency holders() {
    return new Way(id, Direction.BACKWARD).edges(graph.graph());
  }
}
