package dev.kindred.cypher.translate;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import java.util.List;
import java.util.Set;

/// A plan that binds some of a pattern's nodes, and reads nothing else.
record Part(Set<Variable> nodes, Plan plan) {
  /// The pattern of one edge in the default graph.
  static Plan.Pattern edge(Operand subject, Operand predicate, Operand object) {
    return Plan.Pattern.of(List.of(new Edge(subject, predicate, object, Scope.DEFAULT)));
  }
}
