package dev.kindred.algebra;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/// Gives some variables other names, throughout a plan.
public record Renaming(Map<Variable, Variable> names) {
  public Plan apply(Plan plan) {
    Plan below = Plans.withInputs(plan, Plans.inputs(plan).stream().map(this::apply).toList());
    return renameOperator(Plans.mapExpressions(below, this::apply));
  }

  public Expression apply(Expression expression) {
    return Expressions.map(
        expression, this::name, exists -> new Expression.Exists(apply(exists.plan())));
  }

  private Plan renameOperator(Plan plan) {
    return switch (plan) {
      case Plan.Pattern pattern ->
          new Plan.Pattern(
              pattern.edges().stream().map(this::edge).toList(),
              pattern.conditions(),
              keys(pattern.candidates()),
              new LinkedHashSet<>(all(pattern.unread())),
              pattern.existential());
      case Plan.Values values ->
          new Plan.Values(all(values.variables()), values.rows().stream().map(this::keys).toList());
      case Plan.External external ->
          new Plan.External(all(external.variables()), external.source());
      case Plan.Graphs graphs -> new Plan.Graphs(each(graphs.scope()));
      case Plan.Closure closure ->
          new Plan.Closure(
              operand(closure.start()),
              operand(closure.end()),
              name(closure.from()),
              name(closure.to()),
              closure.step(),
              closure.repeat(),
              scope(closure.scope()));
      case Plan.Extend extend ->
          new Plan.Extend(name(extend.variable()), extend.expression(), extend.input());
      case Plan.Unnest unnest ->
          new Plan.Unnest(
              all(unnest.columns()), unnest.function(), unnest.arguments(), unnest.input());
      case Plan.Aggregate aggregate ->
          new Plan.Aggregate(
              all(aggregate.keys()),
              aggregate.aggregations().stream()
                  .map(each -> each.with(name(each.output()), each.arguments()))
                  .toList(),
              aggregate.input());
      case Plan.Sort sort ->
          new Plan.Sort(
              sort.keys().stream()
                  .map(key -> new Plan.SortKey(name(key.variable()), key.descending()))
                  .toList(),
              sort.input());
      case Plan.Project project -> new Plan.Project(all(project.variables()), project.input());
      case Plan.Join _, Plan.LeftJoin _, Plan.Minus _, Plan.Lateral _, Plan.Union _ -> plan;
      case Plan.Filter _, Plan.Distinct _, Plan.Slice _ -> plan;
    };
  }

  private Edge edge(Edge edge) {
    return new Edge(
        operand(edge.subject()),
        operand(edge.predicate()),
        operand(edge.object()),
        scope(edge.scope()));
  }

  private Scope scope(Scope scope) {
    return scope instanceof Scope.Each each ? each(each) : scope;
  }

  private Scope.Each each(Scope.Each scope) {
    return new Scope.Each(name(scope.graph()), scope.named());
  }

  private Operand operand(Operand operand) {
    return Expressions.map(operand, this::name);
  }

  private <T> Map<Variable, T> keys(Map<Variable, T> map) {
    Map<Variable, T> renamed = new LinkedHashMap<>();
    map.forEach((variable, value) -> renamed.put(name(variable), value));
    return renamed;
  }

  private List<Variable> all(Collection<Variable> variables) {
    return variables.stream().map(this::name).toList();
  }

  private Variable name(Variable variable) {
    return names.getOrDefault(variable, variable);
  }
}
