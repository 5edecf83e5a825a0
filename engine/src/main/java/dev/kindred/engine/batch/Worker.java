package dev.kindred.engine.batch;

import dev.kindred.store.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// What the operators of one thread share.
public final class Worker {
  private final Run run;
  private @Nullable Terms terms;

  public Worker(Run run) {
    this.run = run;
  }

  public Run run() {
    return run;
  }

  public Graph graph() {
    return run.graph();
  }

  public Terms terms() {
    if (terms == null) {
      terms = new Terms(run);
    }
    return terms;
  }

  /// The most rows in a batch: a power of two.
  public int capacity() {
    return run.unbound().length;
  }

  public void checkCancelled() {
    run.checkCancelled();
  }

  /// A column that holds one id in every row.
  public long[] constant(long id) {
    long[] column = new long[capacity()];
    Arrays.fill(column, id);
    return column;
  }

  int slots() {
    return run.slots();
  }

  long[] unbound() {
    return run.unbound();
  }
}
