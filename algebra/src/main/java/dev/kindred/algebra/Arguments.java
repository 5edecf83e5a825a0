package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The one row of terms that a run gives a query's parameters. The planner knows only that they are
/// bound, so no proof and no dropped check can rest on their values.
///
/// @param example values like those to come, for estimates
public record Arguments(List<Term> example) implements RowSource {
  /// A plan in which some variables are parameters, which it sees as constants.
  public static Plan bind(Plan plan, List<Variable> parameters, List<Term> example) {
    // Below the operators that work on a whole stream, so that those need not run row by row.
    boolean passesOn =
        switch (plan) {
          case Plan.Slice _,
              Plan.Distinct _,
              Plan.Project _,
              Plan.Sort _,
              Plan.Aggregate _,
              Plan.Extend _,
              Plan.Filter _ ->
              Collections.disjoint(
                  Variables.mentioned(Plans.withFirstInput(plan, Plan.UNIT)), parameters);
          default -> false;
        };
    return passesOn
        ? Plans.withFirstInput(plan, bind(Plans.inputs(plan).getFirst(), parameters, example))
        : new Plan.Lateral(new Plan.External(parameters, new Arguments(example)), plan);
  }

  /// Whether a plan is the one row of a run's arguments.
  public static boolean areBoundBy(Plan plan) {
    return plan instanceof Plan.External external && external.source() instanceof Arguments;
  }

  @Override
  public void read(Evaluation evaluation, Consumer<@Nullable Term[]> rows) {
    rows.accept(evaluation.arguments().toArray(new Term[0]));
  }

  @Override
  public String describe() {
    return "arguments";
  }
}
