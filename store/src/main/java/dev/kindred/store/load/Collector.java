package dev.kindred.store.load;

import dev.kindred.store.generation.EdgeScan;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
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

  /// Adds a whole graph, looking up each of its terms once. Its quads do not count as read.
  void addAll(Graph graph, Scratch scratch) {
    Ints numbers = Ints.allocate(scratch, graph.dictionary().size());
    Dictionary.Decoder decoder = graph.dictionary().decoder();
    for (long id = 0; id < numbers.size(); id++) {
      numbers.set(id, table.intern(decoder.decode(id), terms));
    }
    EdgeScan scan = new EdgeScan();
    for (long predicate : graph.predicates()) {
      scan.run(
          graph.adjacency(predicate, Direction.FORWARD, GraphScope.EACH),
          (subject, object, inGraph) ->
              quads.add(
                  numbers.get(subject),
                  numbers.get(predicate),
                  numbers.get(object),
                  inGraph == Dictionary.NONE ? QuadSpool.DEFAULT_GRAPH : numbers.get(inGraph)));
    }
  }

  long quadsRead() {
    return quadsRead;
  }
}
