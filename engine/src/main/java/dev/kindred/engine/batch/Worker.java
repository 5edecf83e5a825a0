package dev.kindred.engine.batch;

import dev.kindred.functions.column.Dialect;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Workspace;
import dev.kindred.store.graph.Graph;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// What the operators of one thread share.
public final class Worker {
  private final Run run;
  private @Nullable Terms terms;
  private @Nullable Workspace workspace;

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

  public Workspace workspace() {
    if (workspace == null) {
      Dialect dialect = run.order() instanceof Dialect own ? own : Dialect.XPATH;
      workspace = new Workspace(capacity(), run.control(), dialect, terms(), new HeadTable());
    }
    return workspace;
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

  /// A column that is unbound in every row.
  public long[] unbound() {
    return run.unbound();
  }
}
