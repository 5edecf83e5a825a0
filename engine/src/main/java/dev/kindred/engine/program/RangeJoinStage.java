package dev.kindred.engine.program;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.RangeBound;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Run;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.relational.Positions;
import dev.kindred.engine.relational.RangeJoin;
import dev.kindred.engine.relational.RangeTable;
import dev.kindred.enumerator.physical.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/// Compiles a range join.
final class RangeJoinStage {
  private RangeJoinStage() {}

  /// Compiles the join, and turns `live` from after it to before.
  static Stage compile(Operation.RangeJoin join, BitSet live, Compiler compiler) {
    List<Positions.Source> keys = new ArrayList<>();
    List<RangeJoin.Limit> limits = new ArrayList<>();
    Set<Variable> reads = new LinkedHashSet<>();
    for (RangeBound bound : join.bounds()) {
      Positions.Source key = source(bound.value(), bound, compiler);
      if (!keys.contains(key)) {
        keys.add(key);
      }
      bound.limitTerms().forEach(term -> reads.addAll(Expressions.variables(term)));
      List<Positions.Source> terms =
          bound.limitTerms().stream().map(term -> source(term, bound, compiler)).toList();
      limits.add(
          new RangeJoin.Limit(keys.indexOf(key), bound.upper(), terms, bound.added().size()));
    }
    limits.sort(Comparator.comparingInt(RangeJoin.Limit::key));
    List<Variable> outputs =
        join.outputs().stream().filter(variable -> live.get(compiler.slot(variable))).toList();
    int[] kept = compiler.slots(outputs);
    CompiledPipeline build =
        compiler.compile(
            join.build(),
            IntStream.concat(Arrays.stream(kept), keys.stream().mapToInt(Positions.Source::slot))
                .toArray());
    Function<Run, RangeTable> fill =
        run -> {
          RangeTable table = new RangeTable(new Worker(run), keys, kept);
          build.run(run, _ -> table);
          return table;
        };
    return compiler.stage(
        live,
        outputs,
        reads,
        output -> {
          Run run = output.worker().run();
          return new RangeJoin(
              output,
              () -> run.shared(build, RangeTable.class, () -> fill.apply(run)),
              limits,
              kept);
        });
  }

  private static Positions.Source source(Expression term, RangeBound bound, Compiler compiler) {
    return new Positions.Source(
        (Operand) term,
        term instanceof Variable variable ? compiler.slot(variable) : -1,
        bound.scale());
  }
}
