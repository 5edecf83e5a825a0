package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.DynamicLabels;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Turns the labels that one MATCH asks of its nodes into parts of its pattern, or else conditions.
final class NodeLabels {
  private final Translation translation;
  private final List<Part> parts;
  private final List<Expr> conditions;
  private final List<Edge> edges = new ArrayList<>();
  private final List<Expr.HasLabels> required = new ArrayList<>();

  /// It adds to the MATCH's own `parts` and `conditions`.
  NodeLabels(Translation translation, List<Part> parts, List<Expr> conditions) {
    this.translation = translation;
    this.parts = parts;
    this.conditions = conditions;
  }

  /// An edge for each label that a node must have.
  List<Edge> edges() {
    return List.copyOf(edges);
  }

  /// What the pattern's parts require of a node, as conditions.
  List<Expr> conditionsOf(Variable node) {
    return required.stream()
        .filter(each -> each.subject().equals(new Expr.Slot(node)))
        .map(Expr.class::cast)
        .toList();
  }

  void require(Variable node, Labels labels) {
    for (Labels condition : labels.conjuncts()) {
      List<Term> classes =
          condition.alternatives().stream().map(translation.inquiry::label).toList();
      if (!classes.isEmpty()) {
        required.add(new Expr.HasLabels(new Expr.Slot(node), condition));
      }
      Constant type = new Constant(Mapping.RDF_TYPE);
      if (classes.size() == 1) {
        Plan.Pattern edge = Part.edge(node, type, new Constant(classes.getFirst()));
        edges.addAll(edge.edges());
        parts.add(new Part(Set.of(node), edge));
      } else if (classes.isEmpty()) {
        conditions.add(new Expr.HasLabels(new Expr.Slot(node), condition));
      } else {
        Variable label = translation.variable(null, Type.ANY, false);
        parts.add(
            new Part(
                Set.of(node),
                new Plan.Distinct(
                    new Plan.Project(
                        List.of(node), Part.edge(node, type, label).limitedTo(label, classes)))));
      }
    }
  }

  /// Requires what a condition does, if it only tests one named node's labels, and says whether so.
  boolean absorb(Expr condition, Map<String, Variable> namedNodes) {
    List<Expr> tests =
        condition instanceof Expr.Operation either && either.operator() == Operator.OR
            ? either.operands()
            : List.of(condition);
    List<Labels> options = new ArrayList<>();
    Set<Variable> tested = new HashSet<>();
    for (Expr test : tests) {
      if (test instanceof Expr.HasLabels(Expr.Name(String name), Labels labels)
          && namedNodes.containsKey(name)
          && DynamicLabels.expressions(labels).isEmpty()) {
        tested.add(namedNodes.get(name));
        options.add(labels);
      }
    }
    boolean joins = options.size() == tests.size() && tested.size() == 1;
    if (joins) {
      require(
          tested.iterator().next(),
          options.size() == 1 ? options.getFirst() : new Labels.Any(options));
    }
    return joins;
  }
}
