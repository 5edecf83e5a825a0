package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The rows that some clauses have given so far, as a plan, and what each name in scope stands for.
public final class Frame {
  /// In a CALL subquery, a value that differs from run to run. Whatever is left to chance reads it,
  /// or the planner would compute that once for all of them.
  static final String RUN = Bindings.hidden("run");

  final Translation translation;

  /// The names of the query around a subquery, which stay in scope throughout it.
  final Map<String, Expr> outer;

  Map<String, Expr> names;
  Plan plan = Plan.UNIT;

  Frame(Translation translation, Map<String, Expr> outer) {
    this.translation = translation;
    this.outer = outer;
    this.names = new LinkedHashMap<>(outer);
  }

  /// A frame whose plan is run for each row of this one.
  Frame nested() {
    return new Frame(translation, new LinkedHashMap<>(names));
  }

  /// What a name stands for, or null if it is not in scope.
  @Nullable Expr find(@Nullable String name) {
    if (name == null) {
      return null;
    }
    translation.namesRead.add(name);
    Expr value = names.get(name);
    if (value instanceof Expr.Name(String local)) {
      throw new Iterations.LocalRead(local);
    }
    return value;
  }

  /// Puts a new name in scope, unless it is null.
  void declare(@Nullable String name, Expr value) {
    if (name != null && names.putIfAbsent(name, value) != null) {
      throw StatementException.syntax("The variable '" + name + "' is already declared");
    }
  }

  Expr resolve(Expr expression) {
    return new Resolver(this, Map.of()).resolve(expression);
  }

  /// Variables among which are all that an expression reads. A subquery shows those only once it is
  /// planned.
  Set<Variable> reads(Expr expression) {
    Frame trial = nested();
    return Variables.union(trial.resolve(expression).variables(), Variables.mentioned(trial.plan));
  }

  /// A variable that holds the value of a resolved expression.
  Variable bind(Expr value, @Nullable String hint) {
    return value instanceof Expr.Slot slot && !translation.isParameter(slot.variable())
        ? slot.variable()
        : copy(value, hint);
  }

  /// As [#bind], and always a new one.
  Variable copy(Expr value, @Nullable String hint) {
    boolean mayBeNull = translation.mayBeNull(value);
    Variable variable = translation.variable(hint, translation.type(value), mayBeNull);
    plan = new Plan.Extend(variable, compile(value, !mayBeNull), plan);
    return variable;
  }

  /// A variable that is bound in every row: to [ValueTerms#NULL] where the value is null.
  Variable bindAlways(Expr value, @Nullable String hint) {
    if (!translation.mayBeNull(value)) {
      return bind(value, hint);
    }
    Variable variable = translation.variable(hint, Type.ANY, false);
    plan = new Plan.Extend(variable, compile(value, true), plan);
    return variable;
  }

  void join(Plan other) {
    plan = new Plan.Join(List.of(plan, other));
  }

  /// Keeps the rows that meet all of some conditions, which may already be resolved.
  void filter(List<Expr> conjuncts) {
    List<Expression> conditions = new ArrayList<>();
    List<Expr> plain = new ArrayList<>();
    for (Expr conjunct : conjuncts) {
      boolean negated =
          conjunct instanceof Expr.Operation operation && operation.operator() == Operator.NOT;
      if ((negated ? conjunct.children().getFirst() : conjunct) instanceof Expr.Subquery test
          && Subqueries.isTest(test)) {
        Expression exists = Subqueries.exists(test, nested());
        conditions.add(negated ? new Expression.Not(exists) : exists);
      } else {
        plain.add(resolve(conjunct));
        translation.type(plain.getLast()).expect("WHERE", Type.BOOLEAN);
      }
    }
    plain.forEach(conjunct -> conditions.add(condition(conjunct, plain)));
    plan = Plans.filtered(plan, conditions);
  }

  private Expression condition(Expr conjunct, List<Expr> all) {
    Optional<Expression> onIds = new Calls(translation).idTest(conjunct);
    if (onIds.isPresent()) {
      return onIds.get();
    }
    // The optimizer orders conditions freely, so one that may fail takes along those that guard it.
    List<Expr> guarded = new ArrayList<>();
    if (mayFail(conjunct)) {
      all.subList(0, all.indexOf(conjunct)).stream()
          .filter(
              guard ->
                  Functions.isDeterministic(guard)
                      && conjunct.variables().containsAll(translation.needs(guard)))
          .forEach(guarded::add);
    }
    guarded.add(conjunct);
    boolean plain = guarded.size() == 1 && translation.type(conjunct) == Type.BOOLEAN;
    return compile(plain ? conjunct : new Expr.Operation(Operator.AND, guarded), false);
  }

  static boolean mayFail(Expr condition) {
    return condition.has(Expr.Call.class)
        || condition.find(Expr.Operation.class).stream()
            .anyMatch(
                each ->
                    each.operator().compareTo(Operator.MATCHES) >= 0
                        && each.operator() != Operator.PROPERTY);
  }

  /// A resolved expression as the engine computes it.
  Expression compile(Expr value, boolean isTotal) {
    Expr run = outer.get(RUN);
    return switch (value) {
      case Expr.Literal literal when isTotal || !literal.value().isNull() ->
          new Constant(ValueTerms.toTerm(literal.value()));
      case Expr.Slot slot when !isTotal || !translation.mayBeNull(slot) -> slot.variable();
      default ->
          translation.call(
              run != null && !Functions.isDeterministic(value)
                  ? Operator.INDEX.of(
                      Operator.LIST.of(value, run), new Expr.Literal(new Value.Whole(0)))
                  : value,
              isTotal);
    };
  }
}
