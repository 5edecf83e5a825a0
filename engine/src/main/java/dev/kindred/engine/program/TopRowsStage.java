package dev.kindred.engine.program;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.relational.OrderedProbe;
import dev.kindred.engine.relational.Sort;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/// Runs the probes of an [Operation.TopRows], and the usual pipeline if they exhaust their budget.
record TopRowsStage(List<Probe> probes, Stage then, double budgetNanos, CompiledPipeline otherwise)
    implements Stage {

  /// `steps` follow the scan, and `prices` are theirs and last the sort's. `scanned` and `sorted`
  /// only count rows.
  record Probe(
      OrderedProbe.Layout layout,
      Stage scanned,
      List<Stage> steps,
      List<Double> prices,
      Sort.Layout sort,
      Stage sorted) {

    Sink open(Worker worker, OrderedProbe.Budget budget, Sink end) {
      Sink sink = budget.meter(prices.getLast(), end);
      for (int index = steps.size() - 1; index >= 0; index--) {
        sink = budget.meter(prices.get(index), steps.get(index).open(worker, sink));
      }
      return scanned.open(worker, sink);
    }
  }

  /// Compiles the step, and turns `live` from after it to before.
  static Stage compile(Operation.TopRows top, BitSet live, Compiler compiler) {
    CompiledPipeline otherwise = compiler.compile(top.otherwise(), live.stream().toArray());
    Stage then = compiler.compile(top.then(), live, 1);
    List<Probe> probes =
        top.probes().stream().map(each -> compile(each, (BitSet) live.clone(), compiler)).toList();
    live.clear();
    return new TopRowsStage(probes, then, top.budgetNanos(), otherwise);
  }

  private static Probe compile(Operation.Probe probe, BitSet live, Compiler compiler) {
    List<Step> all = probe.steps();
    Sort.Layout sort = compiler.layout((Operation.Sort) all.getLast().operation(), live);
    List<Stage> steps = new ArrayList<>();
    for (int index = all.size() - 2; index > 0; index--) {
      steps.addFirst(compiler.compile(all.subList(index, index + 1), live, 1));
    }
    Operation.ScanSources scan = (Operation.ScanSources) all.getFirst().operation();
    Stage nothing = (_, next) -> next;
    return new Probe(
        new OrderedProbe.Layout(
            scan.hop(),
            scan.ids(),
            compiler.slot(Objects.requireNonNull(scan.hop().source().variable())),
            sort.descending()[0],
            (int) Math.ceil(all.getFirst().rows()),
            probe.prices().getFirst()),
        compiler.counted(all.getFirst(), nothing),
        steps,
        probe.prices().subList(1, all.size()),
        sort,
        compiler.counted(all.getLast(), nothing));
  }

  @Override
  public Sink open(Worker worker, Sink next) {
    Sink unfinished = Sink.of(next::accept);
    return new Sink() {
      @Override
      public boolean accept(Batch unit) {
        if (!probe(worker, unfinished)) {
          otherwise.run(worker.run(), _ -> unfinished);
        }
        return true;
      }

      @Override
      public void finish() {
        next.finish();
      }
    };
  }

  /// Sends on the rows of all the probes, or else sends nothing and returns false.
  private boolean probe(Worker worker, Sink next) {
    OrderedProbe.Budget budget = new OrderedProbe.Budget(budgetNanos);
    Sink rest = then.open(worker, next);
    List<Sort> sorts = new ArrayList<>();
    for (Probe probe : probes) {
      Sink sorted = probe.sorted().open(worker, Sink.of(rest::accept));
      Sort sort = new Sort(new Output(worker, new int[0], sorted), probe.sort());
      sorts.add(sort);
      UnaryOperator<Sink> steps = end -> probe.open(worker, budget, end);
      if (!new OrderedProbe(worker, probe.layout(), steps, sort, budget).run()) {
        sorts.forEach(Sort::discard);
        return false;
      }
    }
    sorts.forEach(Sort::finish);
    rest.finish();
    return true;
  }
}
