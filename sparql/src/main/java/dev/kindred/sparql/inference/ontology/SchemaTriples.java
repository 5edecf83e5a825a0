package dev.kindred.sparql.inference.ontology;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.store.term.Term;
import java.util.HashMap;
import java.util.Map;

/// Reads triples from the merge of all a store's graphs, and notes in a [Footprint] what it has
/// read. For one thread.
final class SchemaTriples {
  private static final int BATCH = 1024;

  private final Graph graph;
  private final Runnable checkCancelled;
  private final Footprint footprint;
  private final Map<Long, Neighbours> readers = new HashMap<>();

  SchemaTriples(Graph graph, Runnable checkCancelled) {
    this.graph = graph;
    this.checkCancelled = checkCancelled;
    this.footprint = new Footprint(graph.numbering());
  }

  void checkCancelled() {
    checkCancelled.run();
  }

  Footprint footprint() {
    return footprint;
  }

  /// An IRI's id, or [Dictionary#NONE].
  long id(String iri) {
    return footprint.ids.computeIfAbsent(iri, _ -> graph.dictionary().find(new Term.Iri(iri)));
  }

  /// Visits all the pairs that a [Role] links by stored triples.
  void forEach(long role, Pairs.Visitor visitor) {
    long predicate = Role.property(role);
    footprint.predicates.put(predicate, graph.versionOf(predicate));
    Adjacency edges = graph.adjacency(predicate, Role.direction(role), GraphScope.UNION);
    Neighbours lists = edges.neighbours();
    long[] sources = new long[BATCH];
    long[] starts = new long[BATCH];
    long[] ends = new long[BATCH];
    long size = graph.dictionary().size();
    for (int count = edges.sources(0, size, sources, BATCH);
        count > 0;
        count = edges.sources(sources[count - 1] + 1, size, sources, BATCH)) {
      checkCancelled.run();
      for (int index = 0; index < count; ) {
        for (int end = lists.locate(sources, index, count, starts, ends); index < end; index++) {
          for (long position = starts[index]; position < ends[index]; position++) {
            visitor.accept(sources[index], lists.neighbour(position));
          }
        }
      }
    }
  }

  /// The number of a predicate's distinct triples.
  long count(long predicate) {
    Adjacency edges = graph.adjacency(predicate, Direction.FORWARD, GraphScope.UNION);
    if (edges.isExact()) {
      return edges.edgeCount();
    }
    long[] count = {0};
    forEach(Role.of(predicate), (_, _) -> count[0]++);
    return count[0];
  }

  /// What a [Role] leads to from one vertex by stored triples, ascending. This is for predicates
  /// that data has too, such as `rdf:type`.
  long[] values(long role, long vertex) {
    Footprint.Lists read =
        footprint.lists.computeIfAbsent(
            role, _ -> new Footprint.Lists(graph.versionOf(Role.property(role))));
    long[] values = read.values.get(vertex);
    if (values == null) {
      checkCancelled.run();
      values = values(readers.computeIfAbsent(role, _ -> reader(graph, role)), vertex);
      read.values.put(vertex, values);
    }
    return values;
  }

  static Neighbours reader(Graph graph, long role) {
    return graph
        .adjacency(Role.property(role), Role.direction(role), GraphScope.UNION)
        .neighboursOneByOne();
  }

  static long[] values(Neighbours lists, long vertex) {
    Neighbours.Span list = lists.locate(vertex);
    long[] values = new long[Math.toIntExact(list.size())];
    if (values.length > 0) {
      lists.copy(list.start(), values, 0, values.length);
    }
    return values;
  }
}
