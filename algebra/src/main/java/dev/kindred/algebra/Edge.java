package dev.kindred.algebra;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/// A triple pattern.
public record Edge(Operand subject, Operand predicate, Operand object, Scope scope) {
  /// Its variables, the graph's included, in order of appearance.
  public Set<Variable> variables() {
    Set<Variable> variables = new LinkedHashSet<>();
    for (Operand operand : List.of(subject, predicate, object)) {
      if (operand instanceof Variable variable) {
        variables.add(variable);
      }
    }
    if (scope instanceof Scope.Each each) {
      variables.add(each.graph());
    }
    return variables;
  }

  @Override
  public String toString() {
    return subject + " " + predicate + " " + object;
  }
}
