package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// The neighbour lists of a batch's rows along one hop, found a run of rows at a time.
final class Lists {
  final long[] starts;
  final long[] ends;

  private final Graph graph;
  private final Access access;
  private final long @Nullable [] constantSources;
  private Neighbours reader;
  private long readerPredicate;

  /// Where the one list of a constant source and predicate lies, once it is found.
  private long fixedStart = -1;

  private long fixedEnd;

  Lists(Worker worker, Access access) {
    this.graph = worker.graph();
    this.access = access;
    this.starts = new long[worker.capacity()];
    this.ends = new long[worker.capacity()];
    this.constantSources =
        access.source() == Access.CONSTANT ? worker.constant(access.sourceId()) : null;
    this.readerPredicate = access.predicateId();
    this.reader = graph.adjacency(readerPredicate, access.direction(), access.scope()).neighbours();
  }

  /// The reader of the rows that were located last.
  Neighbours reader() {
    return reader;
  }

  long[] sources(Batch batch) {
    return constantSources == null ? batch.column(access.source()) : constantSources;
  }

  /// Finds the lists of some rows from `from` on, at most up to `to`, and returns where they end.
  int locate(Batch batch, int from, int to) {
    long[] sources = sources(batch);
    if (access.predicate() != Access.CONSTANT) {
      long[] predicates = batch.column(access.predicate());
      int end = from + 1;
      while (end < to && predicates[end] == predicates[from]) {
        end++;
      }
      if (predicates[from] != readerPredicate) {
        readerPredicate = predicates[from];
        reader = access.adjacency(graph, batch, from).neighbours();
      }
      return reader.locate(sources, from, end, starts, ends);
    }
    if (constantSources == null) {
      return reader.locate(sources, from, to, starts, ends);
    }
    if (fixedStart < 0) {
      reader.locate(sources, from, from + 1, starts, ends);
      fixedStart = starts[from];
      fixedEnd = ends[from];
    }
    Arrays.fill(starts, from, to, fixedStart);
    Arrays.fill(ends, from, to, fixedEnd);
    return to;
  }
}
