package dev.kindred.engine.batch;

import dev.kindred.algebra.TermOrder;
import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// What the threads of one run of a query share.
public final class Run implements AutoCloseable {
  private final Graph graph;
  private final QueryControl control;
  private final TermOrder order;
  private final Executor helpers;
  private final Path temporaryDirectory;
  private final int slots;
  private final long[] unbound;
  private final ComputedTerms computed;
  private final PassingTerms passing = new PassingTerms();
  private final IdentityHashMap<Object, Shared> shared = new IdentityHashMap<>(4);
  private final List<AutoCloseable> resources = new ArrayList<>();
  private volatile @Nullable Throwable failure;

  /// Something that is made once, by the first thread that asks, while the others wait.
  private static final class Shared {
    @Nullable Object value;
  }

  /// A run whose batches have `slots` columns of `capacity` rows.
  public Run(
      Graph graph,
      QueryControl control,
      TermOrder order,
      Executor helpers,
      Path temporaryDirectory,
      int slots,
      int capacity) {
    this.graph = graph;
    this.control = control;
    this.order = order;
    this.helpers = helpers;
    this.temporaryDirectory = temporaryDirectory;
    this.slots = slots;
    this.unbound = new long[capacity];
    Arrays.fill(unbound, Dictionary.NONE);
    this.computed = new ComputedTerms(control);
  }

  public Graph graph() {
    return graph;
  }

  public QueryControl control() {
    return control;
  }

  public TermOrder order() {
    return order;
  }

  public PassingTerms passing() {
    return passing;
  }

  public Executor helpers() {
    return helpers;
  }

  public Path temporaryDirectory() {
    return temporaryDirectory;
  }

  /// The run's one value for a key, which is told apart by identity.
  public <T> T shared(Object key, Class<T> type, Supplier<T> maker) {
    Shared cell;
    synchronized (shared) {
      cell = shared.computeIfAbsent(key, _ -> new Shared());
    }
    synchronized (cell) {
      if (cell.value == null) {
        checkCancelled();
        cell.value = maker.get();
      }
      return type.cast(cell.value);
    }
  }

  /// Closes a resource when the run ends, however it ends.
  public synchronized void closeAtEnd(AutoCloseable resource) {
    resources.add(resource);
  }

  /// Records what one thread threw, so that the others throw it too.
  public synchronized void fail(Throwable thrown) {
    if (failure == null) {
      failure = thrown;
    }
  }

  public void checkFailure() {
    Throwable thrown = failure;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw thrown instanceof RuntimeException known ? known : new IllegalStateException(thrown);
    }
  }

  void checkCancelled() {
    checkFailure();
    control.checkCancelled();
  }

  int slots() {
    return slots;
  }

  long[] unbound() {
    return unbound;
  }

  ComputedTerms computed() {
    return computed;
  }

  @Override
  public synchronized void close() {
    for (AutoCloseable resource : resources) {
      try {
        resource.close();
      } catch (Exception e) {
        throw new KindredException("Cannot remove a query's temporary file: " + e.getMessage(), e);
      }
    }
  }
}
