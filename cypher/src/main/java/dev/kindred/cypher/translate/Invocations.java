package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.procedure.FullTextProcedures;
import dev.kindred.cypher.procedure.Procedure;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import java.util.ArrayList;
import java.util.List;

/// Translates the call of a procedure.
final class Invocations {
  private static final double EXPECTED_ROWS = 10;

  private Invocations() {}

  static void translate(Clause.Invocation call, Frame frame) {
    if (!call.optional() || call.yields().isEmpty()) {
      require(call, frame);
      return;
    }
    Frame inner = frame.nested();
    require(call, inner);
    inner.names.forEach(frame.names::putIfAbsent);
    frame.plan =
        new Plan.Lateral(frame.plan, new Plan.LeftJoin(Plan.UNIT, inner.plan, Constant.TRUE));
  }

  private static void require(Clause.Invocation call, Frame frame) {
    Procedure procedure = call.procedure();
    Expr arguments = arguments(call, frame);
    frame.translation.hasUnstoredNodes |=
        procedure.outputs().stream().anyMatch(output -> output.typeName().contains("NODE"))
            && !FullTextProcedures.givesStoredNodes(procedure);
    int[] places = call.yields().values().stream().mapToInt(procedure.columns()::indexOf).toArray();
    GraphSource graph = frame.translation.source();
    boolean keepsRow = procedure.outputs().isEmpty() && !call.ends();
    Generator generator =
        new Generator(
            procedure.name(),
            arguments,
            arguments.variables(),
            graph,
            procedure.outputs().isEmpty() ? 1 : EXPECTED_ROWS,
            false,
            (given, evaluation, table) -> {
              List<List<Value>> rows =
                  procedure.call(
                      given instanceof Value.Items items ? items.values() : List.of(),
                      graph.in(evaluation),
                      evaluation);
              if (keepsRow) {
                table.emit();
              }
              for (List<Value> row : rows) {
                for (int column = 0; column < places.length; column++) {
                  table.set(column, ValueTerms.toTermOrNull(row.get(places[column])));
                }
                if (!table.emit()) {
                  return;
                }
              }
            });
    Variable[] columns = new Variable[places.length];
    int column = 0;
    for (String name : call.yields().keySet()) {
      columns[column] =
          frame.translation.variable(name, procedure.outputs().get(places[column]).type(), true);
      frame.declare(name, new Expr.Slot(columns[column++]));
    }
    frame.plan = generator.after(frame.plan, columns);
    frame.filter(call.condition().conjuncts());
  }

  /// All the arguments as one resolved list, or null if it takes none.
  private static Expr arguments(Clause.Invocation call, Frame frame) {
    List<Expr> written = call.arguments();
    List<Expr> all = new ArrayList<>();
    for (Procedure.Field input : call.procedure().inputs()) {
      Value omitted = input.omitted();
      Expr argument;
      if (written != null && all.size() < written.size()) {
        argument = frame.resolve(written.get(all.size()));
      } else if (omitted == null || (written == null && frame.translation.has(input.name()))) {
        argument = frame.resolve(new Expr.Parameter(input.name()));
      } else {
        argument = new Expr.Literal(omitted);
      }
      Type type = frame.translation.type(argument);
      if (!input.takes(type)) {
        throw StatementException.syntax(
            call.procedure().describe(input) + " cannot take " + type.description());
      }
      all.add(
          Functions.isDeterministic(argument)
              ? argument
              : new Expr.Slot(frame.bind(argument, null)));
    }
    return all.isEmpty() ? Expr.Literal.NULL : new Expr.Operation(Operator.LIST, all);
  }
}
