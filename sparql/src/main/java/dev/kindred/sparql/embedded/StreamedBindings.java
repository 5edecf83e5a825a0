package dev.kindred.sparql.embedded;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.Rows;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.graph.Dictionary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.jena.atlas.io.IndentedWriter;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.QueryExecException;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.engine.iterator.QueryIteratorBase;
import org.apache.jena.sparql.serializer.SerializationContext;
import org.jspecify.annotations.Nullable;

/// Lets Jena pull the rows that the engine pushes. The query runs on a virtual thread, at most a
/// few batches ahead of the reader.
final class StreamedBindings extends QueryIteratorBase {
  private static final int BATCH_ROWS = 1024;
  private static final long POLL_MILLIS = 20;

  private final List<Var> variables;
  private final Binding given;
  private final @Nullable AtomicBoolean cancelSignal;
  private final QueryControl control = new QueryControl();

  /// An empty batch is the last.
  private final BlockingQueue<List<Binding>> batches = new ArrayBlockingQueue<>(2);

  private final Thread producer;
  private volatile @Nullable Throwable failure;
  private Iterator<Binding> batch = Collections.emptyIterator();
  private boolean ended;

  StreamedBindings(
      List<Var> variables,
      Binding given,
      @Nullable AtomicBoolean cancelSignal,
      BiConsumer<QueryControl, Consumer<Rows>> run) {
    super(cancelSignal);
    this.variables = variables;
    this.given = given;
    this.cancelSignal = cancelSignal;
    this.producer = Thread.startVirtualThread(() -> produce(run));
  }

  private void produce(BiConsumer<QueryControl, Consumer<Rows>> run) {
    try {
      run.accept(control, this::convert);
      put(List.of());
    } catch (RuntimeException | Error e) {
      failure = e;
      boolean _ = batches.offer(List.of());
    }
  }

  private void convert(Rows rows) {
    List<Binding> bindings = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      BindingBuilder builder = Binding.builder(given);
      for (int column = 0; column < variables.size(); column++) {
        long id = rows.column(column)[row];
        if (id != Dictionary.NONE) {
          builder.add(variables.get(column), JenaTerms.toNode(rows.decode(column, id).toTerm()));
        }
      }
      Binding binding = builder.build();
      for (long repeat = rows.repeats(row); repeat > 0; repeat--) {
        if (bindings.size() == BATCH_ROWS) {
          put(bindings);
          bindings = new ArrayList<>();
        }
        bindings.add(binding);
      }
    }
    put(bindings);
  }

  private void put(List<Binding> bindings) {
    try {
      while (!batches.offer(bindings, 1, TimeUnit.SECONDS)) {
        control.checkCancelled();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException("A query's own thread was interrupted", e);
    }
  }

  @Override
  protected boolean hasNextBinding() {
    while (!batch.hasNext() && !ended) {
      List<Binding> next = poll();
      if (cancelSignal != null && cancelSignal.get()) {
        closeIterator();
        throw new QueryCancelledException();
      }
      Throwable thrown = failure;
      if (thrown != null) {
        throw thrown instanceof QueryStoppedException stopped
                && stopped.reason() == QueryStoppedException.Reason.CANCELLED
            ? new QueryCancelledException()
            : new QueryExecException(thrown.getMessage(), thrown);
      }
      if (next != null) {
        ended = next.isEmpty();
        batch = next.iterator();
      }
    }
    return batch.hasNext();
  }

  private @Nullable List<Binding> poll() {
    try {
      return batches.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      control.cancel();
      throw new QueryCancelledException();
    }
  }

  @Override
  protected Binding moveToNextBinding() {
    return batch.next();
  }

  /// Waits for the query to stop, so that it reads nothing once its transaction has ended.
  @Override
  protected void closeIterator() {
    control.cancel();
    try {
      do {
        batches.clear();
      } while (!producer.join(Duration.ofMillis(1)));
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  protected void requestCancel() {
    control.cancel();
  }

  @Override
  public void output(IndentedWriter writer, SerializationContext context) {
    writer.print("Kindred " + variables);
  }
}
