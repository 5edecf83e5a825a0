package dev.kindred.engine.program;

import dev.kindred.algebra.Variable;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.match.Pieces;
import dev.kindred.engine.relational.Aggregate;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Compiles an [Operation.Migrate], for the node that was asked and for the owners.
final class MigrateStage {
  /// Holds the end of a piece. No query can name it.
  private static final Variable PIECE_END = new Variable("end#piece");

  private MigrateStage() {}

  /// The steps that migrate, compiled.
  ///
  /// @param pieces the scan that they start with, if any
  /// @param streaming all the steps but an aggregate at their end
  /// @param outputs the slots of the rows that come out of those, or the aggregate's keys
  record Body(
      @Nullable Pieces pieces,
      Stage streaming,
      Aggregate.@Nullable Layout aggregate,
      int[] outputs) {}

  static Stage compile(Operation.Migrate migrate, BitSet live, Compiler compiler) {
    List<Step> steps = migrate.body();
    Body body = body(steps, migrate.pivot(), live, compiler);
    int[] inputs = live.stream().toArray();
    List<Variable> given = compiler.variables(inputs);
    List<Variable> wanted = compiler.variables(body.outputs());
    List<LongAdder> counts = compiler.counters(counted(steps));
    Aggregate.Layout aggregate = body.aggregate();
    Stage totals =
        aggregate == null
            ? (_, next) -> next
            : compiler.counted(steps.getLast(), (_, next) -> next);
    Pieces pieces = body.pieces();
    Stage sending =
        (worker, next) -> {
          Sink end =
              aggregate == null
                  ? next
                  : new Aggregate(
                      new Output(worker, new int[0], totals.open(worker, next)), aggregate);

          QueryControl control = worker.run().control();
          Segment segment =
              new Segment(
                  steps,
                  migrate.pivot(),
                  given,
                  wanted,
                  new Segment.Setting(
                      worker.run().order(), control.now(), control.transactionStart()));
          double rowsEach =
              pieces == null ? 1 : Math.max(1, pieces.density(worker.graph()) * blockSize(worker));
          return new Migrate(
              worker,
              new Migrate.Layout(
                  segment, inputs, body.outputs(), migrate.batchRows(), rowsEach, counts),
              end,
              onward -> body.streaming().open(worker, onward));
        };
    if (pieces == null) {
      return sending;
    }
    Operation scan = steps.getFirst().operation();
    IdRanges ids =
        scan instanceof Operation.ScanSources sources
            ? sources.ids()
            : ((Operation.ScanIds) scan).ids();
    Stage cutting =
        compiler.stage(
            live,
            List.of(migrate.pivot(), PIECE_END),
            List.of(),
            output -> pieces.cut(output, ids, blockSize(output.worker())));
    return Stage.chain(List.of(cutting, sending));
  }

  /// Compiles steps that migrate, and turns `live` from after them to before.
  static Body body(List<Step> steps, Variable pivot, BitSet live, Compiler compiler) {
    Step last = steps.getLast();
    Aggregate.Layout aggregate =
        last.operation() instanceof Operation.Aggregate groups
            ? compiler.layout(groups, last, live)
            : null;
    int[] outputs = aggregate == null ? live.stream().toArray() : aggregate.keys();
    Step first = steps.getFirst();
    Hop hop = first.operation() instanceof Operation.ScanSources scan ? scan.hop() : null;
    boolean scans = hop != null || first.operation() instanceof Operation.ScanIds;
    Stage rest =
        compiler.compile(
            steps.subList(scans ? 1 : 0, steps.size() - (aggregate == null ? 0 : 1)), live, 1);
    if (!scans) {
      live.set(compiler.slot(pivot));
      return new Body(null, rest, aggregate, outputs);
    }
    Pieces pieces =
        new Pieces(
            compiler.slot(pivot),
            compiler.slot(PIECE_END),
            hop == null ? null : compiler.access(hop));
    List<Variable> reads =
        Stream.concat(
                Stream.of(pivot, PIECE_END),
                Stream.ofNullable(hop == null ? null : hop.predicate().variable()))
            .toList();
    Stage listing =
        compiler.counted(first, compiler.stage(live, List.of(pivot), reads, pieces::list));
    return new Body(pieces, Stage.chain(List.of(listing, rest)), aggregate, outputs);
  }

  /// The steps whose rows an owner counts, at any depth.
  static List<Step> counted(List<Step> steps) {
    List<Step> all = new ArrayList<>();
    Pipeline.visit(steps, false, all::add);
    return all;
  }

  private static int blockSize(Worker worker) {
    return PartitionedGraph.under(worker.graph()).blockSize();
  }
}
