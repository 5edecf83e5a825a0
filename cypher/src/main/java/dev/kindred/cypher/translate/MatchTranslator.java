package dev.kindred.cypher.translate;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.propertygraph.pattern.NodeKinds;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// Translates one MATCH: places its conditions, and joins the parts of its [MatchPattern] in a
/// plan.
final class MatchTranslator {
  private final Frame frame;
  private final Translation translation;
  private final MatchPattern pattern;
  private final List<Expr> conditions;

  MatchTranslator(Frame frame, boolean ignoresRepeats) {
    this.frame = frame;
    this.translation = frame.translation;
    this.pattern = new MatchPattern(frame, ignoresRepeats);
    this.conditions = pattern.conditions;
  }

  void translate(Clause.Match match) {
    Set<Variable> earlier = new HashSet<>(Expr.variables(frame.names.values()));
    pattern.read(match.paths());
    // WHERE filters what a selector has selected, and comes before a shortest-path function.
    List<Expr> afterSelection = new ArrayList<>();
    List<Expr> where =
        MatchPattern.isSelected(match.paths().getFirst()) ? afterSelection : conditions;
    match
        .condition()
        .conjuncts()
        .forEach(condition -> pattern.addCondition(condition, match, where));
    translation.isAnchored |= conditions.stream().anyMatch(Lookups::isSelective);
    NodeKinds kinds = planHops();
    pattern.declare();
    pattern.searches.forEach(
        path ->
            path.stretches.forEach(
                each -> each.resolveConditions(path, new Admitted(frame, earlier), conditions)));
    conditions.replaceAll(this::resolved);
    if (!pattern.searches.isEmpty()) {
      new PathConditions(frame, pattern.searches, pattern.routes, earlier).takeFrom(conditions);
      afterSelection.forEach(condition -> conditions.add(resolved(condition)));
      shareEndConditions();
    }
    List<Expression> different =
        new DistinctHops(translation, pattern.hops, pattern.nodes, conditions).require(kinds);
    assemble(earlier);
    frame.plan = Plans.filtered(frame.plan, different);
    frame.filter(conditions);
  }

  private Expr resolved(Expr condition) {
    return condition.has(Expr.Subquery.class) ? condition : frame.resolve(condition);
  }

  private void assemble(Set<Variable> earlier) {
    Alternatives.addImplied(conditions, pattern.nodes, earlier, frame);
    List<Expr> asked = List.copyOf(conditions);
    Lookups lookups = new Lookups(frame, conditions, pattern.given, pattern.parts);
    List<Part> found =
        lookups.takeAll(pattern.nodes, Variables.union(earlier, pattern.given), pattern.hops);
    pattern.parts.addAll(found);
    List<VariablePath> waiting =
        pattern.searches.stream().filter(path -> path.waits(earlier)).toList();
    new Assembly(frame, pattern.parts, pattern.given, found, asked)
        .assemble(
            pattern.nodes,
            pattern.searches.stream().filter(path -> !waiting.contains(path)).toList(),
            bound ->
                lookups.takeBridge(
                    Variables.difference(pattern.nodes, bound), Variables.union(earlier, bound)),
            (path, backward, bound) ->
                path.attach(backward, Variables.union(earlier, bound), conditions));
    pattern.hops.forEach(hop -> frame.plan = hop.withParallels(frame.plan, translation.source()));
    waiting.forEach(
        path ->
            path.attach(
                false,
                Variables.union(
                    Variables.union(earlier, pattern.nodes), Variables.possible(frame.plan)),
                conditions));
  }

  /// Tells each selection what is asked of its ends, so that it can pass over other nodes.
  private void shareEndConditions() {
    for (VariablePath path : pattern.searches) {
      if (path.selects()) {
        path.endConditions.addAll(pattern.labels.conditionsOf(path.left));
        path.endConditions.addAll(pattern.labels.conditionsOf(path.right));
        conditions.stream()
            .filter(each -> !each.has(Expr.Subquery.class) && !Frame.mayFail(each))
            .forEach(path.endConditions::add);
      }
    }
  }

  private NodeKinds planHops() {
    NodeKinds kinds =
        translation.inquiry.prune(
            pattern.hops.isEmpty() ? List.of() : pattern.labels.edges(), pattern.hops);
    // Merging reads all of a type's edges, which a short search from a few nodes does not repay.
    boolean mayMerge =
        pattern.hops.stream().filter(Hop::isUndirected).count() >= (translation.isAnchored ? 4 : 2);
    pattern.hops.forEach(hop -> pattern.parts.add(hop.plan(translation, mayMerge)));
    return kinds;
  }
}
