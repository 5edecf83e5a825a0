package dev.kindred.rpc.wire;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.program.Segment;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.typestats.IdRanges;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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
    FILTER
  }

  private enum ExpressionTag {
    VARIABLE,
    CONSTANT,
    AND,
    OR,
    NOT,
    BOUND,
    SAME,
    COMPARE,
    TEXT
  }

  private SegmentCodec() {}

  public static void write(Segment segment, Encoder out) {
    out.each(segment.steps(), step -> write(step.operation(), out)).text(segment.pivot().name());
    out.each(segment.inputs(), variable -> out.text(variable.name()))
        .each(segment.outputs(), variable -> out.text(variable.name()));
  }

  public static Segment read(Decoder in) {
    return new Segment(
        in.each(() -> new Step(operation(in), 0, List.of())),
        variable(in),
        in.each(() -> variable(in)),
        in.each(() -> variable(in)));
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
      case Operation.Filter filter -> write(filter.condition(), out.choice(StepTag.FILTER));
      default -> throw new IllegalArgumentException(operation + " does not migrate");
    }
  }

  private static Operation operation(Decoder in) {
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
        Variable graph = variable(in);
        yield new Operation.MatchQuads(hop(in), targetBound, ranges(in), graph, graphBound);
      }
      case PREDICATE -> new Operation.BindPredicate(hop(in), ranges(in));
      case INTERSECT -> new Operation.Intersect(in.each(() -> hop(in)), ranges(in));
      case RESTRICT ->
          new Operation.Restrict(variable(in), Objects.requireNonNull(ranges(in)), List.of());
      case COLLAPSE -> new Operation.Collapse(in.flag());
      case COMBINE -> new Operation.Combine(in.flag());
      case FILTER -> new Operation.Filter(expression(in));
    };
  }

  private static void write(Expression expression, Encoder out) {
    out.each(Expressions.operands(expression), operand -> write(operand, out));
    switch (expression) {
      case Variable variable -> out.choice(ExpressionTag.VARIABLE).text(variable.name());
      case Constant constant ->
          out.choice(ExpressionTag.CONSTANT).term(new TermBuffer().set(constant.term()));
      case Expression.And _ -> out.choice(ExpressionTag.AND);
      case Expression.Or _ -> out.choice(ExpressionTag.OR);
      case Expression.Not _ -> out.choice(ExpressionTag.NOT);
      case Expression.Bound _ -> out.choice(ExpressionTag.BOUND);
      case Expression.SameTerm _ -> out.choice(ExpressionTag.SAME);
      case Expression.Compare compare ->
          out.choice(ExpressionTag.COMPARE).choice(compare.comparison());
      case Expression.TextTest test ->
          out.choice(ExpressionTag.TEXT).choice(test.place()).text(test.text());
      case Expression.Call _, Expression.Exists _ ->
          throw new IllegalArgumentException(expression + " does not migrate");
    }
  }

  private static Expression expression(Decoder in) {
    List<Expression> operands = in.each(() -> expression(in));
    return switch (in.choice(ExpressionTag.values())) {
      case VARIABLE -> variable(in);
      case CONSTANT -> new Constant(in.term().toTerm());
      case AND -> new Expression.And(operands);
      case OR -> new Expression.Or(operands);
      case NOT -> new Expression.Not(operands.getFirst());
      case BOUND -> new Expression.Bound((Variable) operands.getFirst());
      case SAME ->
          new Expression.SameTerm((Operand) operands.getFirst(), (Operand) operands.getLast());
      case COMPARE ->
          Builtin.compare(
              in.choice(Expression.Comparison.values()),
              (Operand) operands.getFirst(),
              (Operand) operands.getLast());
      case TEXT ->
          new Expression.TextTest(
              (Variable) operands.getFirst(), in.choice(Expression.Place.values()), in.text());
    };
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
    long[] bounds =
        ids == null
            ? null
            : IntStream.range(0, 2 * ids.count())
                .mapToLong(place -> place % 2 == 0 ? ids.from(place / 2) : ids.to(place / 2))
                .toArray();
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
}
