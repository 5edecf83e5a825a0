package dev.kindred.rpc.wire;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.program.Segment;
import dev.kindred.engine.relational.Subtotals;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.IdRanges;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Writes a [Segment] for its owners, and reads it there. What only a plan's reader needs is left
/// out.
public final class SegmentCodec {
  private static final Edge NO_EDGE =
      new Edge(Constant.TRUE, Constant.TRUE, Constant.TRUE, Scope.DEFAULT);

  private enum StepTag {
    EXPAND,
    CHECK,
    COUNT,
    QUADS,
    PREDICATE,
    INTERSECT,
    RESTRICT,
    COLLAPSE,
    COMBINE,
    FILTER,
    EXTEND,
    FORGET,
    APPLY,
    AGGREGATE,
    IDS,
    SOURCES
  }

  private enum Language {
    SPARQL,
    CYPHER
  }

  private enum AggregatorTag {
    COUNTER,
    PICKER,
    SUM
  }

  private SegmentCodec() {}

  public static void write(Segment segment, Encoder out) {
    write(segment.steps(), out);
    out.text(segment.pivot().name());
    writeVariables(segment.inputs(), out);
    writeVariables(segment.outputs(), out);
    Segment.Setting setting = segment.setting();
    out.choice(setting.order().equals(Values.ORDER) ? Language.CYPHER : Language.SPARQL);
    for (Instant time : List.of(setting.now(), setting.transactionStart())) {
      out.number(time.getEpochSecond()).number(time.getNano());
    }
  }

  /// Reads a segment that is to run on a graph.
  public static Segment read(Decoder in, Graph graph) {
    Supplier<Instant> time = () -> Instant.ofEpochSecond(in.number(), in.number());
    return new Segment(
        steps(in, new LateGraph(graph)),
        variable(in),
        variables(in),
        variables(in),
        new Segment.Setting(
            in.choice(Language.values()) == Language.CYPHER ? Values.ORDER : new SparqlOrder(),
            time.get(),
            time.get()));
  }

  /// Cypher's view of a graph, which most segments never ask for.
  private static final class LateGraph implements GraphSource {
    private final Graph graph;
    private @Nullable PropertyGraph view;

    LateGraph(Graph graph) {
      this.graph = graph;
    }

    @Override
    public PropertyGraph in(Evaluation evaluation) {
      if (view == null) {
        view = new PropertyGraph(new Schema(graph));
      }
      return view;
    }
  }

  public static Encoder write(Segment.Outcome outcome, Encoder out) {
    return out.rows(outcome.rows())
        .numbers(outcome.counts())
        .each(
            outcome.subtotals(),
            subtotals ->
                out.each(subtotals.numbers(), out::numbers)
                    .each(
                        subtotals.values(),
                        value ->
                            out.number(value.group())
                                .optional(value.term(), out::term)
                                .number(value.times())));
  }

  public static Segment.Outcome readOutcome(Decoder in) {
    Supplier<Subtotals.Value> value =
        () -> new Subtotals.Value(in.count(), in.optional(() -> in.term().toTerm()), in.number());
    return new Segment.Outcome(
        in.rows(),
        in.numbers(),
        in.each(() -> new Subtotals(in.each(in::numbers), in.each(value))));
  }

  private static void write(List<Step> steps, Encoder out) {
    out.each(steps, step -> write(step.operation(), out));
  }

  private static List<Step> steps(Decoder in, GraphSource graph) {
    return in.each(() -> new Step(operation(in, graph), 0, List.of()));
  }

  private static void write(Operation operation, Encoder out) {
    switch (operation) {
      case Operation.Expand expand -> write(expand.hop(), expand.ids(), out.choice(StepTag.EXPAND));
      case Operation.Check check -> write(check.hop(), out.choice(StepTag.CHECK));
      case Operation.CountNeighbours count ->
          write(count.hop(), count.ids(), out.choice(StepTag.COUNT).flag(count.existential()));
      case Operation.MatchQuads quads ->
          write(
              quads.hop(),
              quads.ids(),
              out.choice(StepTag.QUADS)
                  .flag(quads.targetBound())
                  .flag(quads.graphBound())
                  .text(quads.graph().name()));
      case Operation.BindPredicate bind ->
          write(bind.hop(), bind.ids(), out.choice(StepTag.PREDICATE));
      case Operation.Intersect intersect ->
          write(
              intersect.ids(),
              out.choice(StepTag.INTERSECT).each(intersect.hops(), hop -> write(hop, out)));
      case Operation.Restrict restrict ->
          write(restrict.ids(), out.choice(StepTag.RESTRICT).text(restrict.variable().name()));
      case Operation.Collapse collapse -> out.choice(StepTag.COLLAPSE).flag(collapse.existential());
      case Operation.Combine combine -> out.choice(StepTag.COMBINE).flag(combine.existential());
      case Operation.Filter filter ->
          ExpressionCodec.write(filter.condition(), out.choice(StepTag.FILTER));
      case Operation.Extend extend ->
          ExpressionCodec.write(
              extend.expression(), out.choice(StepTag.EXTEND).text(extend.variable().name()));
      case Operation.Forget forget ->
          writeVariables(forget.variables(), out.choice(StepTag.FORGET));
      case Operation.Apply apply -> {
        write(
            apply.body(),
            out.choice(StepTag.APPLY).choice(apply.mode()).text(apply.ordinal().name()));
        writeVariables(apply.produced(), out);
        out.flag(apply.rowByRow());
      }
      case Operation.Aggregate aggregate -> {
        writeVariables(aggregate.keys(), out.choice(StepTag.AGGREGATE));
        out.each(aggregate.aggregations(), each -> write(each, out));
      }
      // The rows say which ids to scan.
      case Operation.ScanIds scan -> out.choice(StepTag.IDS).text(scan.variable().name());
      case Operation.ScanSources scan -> write(scan.hop(), out.choice(StepTag.SOURCES));
      default -> throw new IllegalArgumentException(operation + " does not migrate");
    }
  }

  private static Operation operation(Decoder in, GraphSource graph) {
    return switch (in.choice(StepTag.values())) {
      case EXPAND -> new Operation.Expand(hop(in), ranges(in));
      case CHECK -> new Operation.Check(hop(in));
      case COUNT -> {
        boolean existential = in.flag();
        yield new Operation.CountNeighbours(hop(in), ranges(in), existential);
      }
      case QUADS -> {
        boolean targetBound = in.flag();
        boolean graphBound = in.flag();
        Variable name = variable(in);
        yield new Operation.MatchQuads(hop(in), targetBound, ranges(in), name, graphBound);
      }
      case PREDICATE -> new Operation.BindPredicate(hop(in), ranges(in));
      case INTERSECT -> new Operation.Intersect(in.each(() -> hop(in)), ranges(in));
      case RESTRICT ->
          new Operation.Restrict(variable(in), Objects.requireNonNull(ranges(in)), List.of());
      case COLLAPSE -> new Operation.Collapse(in.flag());
      case COMBINE -> new Operation.Combine(in.flag());
      case FILTER -> new Operation.Filter(ExpressionCodec.read(in, graph));
      case EXTEND -> new Operation.Extend(variable(in), ExpressionCodec.read(in, graph));
      case FORGET -> new Operation.Forget(new LinkedHashSet<>(variables(in)));
      case APPLY ->
          new Operation.Apply(
              in.choice(Operation.Mode.values()),
              variable(in),
              steps(in, graph),
              variables(in),
              in.flag());
      case AGGREGATE ->
          new Operation.Aggregate(variables(in), in.each(() -> aggregation(in, graph)));
      case IDS -> new Operation.ScanIds(variable(in), IdRanges.NONE, List.of());
      case SOURCES -> new Operation.ScanSources(hop(in), null);
    };
  }

  private static void write(Aggregation aggregation, Encoder out) {
    out.text(aggregation.output().name());
    switch (aggregation.aggregator()) {
      case Aggregation.Counter counter -> out.choice(AggregatorTag.COUNTER).choice(counter);
      case Aggregation.Picker picker -> out.choice(AggregatorTag.PICKER).choice(picker);
      case Aggregation.Sum sum -> out.choice(AggregatorTag.SUM).flag(sum.averages());
      case Aggregation.Concatenation _, Aggregation.Custom _ ->
          throw new IllegalArgumentException(aggregation + " does not migrate");
    }
    out.flag(aggregation.distinct())
        .each(aggregation.arguments(), argument -> ExpressionCodec.write(argument, out))
        .flag(aggregation.skipsErrors());
  }

  private static Aggregation aggregation(Decoder in, GraphSource graph) {
    return new Aggregation(
        variable(in),
        switch (in.choice(AggregatorTag.values())) {
          case COUNTER -> in.choice(Aggregation.Counter.values());
          case PICKER -> in.choice(Aggregation.Picker.values());
          case SUM -> Subtotals.sum(in.flag());
        },
        in.flag(),
        in.each(() -> ExpressionCodec.read(in, graph)),
        in.flag());
  }

  private static void write(Hop hop, @Nullable IdRanges ids, Encoder out) {
    write(hop, out);
    write(ids, out);
  }

  private static void write(Hop hop, Encoder out) {
    for (Slot slot : List.of(hop.source(), hop.predicate(), hop.target())) {
      out.optional(slot.variable(), variable -> out.text(variable.name())).number(slot.id());
    }
    out.choice(hop.direction()).scope(hop.scope());
  }

  private static Hop hop(Decoder in) {
    Supplier<Slot> slot = () -> new Slot(in.optional(() -> variable(in)), in.number());
    return new Hop(
        NO_EDGE, slot.get(), slot.get(), slot.get(), in.choice(Direction.values()), in.scope());
  }

  private static void write(@Nullable IdRanges ids, Encoder out) {
    long[] bounds = ids == null ? null : ids.bounds();
    out.optionalNumbers(bounds, bounds == null ? 0 : bounds.length);
  }

  private static @Nullable IdRanges ranges(Decoder in) {
    long[] bounds = in.optionalNumbers();
    IdRanges.Builder ranges = new IdRanges.Builder();
    for (int place = 0; bounds != null && place < bounds.length; place += 2) {
      ranges.add(bounds[place], bounds[place + 1]);
    }
    return bounds == null ? null : ranges.build();
  }

  private static Variable variable(Decoder in) {
    return new Variable(in.text());
  }

  private static void writeVariables(Collection<Variable> variables, Encoder out) {
    out.each(variables, variable -> out.text(variable.name()));
  }

  private static List<Variable> variables(Decoder in) {
    return in.each(() -> variable(in));
  }
}
