package dev.kindred.enumerator;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Plans a [IndexedRelation] by the cheapest of the accesses that it offers for the rows before it.
final class Relations {
  private final PlanningSession session;

  /// A value of each variable that the query's own text or its arguments bind.
  private final Map<Variable, Term> examples = new HashMap<>();

  /// Those of them that have one value in a run.
  private final Set<Variable> fixed = new HashSet<>();

  Relations(PlanningSession session) {
    this.session = session;
  }

  /// Notes a value that a variable has, for estimates.
  void noteExample(Variable variable, Term value, boolean isOnly) {
    examples.put(variable, value);
    if (isOnly) {
      fixed.add(variable);
    }
  }

  void noteCopy(Variable copy, Variable source) {
    Term value = examples.get(source);
    if (value != null) {
      noteExample(copy, value, fixed.contains(source));
    }
  }

  /// Checks every relation of a plan, so that a mistake shows even in a part that is proved empty.
  void check(Plan plan) {
    if (plan instanceof Plan.Unnest unnest
        && unnest.function() instanceof IndexedRelation relation) {
      List<@Nullable Term> constants = new ArrayList<>();
      for (Expression argument : unnest.arguments()) {
        constants.add(argument instanceof Constant(Term term) ? term : null);
      }
      relation.check(session.graph().stated(), constants, session.evaluation());
      Metadata metadata = session.graph().metadata();
      session.assume((later, _) -> later.metadata().equals(metadata));
    }
    Plans.inputs(plan).forEach(this::check);
    if (!(plan instanceof Plan.Pattern)) {
      Plans.expressions(plan).forEach(this::check);
    }
  }

  private void check(Expression expression) {
    if (expression instanceof Expression.Exists(Plan plan)) {
      check(plan);
    } else {
      Expressions.operands(expression).forEach(this::check);
    }
  }

  Prefix attach(Plan.Unnest unnest, IndexedRelation relation, Prefix input) {
    if (input.isEmpty()) {
      return input;
    }
    List<Expression> arguments = new ArrayList<>();
    List<@Nullable Term> example = new ArrayList<>();
    boolean varies = false;
    for (Expression argument : unnest.arguments()) {
      if (argument instanceof Variable variable) {
        if (!input.possible().contains(variable)) {
          return input.empty();
        }
        varies |= !fixed.contains(variable);
      }
      arguments.add(argument);
      example.add(argument instanceof Constant(Term term) ? term : examples.get(argument));
    }
    BitSet given = new BitSet();
    List<Variable> free = new ArrayList<>();
    for (int place = 0; place < unnest.columns().size(); place++) {
      Variable column = unnest.columns().get(place);
      if (input.certain().contains(column)) {
        given.set(place);
        arguments.add(column);
      } else {
        free.add(column);
      }
    }
    double calls = input.rows();
    IndexedRelation.Demand demand =
        new IndexedRelation.Demand(example, given, calls, varies ? calls : 1);
    Prefix best = null;
    for (IndexedRelation.Offer offer :
        relation.offers(session.graph().stated(), demand, session.evaluation())) {
      double rows = offer.rows();
      Prefix next =
          session.add(
              input,
              new Operation.Unnest(free, offer.access(), arguments),
              rows,
              new Work(Operator.EVALUATE, calls + rows, offer.effort(), 0, rows, rows));
      if (best == null || (next.nanos() < best.nanos() && !session.options().written())) {
        best = next;
      }
    }
    return Objects.requireNonNull(best).binding(free, free);
  }
}
