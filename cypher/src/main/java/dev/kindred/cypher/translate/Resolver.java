package dev.kindred.cypher.translate;

import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.DynamicLabels;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Resolves expressions in a frame: names become what they stand for, parameters become literals or
/// variables, and subqueries become steps of the frame's plan.
///
/// @param known what some whole expressions stand for, such as those that rows were grouped by
/// @param locals the names that iterations around the expression bind
/// @param totals those of them that are the running totals of `reduce`
/// @param guard true in the rows that need the expression, which CASE, AND and OR may leave out
record Resolver(
    Frame frame, Map<Expr, Expr> known, Set<String> locals, Set<String> totals, Expr guard) {
  Resolver(Frame frame, Map<Expr, Expr> known) {
    this(frame, known, Set.of(), Set.of(), Expr.Literal.TRUE);
  }

  Expr resolve(Expr expression) {
    frame.translation.control().checkCancelled();
    Expr replacement = known.isEmpty() ? null : known.get(expression);
    if (replacement != null && !reads(expression, locals)) {
      return replacement;
    }
    Expr resolved =
        switch (expression) {
          case Expr.Literal _, Expr.Slot _ -> expression;
          case Expr.Parameter(String name) -> frame.translation.parameter(name);
          case Expr.Name(String name) -> locals.contains(name) ? expression : lookUp(name);
          case Expr.Operation operation ->
              new Expr.Operation(operation.operator(), Guards.operands(operation, this));
          // LOAD CSV gives linenumber() and file() their values.
          case Expr.Call call
              when call.arguments().isEmpty()
                  && frame.find(Bindings.hidden(call.function())) != null ->
              lookUp(Bindings.hidden(call.function()));
          case Expr.Call call -> new Expr.Call(call.function(), resolveAll(call.arguments()));
          case Expr.HasLabels test ->
              new Expr.HasLabels(
                  resolve(test.subject()),
                  DynamicLabels.replace(
                      settle(test.labels()),
                      each -> new DynamicLabels(resolve(each.names()), each.any())));
          case Expr.Iteration each -> new Iterations(this).resolve(each);
          case Expr.Reduce each -> new Iterations(this).resolve(each);
          case Expr.Aggregate aggregate ->
              throw StatementException.syntax(
                  aggregate.function()
                      + "() aggregates, and so belongs in an item of WITH or RETURN, outside other aggregates and comprehensions");
          case Expr.Subquery subquery -> {
            Frame inner = nested();
            yield Subqueries.attach(subquery, inner.resolve(guard), inner, frame);
          }
        };
    Types.check(expression, resolved, frame.translation::type);
    return fold(frame.translation.lengths.fold(resolved, frame.plan));
  }

  /// Some labels, with written ones in place of the dynamic ones that no row decides.
  Labels settle(Labels labels) {
    return DynamicLabels.replace(
        labels,
        dynamic -> {
          Expr names = dynamic.names();
          if (names instanceof Expr.Name(String name)
              && !locals.contains(name)
              && frame.find(name) instanceof Expr.Literal literal) {
            return dynamic.given(literal.value());
          }
          return names.find(Expr.class).stream()
                      .allMatch(
                          part ->
                              part instanceof Expr.Literal
                                  || part instanceof Expr.Parameter
                                  || part instanceof Expr.Operation)
                  && frame.translation.resolveByValue(names) instanceof Expr.Literal(Value value)
              ? dynamic.given(value)
              : dynamic;
        });
  }

  List<Expr> resolveAll(List<Expr> expressions) {
    return expressions.stream().map(this::resolve).toList();
  }

  private Expr lookUp(String name) {
    Expr value = frame.find(name);
    if (value == null) {
      throw StatementException.syntax("The variable '" + name + "' is not defined here");
    }
    return value;
  }

  /// A frame for a plan of the expression's own, in which reading a local is an
  /// [Iterations.LocalRead].
  Frame nested() {
    Frame inner = frame.nested();
    locals.forEach(local -> inner.outer.put(local, new Expr.Name(local)));
    inner.names.putAll(inner.outer);
    return inner;
  }

  Resolver within(String local, boolean isTotal) {
    Set<String> more = new HashSet<>(locals);
    more.add(local);
    Set<String> running = new HashSet<>(totals);
    running.remove(local);
    running.addAll(isTotal ? Set.of(local) : Set.of());
    Map<Expr, Expr> visible = new HashMap<>(known);
    visible.keySet().removeIf(Expr.Aggregate.class::isInstance);
    // The guard would read the wrong one of two equal names.
    return new Resolver(
        frame, visible, more, running, reads(guard, Set.of(local)) ? Expr.Literal.TRUE : guard);
  }

  /// A resolver of what is needed only where a resolved condition, which is never null, is true
  /// too.
  Resolver under(Expr condition) {
    return new Resolver(
        frame,
        known,
        locals,
        totals,
        guard.equals(Expr.Literal.TRUE) ? condition : Operator.AND.of(guard, condition));
  }

  static boolean reads(Expr expression, Set<String> names) {
    return !names.isEmpty()
        && expression.find(Expr.Name.class).stream().anyMatch(name -> names.contains(name.name()));
  }

  private Expr fold(Expr expression) {
    // A type depends on the predicate alone, so the ends need only be counted.
    if (expression instanceof Expr.Call(String function, List<Expr> arguments)
        && function.equals("type")
        && arguments.getFirst() instanceof Expr.Operation(Operator operator, List<Expr> triple)
        && operator == Operator.RELATIONSHIP
        && !frame.translation.mayBeNull(arguments.getFirst())) {
      return Operator.TYPE_NAME.of(triple.get(1));
    }
    if (expression instanceof Expr.Call call) {
      return Functions.folded(call, frame.translation::graph, frame.translation.control());
    }
    if (!(expression instanceof Expr.Operation)
        || !expression.children().stream()
            .allMatch(
                child ->
                    child instanceof Expr.Literal literal
                        && !(literal.value() instanceof Value.Entity))) {
      return expression;
    }
    try {
      return new Expr.Literal(frame.translation.constant(expression));
    } catch (StatementException _) {
      // It fails again if some row needs it, and none may.
      return expression;
    }
  }
}
