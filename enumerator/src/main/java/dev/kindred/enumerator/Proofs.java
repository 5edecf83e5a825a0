package dev.kindred.enumerator;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.Coverage;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Decides from kinds alone whether all the rows of a plan have a partner in another, or none has.
/// That settles EXISTS, MINUS and OPTIONAL without running them.
final class Proofs {
  /// Longer patterns are planned in parts, so inference on the whole would be extra work.
  private static final int MAX_EDGES = 32;

  private static final Constant FALSE = new Constant(Term.FALSE);

  /// Which rows have a partner.
  enum Partners {
    ALL,
    NONE,
    UNKNOWN
  }

  private final PlanningSession session;

  Proofs(PlanningSession session) {
    this.session = session;
  }

  /// Which of `rows` have a partner in `body`, given that they came out of `source`.
  Partners partners(Plan source, Prefix rows, Plan body) {
    if (rows.isEmpty()) {
      return Partners.UNKNOWN;
    }
    Map<Variable, IdRanges> given = new HashMap<>();
    for (Variable variable : Variables.intersection(Variables.possible(body), rows.certain())) {
      IdRanges offered = values(source, variable);
      if (offered != null) {
        IdRanges accepted = values(body, variable);
        if (accepted != null && accepted.intersect(offered).isEmpty()) {
          return Partners.NONE;
        }
        given.put(variable, offered);
      }
    }
    return !given.isEmpty() && matchesAll(body, given, rows) ? Partners.ALL : Partners.UNKNOWN;
  }

  /// The expression, with each EXISTS that is the same for all of `rows` replaced by its value.
  Expression decide(Expression expression, Plan source, Prefix rows) {
    return Expressions.mapExists(
        expression,
        exists ->
            switch (partners(source, rows, exists.plan())) {
              case ALL -> Constant.TRUE;
              case NONE -> FALSE;
              case UNKNOWN -> exists;
            });
  }

  /// What is left to test of a condition on `rows`, or nothing if none of them can meet it.
  Optional<Expression> remainder(Expression condition, Plan source, Prefix rows) {
    if (!Expressions.hasExists(condition)) {
      return Optional.of(condition);
    }
    List<Expression> open = new ArrayList<>(Expressions.conjuncts(decide(condition, source, rows)));
    open.removeIf(new Expression.Not(FALSE)::equals);
    return open.contains(FALSE) || open.contains(new Expression.Not(Constant.TRUE))
        ? Optional.empty()
        : Optional.of(Expressions.allOf(open));
  }

  private boolean matchesAll(Plan body, Map<Variable, IdRanges> given, Prefix rows) {
    if (body instanceof Plan.Union union) {
      return union.branches().stream().anyMatch(branch -> matchesAll(branch, given, rows));
    }
    Set<Variable> bound = rows.possible();
    Graph graph = session.graph();
    if (!(body instanceof Plan.Pattern pattern
        && pattern.edges().size() <= MAX_EDGES
        && Coverage.matchesAll(pattern, given, bound, graph))) {
      return false;
    }
    // A variable that can be any recent term has more values once there are more of those.
    boolean open = given.values().stream().anyMatch(ids -> ids.holdsRecent(graph));
    long terms = graph.dictionary().size();
    session.assume(
        (later, _) ->
            (!open || later.dictionary().size() == terms)
                && Coverage.matchesAll(pattern, given, bound, later));
    return true;
  }

  /// Ids among which a variable lies in every row of a plan. Null if it may be unbound or computed.
  private @Nullable IdRanges values(Plan plan, Variable variable) {
    return switch (plan) {
      case Plan.Pattern pattern -> domain(pattern, variable);
      case Plan.Values _, Plan.External _, Plan.Graphs _, Plan.Closure _ -> null;
      case Plan.Join _, Plan.Lateral _ ->
          Plans.inputs(plan).stream()
              .flatMap(input -> Stream.ofNullable(values(input, variable)))
              .reduce(IdRanges::intersect)
              .orElse(null);
      case Plan.Union(List<Plan> branches) -> {
        List<IdRanges> each =
            branches.stream().flatMap(input -> Stream.ofNullable(values(input, variable))).toList();
        yield each.size() == branches.size() ? IdRanges.unionOf(each) : null;
      }
      case Plan.Project project ->
          project.variables().contains(variable) ? values(project.input(), variable) : null;
      case Plan.Aggregate aggregate ->
          aggregate.keys().contains(variable) ? values(aggregate.input(), variable) : null;
      case Plan.LeftJoin _,
          Plan.Minus _,
          Plan.Filter _,
          Plan.Extend _,
          Plan.Unnest _,
          Plan.Sort _,
          Plan.Distinct _,
          Plan.Slice _ ->
          values(Plans.inputs(plan).getFirst(), variable);
    };
  }

  private @Nullable IdRanges domain(Plan.Pattern pattern, Variable variable) {
    if (pattern.edges().size() > MAX_EDGES || !Variables.named(pattern).contains(variable)) {
      return null;
    }
    return session
        .infer(pattern)
        .map(typed -> typed.domain(typed.variables().indexOf(variable)).ids())
        .orElse(IdRanges.NONE);
  }
}
