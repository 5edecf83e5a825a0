package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// A resolved expression as one function of the variables that it reads.
///
/// @param nodes the places of the variables that stand for nodes. A search may try a literal there
///   before an edge rules it out, which must not be an error.
/// @param isTotal whether it gives [ValueTerms#NULL] for null, and so always a term
/// @param key the property, if the expression only reads one of a node, which the engine can mostly
///   do by itself
public record ExprFunction(
    Expr expression,
    List<Variable> variables,
    int[] nodes,
    GraphSource graph,
    boolean isTotal,
    @Nullable Term key,
    RecentValues recent)
    implements ScalarFunction {
  public ExprFunction(
      Expr expression, List<Variable> variables, int[] nodes, GraphSource graph, boolean isTotal) {
    this(expression, variables, nodes, graph, isTotal, null, new RecentValues(variables.size()));
  }

  public static ExprFunction of(
      Expr expression, Predicate<Variable> isNode, GraphSource graph, boolean isTotal) {
    List<Variable> variables = expression.variables();
    int[] nodes =
        IntStream.range(0, variables.size())
            .filter(place -> isNode.test(variables.get(place)))
            .toArray();
    return new ExprFunction(expression, variables, nodes, graph, isTotal);
  }

  /// The same function, known to do no more than read a property.
  public ExprFunction reading(Term property) {
    return new ExprFunction(expression, variables, nodes, graph, isTotal, property, recent);
  }

  @Override
  public Optional<Term> property() {
    return Optional.ofNullable(key);
  }

  @Override
  public boolean readsAsText(String datatype) {
    return key != null && Mapping.readsAsText(key, datatype);
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    for (int node : nodes) {
      if (arguments[node] instanceof Term.Literal || arguments[node] instanceof Term.TripleTerm) {
        return isTotal ? ValueTerms.NULL : null;
      }
    }
    Value value =
        Evaluator.of(variables, arguments, recent, graph.in(evaluation), evaluation)
            .evaluate(expression);
    if (value instanceof Value.Items || value instanceof Value.Fields) {
      evaluation.checkRoom(Values.bytes(value));
    }
    return isTotal ? ValueTerms.toTerm(value) : ValueTerms.toTermOrNull(value);
  }

  @Override
  public boolean isDeterministic() {
    return Functions.isDeterministic(expression);
  }

  @Override
  public boolean isPortable() {
    return isDeterministic()
        && expression.find(Expr.class).stream().allMatch(ExprFunction::travels);
  }

  private static boolean travels(Expr part) {
    return switch (part) {
      case Expr.Literal(Value value) -> {
        Term term = ValueTerms.toTerm(value);
        yield ValueTerms.toValue(new TermBuffer().set(term).toTerm()).equals(value);
      }
      // Each node would have to number all the graph's nodes.
      case Expr.Call call -> !call.function().equals("id");
      case Expr.Name _, Expr.Slot _, Expr.Operation _, Expr.Iteration _, Expr.Reduce _ -> true;
      case Expr.HasLabels _, Expr.Parameter _, Expr.Aggregate _, Expr.Subquery _ -> false;
    };
  }

  @Override
  public String describe(List<String> arguments) {
    return describe(expression, variable -> arguments.get(variables.indexOf(variable)));
  }

  /// An expression in brief, for a plan.
  static String describe(Expr expression, Function<Variable, String> names) {
    List<String> parts =
        expression.children().stream().map(child -> describe(child, names)).toList();
    String all = "(" + String.join(", ", parts) + ")";
    return switch (expression) {
      case Expr.Slot slot -> names.apply(slot.variable());
      case Expr.Name name -> name.name();
      case Expr.Literal(Value value) ->
          ValueTerms.toTerm(value) instanceof Term.Literal literal && !literal.isString()
              ? literal.lexicalForm()
              : ValueTerms.toTerm(value).toString();
      case Expr.Operation(Operator operator, List<Expr> operands)
          when operator == Operator.PROPERTY ->
          parts.getFirst()
              + "."
              + ((Value.Text) ((Expr.Literal) operands.getLast()).value()).value();
      case Expr.Operation(Operator operator, List<Expr> _) ->
          parts.size() > 1 && operator.compareTo(Operator.PROPERTY) < 0
              ? "(" + String.join(" " + operator.symbol() + " ", parts) + ")"
              : operator.symbol() + all;
      case Expr.Call call -> call.function() + all;
      case Expr.Iteration iteration -> iteration.form().name().toLowerCase(Locale.ROOT) + all;
      case Expr.Reduce _ -> "reduce" + all;
      case Expr.HasLabels _ -> "has labels" + all;
      case Expr.Parameter _, Expr.Aggregate _, Expr.Subquery _ ->
          throw new IllegalArgumentException("Not resolved: " + expression);
    };
  }
}
