package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.column.ColumnFunction;
import dev.kindred.cypher.function.ExprFunction;
import dev.kindred.cypher.function.NodeMembership;
import dev.kindred.cypher.function.RelationshipProperty;
import dev.kindred.cypher.function.TermEquality;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Compiles resolved expressions for the engine. The parts that it can compute from ids alone, such
/// as properties and comparisons of nodes, are taken out and become arguments of the rest. None of
/// them can fail, so they may be computed for every row, whether or not the rest needs them.
record Calls(Translation translation) {
  /// @param isTotal whether null must be [ValueTerms#NULL], and not unbound
  Expression compile(Expr expression, boolean isTotal) {
    Optional<Expression> whole =
        propertyRead(expression, isTotal).or(() -> isTotal ? Optional.empty() : idTest(expression));
    if (whole.isPresent()) {
      return whole.get();
    }
    Map<Expr, Expr> slots = new HashMap<>();
    Map<Expression, Expression> parts = new HashMap<>();
    for (Expr.Operation part : expression.find(Expr.Operation.class)) {
      if (!slots.containsKey(part)) {
        propertyRead(part, false)
            .or(() -> idTest(part))
            .ifPresent(
                compiled -> {
                  Variable value = translation.variable(null, translation.type(part), true);
                  slots.put(part, new Expr.Slot(value));
                  parts.put(value, compiled);
                });
      }
    }
    ExprFunction rest = function(replace(expression, slots), isTotal);
    return new Expression.Call(
        ColumnFunction.of(rest),
        rest.variables().stream().map(each -> parts.getOrDefault(each, each)).toList());
  }

  /// An expression with each property that it reads bound in a frame, so that they are read by
  /// batch.
  Expr withPropertiesBound(Expr expression, Frame frame, Map<Expr, Expr> bound) {
    for (Expr.Operation part : expression.find(Expr.Operation.class)) {
      if (!bound.containsKey(part) && propertyRead(part, false).isPresent()) {
        bound.put(part, new Expr.Slot(frame.bind(part, null)));
      }
    }
    return replace(expression, bound);
  }

  private Expr replace(Expr expression, Map<Expr, Expr> parts) {
    return parts.isEmpty()
        ? expression
        : new Resolver(new Frame(translation, Map.of()), parts).resolve(expression);
  }

  private Optional<Expression> propertyRead(Expr expression, boolean isTotal) {
    if (!(expression instanceof Expr.Operation(Operator operator, List<Expr> operands))
        || operator != Operator.PROPERTY
        || !(operands.getLast() instanceof Expr.Literal(Value.Text(String name)))
        || translation.hasUnstoredNodes
        || !translation.graph().deleted().isEmpty()) {
      return Optional.empty();
    }
    Variable node = node(operands.getFirst());
    if (node != null) {
      ScalarFunction read = function(expression, isTotal).reading(translation.inquiry.key(name));
      return Optional.of(new Expression.Call(read, List.of(node)));
    }
    if (!Triples.isTriple(operands.getFirst())) {
      return Optional.empty();
    }
    List<Expression> parts = new ArrayList<>();
    for (Expr part : operands.getFirst().children()) {
      switch (part) {
        case Expr.Slot slot -> parts.add(slot.variable());
        case Expr.Literal literal -> parts.add(new Constant(ValueTerms.toTerm(literal.value())));
        default -> {
          return Optional.empty();
        }
      }
    }
    ScalarFunction read =
        new RelationshipProperty(
            name, translation.inquiry.key(name), parts.size() == 3, translation.source(), isTotal);
    return Optional.of(new Expression.Call(read, parts));
  }

  /// A test of whether a node is another or one of a list, or a property is some string.
  Optional<Expression> idTest(Expr expression) {
    if (!(expression instanceof Expr.Operation(Operator operator, List<Expr> operands))) {
      return Optional.empty();
    }
    if (operator == Operator.NOT) {
      return idTest(operands.getFirst()).map(Expression.Not::new);
    }
    if (operator == Operator.EQUAL && operands.size() == 2) {
      Optional<Expression> text =
          textTest(operands.getFirst(), operands.getLast())
              .or(() -> textTest(operands.getLast(), operands.getFirst()));
      if (text.isPresent()) {
        return text;
      }
    }
    Variable node = operands.size() == 2 ? node(operands.getFirst()) : null;
    if (node == null) {
      return Optional.empty();
    }
    Expr other = operands.getLast();
    Variable second = node(other);
    if ((operator == Operator.EQUAL || operator == Operator.NOT_EQUAL) && second != null) {
      Expression same = new Expression.SameTerm(node, second);
      return Optional.of(operator == Operator.EQUAL ? same : new Expression.Not(same));
    }
    if (operator != Operator.IN || translation.type(other) != Type.LIST) {
      return Optional.empty();
    }
    if (other instanceof Expr.Slot(Variable list)) {
      return Optional.of(new Expression.Call(NodeMembership.INSTANCE, List.of(node, list)));
    }
    boolean ofNodes =
        other instanceof Expr.Operation list
            && list.operator() == Operator.LIST
            && !list.operands().isEmpty()
            && list.operands().stream().allMatch(each -> node(each) != null);
    return ofNodes
        ? Optional.of(
            new Expression.Or(
                other.children().stream()
                    .<Expression>map(
                        each -> new Expression.SameTerm(node, ((Expr.Slot) each).variable()))
                    .toList()))
        : Optional.empty();
  }

  /// A string has one term, unless the key has others that read as text.
  private Optional<Expression> textTest(Expr read, Expr wanted) {
    Operand text =
        switch (wanted) {
          case Expr.Literal(Value.Text(String value)) -> new Constant(Term.Literal.string(value));
          case Expr.Slot(Variable parameter)
              when translation.isParameter(parameter) && translation.type(wanted) == Type.STRING ->
              parameter;
          default -> null;
        };
    if (text != null
        && propertyRead(read, false).orElse(null) instanceof Expression.Call call
        && translation.inquiry.hasPlainValues(call.function().property().orElseThrow())) {
      return Optional.of(new Expression.Call(TermEquality.INSTANCE, List.of(call, text)));
    }
    return Optional.empty();
  }

  /// The variable, if an expression is one that holds a node or nothing.
  private @Nullable Variable node(Expr expression) {
    return expression instanceof Expr.Slot slot && translation.type(slot) == Type.NODE
        ? slot.variable()
        : null;
  }

  private ExprFunction function(Expr expression, boolean isTotal) {
    return ExprFunction.of(
        expression,
        variable ->
            node(new Expr.Slot(variable)) != null
                && !translation.mayBeNull(new Expr.Slot(variable)),
        translation.source(),
        isTotal);
  }
}
