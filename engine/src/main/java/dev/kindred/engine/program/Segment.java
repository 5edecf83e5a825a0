package dev.kindred.engine.program;

import dev.kindred.algebra.TermOrder;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Run;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Graph;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;

/// Some steps that run on the node which owns each row's `pivot`, and the variables of the rows
/// that go there and that come back.
public record Segment(
    List<Step> steps, Variable pivot, List<Variable> inputs, List<Variable> outputs) {
  private static final int CAPACITY = 1024;

  /// The most ids that one run gives back.
  private static final int MAX_RESULT_IDS = 1 << 21;

  /// The rows that came out, and how many each step gave.
  public record Outcome(RowBlock rows, long[] counts) {}

  /// Runs the steps with the operators that one machine uses, or gives nothing if the rows that
  /// come out are too many to hold.
  public Optional<Outcome> run(Graph graph, RowBlock input, QueryControl control) {
    IdentityHashMap<Step, LongAdder> counters = new IdentityHashMap<>();
    Compiler compiler = new Compiler(counters, Set.of());
    int[] given = compiler.slots(inputs);
    int[] wanted = compiler.slots(outputs);
    BitSet live = new BitSet();
    Arrays.stream(wanted).forEach(live::set);
    Stage stage = compiler.compile(steps, live, 1);
    TermOrder unused =
        _ -> {
          throw new IllegalStateException("A segment does not sort");
        };
    try (Run run =
        new Run(
            graph, control, unused, Runnable::run, Path.of(""), compiler.slotCount(), CAPACITY)) {
      Worker worker = new Worker(run);
      RowBuffer rows = new RowBuffer(wanted, new Account(worker));
      BooleanSupplier fits = () -> (long) rows.size() * (wanted.length + 1) <= MAX_RESULT_IDS;
      Sink first =
          stage.open(
              worker,
              Sink.of(
                  batch -> {
                    rows.add(batch, null, batch.size());
                    return fits.getAsBoolean();
                  }));
      input.send(worker, given, first);
      first.finish();
      return fits.getAsBoolean()
          ? Optional.of(
              new Outcome(
                  RowBlock.of(rows, wanted.length),
                  steps.stream()
                      .mapToLong(step -> Objects.requireNonNull(counters.get(step)).sum())
                      .toArray()))
          : Optional.empty();
    }
  }
}
