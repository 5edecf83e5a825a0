package dev.kindred.engine.program;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.TermOrder;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Run;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.relational.Aggregate;
import dev.kindred.engine.relational.Subtotals;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Graph;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;

/// Some steps that run on the node which owns each row's `pivot`, and the variables of the rows
/// that go there and that come back.
public record Segment(
    List<Step> steps,
    Variable pivot,
    List<Variable> inputs,
    List<Variable> outputs,
    Setting setting) {
  private static final int CAPACITY = 1024;

  /// The most ids that one run gives back.
  private static final int MAX_RESULT_IDS = 1 << 21;

  /// What a query's functions and aggregates know of it.
  public record Setting(TermOrder order, Instant now, Instant transactionStart) {}

  /// The rows that came out, and how many each step gave. After an aggregate the rows are its keys,
  /// and each of its aggregations has subtotals.
  public record Outcome(RowBlock rows, long[] counts, List<Subtotals> subtotals) {}

  /// Runs the steps with the operators that one machine uses, or gives nothing if the rows that
  /// come out are too many to hold.
  public Optional<Outcome> run(Graph graph, RowBlock input, QueryControl whole) {
    List<Step> own = withSubtotals();
    boolean groups = own.getLast().operation() instanceof Operation.Aggregate;
    Compiler compiler = new Compiler(new IdentityHashMap<>(), groups ? Passing.in(own) : Set.of());
    int[] given = compiler.slots(inputs);
    int[] wanted = compiler.slots(outputs);
    BitSet live = new BitSet();
    Arrays.stream(wanted).forEach(live::set);
    MigrateStage.Body body = MigrateStage.body(own, pivot, live, compiler);
    QueryControl control = whole.part(null);
    control.setContext(whole.context());
    control.setNow(setting.now());
    control.setTransactionStart(setting.transactionStart());
    try (Run run =
        new Run(
            graph,
            control,
            setting.order(),
            Runnable::run,
            Path.of(""),
            compiler.slotCount(),
            CAPACITY)) {
      Worker worker = new Worker(run);
      RowBuffer rows = new RowBuffer(wanted, new Account(worker));
      Aggregate.Layout layout = body.aggregate();
      Aggregate table =
          layout == null
              ? null
              : new Aggregate(new Output(worker, new int[0], Sink.of(_ -> true)), layout);
      long width = wanted.length + (layout == null ? 1 : 3L * layout.outputs().length);
      BooleanSupplier fits =
          () -> (table == null ? rows.size() : table.groupCount()) * width <= MAX_RESULT_IDS;
      Sink first =
          body.streaming()
              .open(
                  worker,
                  Sink.of(
                      batch -> {
                        if (table == null) {
                          rows.add(batch, null, batch.size());
                        } else {
                          table.accept(batch);
                        }
                        return fits.getAsBoolean();
                      }));
      input.send(worker, given, first);
      first.finish();
      if (!fits.getAsBoolean()) {
        return Optional.empty();
      }
      long[] counts =
          compiler.counters(MigrateStage.counted(own)).stream().mapToLong(LongAdder::sum).toArray();
      return Optional.of(
          table == null
              ? new Outcome(RowBlock.of(rows, wanted.length, worker.terms()), counts, List.of())
              : new Outcome(table.keys(), counts, table.subtotals()));
    } finally {
      control.releaseAll();
    }
  }

  /// The steps, with sums that are left for the node that was asked to finish.
  private List<Step> withSubtotals() {
    if (!(steps.getLast().operation() instanceof Operation.Aggregate aggregate)) {
      return steps;
    }
    List<Aggregation> partial =
        aggregate.aggregations().stream()
            .map(
                each ->
                    each.aggregator() instanceof Aggregation.Sum sum
                        ? new Aggregation(
                            each.output(),
                            Subtotals.sum(sum.averages()),
                            false,
                            each.arguments(),
                            each.skipsErrors())
                        : each)
            .toList();
    List<Step> all = new ArrayList<>(steps);
    all.set(
        all.size() - 1, new Step(new Operation.Aggregate(aggregate.keys(), partial), 0, List.of()));
    return all;
  }
}
