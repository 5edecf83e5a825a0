package dev.kindred.enumerator;

import dev.kindred.algebra.Components;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.JoinKeys;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.search.PlanningSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Joins by hashing the parts of a plan that share no variable, and that only an equality of their
/// values ties together. They are otherwise paired each with each, which is better only if one has
/// very few rows.
record EqualityJoins(Planner planner, Joins joins, PlanningSession session) {
  /// A pairing that takes less than this is not worth planning an alternative to.
  private static final double CHEAP_NANOS = 1_000_000;

  /// The better of `paired`, which attaches a plan and applies some conditions, and a hash join.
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
    return hash(parts, spanning, prefix)
        .filter(hashed -> hashed.nanos() < paired.nanos())
        .map(hashed -> hashed.without(Variables.difference(unread, prefix.possible())))
        .orElse(paired);
  }

  /// Adds a pattern's unconnected parts, and its conditions that read more than one.
  private static void split(Plan.Pattern pattern, List<Plan> parts, List<Expression> spanning) {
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

  /// Hashes the last part that an equality ties to the prefix or to other parts.
  private Optional<Prefix> hash(List<Plan> parts, List<Expression> conditions, Prefix prefix) {
    for (int place = parts.size() - 1; place >= 0; place--) {
      Plan part = parts.get(place);
      List<Plan> others = new ArrayList<>(parts);
      others.remove(place);
      Set<Variable> own = Variables.mentioned(part);
      Set<Variable> rest =
          Variables.union(prefix.possible(), Variables.mentioned(Plans.joinOf(others)));
      Optional<JoinKeys> keys =
          Collections.disjoint(own, rest) ? keys(conditions, own, rest) : Optional.empty();
      if (keys.isPresent()) {
        List<Expression> earlier =
            conditions.stream()
                .filter(
                    each ->
                        Expressions.isDeterministic(each)
                            && !Expressions.hasExists(each)
                            && Collections.disjoint(Expressions.variables(each), own))
                .toList();
        List<Expression> later =
            conditions.stream().filter(each -> !earlier.contains(each)).toList();
        Prefix probing =
            hash(others, earlier, prefix)
                .orElseGet(
                    () ->
                        planner.filter(
                            Expressions.allOf(earlier),
                            planner.attach(Plans.joinOf(others), prefix)));
        return join(probing, part, keys.get())
            .map(joined -> planner.filter(Expressions.allOf(later), joined));
      }
    }
    return Optional.empty();
  }

  private Optional<Prefix> join(Prefix probing, Plan part, JoinKeys keys) {
    if (probing.isEmpty()) {
      return Optional.of(probing);
    }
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
        .filter(each -> Expressions.isDeterministic(each) && !Expressions.hasExists(each))
        .flatMap(each -> Expressions.joinKeys(each).stream())
        .flatMap(keys -> List.of(keys, keys.reversed()).stream())
        .filter(keys -> readsOnly(keys.left(), rest) && readsOnly(keys.right(), own))
        .findFirst();
  }

  private static boolean readsOnly(JoinKeys.Side side, Set<Variable> variables) {
    return !side.variables().isEmpty() && variables.containsAll(side.variables());
  }
}
