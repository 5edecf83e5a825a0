package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/// The parameters for which a translation is right.
///
/// @param constants those that it has taken by value
/// @param open those of which it knows only the type, in the order of the plan's [Arguments]
public record Signature(Map<String, Value> constants, List<Open> open) {
  /// A parameter that is a variable of the plan.
  public record Open(String name, Type type, Variable variable) {}

  public boolean accepts(Map<String, Value> parameters) {
    for (Open each : open) {
      Value given = parameters.get(each.name());
      if (given == null || given.type() != each.type()) {
        return false;
      }
    }
    return parameters.entrySet().containsAll(constants.entrySet());
  }

  public List<Variable> variables() {
    return open.stream().map(Open::variable).toList();
  }

  /// The terms of the open parameters, among some that it accepts.
  public List<Term> arguments(Map<String, Value> parameters) {
    List<Term> terms = new ArrayList<>(open.size());
    for (Open each : open) {
      terms.add(ValueTerms.toTerm(Objects.requireNonNull(parameters.get(each.name()))));
    }
    return terms;
  }
}
