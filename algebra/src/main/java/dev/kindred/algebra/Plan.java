package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// A multiset of rows, each of which binds some variables. Operators mean what they do in SPARQL's
/// algebra: inputs are evaluated on their own, and rows are *compatible* if they agree wherever
/// both are bound.
public sealed interface Plan {
  /// One row that binds nothing.
  Plan UNIT = new Values(List.of(), List.of(Map.of()));

  /// No row.
  Plan EMPTY = new Values(List.of(), List.of());

  /// The matches of some edges. Front ends use [#of], and rules fill in the rest.
  ///
  /// @param conditions deterministic conditions on the edges' variables, without
  ///   [Expression.Exists]
  /// @param candidates for some variables, the distinct terms to which they are limited
  /// @param unread variables that nothing outside the pattern reads, which need only be counted
  /// @param existential whether it does not matter how often a row repeats
  record Pattern(
      List<Edge> edges,
      List<Expression> conditions,
      Map<Variable, List<Term>> candidates,
      Set<Variable> unread,
      boolean existential)
      implements Plan {
    public static Pattern of(List<Edge> edges) {
      return new Pattern(edges, List.of(), Map.of(), Set.of(), false);
    }

    public Pattern withConditions(List<Expression> replacement) {
      return new Pattern(edges, List.copyOf(replacement), candidates, unread, existential);
    }

    /// This pattern where `variable` is also one of `terms`.
    public Pattern limitedTo(Variable variable, List<Term> terms) {
      Set<Term> allowed = new LinkedHashSet<>(candidates.getOrDefault(variable, terms));
      allowed.retainAll(new HashSet<>(terms));
      Map<Variable, List<Term>> limited = new LinkedHashMap<>(candidates);
      limited.put(variable, List.copyOf(allowed));
      return new Pattern(edges, conditions, limited, unread, existential);
    }

    /// This pattern where some variables are read afterwards.
    public Pattern reading(Set<Variable> variables) {
      return new Pattern(
          edges, conditions, candidates, Variables.difference(unread, variables), existential);
    }

    /// The pattern of other edges, with what this one says about their variables alone.
    public Pattern part(List<Edge> partEdges) {
      Set<Variable> variables = Variables.of(partEdges);
      Map<Variable, List<Term>> limited = new LinkedHashMap<>(candidates);
      limited.keySet().retainAll(variables);
      return new Pattern(
          List.copyOf(partEdges),
          conditions.stream()
              .filter(condition -> variables.containsAll(Expressions.variables(condition)))
              .toList(),
          limited,
          Variables.intersection(unread, variables),
          existential);
    }

    /// The conditions that none of some parts of this pattern has.
    public List<Expression> conditionsAcross(List<Pattern> parts) {
      Set<Expression> within = Collections.newSetFromMap(new IdentityHashMap<>());
      parts.forEach(part -> within.addAll(part.conditions()));
      return conditions.stream().filter(condition -> !within.contains(condition)).toList();
    }
  }

  /// Rows written in the query.
  record Values(List<Variable> variables, List<Map<Variable, Term>> rows) implements Plan {}

  /// Rows from outside the store. Any of the variables may be unbound.
  record External(List<Variable> variables, RowSource source) implements Plan {}

  /// A row for each named graph of the scope that holds a triple.
  record Graphs(Scope.Each scope) implements Plan {}

  /// The distinct pairs of `start` and `end` that are joined by repeating `step`, which leads from
  /// its own variable `from` to its own variable `to`.
  ///
  /// With no step taken, a constant end matches itself, and two variable ends match each subject
  /// and object in `scope`. If the scope has a graph variable, the closure stands in the body of a
  /// [Lateral] that binds it.
  record Closure(
      Operand start, Operand end, Variable from, Variable to, Plan step, Repeat repeat, Scope scope)
      implements Plan {}

  record Join(List<Plan> inputs) implements Plan {}

  /// Joins where `condition` holds, and keeps the required rows that find no partner.
  record LeftJoin(Plan required, Plan optional, Expression condition) implements Plan {}

  /// The left rows for which no right row is compatible and shares a bound variable.
  record Minus(Plan left, Plan right) implements Plan {}

  /// Joins each input row with `body`, in all of which the row's variables are taken as constants,
  /// also inside projections and aggregates that do not list them.
  record Lateral(Plan input, Plan body) implements Plan {}

  record Union(List<Plan> branches) implements Plan {}

  record Filter(Expression condition, Plan input) implements Plan {}

  /// Binds a variable that the input does not, and leaves it unbound on an error.
  record Extend(Variable variable, Expression expression, Plan input) implements Plan {}

  /// Pairs each input row with the rows that a function gives for it. The input binds none of the
  /// columns, and the arguments hold no [Expression.Exists].
  record Unnest(
      List<Variable> columns, TableFunction function, List<Expression> arguments, Plan input)
      implements Plan {}

  /// A row for each group. With no keys there is exactly one, even for no input.
  record Aggregate(List<Variable> keys, List<Aggregation> aggregations, Plan input)
      implements Plan {}

  record Sort(List<SortKey> keys, Plan input) implements Plan {}

  record Project(List<Variable> variables, Plan input) implements Plan {}

  /// Keeps the first of equal rows.
  record Distinct(Plan input) implements Plan {}

  /// Skips `offset` rows and keeps at most `limit`, which is [Long#MAX_VALUE] for all.
  record Slice(long offset, long limit, Plan input) implements Plan {}

  /// One key of a [Sort].
  record SortKey(Variable variable, boolean descending) {}

  /// How often a [Closure] takes its step.
  enum Repeat {
    ZERO_OR_ONE,
    ZERO_OR_MORE,
    ONE_OR_MORE
  }
}
