package dev.kindred.sparql.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.sparql.jena.JenaTerms;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Var;
import org.jspecify.annotations.Nullable;

/// Gives each SPARQL variable its name in the algebra, where one name means one variable: a
/// subquery's own variables get new ones.
final class Names {
  private final @Nullable Names outer;
  private final Set<Var> projected;
  private final Map<Var, Variable> own = new HashMap<>();
  private final int[] counter;
  private final boolean hasParameters;
  private boolean hasSearch;

  Names(boolean hasParameters) {
    this(null, Set.of(), new int[1], hasParameters);
  }

  private Names(@Nullable Names outer, Set<Var> projected, int[] counter, boolean hasParameters) {
    this.hasParameters = hasParameters;
    this.outer = outer;
    this.projected = projected;
    this.counter = counter;
  }

  Names subquery(Collection<Var> visible) {
    return new Names(this, new HashSet<>(visible), counter, hasParameters);
  }

  boolean hasParameters() {
    return hasParameters;
  }

  boolean isParameter(Variable variable) {
    return hasParameters
        && variable.name().startsWith("?")
        && Parameters.isParameter(variable.name().substring(1));
  }

  /// Notes that the query has a `text:query`.
  void noteSearch() {
    hasSearch = true;
    if (outer != null) {
      outer.noteSearch();
    }
  }

  boolean hasSearch() {
    return hasSearch;
  }

  Variable of(Var variable) {
    if (hasParameters && Parameters.isParameter(variable.getName())) {
      return Parameters.variable(variable.getName());
    }
    if (outer == null) {
      return new Variable(variable.getName());
    }
    return projected.contains(variable)
        ? outer.of(variable)
        : own.computeIfAbsent(variable, _ -> new Variable(variable.getName() + "'" + ++counter[0]));
  }

  Operand operand(Node node) {
    return node.isVariable() ? of(Var.alloc(node)) : new Constant(JenaTerms.toTerm(node));
  }

  /// A variable that the query did not name.
  Variable fresh(String hint) {
    return new Variable("?" + hint + ++counter[0]);
  }

  /// The variables of a plan that `*` stands for. Blank nodes' names begin as fresh ones do.
  static List<Variable> visible(Plan plan) {
    return Variables.possible(plan).stream()
        .filter(variable -> !variable.name().startsWith("?"))
        .toList();
  }
}
