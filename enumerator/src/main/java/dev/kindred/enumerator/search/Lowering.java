package dev.kindred.enumerator.search;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Direction;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.Move;
import dev.kindred.typestats.Sample;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Turns the partial plan that a search chose into steps.
///
/// Answers depend on one rule here: whichever step binds a variable also keeps it to its domain,
/// since that is all that remains of the checks and conditions that type inference dropped.
final class Lowering {
  private static final int TERMS_TO_COME = 1 << 16;

  private final Shape shape;
  private final TypedPattern pattern;
  private final PlanningSession session;

  Lowering(Shape shape, PlanningSession session) {
    this.shape = shape;
    this.pattern = shape.pattern;
    this.session = session;
  }

  Prefix lower(Partial plan, Prefix before) {
    Prefix prefix =
        distinguish(
            before,
            plan.parent == null ? plan : Objects.requireNonNull(plan.path().getFirst().parent));
    for (Partial node : plan.path()) {
      Partial from = Objects.requireNonNull(node.parent);
      Operation operation = operation(from, Objects.requireNonNull(node.action));
      double rows = before.weight() * (shape.existential ? node.rows : node.estimate.rows());
      prefix =
          prefix.then(new Step(operation, rows, node.work), node.rows, node.nanos - from.nanos);
      if (operation instanceof Operation.MatchQuads quads && !quads.graphBound()) {
        int graph = pattern.variables().indexOf(quads.graph());
        prefix = restrict(prefix, graph, node.estimate.sample());
      }
      prefix = distinguish(prefix, node);
      Work reduction = node.reduction;
      if (reduction != null) {
        Operation reduce =
            reduction.operator() == Operator.COLLAPSE
                ? new Operation.Collapse(shape.existential)
                : new Operation.Combine(shape.existential);
        double left = shape.existential ? node.reducedRows : rows;
        prefix = prefix.then(new Step(reduce, left, List.of(reduction)), node.reducedRows, 0);
      }
    }
    return prefix;
  }

  private Prefix distinguish(Prefix prefix, Partial node) {
    List<Expression> conditions =
        shape.distinctionsOf(node).stream().mapToObj(pattern.conditions()::get).toList();
    Step step =
        new Step(
            new Operation.Filter(Expressions.allOf(conditions)),
            prefix.rows() * prefix.weight(),
            List.of(RowWork.distinguishing(prefix.rows(), conditions.size())));
    return conditions.isEmpty() ? prefix : prefix.then(step, prefix.rows(), 0);
  }

  /// Keeps a variable that no step of this pattern binds to its domain, if answers depend on that.
  Prefix restrict(Prefix prefix, int variable, Sample sample) {
    TypedPattern.Domain domain = pattern.domain(variable);
    if (!domain.required()) {
      return prefix;
    }
    long[] column = sample.columns()[variable];
    double share =
        column == null
            ? 0.5
            : (Arrays.stream(column, 0, sample.size()).filter(domain.ids()::contains).count() + 0.5)
                / (sample.size() + 0.5);
    double rows = prefix.rows() * share;
    return session.add(
        prefix,
        new Operation.Restrict(name(variable), domain.ids(), impliedBy(variable)),
        rows,
        new Work(Operator.RESTRICT, prefix.rows(), 0, 0, rows, rows));
  }

  private Operation operation(Partial from, Action action) {
    return switch (action) {
      case Action.Take(Move move) -> operation(from.state, move);
      case Action.Count(Move.Follow(int variable, int[] links)) -> {
        Link link = shape.link(links[0]);
        Direction direction = link.toward(variable);
        // What only inference says of an unread variable, its link already implies.
        IdRanges ids = pattern.domain(variable).required() ? restriction(link, direction) : null;
        yield new Operation.CountNeighbours(hop(link, direction), ids, shape.existential);
      }
      case Action.CountEdges(int link) ->
          new Operation.CountEdges(hop(shape.link(link), Direction.FORWARD), null);
      case Action.Join(Partial build) -> join(from, build);
    };
  }

  private Operation operation(BitSet state, Move move) {
    return switch (move) {
      case Move.ScanDomain(int variable) ->
          new Operation.ScanIds(
              name(variable), pattern.domain(variable).ids(), impliedBy(variable));
      case Move.ScanSources(int index, Direction direction) -> {
        Link link = shape.link(index);
        yield new Operation.ScanSources(
            hop(link, direction), restriction(link, direction.reverse()));
      }
      case Move.BindPredicate(int index, Direction direction) -> {
        Link link = shape.link(index);
        int predicate = link.predicate().variable();
        TypedPattern.Domain domain = pattern.domain(predicate);
        yield direction == null
            ? new Operation.ScanIds(name(predicate), session.predicates(pattern, link), List.of())
            : new Operation.BindPredicate(
                hop(link, direction), domain.required() ? domain.ids() : null);
      }
      case Move.Follow(int variable, int[] links) -> follow(state, variable, links);
      case Move.Check(int index, Direction direction) -> {
        Link link = shape.link(index);
        yield link.graph() == Link.NO_VARIABLE
            ? new Operation.Check(hop(link, direction))
            : quads(state, link, direction, null);
      }
      case Move.Filter(int condition) -> new Operation.Filter(pattern.conditions().get(condition));
    };
  }

  private Operation follow(BitSet state, int variable, int[] links) {
    Link first = shape.link(links[0]);
    IdRanges ids = restriction(first, first.toward(variable));
    if (first.graph() != Link.NO_VARIABLE) {
      return quads(state, first, first.toward(variable), ids);
    }
    List<Hop> hops = new ArrayList<>();
    for (int index : links) {
      Link link = shape.link(index);
      hops.add(hop(link, link.toward(variable)));
      // A common neighbour lies in the domain if all the neighbours along any one link do.
      if (ids != null
          && index != links[0]
          && pattern.restriction(link, link.toward(variable)) == null) {
        ids = null;
      }
    }
    return hops.size() == 1
        ? new Operation.Expand(hops.getFirst(), ids)
        : new Operation.Intersect(hops, ids);
  }

  private @Nullable IdRanges restriction(Link link, Direction direction) {
    return restriction(pattern, link, direction);
  }

  /// Where any recent term will do, so will the next ones, which lets the plan outlive their
  /// coming.
  static @Nullable IdRanges restriction(TypedPattern pattern, Link link, Direction direction) {
    IdRanges ids = pattern.restriction(link, direction);
    return ids != null && ids.holdsRecent(pattern.graph())
        ? ids.union(IdRanges.of(ids.end(), ids.end() + TERMS_TO_COME))
        : ids;
  }

  private Operation quads(BitSet state, Link link, Direction direction, @Nullable IdRanges ids) {
    return new Operation.MatchQuads(
        hop(link, direction),
        shape.isKnown(state, link.target(direction)),
        ids,
        name(link.graph()),
        shape.isBound(state, link.graph()));
  }

  private Operation join(Partial from, Partial build) {
    List<Variable> keys = new ArrayList<>();
    Map<Variable, Variable> outputs = new LinkedHashMap<>();
    for (int variable = 0; variable < shape.variables; variable++) {
      if (shape.isLive(build.state, variable)) {
        if (shape.isBound(from.state, variable)) {
          keys.add(name(variable));
        } else {
          outputs.put(name(variable), name(variable));
        }
      }
    }
    return new Operation.HashJoin(
        session.pipeline(lower(build, Prefix.UNIT).steps()), keys, outputs);
  }

  private List<Edge> impliedBy(int variable) {
    return pattern.implied().stream()
        .filter(index -> shape.linkVariables[index][0] == variable)
        .mapToObj(index -> shape.link(index).edge())
        .toList();
  }

  private Hop hop(Link link, Direction direction) {
    return hop(pattern, link, direction);
  }

  static Hop hop(TypedPattern pattern, Link link, Direction direction) {
    return new Hop(
        link.edge(),
        slot(pattern, link.source(direction)),
        slot(pattern, link.predicate()),
        slot(pattern, link.target(direction)),
        direction,
        link.scope());
  }

  private static Slot slot(TypedPattern pattern, Link.End end) {
    return new Slot(end.isConstant() ? null : pattern.variables().get(end.variable()), end.id());
  }

  private Variable name(int variable) {
    return pattern.variables().get(variable);
  }
}
