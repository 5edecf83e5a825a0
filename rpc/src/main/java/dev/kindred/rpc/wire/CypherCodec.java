package dev.kindred.rpc.wire;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.ExprFunction;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;

/// Writes a portable function of Cypher, and reads it on another node.
final class CypherCodec {
  private enum Form {
    LITERAL,
    NAME,
    SLOT,
    OPERATION,
    CALL,
    ITERATION,
    REDUCE
  }

  private CypherCodec() {}

  static void write(ExprFunction function, Encoder out) {
    write(function.expression(), out);
    out.each(function.variables(), variable -> out.text(variable.name()))
        .numbers(Arrays.stream(function.nodes()).asLongStream().toArray())
        .flag(function.isTotal())
        .optional(function.key(), out::term);
  }

  static ExprFunction read(Decoder in, GraphSource graph) {
    ExprFunction function =
        new ExprFunction(
            expression(in),
            in.each(() -> new Variable(in.text())),
            Arrays.stream(in.numbers()).mapToInt(Math::toIntExact).toArray(),
            graph,
            in.flag());
    Term key = in.optional(() -> in.term().toTerm());
    return key == null ? function : function.reading(key);
  }

  private static void write(Expr expression, Encoder out) {
    out.each(expression.children(), child -> write(child, out));
    switch (expression) {
      case Expr.Literal literal ->
          out.choice(Form.LITERAL).term(ValueTerms.toTerm(literal.value()));
      case Expr.Name name -> out.choice(Form.NAME).text(name.name());
      case Expr.Slot slot -> out.choice(Form.SLOT).text(slot.variable().name());
      case Expr.Operation operation -> out.choice(Form.OPERATION).choice(operation.operator());
      case Expr.Call call -> out.choice(Form.CALL).text(call.function());
      case Expr.Iteration iteration ->
          out.choice(Form.ITERATION).choice(iteration.form()).text(iteration.element());
      case Expr.Reduce reduce ->
          out.choice(Form.REDUCE).text(reduce.total()).text(reduce.element());
      case Expr.HasLabels _, Expr.Parameter _, Expr.Aggregate _, Expr.Subquery _ ->
          throw new IllegalArgumentException(expression + " does not migrate");
    }
  }

  private static Expr expression(Decoder in) {
    List<Expr> children = in.each(() -> expression(in));
    return switch (in.choice(Form.values())) {
      case LITERAL -> new Expr.Literal(ValueTerms.toValue(in.term().toTerm()));
      case NAME -> new Expr.Name(in.text());
      case SLOT -> new Expr.Slot(new Variable(in.text()));
      case OPERATION -> new Expr.Operation(in.choice(Operator.values()), children);
      case CALL -> new Expr.Call(in.text(), children);
      case ITERATION ->
          new Expr.Iteration(
              in.choice(Expr.Iteration.Form.values()),
              in.text(),
              children.get(0),
              children.get(1),
              children.get(2));
      case REDUCE ->
          new Expr.Reduce(in.text(), children.get(0), in.text(), children.get(1), children.get(2));
    };
  }
}
