package dev.kindred.sparql.translate;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Renaming;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.sparql.core.Quad;

/// Translates GRAPH.
///
/// In general its body is evaluated once for each graph. Where every row of the body must match an
/// edge in that graph, the edges can bind the graph's name themselves, which is far quicker.
final class GraphPatterns {
  private GraphPatterns() {}

  static Plan named(
      Term name,
      ActiveDataset dataset,
      boolean keepsAbsent,
      Names names,
      Function<Scope, Plan> body) {
    // Programs written for Jena name the default graph, and the merge of the named ones, this way.
    Node node = JenaTerms.toNode(name);
    if (Quad.isDefaultGraph(node) || Quad.isUnionGraph(node)) {
      return body.apply(
          Quad.isUnionGraph(node)
              ? new Scope.Merged(false, dataset.named())
              : Quad.isDefaultGraphExplicit(node)
                  ? dataset.namedDefault()
                  : dataset.defaultScope());
    }
    List<Term> graphs =
        dataset.named() == null || dataset.named().contains(name) ? List.of(name) : List.of();
    Scope scope = new Scope.Merged(false, graphs);
    Plan plan = body.apply(scope);
    return isAnchored(plan, scope)
        ? plan
        : new Plan.Join(
            List.of(
                graphs(
                    new Scope.Each(names.fresh("graph"), graphs),
                    keepsAbsent && dataset.named() != null),
                plan));
  }

  static Plan each(
      Variable graph,
      ActiveDataset dataset,
      boolean keepsAbsent,
      Names names,
      Function<Scope, Plan> body) {
    Scope.Each scope = new Scope.Each(names.fresh("graph"), dataset.named());
    Plan inner = body.apply(scope);
    Plan plan =
        isAnchored(inner, scope) ? inner : new Plan.Lateral(graphs(scope, keepsAbsent), inner);
    return plan instanceof Plan.Pattern || !Variables.mentioned(inner).contains(graph)
        ? new Renaming(Map.of(scope.graph(), graph)).apply(plan)
        : joinName(graph, scope.graph(), plan, names);
  }

  /// A row for each graph. In Jena, FROM NAMED makes an empty graph of one that is absent.
  private static Plan graphs(Scope.Each scope, boolean keepsAbsent) {
    List<Term> named = scope.named();
    return named == null || !keepsAbsent
        ? new Plan.Graphs(scope)
        : new Plan.Values(
            List.of(scope.graph()),
            named.stream()
                .filter(name -> !GraphAliases.isAlias(JenaTerms.toNode(name)))
                .map(name -> Map.of(scope.graph(), name))
                .toList());
  }

  /// Inside the body, the graph's variable is not yet bound to the graph.
  private static Plan joinName(Variable graph, Variable name, Plan plan, Names names) {
    Variable inside = names.fresh("inside");
    Expression agrees =
        new Expression.Or(
            List.of(
                new Expression.Not(new Expression.Bound(inside)),
                new Expression.SameTerm(inside, name)));
    return new Plan.Extend(
        graph, name, new Plan.Filter(agrees, new Renaming(Map.of(graph, inside)).apply(plan)));
  }

  /// Whether each row of a plan matches an edge in the scope, and all its parts agree on the graph.
  private static boolean isAnchored(Plan plan, Scope scope) {
    boolean testsAnchored =
        Plans.expressions(plan).stream().allMatch(each -> testsAreAnchored(each, scope));
    List<Plan> inputs = Plans.inputs(plan);
    return testsAnchored
        && switch (plan) {
          case Plan.Pattern pattern ->
              pattern.edges().stream().anyMatch(edge -> edge.scope().equals(scope));
          case Plan.Join _ ->
              inputs.stream().anyMatch(input -> !(input instanceof Plan.Values))
                  && inputs.stream()
                      .allMatch(input -> input instanceof Plan.Values || isAnchored(input, scope));
          case Plan.Unnest unnest when unnest.function() instanceof IndexedRelation relation ->
              relation.reads(scope, unnest.columns());
          case Plan.Union _, Plan.LeftJoin _, Plan.Filter _, Plan.Extend _ ->
              inputs.stream().allMatch(input -> isAnchored(input, scope));
          case Plan.Values _,
              Plan.External _,
              Plan.Unnest _,
              Plan.Graphs _,
              Plan.Closure _,
              Plan.Minus _,
              Plan.Lateral _ ->
              false;
          case Plan.Aggregate _, Plan.Sort _, Plan.Project _, Plan.Distinct _, Plan.Slice _ ->
              false;
        };
  }

  private static boolean testsAreAnchored(Expression expression, Scope scope) {
    return expression instanceof Expression.Exists(Plan plan)
        ? isAnchored(plan, scope)
        : Expressions.operands(expression).stream()
            .allMatch(operand -> testsAreAnchored(operand, scope));
  }
}
