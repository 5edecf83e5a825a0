package dev.kindred.enumerator;

import dev.kindred.algebra.Components;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.JoinKeys;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.RangeBound;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.search.PlanningSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/// Joins the parts of a plan that share no variable, and that only comparisons of their values tie
/// together: by hashing for an equality, and by [RangeJoins] for inequalities. They are otherwise
/// paired each with each, which is better only if one has very few rows.
record ValueJoins(Planner planner, Joins joins, PlanningSession session) {
  /// A pairing that takes less than this is not worth planning an alternative to.
  private static final double CHEAP_NANOS = 1_000_000;

  /// Of up to this many parts, each is tried as the one to sort.
  private static final int MAX_COMPARED_PARTS = 3;

  /// The better of `paired`, which attaches a plan and applies some conditions, and such a join.
  Prefix improve(Prefix paired, Plan plan, List<Expression> conditions, Prefix prefix) {
    if (paired.nanos() - prefix.nanos() < CHEAP_NANOS || !joins.mayCompare()) {
      return paired;
    }
    List<Plan> parts = new ArrayList<>();
    List<Expression> spanning = new ArrayList<>(conditions);
    Set<Variable> unread = new HashSet<>();
    for (Plan input : plan instanceof Plan.Join join ? join.inputs() : List.of(plan)) {
      if (input instanceof Plan.Pattern pattern) {
        split(pattern, parts, spanning);
        unread.addAll(pattern.unread());
      } else {
        parts.add(input);
      }
    }
    if (spanning.isEmpty() || parts.size() > JoinOrder.MAX_PARTS) {
      return paired;
    }
    return join(parts, spanning, prefix)
        .filter(joined -> joined.nanos() < paired.nanos())
        .map(joined -> joined.without(Variables.difference(unread, prefix.possible())))
        .orElse(paired);
  }

  /// Adds a pattern's unconnected parts, and its conditions that read more than one.
  static void split(Plan.Pattern pattern, List<Plan> parts, List<Expression> spanning) {
    List<List<Edge>> groups = Components.of(pattern.edges());
    List<Plan.Pattern> own =
        groups.size() > JoinOrder.MAX_PARTS
            ? List.of(pattern)
            : groups.stream().map(pattern::part).toList();
    List<Expression> across = pattern.conditionsAcross(own);
    Set<Variable> read = Expressions.variables(Expressions.allOf(across));
    own.forEach(part -> parts.add(part.reading(read)));
    spanning.addAll(across);
  }

  /// A part that shares no variable with the others or with the prefix, which together have `rest`.
  private record Apart(Plan part, Set<Variable> own, List<Plan> others, Set<Variable> rest) {}

  /// Hashes the last part that an equality ties to the rest, or else sorts the best of those that
  /// inequalities do.
  private Optional<Prefix> join(List<Plan> parts, List<Expression> conditions, Prefix prefix) {
    List<Expression> plain = conditions.stream().filter(ValueJoins::isPlain).toList();
    List<Apart> choices = apart(parts, prefix);
    for (Apart choice : choices) {
      Optional<JoinKeys> keys = keys(plain, choice.own(), choice.rest());
      if (keys.isPresent()) {
        return joinLast(
            choice, conditions, prefix, probing -> hash(probing, choice.part(), keys.get()));
      }
    }
    // Each choice plans all the other parts again.
    return choices.stream()
        .filter(choice -> !RangeJoins.bounds(plain, choice.own(), choice.rest()).isEmpty())
        .limit(parts.size() <= MAX_COMPARED_PARTS ? MAX_COMPARED_PARTS : 1)
        .flatMap(choice -> sort(choice, conditions, prefix).stream())
        .min(Comparator.comparingDouble(Prefix::nanos));
  }

  private static List<Apart> apart(List<Plan> parts, Prefix prefix) {
    List<Apart> choices = new ArrayList<>();
    for (int place = parts.size() - 1; place >= 0; place--) {
      List<Plan> others = new ArrayList<>(parts);
      Plan part = others.remove(place);
      Set<Variable> own = Variables.mentioned(part);
      Set<Variable> rest =
          Variables.union(prefix.possible(), Variables.mentioned(Plans.joinOf(others)));
      if (Collections.disjoint(own, rest)) {
        choices.add(new Apart(part, own, others, rest));
      }
    }
    return choices;
  }

  /// Plans the other parts, lets `joiner` add the chosen one, and applies the conditions that
  /// remain.
  private Optional<Prefix> joinLast(
      Apart choice,
      List<Expression> conditions,
      Prefix prefix,
      Function<Prefix, Optional<Prefix>> joiner) {
    List<Expression> earlier = new ArrayList<>();
    List<Expression> later = new ArrayList<>();
    for (Expression each : conditions) {
      boolean early =
          isPlain(each) && Collections.disjoint(Expressions.variables(each), choice.own());
      (early ? earlier : later).add(each);
    }
    Prefix probing =
        join(choice.others(), earlier, prefix)
            .orElseGet(
                () ->
                    planner.filter(
                        Expressions.allOf(earlier),
                        planner.attach(Plans.joinOf(choice.others()), prefix)));
    return (probing.isEmpty() ? Optional.of(probing) : joiner.apply(probing))
        .map(joined -> planner.filter(Expressions.allOf(later), joined));
  }

  private Optional<Prefix> sort(Apart choice, List<Expression> conditions, Prefix prefix) {
    List<Expression> bounding = new ArrayList<>();
    List<Expression> others = new ArrayList<>();
    for (Expression each : conditions) {
      boolean bounds =
          isPlain(each) && !RangeJoins.bounds(List.of(each), choice.own(), choice.rest()).isEmpty();
      (bounds ? bounding : others).add(each);
    }
    List<RangeBound> bounds = RangeJoins.bounds(bounding, choice.own(), choice.rest());
    return joinLast(
        choice,
        others,
        prefix,
        probing ->
            new RangeJoins(planner, joins, session)
                .join(probing, choice.part(), bounds)
                // Nearly all the pairs within the bounds pass.
                .map(pairs -> planner.filter(Expressions.allOf(bounding), pairs, 1)));
  }

  private static boolean isPlain(Expression condition) {
    return Expressions.isDeterministic(condition) && !Expressions.hasExists(condition);
  }

  private Optional<Prefix> hash(Prefix probing, Plan part, JoinKeys keys) {
    List<Variable> key = List.of(session.freshVariable("key"));
    Plan built = new Plan.Unnest(key, keys.right().keys(), keys.right().arguments(), part);
    Prefix keyed =
        planner.unnest(
            new Plan.Unnest(key, keys.left().keys(), keys.left().arguments(), Plan.UNIT), probing);
    return joins.fitsInMemory(built)
        ? Optional.of(joins.hash(built, keyed).without(key))
        : Optional.empty();
  }

  /// The keys of an equality whose left side reads only `rest`, and whose right only `own`.
  private static Optional<JoinKeys> keys(
      List<Expression> conditions, Set<Variable> own, Set<Variable> rest) {
    return conditions.stream()
        .flatMap(each -> Expressions.joinKeys(each).stream())
        .flatMap(keys -> List.of(keys, keys.reversed()).stream())
        .filter(keys -> readsOnly(keys.left(), rest) && readsOnly(keys.right(), own))
        .findFirst();
  }

  private static boolean readsOnly(JoinKeys.Side side, Set<Variable> variables) {
    return !side.variables().isEmpty() && variables.containsAll(side.variables());
  }
}
