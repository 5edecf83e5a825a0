package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.store.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Binds a variable to each predicate that a row's vertex has.
public final class BindPredicate extends Binder {
  private final Access access;

  public BindPredicate(Output output, Access access, @Nullable IdFilter filter) {
    super(output, access.predicate(), filter);
    this.access = access;
  }

  @Override
  public boolean accept(Batch input) {
    Graph graph = output.worker().graph();
    for (int row = 0; row < input.size(); row++) {
      long source =
          access.source() == Access.CONSTANT
              ? access.sourceId()
              : input.column(access.source())[row];
      for (long predicate : graph.predicatesOf(source, access.direction())) {
        if (!add(input, row, predicate)) {
          return false;
        }
      }
    }
    return flush(input);
  }

  /// The next step takes a round of messages for each run of one predicate, so in a cluster equal
  /// ones go together. One machine keeps each vertex's triples together instead.
  @Override
  void arrange(int count) {
    if (!output.worker().graph().isPartitioned()) {
      return;
    }
    for (int row = 0; row < count; row++) {
      values[row] = values[row] << Integer.SIZE | parents[row];
    }
    Arrays.sort(values, 0, count);
    for (int row = 0; row < count; row++) {
      parents[row] = (int) values[row];
      values[row] >>>= Integer.SIZE;
    }
  }
}
