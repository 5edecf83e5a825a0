package dev.kindred.store.delta;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Neighbours;
import java.util.function.LongPredicate;

/// Reads a [Footing] from the generation itself.
public final class StoredFooting implements Footing {
  private final Graph stored;
  private final long terms;

  public StoredFooting(Graph stored) {
    this.stored = stored;
    this.terms = stored.dictionary().size();
  }

  @Override
  public boolean has(IdQuad quad) {
    return Math.max(quad.subject(), quad.object()) < terms && position(quad) >= 0;
  }

  @Override
  public boolean hasSubject(long graph, long subject) {
    return position(stored.graphSubjects(), graph, subject, Dictionary.NONE) >= 0;
  }

  @Override
  public LongPredicate sources(long predicate, Direction direction) {
    Adjacency edges = stored.adjacency(predicate, direction, GraphScope.EACH);
    return vertex -> edges.rank(vertex) != edges.rank(vertex + 1);
  }

  /// Where a quad lies in its predicate's forward lists, or -1.
  long position(IdQuad quad) {
    return position(
        stored.adjacency(quad.predicate(), Direction.FORWARD, GraphScope.EACH),
        quad.subject(),
        quad.object(),
        quad.graph());
  }

  private static long position(Adjacency adjacency, long source, long neighbour, long graph) {
    Neighbours lists = adjacency.neighbours();
    Neighbours.Span list = lists.locate(source);
    long low = lists.seek(list.start(), list.end(), neighbour);
    long end = lists.gallop(low, list.end(), neighbour + 1);
    for (long high = end; low < high; ) {
      long middle = (low + high) >>> 1;
      if (lists.graph(middle) < graph) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < end && lists.graph(low) == graph ? low : -1;
  }
}
