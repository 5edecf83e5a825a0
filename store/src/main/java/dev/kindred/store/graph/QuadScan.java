package dev.kindred.store.graph;

import dev.kindred.store.QuadSink;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Lists the quads that have some given terms, one at a time and without a query.
public final class QuadScan implements Iterator<IdQuad> {
  /// Stands for any term.
  public static final long ANY = -2;

  private final Graph graph;
  private final GraphScope scope;
  private final long wantedPredicate;
  private final long wantedNeighbour;
  private final Direction direction;
  private final PrimitiveIterator.OfLong vertices;
  private final long[] source = new long[1];
  private final long[] start = new long[1];
  private final long[] end = new long[1];
  private long[] predicates = {};
  private int nextPredicate;
  private @Nullable Neighbours lists;

  /// The quads in a scope that have a subject, a predicate and an object, each of which may be
  /// [#ANY].
  public QuadScan(Graph graph, long subject, long predicate, long object, GraphScope scope) {
    this.graph = graph;
    this.scope = scope;
    this.wantedPredicate = predicate;
    this.direction = subject == ANY && object != ANY ? Direction.BACKWARD : Direction.FORWARD;
    this.wantedNeighbour = direction == Direction.FORWARD ? object : ANY;
    long[] named = scope.named();
    if (subject != ANY || object != ANY) {
      vertices = LongStream.of(subject == ANY ? object : subject).iterator();
    } else if (named != null && named.length == 1 && !scope.defaultGraph()) {
      Neighbours subjects = graph.graphSubjects().neighbours();
      subjects.locate(named, 0, 1, start, end);
      vertices = LongStream.range(start[0], end[0]).map(subjects::neighbour).iterator();
    } else if (predicate != ANY) {
      Adjacency edges = graph.adjacency(predicate, direction, scope);
      vertices = VertexReader.sources(edges, 0, graph.dictionary().size()).iterator();
    } else {
      vertices = LongStream.range(0, graph.dictionary().size()).iterator();
    }
  }

  /// The quads of one graph, which is the default graph for [Dictionary#NONE].
  public static QuadScan of(Graph graph, long name) {
    return new QuadScan(graph, ANY, ANY, ANY, GraphScope.only(name));
  }

  /// The quads of all graphs.
  public static QuadScan all(Graph graph) {
    return new QuadScan(graph, ANY, ANY, ANY, GraphScope.EACH);
  }

  /// Gives the remaining quads to a sink, as terms.
  public void writeTo(QuadSink sink) {
    QuadDecoder decoder = new QuadDecoder(graph.dictionary());
    forEachRemaining(quad -> decoder.decode(quad, sink));
  }

  @Override
  public boolean hasNext() {
    while (lists == null || start[0] == end[0]) {
      if (nextPredicate < predicates.length) {
        open(predicates[nextPredicate++]);
      } else if (vertices.hasNext()) {
        source[0] = vertices.nextLong();
        predicates =
            wantedPredicate == ANY
                ? graph.predicatesOf(source[0], direction)
                : new long[] {wantedPredicate};
        nextPredicate = 0;
      } else {
        return false;
      }
    }
    return true;
  }

  private void open(long predicate) {
    lists = graph.adjacency(predicate, direction, scope).neighbours();
    lists.locate(source, 0, 1, start, end);
    if (wantedNeighbour != ANY) {
      start[0] = lists.seek(start[0], end[0], wantedNeighbour);
      end[0] = lists.gallop(start[0], end[0], wantedNeighbour + 1);
    }
  }

  @Override
  public IdQuad next() {
    if (!hasNext() || lists == null) {
      throw new NoSuchElementException();
    }
    long neighbour = lists.neighbour(start[0]);
    long name = scope.merged() ? Dictionary.NONE : lists.graph(start[0]);
    long predicate = predicates[nextPredicate - 1];
    start[0]++;
    return direction == Direction.FORWARD
        ? new IdQuad(source[0], predicate, neighbour, name)
        : new IdQuad(neighbour, predicate, source[0], name);
  }
}
