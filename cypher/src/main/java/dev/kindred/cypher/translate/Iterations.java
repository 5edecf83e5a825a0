package dev.kindred.cypher.translate;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Numbered;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Resolves list comprehensions, quantifiers and `reduce`.
///
/// One is an expression, unless a subquery in it reads its element. It is then *unwound*: the plan
/// gets a row for each element, runs the subqueries on those rows by batch, and gathers what they
/// give in the list's order.
record Iterations(Resolver resolver) {
  /// Says that a plan needs a name that an iteration binds. That iteration catches it.
  static final class LocalRead extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String name;

    LocalRead(String name) {
      super(name, null, false, false);
      this.name = name;
    }
  }

  Expr resolve(Expr.Iteration each) {
    Expr list = resolver.resolve(each.list());
    Plan before = resolver.frame().plan;
    try {
      Resolver inner = resolver.within(each.element(), false);
      Expr condition = inner.resolve(each.condition());
      Resolver kept =
          each.result().has(Expr.Subquery.class) && !Resolver.reads(condition, inner.locals())
              ? Guards.where(condition, true, inner)
              : inner;
      return new Expr.Iteration(
          each.form(), each.element(), list, condition, kept.resolve(each.result()));
    } catch (LocalRead read) {
      if (!read.name.equals(each.element())) {
        throw read;
      }
    }
    resolver.frame().plan = before;
    Unwound unwound = new Unwound(resolver, list, each.element());
    Resolver body = unwound.body;
    if (each.form() != Expr.Iteration.Form.LIST) {
      Expr truth = body.resolve(each.condition());
      body.frame().translation.type(truth).expect("WHERE", Type.BOOLEAN);
      return new Expr.Iteration(
          each.form(),
          each.element(),
          unwound.gather(truth),
          new Expr.Name(each.element()),
          each.result());
    }
    for (Expr conjunct : each.condition().conjuncts()) {
      // A bare test is left to the frame, which makes it a join.
      boolean isTest =
          conjunct instanceof Expr.Subquery
              || (conjunct instanceof Expr.Operation not
                  && not.operator() == Operator.NOT
                  && not.operands().getFirst() instanceof Expr.Subquery);
      Frame step = body.frame().nested();
      step.filter(List.of(isTest ? conjunct : new Resolver(step, body.known()).resolve(conjunct)));
      unwound.then(step.plan);
    }
    return unwound.gather(body.resolve(each.result()));
  }

  Expr resolve(Expr.Reduce each) {
    Expr initial = resolver.resolve(each.initial());
    Expr list = resolver.resolve(each.list());
    Plan before = resolver.frame().plan;
    try {
      return new Expr.Reduce(
          each.total(),
          initial,
          each.element(),
          list,
          step(each, resolver.within(each.total(), true).within(each.element(), false)));
    } catch (LocalRead read) {
      if (!read.name.equals(each.element())) {
        throw read;
      }
    }
    resolver.frame().plan = before;
    Unwound unwound = new Unwound(resolver, list, each.element());
    Expr step = step(each, unwound.body.within(each.total(), true));
    // The step itself runs afterwards, on a list of what it needs of each element's row.
    Set<Variable> own =
        Variables.union(List.of(unwound.element), Variables.possible(unwound.body.frame().plan));
    List<Expr> carried = new ArrayList<>();
    Map<Expr, Expr> places = new HashMap<>();
    String row = " " + unwound.element.name();
    for (Variable variable : Variables.intersection(step.variables(), own)) {
      places.put(
          new Expr.Slot(variable),
          Operator.INDEX.of(new Expr.Name(row), new Expr.Literal(new Value.Whole(carried.size()))));
      carried.add(new Expr.Slot(variable));
    }
    return new Expr.Reduce(
        each.total(),
        initial,
        row,
        unwound.gather(new Expr.Operation(Operator.LIST, carried)),
        new Resolver(resolver.frame(), places).within(each.total(), true).resolve(step));
  }

  private static Expr step(Expr.Reduce each, Resolver inner) {
    try {
      return inner.resolve(each.step());
    } catch (LocalRead read) {
      throw read.name.equals(each.total()) && !read.name.equals(each.element())
          ? StatementException.unsupported(
              "A pattern or a subquery that depends on the running total '"
                  + read.name
                  + "' of reduce()")
          : read;
    }
  }

  /// The rows of a list's elements, and what is done to each.
  private static final class Unwound {
    final Variable element;
    final Resolver body;
    private final Frame frame;
    private final Variable position;
    private final Expr list;
    private Plan rows;

    Unwound(Resolver outer, Expr resolved, String name) {
      frame = outer.frame();
      Translation translation = frame.translation;
      translation.type(resolved).expect("IN", Type.LIST);
      Frame inner = outer.nested();
      list =
          new Expr.Slot(
              frame.bind(
                  inner.resolve(
                      outer.guard().equals(Expr.Literal.TRUE)
                          ? resolved
                          : Operator.CASE.of(outer.guard(), resolved, Expr.Literal.NULL)),
                  null));
      position = translation.variable(null, Type.INTEGER, false);
      element = translation.variable(name, Type.ANY, true);
      rows = Numbered.elements(list, translation.source()).after(Plan.UNIT, position, element);
      inner.outer.put(name, new Expr.Slot(element));
      inner.names.put(name, new Expr.Slot(element));
      Map<Expr, Expr> known = new HashMap<>(outer.known());
      known
          .keySet()
          .removeIf(
              key ->
                  key instanceof Expr.Aggregate
                      || Resolver.reads(key, Set.of(name))
                      || Resolver.reads(key, outer.locals()));
      body = new Resolver(inner, known);
    }

    /// Runs a plan for each row that is left, and for no other.
    void then(Plan step) {
      rows = step.equals(Plan.UNIT) ? rows : new Plan.Lateral(rows, step);
    }

    /// The list of what a resolved expression is in each row, or null if the list is.
    Expr gather(Expr value) {
      Variable pair = body.frame().bind(Operator.LIST.of(new Expr.Slot(position), value), null);
      then(body.frame().plan);
      Variable gathered = frame.translation.variable(null, Type.LIST, true);
      frame.plan =
          new Plan.Lateral(
              frame.plan,
              new Plan.Aggregate(
                  List.of(),
                  List.of(
                      new Aggregation(gathered, Numbered.inOrder(), false, List.of(pair), true)),
                  rows));
      return Operator.CASE.of(
          Operator.IS_NULL.of(list), Expr.Literal.NULL, new Expr.Slot(gathered));
    }
  }
}
