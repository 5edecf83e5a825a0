package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.store.graph.Neighbours;
import org.jspecify.annotations.Nullable;

/// Binds a variable to each subject of a row's named graph, and perhaps to former ones.
public final class ScanSubjects extends Binder {
  private final int graphSlot;
  private final long @Nullable [] constantGraph;
  private final Neighbours reader;
  private final long[] starts;
  private final long[] ends;

  /// Reads the graph from a slot, or else takes the graph `graphId`.
  public ScanSubjects(Output output, int graphSlot, long graphId, int subjectSlot) {
    super(output, subjectSlot, null);
    this.graphSlot = graphSlot;
    this.constantGraph = graphSlot == Access.CONSTANT ? output.worker().constant(graphId) : null;
    this.reader = output.worker().graph().graphSubjects().neighbours();
    this.starts = new long[output.capacity()];
    this.ends = new long[output.capacity()];
  }

  @Override
  public boolean accept(Batch input) {
    long[] graphs = constantGraph != null ? constantGraph : input.column(graphSlot);
    for (int from = 0, to; from < input.size(); from = to) {
      to = reader.locate(graphs, from, input.size(), starts, ends);
      for (int row = from; row < to; row++) {
        if (!addAll(input, row, reader, starts[row], ends[row])) {
          return false;
        }
      }
    }
    return flush(input);
  }
}
