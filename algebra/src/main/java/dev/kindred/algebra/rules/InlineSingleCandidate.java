package dev.kindred.algebra.rules;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/// Writes a variable's only candidate into the edges, so that it is planned as the constant is.
final class InlineSingleCandidate implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Pattern pattern)) {
      return Optional.empty();
    }
    for (Map.Entry<Variable, List<Term>> entry : pattern.candidates().entrySet()) {
      Variable variable = entry.getKey();
      if (entry.getValue().size() == 1 && !Variables.read(pattern).contains(variable)) {
        Constant constant = new Constant(entry.getValue().getFirst());
        UnaryOperator<Operand> inline = operand -> operand.equals(variable) ? constant : operand;
        List<Edge> edges =
            pattern.edges().stream()
                .map(
                    edge ->
                        new Edge(
                            inline.apply(edge.subject()),
                            inline.apply(edge.predicate()),
                            inline.apply(edge.object()),
                            inline(edge.scope(), variable, constant.term())))
                .toList();
        return Optional.of(new Plan.Extend(variable, constant, pattern.part(edges)));
      }
    }
    return Optional.empty();
  }

  private static Scope inline(Scope scope, Variable variable, Term graph) {
    if (scope instanceof Scope.Each each && each.graph().equals(variable)) {
      boolean allowed = each.named() == null || each.named().contains(graph);
      return new Scope.Merged(false, allowed ? List.of(graph) : List.of());
    }
    return scope;
  }
}
