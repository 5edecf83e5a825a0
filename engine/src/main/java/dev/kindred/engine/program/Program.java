package dev.kindred.engine.program;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Query;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Run;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.functions.kernel.Effort;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.TermBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A physical plan compiled for the graphs in which its assumptions hold. Many threads may run it
/// at once.
public final class Program {
  private static final int MIN_CAPACITY = 64;
  private static final int MAX_CAPACITY = 1024;

  private final CompiledPipeline pipeline;
  private final Query query;
  private final int[] columns;
  private final int slots;
  private final int capacity;
  private final long steps;

  /// Compiles a query's plan. Each step adds the rows that it gives to `counters`, if there are
  /// any.
  public Program(Query query, PhysicalPlan plan, @Nullable Map<Step, LongAdder> counters) {
    Compiler compiler = new Compiler(counters, Passing.in(plan.pipeline().steps()));
    this.query = query;
    this.columns = compiler.slots(query.columns());
    this.pipeline = compiler.compile(plan.pipeline(), columns);
    this.slots = compiler.slotCount();
    List<Step> all = new ArrayList<>();
    Pipeline.visit(plan.pipeline().steps(), true, all::add);
    this.steps = all.size() * (long) plan.pipeline().threads();
    // Fresh memory is much of a short query's time, so its batches are no larger than it needs.
    long most = 0;
    long nodes = 0;
    for (Step step : all) {
      nodes +=
          step.operation() instanceof Operation.Filter(Expression condition)
              ? Effort.of(condition).nodes()
              : step.operation() instanceof Operation.Extend extend
                  ? Effort.of(extend.expression()).nodes()
                  : 0;
      for (Work work : step.work()) {
        most = Math.max(most, (long) Math.max(work.matched(), work.initiated()));
        // In a cluster each further batch takes a round of messages, which costs far more.
        most = work.operator() == Operator.FETCH ? Math.max(most, MAX_CAPACITY) : most;
      }
    }
    int largest = steps * slots > 4096 || nodes > 256 ? MIN_CAPACITY : MAX_CAPACITY;
    this.capacity = Integer.highestOneBit(Math.clamp(most, MIN_CAPACITY, largest));
  }

  public void run(
      Graph graph,
      QueryControl control,
      Executor helpers,
      Path temporaryDirectory,
      Consumer<Rows> rows) {
    control.checkCancelled();
    // Each operator's batch has a place for every variable, which tells with thousands of both.
    control.checkRoom(steps * slots * Integer.BYTES);
    try (Run run =
        new Run(graph, control, query.order(), helpers, temporaryDirectory, slots, capacity)) {
      pipeline.run(run, worker -> new Delivery(worker, rows));
    }
  }

  /// Hands the last step's batches to the caller.
  private final class Delivery implements Sink, Rows {
    private final Run run;
    private final Consumer<Rows> consumer;

    /// One for each column, whose ids tend to lie close together.
    private final @Nullable Terms[] decoders = new Terms[columns.length];

    private final boolean[] expected = new boolean[columns.length];
    private Batch batch;

    Delivery(Worker worker, Consumer<Rows> consumer) {
      this.run = worker.run();
      this.consumer = consumer;
      this.batch = new Batch(worker);
    }

    @Override
    public boolean accept(Batch next) {
      batch = next;
      Arrays.fill(expected, false);
      consumer.accept(this);
      return true;
    }

    @Override
    public void finish() {}

    @Override
    public int size() {
      return batch.size();
    }

    @Override
    public long[] column(int index) {
      return batch.column(columns[index]);
    }

    @Override
    public long repeats(int row) {
      return batch.weight(row);
    }

    @Override
    public TermBuffer decode(int column, long id) {
      Terms terms = decoders[column];
      if (terms == null) {
        terms = new Terms(run);
        decoders[column] = terms;
      }
      if (!expected[column]) {
        expected[column] = true;
        terms.expect(column(column), size());
      }
      return terms.decode(id);
    }
  }
}
