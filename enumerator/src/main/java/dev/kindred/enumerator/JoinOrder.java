package dev.kindred.enumerator;

import dev.kindred.algebra.Components;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.search.PlanningSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/// Orders the inputs of a join: every order of a few, and greedily for more.
final class JoinOrder {
  /// The most unconnected parts of a pattern that are planned apart.
  static final int MAX_PARTS = 32;

  private static final int MAX_EXHAUSTIVE = 3;

  /// What a row is taken to cost in the steps after the join.
  private static final double NANOS_PER_ROW_AHEAD = 20;

  private final Joins joins;
  private final PlanningSession session;

  JoinOrder(Joins joins, PlanningSession session) {
    this.joins = joins;
    this.session = session;
  }

  Prefix attach(List<Plan> inputs, Prefix prefix) {
    List<Plan> parts = new ArrayList<>();
    for (Plan input : inputs) {
      parts.addAll(input instanceof Plan.Pattern pattern ? components(pattern) : List.of(input));
    }
    return order(parts, prefix);
  }

  /// A pattern's unconnected parts, between which another input may be the link.
  private List<? extends Plan> components(Plan.Pattern pattern) {
    List<List<Edge>> groups = Components.of(pattern.edges());
    if (groups.size() == 1 || groups.size() > MAX_PARTS || session.options().written()) {
      return List.of(pattern);
    }
    List<Plan.Pattern> parts = groups.stream().map(pattern::part).toList();
    return pattern.conditionsAcross(parts).isEmpty() ? parts : List.of(pattern);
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
