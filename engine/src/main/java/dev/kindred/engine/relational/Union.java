package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Sink;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/// Passes each batch to each branch, all of which end in the same sink.
public final class Union implements Sink {
  private final List<Sink> branches = new ArrayList<>();
  private final Sink next;

  /// Whether `next` wants no more. A branch may also stop by itself, at a limit of its own.
  private boolean satisfied;

  /// Each of `pipelines` makes the operators of one branch, given where their rows go.
  public Union(List<UnaryOperator<Sink>> pipelines, Sink next) {
    this.next = next;
    Sink end =
        Sink.of(
            batch -> {
              satisfied = satisfied || !next.accept(batch);
              return !satisfied;
            });
    pipelines.forEach(pipeline -> branches.add(pipeline.apply(end)));
  }

  @Override
  public boolean accept(Batch input) {
    for (int index = 0; index < branches.size() && !satisfied; index++) {
      branches.get(index).accept(input);
    }
    return !satisfied;
  }

  @Override
  public void finish() {
    branches.forEach(Sink::finish);
    satisfied = false;
    next.finish();
  }
}
