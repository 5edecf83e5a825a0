package dev.kindred.enumerator;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.ExpressionCost;
import dev.kindred.enumerator.search.PatternPlanner;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.functions.xpath.EqualityKeys;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/// Plans an algebra tree as one pipeline, in which each operator sees the rows before it.
///
/// To *attach* a plan to a prefix is to join the two by feeding the prefix's rows into the plan's
/// own steps, so that outer bindings reach every pattern. [Joins] decides when to hash instead, and
/// hides the outer variables that a plan must not see.
public final class Planner {
  private static final double CONDITION_SELECTIVITY = 0.3;

  private final PlanningSession session;
  private final PatternPlanner patterns;
  private final Joins joins;
  private final Modifiers modifiers;
  private final Closures closures;
  private final ValueJoins valueJoins;
  private final Proofs proofs;
  private final Relations relations;

  private Planner(PlanningSession session) {
    this.session = session;
    this.patterns = new PatternPlanner(session);
    this.proofs = new Proofs(session);
    this.relations = new Relations(session);
    this.joins = new Joins(this, proofs, session);
    this.modifiers = new Modifiers(this, session);
    this.closures = new Closures(this, session);
    this.valueJoins = new ValueJoins(this, joins, session);
  }

  public static PhysicalPlan plan(Plan plan, PlanningSession session) {
    Planner planner = new Planner(session);
    planner.relations.check(plan);
    Prefix whole = planner.attach(plan, Prefix.UNIT);
    return new PhysicalPlan(
        session.graph().isPartitioned()
            ? Placement.place(whole.steps(), session)
            : session.pipeline(whole.steps()),
        new Work(Operator.OUTPUT, whole.rows(), 0, 0, 0, 0),
        session.patterns(),
        !whole.steps().isEmpty() && whole.steps().getFirst().operation() instanceof Operation.Empty,
        session.plansConsidered(),
        session.isSettled());
  }

  Prefix attach(Plan plan, Prefix prefix) {
    session.evaluation().checkCancelled();
    if (prefix.isEmpty()) {
      return prefix;
    }
    Set<Variable> hidden = Visibility.hidden(plan, prefix);
    if (!hidden.isEmpty()) {
      return joins.attachHiding(plan, hidden, prefix);
    }
    if (!prefix.isUnit() && Visibility.mustRunAlone(plan, prefix)) {
      return joins.hash(plan, prefix);
    }
    return switch (plan) {
      case Plan.Pattern pattern ->
          valueJoins.improve(patterns.plan(pattern, prefix), pattern, List.of(), prefix);
      case Plan.Values values -> table(values, prefix);
      case Plan.External external when external.source() instanceof Arguments(List<Term> example) ->
          arguments(external, example, prefix);
      case Plan.External external ->
          session
              .add(prefix, new Operation.Fetch(external), 1000)
              .binding(List.of(), external.variables());
      case Plan.Graphs graphs -> patterns.scanGraphs(graphs.scope(), prefix);
      case Plan.Closure closure -> closures.attach(closure, prefix);
      case Plan.Join join -> new JoinOrder(this, joins, session).attach(join.inputs(), prefix);
      case Plan.LeftJoin join -> optional(join, attach(join.required(), prefix));
      case Plan.Minus minus -> joins.minus(minus, attach(minus.left(), prefix));
      case Plan.Lateral lateral -> lateral(lateral, attach(lateral.input(), prefix));
      case Plan.Union union -> {
        List<Prefix> branches = new ArrayList<>();
        for (Plan branch : union.branches()) {
          branches.add(joins.join(branch, prefix.branch()));
        }
        yield joins.union(prefix, branches);
      }
      case Plan.Filter filter -> filtered(filter, prefix);
      case Plan.Extend(Variable variable, Expression expression, Plan source) -> {
        Prefix input = attach(source, prefix);
        yield extend(variable, proofs.decide(expression, source, input), input);
      }
      case Plan.Unnest unnest when unnest.function() instanceof IndexedRelation relation ->
          relations.attach(unnest, relation, attach(unnest.input(), prefix));
      case Plan.Unnest unnest -> unnest(unnest, attach(unnest.input(), prefix));
      case Plan.Project project -> project(project, prefix);
      case Plan.Aggregate _, Plan.Sort _, Plan.Distinct _, Plan.Slice _ ->
          prefix.isUnit()
              ? modifiers.attach(plan, prefix)
              : joins.applyRowByRow(
                  plan, prefix, modifiers.attach(plan, prefix.nest(prefix.rows())));
    };
  }

  private Prefix arguments(Plan.External external, List<Term> example, Prefix prefix) {
    long[] ids = session.graph().dictionary().findAll(example);
    Map<Variable, long[]> sample = new HashMap<>();
    for (int index = 0; index < ids.length; index++) {
      sample.put(external.variables().get(index), new long[] {ids[index]});
      relations.noteExample(external.variables().get(index), example.get(index), true);
    }
    return session
        .add(prefix, new Operation.Fetch(external), prefix.rows())
        .binding(external.variables(), List.of())
        .withSample(sample);
  }

  private Prefix table(Plan.Values values, Prefix prefix) {
    if (values.rows().isEmpty() || values.equals(Plan.UNIT)) {
      return values.rows().isEmpty() ? prefix.empty() : prefix;
    }
    Set<Variable> certain = Variables.certain(values);
    Map<Variable, long[]> sample = new HashMap<>();
    for (Variable variable : certain) {
      relations.noteExample(
          variable,
          Objects.requireNonNull(values.rows().getFirst().get(variable)),
          values.rows().size() == 1);
      sample.put(
          variable,
          session
              .graph()
              .dictionary()
              .findAll(
                  values.rows().stream()
                      .limit(64)
                      .map(row -> Objects.requireNonNull(row.get(variable)))
                      .toList()));
    }
    double rows = prefix.rows() * values.rows().size();
    double terms = (double) values.rows().size() * values.variables().size();
    return session
        .add(
            prefix,
            new Operation.Table(values),
            rows,
            new Work(Operator.EVALUATE, rows, 0, terms, rows, rows))
        .binding(certain, values.variables())
        .withSample(sample);
  }

  private Prefix filtered(Plan.Filter filter, Prefix prefix) {
    Prefix input = attach(filter.input(), prefix);
    return proofs
        .remainder(filter.condition(), filter.input(), input)
        .map(
            condition ->
                valueJoins.improve(
                    filter(condition, input),
                    filter.input(),
                    Expressions.conjuncts(condition),
                    prefix))
        .orElseGet(input::empty);
  }

  private Prefix optional(Plan.LeftJoin join, Prefix required) {
    Proofs.Partners partners = proofs.partners(join.required(), required, join.optional());
    if (required.isEmpty() || partners == Proofs.Partners.NONE) {
      return required;
    }
    if (partners == Proofs.Partners.ALL && join.condition().equals(Constant.TRUE)) {
      return joins.join(join.optional(), required);
    }
    Prefix start = required.nest(required.rows());
    Prefix body =
        valueJoins.improve(
            filter(join.condition(), joins.join(join.optional(), start)),
            join.optional(),
            Expressions.conjuncts(join.condition()),
            start);
    return joins.apply(
        Operation.Mode.OPTIONAL, required, body, Variables.possible(join.optional()));
  }

  private Prefix lateral(Plan.Lateral lateral, Prefix input) {
    Prefix.Context outer = input.context();
    Set<Variable> row =
        Variables.intersection(Variables.possible(lateral.input()), input.possible());
    Prefix.Context inner =
        new Prefix.Context(
            outer.nested(),
            Variables.union(outer.constants(), row),
            Variables.union(outer.lateral(), row),
            outer.limited());
    return joins.join(lateral.body(), input.withContext(inner)).withContext(outer);
  }

  private Prefix project(Plan.Project project, Prefix prefix) {
    Prefix input = attach(project.input(), prefix);
    Set<Variable> hidden =
        Variables.difference(
            Variables.mentioned(project.input()),
            Variables.union(project.variables(), prefix.possible()));
    return hidden.isEmpty() || input.isEmpty()
        ? input
        : session.add(input, new Operation.Forget(hidden), input.rows()).without(hidden);
  }

  Prefix filter(Expression condition, Prefix input) {
    return filter(condition, input, CONDITION_SELECTIVITY);
  }

  /// Filters by conditions that each keep a share of the rows.
  Prefix filter(Expression condition, Prefix input, double kept) {
    Prefix prefix = input;
    List<Expression> conjuncts = new ArrayList<>(Expressions.conjuncts(condition));
    conjuncts.sort(Comparator.comparing(Expressions::hasExists));
    for (Expression conjunct : conjuncts) {
      if (prefix.isEmpty()) {
        break;
      }
      prefix = unfoldFor(conjunct, prefix);
      if (conjunct instanceof Expression.Exists(Plan plan)) {
        prefix = joins.exists(Operation.Mode.EXISTS, plan, prefix, List.of());
      } else if (conjunct instanceof Expression.Not(Expression.Exists(Plan plan))) {
        prefix = joins.exists(Operation.Mode.NOT_EXISTS, plan, prefix, List.of());
      } else {
        prefix = evaluate(conjunct, prefix, kept, Operation.Filter::new);
      }
    }
    return prefix;
  }

  Prefix extend(Variable variable, Expression expression, Prefix input) {
    if (input.isEmpty()) {
      return input;
    }
    Prefix prefix =
        evaluate(
            expression,
            unfoldFor(expression, input),
            1,
            value -> new Operation.Extend(variable, value));
    List<Variable> bound = List.of(variable);
    if (expression instanceof Variable source) {
      relations.noteCopy(variable, source);
    }
    if (expression instanceof Constant(Term term)) {
      relations.noteExample(variable, term, true);
      long[] value = {session.graph().dictionary().find(term)};
      return prefix.binding(bound, bound).withSample(Map.of(variable, value));
    }
    prefix =
        prefix.binding(
            Expressions.isAlwaysBound(expression, input.certain()) ? bound : List.of(), bound);
    for (Map<Variable, long[]> sample : input.samples()) {
      long[] copied = expression instanceof Variable source ? sample.get(source) : null;
      if (copied != null) {
        return prefix.withSample(Map.of(variable, copied));
      }
    }
    return prefix;
  }

  Prefix unnest(Plan.Unnest unnest, Prefix input) {
    if (input.isEmpty()) {
      return input;
    }
    Prefix prefix = input;
    List<Expression> arguments = new ArrayList<>();
    for (Expression argument : unnest.arguments()) {
      prefix = unfoldFor(argument, prefix);
      arguments.add(
          Expressions.map(argument, variable -> visible(variable, input), exists -> exists));
    }
    double rows = prefix.rows() * unnest.function().expectedRows();
    // The keys of a join are computed on columns, and all else on terms.
    double calls = unnest.function() instanceof EqualityKeys ? 0 : prefix.rows();
    return session
        .add(
            prefix,
            new Operation.Unnest(unnest.columns(), unnest.function(), arguments),
            rows,
            new Work(Operator.EVALUATE, rows, calls, calls == 0 ? rows / 4 : rows, rows, rows))
        .binding(unnest.function().isTotal() ? unnest.columns() : List.of(), unnest.columns());
  }

  /// The variable if it is in scope, and otherwise one that nothing binds.
  Variable visible(Variable variable, Prefix input) {
    return input.possible().contains(variable) ? variable : session.freshVariable("unbound");
  }

  /// Chance gives each repeat of a row its own outcome.
  private Prefix unfoldFor(Expression expression, Prefix prefix) {
    if (Expressions.isDeterministic(expression)) {
      return prefix;
    }
    double rows = prefix.rows() * prefix.weight();
    return prefix.then(new Step(new Operation.Unfold(), rows, List.of()), rows, rows);
  }

  /// Adds a step that evaluates an expression, after steps that find out each EXISTS in it.
  private Prefix evaluate(
      Expression expression, Prefix input, double kept, Function<Expression, Operation> operation) {
    Prefix[] prefix = {input};
    Expression plain =
        Expressions.map(
            expression,
            variable -> visible(variable, input),
            exists -> {
              Variable mark = session.freshVariable("exists");
              prefix[0] =
                  joins.exists(Operation.Mode.MARK, exists.plan(), prefix[0], List.of(mark));
              return mark;
            });
    double rows = input.rows();
    // Values repeat, and the engine remembers what it computed for each.
    double distinct = Math.min(rows, 100 * Math.sqrt(rows));
    return session.add(
        prefix[0],
        operation.apply(plain),
        rows * kept,
        ExpressionCost.of(plain, rows, distinct, rows * kept));
  }
}
