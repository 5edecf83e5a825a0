package dev.kindred.engine.program;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.RowSource;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Run;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.engine.expression.Evaluator;
import dev.kindred.engine.match.Access;
import dev.kindred.engine.relational.Aggregate;
import dev.kindred.engine.relational.Apply;
import dev.kindred.engine.relational.Combine;
import dev.kindred.engine.relational.Distinct;
import dev.kindred.engine.relational.EachBatch;
import dev.kindred.engine.relational.HashJoin;
import dev.kindred.engine.relational.JoinTable;
import dev.kindred.engine.relational.KeyRows;
import dev.kindred.engine.relational.RangeJoin;
import dev.kindred.engine.relational.RowOperators;
import dev.kindred.engine.relational.Slice;
import dev.kindred.engine.relational.Sort;
import dev.kindred.engine.relational.TermRows;
import dev.kindred.engine.relational.Union;
import dev.kindred.engine.relational.Unnest;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.xpath.EqualityKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Gives each variable a slot, and makes a [Stage] of each step.
///
/// It works from the last step to the first, and so knows which slots are *live* after each: read
/// by a later step. Operators carry only those.
final class Compiler {
  private final Map<Variable, Integer> slots = new HashMap<>();
  private final @Nullable Map<Step, LongAdder> counters;
  private final Set<Step> passing;
  private final PatternStages patterns = new PatternStages(this);

  /// A compiler whose stages count their rows in `counters`, unless that is null.
  ///
  /// @param passing the steps whose values need no lasting ids
  Compiler(@Nullable Map<Step, LongAdder> counters, Set<Step> passing) {
    this.passing = passing;
    this.counters = counters;
  }

  int slotCount() {
    return slots.size();
  }

  int slot(Variable variable) {
    return slots.computeIfAbsent(variable, _ -> slots.size());
  }

  int[] slots(Collection<Variable> variables) {
    int[] numbers = new int[variables.size()];
    int index = 0;
    for (Variable variable : variables) {
      numbers[index++] = slot(variable);
    }
    return numbers;
  }

  List<Variable> variables(int[] numbers) {
    Map<Integer, Variable> names = new HashMap<>();
    slots.forEach((variable, slot) -> names.put(slot, variable));
    return Arrays.stream(numbers)
        .mapToObj(slot -> Objects.requireNonNull(names.get(slot)))
        .toList();
  }

  Access access(Hop hop) {
    return patterns.access(hop);
  }

  /// Where the rows of each of some steps are counted: nowhere, if none are.
  List<LongAdder> counters(List<Step> steps) {
    Map<Step, LongAdder> all = counters;
    return all == null
        ? List.of()
        : steps.stream().map(step -> all.computeIfAbsent(step, _ -> new LongAdder())).toList();
  }

  /// Compiles a pipeline after which `needed` are read.
  CompiledPipeline compile(Pipeline pipeline, int[] needed) {
    BitSet live = new BitSet();
    set(live, needed);
    List<Step> steps = pipeline.steps();
    int parallel = pipeline.parallelSteps();
    Stage tail = compile(steps.subList(parallel, steps.size()), live, 1);
    Aggregate.Layout aggregate = null;
    if (parallel > 0 && steps.get(parallel - 1).operation() instanceof Operation.Aggregate last) {
      aggregate = layout(last, steps.get(parallel - 1), live);
      tail = Stage.chain(List.of(counted(steps.get(--parallel), (_, next) -> next), tail));
    }
    Stage head = compile(steps.subList(0, parallel), live, pipeline.threads());
    return new CompiledPipeline(head, aggregate, tail, pipeline.threads());
  }

  /// Compiles steps that `threads` share, and turns `live` from after them to before.
  Stage compile(List<Step> steps, BitSet live, int threads) {
    List<Stage> stages = new ArrayList<>();
    int split = threads == 1 ? 0 : Pipeline.splitStep(steps);
    for (int index = steps.size() - 1; index >= 0; index--) {
      Step step = steps.get(index);
      Stage stage = compile(step, live, index == split ? threads : 1);
      stages.add(index < split ? countedOnce(step, stage) : counted(step, stage));
    }
    return Stage.chain(stages.reversed());
  }

  private Stage compile(Step step, BitSet live, int threads) {
    return switch (step.operation()) {
      case Operation.Empty _ -> stage(live, List.of(), List.of(), RowOperators::empty);
      case Operation.Matching matching -> patterns.compile(matching, step, live, threads);
      case Operation.Collapse collapse ->
          stage(
              live,
              List.of(),
              List.of(),
              output -> RowOperators.collapse(output, collapse.existential()));
      case Operation.Combine combine -> {
        int[] kept = live.stream().toArray();
        yield alone(output -> new Combine(output, kept, combine.existential()));
      }
      case Operation.Unfold _ -> stage(live, List.of(), List.of(), RowOperators::unfold);
      case Operation.HashJoin join -> hashJoin(join, live);
      case Operation.RangeJoin join -> RangeJoinStage.compile(join, live, this);
      case Operation.Merge(Variable kept, Variable other) -> {
        int[] both = slots(List.of(kept, other));
        yield stage(
            live,
            List.of(kept),
            List.of(kept, other),
            output -> RowOperators.merge(output, both[0], both[1]));
      }
      case Operation.Apply apply -> apply(apply, live);
      case Operation.Union union -> union(union, live, threads);
      case Operation.EachBatch(List<Step> steps) -> {
        Stage body = compile(steps, live, 1);
        yield (worker, next) -> new EachBatch(end -> body.open(worker, end), next);
      }
      case Operation.Migrate migrate -> MigrateStage.compile(migrate, live, this);
      case Operation.Table(Plan.Values values) ->
          termRows(values.variables(), TermRows.sourceOf(values), live);
      case Operation.Fetch(Plan.External external) ->
          termRows(external.variables(), external.source(), live);
      case Operation.Filter(Expression condition) ->
          stage(
              live,
              List.of(),
              Expressions.variables(condition),
              output ->
                  RowOperators.filter(
                      output,
                      ColumnEvaluator.of(condition, Reading.VALUE, slots, output.worker())));
      case Operation.Extend(Variable variable, Expression expression) -> {
        int slot = slot(variable);
        yield stage(
            live,
            List.of(variable),
            Expressions.variables(expression),
            output ->
                RowOperators.extend(
                    output,
                    slot,
                    passing.contains(step)
                        ? Evaluator.passing(expression, slots, output.worker())
                        : Evaluator.of(expression, slots, output.worker())));
      }
      case Operation.Unnest unnest -> unnest(unnest, live);
      case Operation.Forget forget -> {
        Arrays.stream(slots(forget.variables())).forEach(live::clear);
        yield (_, next) -> next;
      }
      case Operation.Aggregate aggregate -> {
        Aggregate.Layout layout = layout(aggregate, step, live);
        yield alone(output -> new Aggregate(output, layout));
      }
      case Operation.Sort sort -> {
        Sort.Layout layout = layout(sort, live);
        yield alone(output -> new Sort(output, layout));
      }
      case Operation.TopRows top -> TopRowsStage.compile(top, live, this);
      case Operation.Distinct(List<Variable> variables) -> {
        int[] keys = slots(variables);
        yield stage(live, List.of(), variables, output -> new Distinct(output, keys));
      }
      case Operation.Slice(long offset, long limit) ->
          stage(live, List.of(), List.of(), output -> new Slice(output, offset, limit));
    };
  }

  /// The stage of an operator that binds and reads some variables, and carries the other live ones.
  Stage stage(
      BitSet live,
      Collection<Variable> binds,
      Collection<Variable> reads,
      Function<Output, Sink> operator) {
    for (int slot : slots(binds)) {
      live.clear(slot);
    }
    int[] carried = live.stream().toArray();
    set(live, slots(reads));
    return (worker, next) -> operator.apply(new Output(worker, carried, next));
  }

  /// The stage of an operator that sets all of its output's columns itself.
  private static Stage alone(Function<Output, Sink> operator) {
    return (worker, next) -> operator.apply(new Output(worker, new int[0], next));
  }

  private Stage termRows(List<Variable> variables, RowSource source, BitSet live) {
    int[] bound = slots(variables);
    return stage(live, variables, List.of(), output -> new TermRows(output, source, bound));
  }

  private Stage unnest(Operation.Unnest unnest, BitSet live) {
    int[] columns =
        Arrays.stream(slots(unnest.columns()))
            .map(slot -> live.get(slot) ? slot : Unnest.UNREAD)
            .toArray();
    return stage(
        live,
        unnest.columns(),
        Expressions.variables(new Expression.And(unnest.arguments())),
        output ->
            unnest.function() instanceof EqualityKeys keys && columns[0] != Unnest.UNREAD
                ? new KeyRows(
                    output,
                    keys,
                    ColumnEvaluator.of(
                        unnest.arguments().getFirst(), Reading.VALUE, slots, output.worker()),
                    columns[0])
                : new Unnest(
                    output,
                    unnest.function(),
                    unnest.arguments().stream()
                        .map(argument -> Evaluator.of(argument, slots, output.worker()))
                        .toList(),
                    columns));
  }

  private Stage hashJoin(Operation.HashJoin join, BitSet live) {
    Map<Variable, Variable> outputs = new LinkedHashMap<>(join.outputs());
    outputs.values().removeIf(variable -> !live.get(slot(variable)));
    int[] keys = slots(join.keys());
    int[] built = slots(outputs.keySet());
    int[] bound = slots(outputs.values());
    CompiledPipeline build =
        compile(join.build(), slots(Variables.union(join.keys(), outputs.keySet())));
    Function<Run, JoinTable> fill =
        run -> {
          JoinTable table = new JoinTable(new Worker(run), keys, built);
          build.run(run, _ -> table);
          return table;
        };
    return stage(
        live,
        outputs.values(),
        join.keys(),
        output -> {
          Run run = output.worker().run();
          return new HashJoin(
              output, () -> run.shared(build, JoinTable.class, () -> fill.apply(run)), keys, bound);
        });
  }

  private Stage apply(Operation.Apply apply, BitSet live) {
    boolean joins = apply.mode() == Operation.Mode.INNER || apply.mode() == Operation.Mode.OPTIONAL;
    int ordinal = slot(apply.ordinal());
    int[] produced = Arrays.stream(slots(apply.produced())).filter(live::get).toArray();
    BitSet inner = new BitSet();
    inner.set(ordinal, !apply.rowByRow());
    set(inner, joins ? produced : new int[0]);
    List<Step> steps = apply.body();
    List<Stage> stages = new ArrayList<>();
    List<int[]> inputs = new ArrayList<>();
    for (int index = steps.size() - 1; index >= 0; index--) {
      stages.add(compile(steps.subList(index, index + 1), inner, 1));
      inputs.add(inner.stream().toArray());
    }
    inner.clear(ordinal);
    Apply.Layout layout =
        new Apply.Layout(
            apply.mode(), ordinal, inner.stream().toArray(), produced, apply.rowByRow());
    BitSet carried = (BitSet) live.clone();
    Arrays.stream(produced).forEach(carried::clear);
    int[] outer = carried.stream().toArray();
    live.or(inner);
    return (worker, next) ->
        new Apply(
            new Output(worker, outer, next),
            layout,
            (end, progress) -> {
              Sink sink = end;
              for (int index = 0; index < stages.size(); index++) {
                sink = stages.get(index).open(worker, sink);
                // One match settles a test, so a long body need not look for the others.
                if (!joins && sink instanceof RangeJoin join) {
                  join.serve(progress);
                }
                if (!joins && index > 0 && index < stages.size() - 1) {
                  sink = progress.skipSettled(new Output(worker, inputs.get(index), sink));
                }
              }
              return sink;
            });
  }

  private Stage union(Operation.Union union, BitSet live, int threads) {
    BitSet after = (BitSet) live.clone();
    live.clear();
    List<Stage> branches = new ArrayList<>();
    for (List<Step> branch : union.branches()) {
      BitSet own = (BitSet) after.clone();
      branches.add(compile(branch, own, threads));
      live.or(own);
    }
    return (worker, next) ->
        new Union(
            branches.stream()
                .<UnaryOperator<Sink>>map(branch -> end -> branch.open(worker, end))
                .toList(),
            next);
  }

  Aggregate.Layout layout(Operation.Aggregate aggregate, Step step, BitSet live) {
    List<Aggregation> aggregations = aggregate.aggregations();
    int[] keys = slots(aggregate.keys());
    live.clear();
    set(live, keys);
    aggregations.forEach(
        each -> set(live, slots(Expressions.variables(new Expression.And(each.arguments())))));
    int[] outputs = slots(aggregations.stream().map(Aggregation::output).toList());
    return new Aggregate.Layout(keys, aggregations, slots, outputs, passing.contains(step));
  }

  Sort.Layout layout(Operation.Sort sort, BitSet live) {
    Map<Integer, Boolean> keys = new LinkedHashMap<>();
    sort.keys().forEach(key -> keys.putIfAbsent(slot(key.variable()), key.descending()));
    boolean[] descending = new boolean[keys.size()];
    int index = 0;
    for (boolean direction : keys.values()) {
      descending[index++] = direction;
    }
    int[] kept =
        IntStream.concat(keys.keySet().stream().mapToInt(Integer::intValue), live.stream())
            .distinct()
            .toArray();
    set(live, kept);
    return new Sort.Layout(kept, descending, sort.limit());
  }

  /// Counts one thread's rows of a step that each thread runs whole.
  private Stage countedOnce(Step step, Stage stage) {
    Stage counted = counted(step, stage);
    Object key = new Object();
    return (worker, next) ->
        (worker.run().shared(key, Worker.class, () -> worker).equals(worker) ? counted : stage)
            .open(worker, next);
  }

  Stage counted(Step step, Stage stage) {
    if (counters == null) {
      return stage;
    }
    LongAdder rows = counters.computeIfAbsent(step, _ -> new LongAdder());
    return (worker, next) ->
        stage.open(
            worker,
            new Sink() {
              @Override
              public boolean accept(Batch batch) {
                rows.add(batch.totalWeight());
                return next.accept(batch);
              }

              @Override
              public void finish() {
                next.finish();
              }
            });
  }

  private static void set(BitSet live, int[] slots) {
    for (int slot : slots) {
      live.set(slot);
    }
  }
}
