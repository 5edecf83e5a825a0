package dev.kindred.algebra.rules;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Query;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Applies the rules to a query until none fires.
public final class Rewriter {
  private final List<Rule> gathering =
      List.of(
          new FlattenJoinsAndUnions(),
          new MergePatterns(),
          new ValuesIntoPattern(),
          new JoinBeforeOptional(),
          new PushFilter(),
          new InlineBinding(),
          new PushOptionalCondition(),
          new FilterIntoPattern(),
          new FactorUnion(),
          new CountRows(),
          new DistinctBeforeSort());

  /// These put operators on top of patterns, which would keep the others from merging them.
  private final List<Rule> finishing =
      List.of(new UnifyEqualVariables(), new InlineSingleCandidate());

  private final Set<String> fired = new LinkedHashSet<>();
  private final Set<Plan> settled = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Evaluation evaluation;

  /// A plan, and the names of the rules that made it.
  public record Rewritten(Plan plan, List<String> rules) {}

  private Rewriter(Evaluation evaluation) {
    this.evaluation = evaluation;
  }

  public static Rewritten rewrite(Query query, Evaluation evaluation) {
    Rewriter rewriter = new Rewriter(evaluation);
    Plan plan = rewriter.settle(query.plan(), rewriter.gathering);
    rewriter.settled.clear();
    plan = rewriter.settle(plan, rewriter.finishing);
    plan = TrimUnusedVariables.apply(plan, query.columns(), rewriter.fired);
    return new Rewritten(plan, List.copyOf(rewriter.fired));
  }

  private Plan settle(Plan plan, List<Rule> rules) {
    if (settled.contains(plan)) {
      return plan;
    }
    evaluation.checkCancelled();
    List<Plan> inputs = new ArrayList<>();
    for (Plan input : Plans.inputs(plan)) {
      inputs.add(settle(input, rules));
    }
    Plan current =
        Plans.mapExpressions(
            Plans.withInputs(plan, inputs),
            expression ->
                Expressions.mapExists(
                    expression, exists -> new Expression.Exists(settle(exists.plan(), rules))));
    for (Rule rule : rules) {
      Optional<Plan> rewritten = rule.apply(current);
      if (rewritten.isPresent()) {
        fired.add(rule.getClass().getSimpleName());
        return settle(rewritten.get(), rules);
      }
    }
    settled.add(current);
    return current;
  }
}
