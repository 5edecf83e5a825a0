package dev.kindred.cypher.translate;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.path.PathColumn;
import dev.kindred.cypher.path.PathQuery;
import dev.kindred.cypher.path.Segment;
import dev.kindred.cypher.path.Traversal;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.value.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/// A part of a pattern that a [Traversal] matches: a relationship of variable length, a quantified
/// path, or a whole path of which the shortest are selected.
final class VariablePath {
  final Variable left;
  final Variable right;
  final Variable length;
  final List<Stretch> stretches = new ArrayList<>();
  final List<PathQuery.Limit> limits = new ArrayList<>();

  /// Conditions of the MATCH that each read only one end.
  final List<Expr> endConditions = new ArrayList<>();

  private final Frame frame;
  private final PathPattern.Search search;
  private final int count;
  private final boolean ignoresRepeats;
  private final List<Offer> offers = new ArrayList<>();

  /// What a path must meet before it is selected. Those with subqueries are not resolved.
  private final List<Expr> required = new ArrayList<>();

  /// A condition that goes `into` a stretch if the variables that it reads, other than the
  /// stretch's `own`, are bound before the search. Otherwise its form for a `whole` path is used.
  private record Offer(List<Expr> into, List<Variable> own, Expr local, Expr whole) {}

  VariablePath(
      Frame frame, Variable left, Variable right, PathPattern path, boolean ignoresRepeats) {
    this.frame = frame;
    this.left = left;
    this.right = right;
    this.search = path.search();
    this.count = path.count();
    this.ignoresRepeats = ignoresRepeats;
    this.length = frame.translation.variable("length", Type.INTEGER, false);
  }

  boolean selects() {
    return search != PathPattern.Search.ALL;
  }

  /// The variables that it binds, other than its ends.
  Set<Variable> inner() {
    return Variables.difference(
        columns().stream().map(PathColumn::variable).toList(), List.of(left, right));
  }

  void offer(List<Expr> into, List<Variable> own, Expr local, Expr whole) {
    offers.add(new Offer(into, own, local, whole));
  }

  /// Takes a condition that must hold before paths are selected, and that reads some variables.
  void require(Expr condition, Set<Variable> read) {
    Set<Variable> inner = Variables.intersection(read, inner());
    if (!condition.has(Expr.Subquery.class)) {
      for (Stretch stretch : stretches) {
        if (inner.equals(Set.of(stretch.end))) {
          offer(stretch.endConditions, List.of(stretch.end), condition, condition);
          return;
        }
        if (!stretch.repeats() && stretch.elements.containsAll(inner)) {
          offer(stretch.conditions, stretch.elements, condition, condition);
          return;
        }
      }
    }
    required.add(condition);
  }

  /// Whether its selection must wait until the rest of the MATCH is bound.
  boolean waits(Set<Variable> earlier) {
    Set<Variable> known = Variables.union(Variables.union(earlier, inner()), List.of(left, right));
    return selects()
        && Stream.concat(required.stream(), offers.stream().map(Offer::whole))
            .anyMatch(
                each ->
                    each.has(Expr.Subquery.class)
                        || !known.containsAll(frame.translation.needs(each)));
  }

  /// About how many times more work a search from one end is than one from both.
  double gainFromBothEnds() {
    double degree =
        Traversal.degree(
            stretches.stream().flatMap(each -> each.ways().stream()).distinct().toList(),
            frame.translation.graph());
    return Math.pow(degree, Math.floor(stretches.stream().mapToDouble(Stretch::longest).sum() / 2));
  }

  /// Adds the search to the frame's plan.
  ///
  /// @param bound the variables that the rows have, among them the end that it starts from
  /// @param later takes the conditions that are left to be checked afterwards
  void attach(boolean backward, Set<Variable> bound, List<Expr> later) {
    for (Offer offer : offers) {
      if (Variables.union(bound, offer.own()).containsAll(frame.translation.needs(offer.local()))) {
        offer.into().add(offer.local());
      } else {
        (selects() ? required : later).add(offer.whole());
      }
    }
    List<Expr> withSubqueries =
        required.stream().filter(each -> each.has(Expr.Subquery.class)).toList();
    required.removeAll(withSubqueries);
    if (withSubqueries.isEmpty()) {
      frame.plan = traversal(search, backward, bound).after(frame.plan);
      return;
    }
    // A search cannot run a subquery, so the plan selects among all the paths between two nodes.
    Frame paths = frame.nested();
    paths.plan = traversal(PathPattern.Search.ALL, backward, bound).after(Plan.UNIT);
    paths.filter(withSubqueries);
    if (search.isFunction() && stretches.getFirst().isNeverEmpty()) {
      paths.filter(List.of(Operator.NOT_EQUAL.of(new Expr.Slot(left), new Expr.Slot(right))));
    }
    frame.plan =
        new Plan.Lateral(
            frame.plan,
            search.selectsLengths() ? ofLeastLengths(paths.plan) : least(length, paths.plan));
  }

  private Plan least(Variable key, Plan rows) {
    return new Plan.Slice(0, count, new Plan.Sort(List.of(new Plan.SortKey(key, false)), rows));
  }

  private Plan ofLeastLengths(Plan paths) {
    Variable chosen = frame.translation.variable("length", Type.INTEGER, false);
    Plan lengths =
        new Plan.Distinct(
            new Plan.Project(List.of(chosen), new Plan.Extend(chosen, length, paths)));
    return new Plan.Lateral(
        least(chosen, lengths), new Plan.Filter(new Expression.SameTerm(length, chosen), paths));
  }

  private Traversal traversal(PathPattern.Search kind, boolean backward, Set<Variable> bound) {
    Translation translation = frame.translation;
    Variable end = backward ? left : right;
    Map<Variable, PathQuery.Property> properties = new HashMap<>();
    List<Segment> segments = stretches.stream().map(each -> each.segment(properties)).toList();
    PathQuery query =
        new PathQuery(
            segments,
            columns(),
            List.copyOf(required),
            endConditions.stream()
                .filter(each -> !bound.contains(end) && each.variables().equals(List.of(end)))
                .toList(),
            List.copyOf(limits),
            properties,
            kind,
            count);
    return new Traversal(
        query,
        new Traversal.Ends(
            backward ? right : left,
            end,
            backward,
            bound.contains(end),
            ignoresRepeats && !selects()),
        translation.source(),
        new Traversal.Facts(
            translation.graph(), translation.inquiry::isMixed, translation.inquiry::hasParallels),
        translation.control());
  }

  private List<PathColumn> columns() {
    List<PathColumn> columns = new ArrayList<>();
    columns.add(new PathColumn(left, PathColumn.Content.START, 0, 0));
    columns.add(new PathColumn(length, PathColumn.Content.LENGTH, 0, 0));
    for (int index = 0; index < stretches.size(); index++) {
      columns.addAll(stretches.get(index).columns(index));
    }
    return columns;
  }
}
