package dev.kindred.store.load;

import dev.kindred.store.generation.EdgeScan;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.function.LongToIntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// One thread's buffers for taking in quads. All the sinks that the thread uses share them.
final class Collector {
  private final TermTable table;
  private final TermLog.Appender terms;
  private final QuadSpool.Appender quads;
  private final Position subjects = new Position();
  private final Position predicates = new Position();
  private final Position graphs = new Position();
  private long quadsRead;

  /// Remembers the last term in one position of a quad, which files tend to repeat.
  private final class Position {
    private final TermBuffer last = new TermBuffer();
    private int number;

    int intern(TermBuffer term) {
      if (!Arrays.equals(last.bytes(), 0, last.length(), term.bytes(), 0, term.length())) {
        number = table.intern(term, terms);
        System.arraycopy(term.bytes(), 0, last.resize(term.length()), 0, term.length());
      }
      return number;
    }
  }

  Collector(TermTable table, TermLog log, QuadSpool spool) {
    this.table = table;
    terms = log.new Appender();
    quads = spool.newAppender();
  }

  void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    quads.add(
        subjects.intern(subject),
        predicates.intern(predicate),
        table.intern(object, terms),
        graph == null ? QuadSpool.DEFAULT_GRAPH : graphs.intern(graph));
    quadsRead++;
  }

  void add(int subject, int predicate, int object) {
    quads.add(subject, predicate, object, QuadSpool.DEFAULT_GRAPH);
    quadsRead++;
  }

  TermLog.Appender terms() {
    return terms;
  }

  /// Adds a graph's quads, looking up each of their terms once. They do not count as read.
  void addAll(Graph graph, Predicate<IdQuad> kept, Scratch scratch) {
    // Each number plus one, so that a term which no quad uses any more is never added.
    Ints numbers = Ints.allocate(scratch, graph.dictionary().size());
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    LongToIntFunction number =
        id -> {
          if (numbers.get(id) == 0) {
            numbers.set(id, table.intern(decoder.decode(id), terms) + 1);
          }
          return numbers.get(id) - 1;
        };
    EdgeScan scan = new EdgeScan();
    for (long predicate : graph.predicates()) {
      scan.run(
          graph.adjacency(predicate, Direction.FORWARD, GraphScope.EACH),
          (subject, object, inGraph) -> {
            if (kept.test(new IdQuad(subject, predicate, object, inGraph))) {
              quads.add(
                  number.applyAsInt(subject),
                  number.applyAsInt(predicate),
                  number.applyAsInt(object),
                  inGraph == Dictionary.NONE
                      ? QuadSpool.DEFAULT_GRAPH
                      : number.applyAsInt(inGraph));
            }
          });
    }
  }

  long quadsRead() {
    return quadsRead;
  }
}
