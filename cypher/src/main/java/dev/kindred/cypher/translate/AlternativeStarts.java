package dev.kindred.cypher.translate;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/// Translates a MATCH whose only way in is a choice between nodes, as in `WHERE a.id = 1 OR b.id =
/// 1`. Each alternative becomes a branch that starts from its own node, and leaves out the rows of
/// those before it.
final class AlternativeStarts {
  private static final int MOST_BRANCHES = 4;

  private AlternativeStarts() {}

  /// Adds a MATCH to a frame, in branches if it is of that sort.
  static void translate(Clause.Match match, Frame frame, boolean ignoresRepeats) {
    List<Expr> conjuncts = match.condition().conjuncts();
    Expr choice =
        hasStart(match, frame)
            ? null
            : conjuncts.stream()
                .filter(each -> isChoice(each, match, frame))
                .findFirst()
                .orElse(null);
    if (choice == null) {
      new MatchTranslator(frame, ignoresRepeats).translate(match);
      return;
    }
    Translation translation = frame.translation;
    Map<String, Variable> shared = new LinkedHashMap<>();
    List<Plan> branches = new ArrayList<>();
    List<Expr> passedOver = new ArrayList<>();
    for (Expr alternative : choice.disjuncts()) {
      List<Expr> conditions = new ArrayList<>(conjuncts);
      conditions.set(conjuncts.indexOf(choice), alternative);
      conditions.addAll(passedOver);
      Frame inner = frame.nested();
      new MatchTranslator(inner, ignoresRepeats)
          .translate(
              new Clause.Match(false, match.paths(), new Expr.Operation(Operator.AND, conditions)));
      inner.names.forEach(
          (name, value) -> {
            if (!frame.names.containsKey(name)) {
              Variable variable =
                  shared.computeIfAbsent(
                      name,
                      _ ->
                          translation.variable(
                              name, translation.type(value), translation.mayBeNull(value)));
              inner.plan = new Plan.Extend(variable, inner.compile(value, false), inner.plan);
            }
          });
      branches.add(inner.plan);
      passedOver.add(
          Operator.NOT.of(
              new Expr.Call(
                  "coalesce", List.of(alternative, new Expr.Literal(Value.Truth.FALSE)))));
    }
    Plan union = new Plan.Union(branches);
    frame.plan = frame.plan.equals(Plan.UNIT) ? union : new Plan.Lateral(frame.plan, union);
    shared.forEach((name, variable) -> frame.declare(name, new Expr.Slot(variable)));
  }

  private static boolean hasStart(Clause.Match match, Frame frame) {
    return match.condition().conjuncts().stream().anyMatch(Lookups::isSelective)
        || match.paths().stream()
            .anyMatch(
                path ->
                    path.names().stream().anyMatch(frame.names::containsKey)
                        || path.nodes().stream().anyMatch(node -> node.properties() != null));
  }

  private static boolean isChoice(Expr condition, Clause.Match match, Frame frame) {
    Set<String> nodes = new HashSet<>();
    match.paths().forEach(path -> path.nodes().forEach(node -> nodes.add(node.name())));
    List<Optional<String>> starts =
        condition.disjuncts().stream()
            .map(each -> start(each, frame).filter(nodes::contains))
            .toList();
    return starts.size() <= MOST_BRANCHES
        && starts.stream().allMatch(Optional::isPresent)
        && starts.stream().distinct().count() > 1;
  }

  /// The name whose property a condition equates with something that is known beforehand.
  private static Optional<String> start(Expr condition, Frame frame) {
    return condition instanceof Expr.Operation(Operator operator, List<Expr> sides)
            && (operator == Operator.EQUAL || operator == Operator.IN)
            && sides.getFirst() instanceof Expr.Operation read
            && read.operator() == Operator.PROPERTY
            && read.operands().getFirst() instanceof Expr.Name(String name)
            && !Frame.mayFail(sides.getLast())
            && !sides.getLast().has(Expr.Subquery.class)
            && sides.getLast().find(Expr.Name.class).stream()
                .allMatch(known -> frame.names.containsKey(known.name()))
        ? Optional.of(name)
        : Optional.empty();
  }
}
