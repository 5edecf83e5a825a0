package dev.kindred.store.graph;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Reads the default graph a vertex at a time, by ids. For one thread.
public final class VertexReader {
  private static final int SOURCES_AT_A_TIME = 1024;
  private static final long[] NO_IDS = {};

  private final Graph graph;
  private final Dictionary.Decoder decoder;
  private final Map<Long, Neighbours> forward = new HashMap<>();
  private final Map<Long, Neighbours> backward = new HashMap<>();
  private final long[] vertex = new long[1];
  private final long[] start = new long[1];
  private final long[] end = new long[1];

  private final long type;
  private long lastTyped = Dictionary.NONE;
  private long[] lastClasses = NO_IDS;

  public VertexReader(Graph graph) {
    this.graph = graph;
    this.type = id(Vocabulary.RDF_TYPE);
    this.decoder = graph.dictionary().decoder();
  }

  public Graph graph() {
    return graph;
  }

  public Dictionary.Decoder decoder() {
    return decoder;
  }

  /// An IRI's id, or [Dictionary#NONE].
  public long id(String iri) {
    return graph.dictionary().find(new Term.Iri(iri));
  }

  public Term term(long id) {
    return decoder.decode(id).toTerm();
  }

  public Kind kind(long id) {
    return graph.kinds().get(graph.kinds().indexOf(id));
  }

  public boolean isResource(long id) {
    Kind.Category category = kind(id).category();
    return category == Kind.Category.RECENT
        ? decoder.decode(id).tag() <= TermBuffer.IRI
        : category.isResource();
  }

  public Adjacency edges(long predicate, Direction direction) {
    return graph.adjacency(predicate, direction, GraphScope.DEFAULT);
  }

  /// A copy of a vertex's neighbours, ascending.
  public long[] neighbours(long source, long predicate, Direction direction) {
    Neighbours lists = locate(source, predicate, direction);
    if (start[0] == end[0]) {
      return NO_IDS;
    }
    long[] ids = new long[Math.toIntExact(end[0] - start[0])];
    lists.copy(start[0], ids, 0, ids.length);
    return ids;
  }

  /// A vertex's classes, which callers must not change. Asking again for the same is free.
  public long[] classes(long typed) {
    if (typed != lastTyped) {
      lastClasses = neighbours(typed, type, Direction.FORWARD);
      lastTyped = typed;
    }
    return lastClasses;
  }

  public long degree(long source, long predicate, Direction direction) {
    Neighbours _ = locate(source, predicate, direction);
    return end[0] - start[0];
  }

  public boolean contains(long subject, long predicate, long object) {
    Neighbours lists = locate(subject, predicate, Direction.FORWARD);
    long position = lists.seek(start[0], end[0], object);
    return position < end[0] && lists.neighbour(position) == object;
  }

  /// Visits a vertex's neighbours without copying them. The visitor may use this reader.
  public void forEachNeighbour(
      long source, long predicate, Direction direction, LongConsumer visitor) {
    Neighbours lists = edges(predicate, direction).neighbours();
    Neighbours.Span list = lists.locate(source);
    for (long position = list.start(); position < list.end(); position++) {
      visitor.accept(lists.neighbour(position));
    }
  }

  /// The sources of a predicate's edges, of which some may have none left.
  public LongStream sources(long predicate, Direction direction) {
    return sources(edges(predicate, direction), 0, graph.dictionary().size());
  }

  /// The sources of some edges among the ids `[from, to)`.
  public static LongStream sources(Adjacency edges, long from, long to) {
    LongFunction<long[]> read =
        next -> {
          long[] found = new long[SOURCES_AT_A_TIME];
          return Arrays.copyOf(found, edges.sources(next, to, found, found.length));
        };
    return Stream.iterate(
            read.apply(from),
            found -> found.length > 0,
            found -> read.apply(found[found.length - 1] + 1))
        .flatMapToLong(Arrays::stream);
  }

  private Neighbours locate(long source, long predicate, Direction direction) {
    Map<Long, Neighbours> readers = direction == Direction.FORWARD ? forward : backward;
    Neighbours lists = readers.get(predicate);
    if (lists == null) {
      lists = edges(predicate, direction).neighboursOneByOne();
      readers.put(predicate, lists);
    }
    vertex[0] = source;
    lists.locate(vertex, 0, 1, start, end);
    return lists;
  }
}
