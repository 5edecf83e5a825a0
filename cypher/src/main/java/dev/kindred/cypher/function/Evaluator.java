package dev.kindred.cypher.function;

import static java.util.Objects.requireNonNull;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.DynamicLabels;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Evaluates resolved expressions on one row.
public final class Evaluator {
  private final Function<Variable, Value> row;
  private final Supplier<PropertyGraph> graph;
  private final Evaluation evaluation;
  private final RecentValues recent;
  private final @Nullable Local locals;

  /// A name that an iteration binds, and those around it.
  private record Local(String name, Value value, @Nullable Local outer) {}

  public Evaluator(
      Function<Variable, Value> row, Supplier<PropertyGraph> graph, Evaluation evaluation) {
    this(row, graph, evaluation, new RecentValues(0), null);
  }

  private Evaluator(
      Function<Variable, Value> row,
      Supplier<PropertyGraph> graph,
      Evaluation evaluation,
      RecentValues recent,
      @Nullable Local locals) {
    this.row = row;
    this.graph = graph;
    this.evaluation = evaluation;
    this.recent = recent;
    this.locals = locals;
  }

  /// An evaluator of the row that has some terms for some variables. It shares what it parses with
  /// the evaluators of other rows.
  public static Evaluator of(
      List<Variable> variables,
      @Nullable Term[] terms,
      RecentValues recent,
      PropertyGraph graph,
      Evaluation evaluation) {
    @Nullable Value[] values = new Value[variables.size()];
    return new Evaluator(
        variable -> {
          int place = variables.indexOf(variable);
          Value value = values[place];
          if (value == null) {
            value = recent.read(place, terms[place]);
            values[place] = value;
          }
          return value;
        },
        () -> graph,
        evaluation,
        recent,
        null);
  }

  public PropertyGraph graph() {
    return graph.get();
  }

  Evaluation evaluation() {
    return evaluation;
  }

  Pattern pattern(String text) {
    return recent.pattern(text);
  }

  @Nullable Value lookUp(Value wanted, Items list) {
    return recent.lookUp(wanted, list);
  }

  public Value evaluate(Expr expression) {
    return switch (expression) {
      case Expr.Literal literal -> literal.value();
      case Expr.Slot slot -> row.apply(slot.variable());
      case Expr.Name name -> local(name.name());
      case Expr.Operation(Operator operator, List<Expr> operands) ->
          switch (operator) {
            case AND -> decide(operands, Truth.FALSE, "AND");
            case OR -> decide(operands, Truth.TRUE, "OR");
            case CASE -> choose(operands, condition -> truth(condition, "WHEN").isTrue());
            case SWITCH -> {
              Value subject = evaluate(operands.getFirst());
              yield choose(
                  operands.subList(1, operands.size()),
                  option -> Values.equal(subject, evaluate(option)).isTrue());
            }
            default -> Operators.apply(requireNonNull(operator), evaluateAll(operands), this);
          };
      case Expr.Call call ->
          Functions.named(call.function()).apply(evaluateAll(call.arguments()), this);
      case Expr.HasLabels(Expr subject, Labels labels) -> {
        Value value = evaluate(subject);
        Labels wanted = DynamicLabels.replace(labels, each -> each.given(evaluate(each.names())));
        yield value.isNull()
            ? value
            : Truth.of(graph().hasLabels(value.as(Entity.class, "A label test"), wanted));
      }
      case Expr.Iteration iteration -> iterate(iteration);
      case Expr.Reduce reduce -> reduce(reduce);
      case Expr.Parameter _, Expr.Aggregate _, Expr.Subquery _ ->
          throw new IllegalArgumentException("Not resolved: " + expression);
    };
  }

  private List<Value> evaluateAll(List<Expr> expressions) {
    List<Value> values = new ArrayList<>(expressions.size());
    for (Expr expression : expressions) {
      values.add(evaluate(expression));
    }
    return values;
  }

  private Value truth(Expr condition, String taker) {
    Value value = evaluate(condition);
    value.type().require(taker, Type.BOOLEAN);
    return value;
  }

  private Value decide(List<Expr> operands, Truth decisive, String taker) {
    Value result = Truth.of(!decisive.isTrue());
    for (Expr operand : operands) {
      Value value = truth(operand, taker);
      if (value.equals(decisive)) {
        return value;
      }
      result = value.isNull() ? value : result;
    }
    return result;
  }

  private Value choose(List<Expr> cases, Predicate<Expr> applies) {
    for (int place = 0; place + 1 < cases.size(); place += 2) {
      if (applies.test(cases.get(place))) {
        return evaluate(cases.get(place + 1));
      }
    }
    return evaluate(cases.getLast());
  }

  private Value iterate(Expr.Iteration iteration) {
    Value list = evaluate(iteration.list());
    if (list.isNull()) {
      return list;
    }
    List<Value> elements = list.as(Items.class, "IN").values();
    List<Value> kept = new ArrayList<>();
    int unknown = 0;
    long bytes = 0;
    for (Value element : elements) {
      Evaluator inner = with(iteration.element(), element);
      Value holds = inner.truth(iteration.condition(), "WHERE");
      unknown += holds.isNull() ? 1 : 0;
      if (holds.isTrue()) {
        kept.add(inner.evaluate(iteration.result()));
        bytes += Values.bytes(kept.getLast());
        evaluation.checkRoom(bytes);
      }
    }
    int met = kept.size();
    return switch (iteration.form()) {
      case LIST -> new Items(kept);
      case ALL ->
          met + unknown < elements.size() ? Truth.FALSE : unknown > 0 ? Null.NULL : Truth.TRUE;
      case ANY -> met > 0 ? Truth.TRUE : unknown > 0 ? Null.NULL : Truth.FALSE;
      case NONE -> met > 0 ? Truth.FALSE : unknown > 0 ? Null.NULL : Truth.TRUE;
      case SINGLE -> met > 1 ? Truth.FALSE : unknown > 0 ? Null.NULL : Truth.of(met == 1);
    };
  }

  private Value reduce(Expr.Reduce reduce) {
    Value list = evaluate(reduce.list());
    if (list.isNull()) {
      return list;
    }
    Value total = evaluate(reduce.initial());
    for (Value element : list.as(Items.class, "reduce()").values()) {
      total = with(reduce.total(), total).with(reduce.element(), element).evaluate(reduce.step());
    }
    return total;
  }

  private Evaluator with(String name, Value value) {
    evaluation.checkCancelled();
    return new Evaluator(row, graph, evaluation, recent, new Local(name, value, locals));
  }

  private Value local(String name) {
    Local local = Objects.requireNonNull(locals);
    while (!local.name().equals(name)) {
      local = Objects.requireNonNull(local.outer());
    }
    return local.value();
  }
}
