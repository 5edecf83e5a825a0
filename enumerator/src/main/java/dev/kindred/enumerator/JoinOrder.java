package dev.kindred.enumerator;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/// Orders the inputs of a join: every order of a few, and greedily for more.
final class JoinOrder {
  /// The most unconnected parts of a pattern that are planned apart.
  static final int MAX_PARTS = 32;

  private static final int MAX_EXHAUSTIVE = 3;

  /// What a row is taken to cost in the steps after the join.
  private static final double NANOS_PER_ROW_AHEAD = 20;

  /// The fewest rows for each group at which combining them pays.
  private static final double ROWS_PER_COMBINED = 4;

  private final Planner planner;
  private final Joins joins;
  private final PlanningSession session;

  JoinOrder(Planner planner, Joins joins, PlanningSession session) {
    this.planner = planner;
    this.joins = joins;
    this.session = session;
  }

  /// Plans a pattern's unconnected parts apart, since another input may be the link between them.
  /// That is not done where a condition could join them. One that only keeps them different cannot,
  /// and waits for the end.
  Prefix attach(List<Plan> inputs, Prefix prefix) {
    List<Plan> parts = new ArrayList<>();
    List<Expression> waiting = new ArrayList<>();
    Set<Variable> unread = new HashSet<>();
    for (Plan input : inputs) {
      List<Plan> own = new ArrayList<>();
      List<Expression> across = new ArrayList<>();
      if (input instanceof Plan.Pattern pattern && !session.options().written()) {
        ValueJoins.split(pattern, own, across);
        if (own.size() > 1 && across.stream().allMatch(Expression.Not.class::isInstance)) {
          parts.addAll(own);
          waiting.addAll(across);
          unread.addAll(pattern.unread());
          continue;
        }
      }
      parts.add(input);
    }
    Prefix joined = order(parts, prefix);
    return waiting.isEmpty() || joined.isEmpty()
        ? joined
        : planner
            .filter(Expressions.allOf(waiting), joined)
            .without(Variables.difference(unread, prefix.possible()));
  }

  private Prefix order(List<Plan> inputs, Prefix start) {
    List<Plan> remaining = new ArrayList<>(inputs);
    Prefix prefix = start;
    while (!remaining.isEmpty() && !prefix.isEmpty()) {
      boolean exhaustive = remaining.size() <= MAX_EXHAUSTIVE && joins.mayCompare();
      Prefix best = null;
      int chosen = 0;
      for (int place : choices(remaining, prefix)) {
        if (best != null && !joins.mayCompare()) {
          break;
        }
        Prefix next = joins.join(remaining.get(place), prefix);
        if (remaining.size() > 1 && remaining.get(place) instanceof Plan.Project project) {
          next = combined(project, prefix, next);
        }
        if (exhaustive && (best == null || next.nanos() < score(best))) {
          List<Plan> others = new ArrayList<>(remaining);
          others.remove(place);
          next = order(others, next);
        }
        if (best == null || score(next) < score(best)) {
          best = next;
          chosen = place;
        }
      }
      prefix = Objects.requireNonNull(best);
      if (exhaustive) {
        break;
      }
      remaining.remove(chosen);
    }
    return prefix;
  }

  /// Makes one row of all that a projection to one variable leaves equal, if they are many. A
  /// pattern's search does that among its own edges, and a chain of unions needs it as much.
  private Prefix combined(Plan.Project project, Prefix before, Prefix after) {
    if (project.variables().size() != 1
        || before.rows() > 1
        || after.isEmpty()
        || after.context().nested()
        || after.context().limited()) {
      return after;
    }
    double groups =
        Math.min(
            (double) session.graph().dictionary().size(),
            Groups.estimate(after, project.variables(), session.graph()));
    if (groups * ROWS_PER_COMBINED > after.rows()) {
      return after;
    }
    List<Work> work =
        List.of(RowWork.grouping(session.coefficients().caches(), after.rows(), groups, 1));
    return after.then(
        new Step(new Operation.Combine(false), after.rows() * after.weight(), work),
        groups,
        session.coefficients().nanos(work));
  }

  /// The places of the inputs, those that share a variable with the prefix first.
  private List<Integer> choices(List<Plan> remaining, Prefix prefix) {
    List<Integer> places = new ArrayList<>(IntStream.range(0, remaining.size()).boxed().toList());
    if (!session.options().written()) {
      List<Boolean> apart =
          remaining.stream()
              .map(input -> Collections.disjoint(Variables.possible(input), prefix.possible()))
              .toList();
      places.sort(Comparator.comparing(apart::get));
    }
    return places;
  }

  private static double score(Prefix prefix) {
    return prefix.nanos() + prefix.rows() * NANOS_PER_ROW_AHEAD;
  }
}
