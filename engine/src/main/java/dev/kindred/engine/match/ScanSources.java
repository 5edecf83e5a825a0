package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.typestats.IdRanges;
import org.jspecify.annotations.Nullable;

/// Binds a variable to each source of an adjacency.
public final class ScanSources extends Binder {
  private final Adjacencies adjacencies;
  private final IdRanges ids;
  private final @Nullable Morsels morsels;
  private final long[] found;

  private interface Adjacencies {
    Adjacency of(Batch batch, int row);
  }

  private ScanSources(
      Output output,
      int slot,
      Adjacencies adjacencies,
      @Nullable IdRanges ids,
      @Nullable Morsels morsels) {
    super(output, slot, null);
    this.adjacencies = adjacencies;
    this.ids = ids == null ? IdRanges.of(0, output.worker().graph().dictionary().size()) : ids;
    this.morsels = morsels;
    this.found = new long[output.capacity()];
  }

  /// Scans the vertices that have a predicate.
  public static ScanSources ofPredicate(
      Output output, Access access, @Nullable IdRanges ids, @Nullable Morsels morsels) {
    Graph graph = output.worker().graph();
    return new ScanSources(
        output, access.source(), (batch, row) -> access.adjacency(graph, batch, row), ids, morsels);
  }

  /// Scans the named graphs of a scope.
  public static ScanSources ofGraphs(Output output, int slot, GraphScope scope) {
    Adjacency graphs = output.worker().graph().graphSubjects();
    long[] named = scope.named();
    return new ScanSources(
        output, slot, (_, _) -> graphs, named == null ? null : IdRanges.points(named), null);
  }

  @Override
  public boolean accept(Batch input) {
    for (int row = 0; row < input.size() && !ids.isEmpty(); row++) {
      Adjacency adjacency = adjacencies.of(input, row);
      if (!(morsels == null
          ? scan(input, row, adjacency, 0, ids.end())
          : share(input, row, adjacency))) {
        return false;
      }
    }
    return flush(input);
  }

  /// Divides the ids at sources of evenly spaced ranks. The first and last parts are left open.
  private boolean share(Batch input, int row, Adjacency adjacency) {
    long first = adjacency.rank(ids.first());
    long last = Math.max(first + 1, adjacency.rank(ids.end()));
    return Morsels.forEach(
        morsels,
        first,
        last,
        (from, to) ->
            scan(
                    input,
                    row,
                    adjacency,
                    from == first ? 0 : adjacency.sourceAt(from),
                    to == last ? ids.end() : adjacency.sourceAt(to))
                && flush(input));
  }

  private boolean scan(Batch input, int row, Adjacency adjacency, long from, long to) {
    for (int range = 0; range < ids.count() && ids.from(range) < to; range++) {
      long next = Math.max(from, ids.from(range));
      long end = Math.min(to, ids.to(range));
      while (next < end) {
        int wanted = room();
        int count = adjacency.sources(next, end, found, wanted);
        System.arraycopy(found, 0, values, size, count);
        next = count < wanted ? end : found[count - 1] + 1;
        if (!added(input, row, count)) {
          return false;
        }
      }
    }
    return true;
  }
}
