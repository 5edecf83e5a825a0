package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.ExprFunction;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.graph.Namespace;
import dev.kindred.cypher.graph.Schema;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.value.Type;
import dev.kindred.cypher.value.Value;
import dev.kindred.cypher.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Turns conditions on a node's property into edges of its pattern, from which a search can start.
///
/// @param earlier the variables that are bound before the pattern
record Lookups(Frame frame, Set<Variable> earlier) {
  /// A part that binds a node, and whether it makes its condition needless.
  record Lookup(Part part, boolean exact) {}

  /// Whether a condition, as written, asks for a property's value.
  static boolean isSelective(Expr condition) {
    return condition instanceof Expr.Operation(Operator operator, List<Expr> sides)
        && (operator == Operator.EQUAL || operator == Operator.IN)
        && sides.stream()
            .anyMatch(
                side ->
                    side instanceof Expr.Call
                        || (side instanceof Expr.Operation read
                            && read.operator() == Operator.PROPERTY));
  }

  /// The lookup that a resolved condition allows on one of some nodes.
  Optional<Lookup> of(Expr condition, Set<Variable> nodes) {
    if (!(condition instanceof Expr.Operation(Operator operator, List<Expr> sides))
        || sides.size() != 2) {
      return Optional.empty();
    }
    return of(operator, sides.getFirst(), sides.getLast(), nodes)
        .or(
            () ->
                operator.isComparison()
                    ? of(operator.mirrored(), sides.getLast(), sides.getFirst(), nodes)
                    : Optional.empty());
  }

  private Optional<Lookup> of(Operator operator, Expr read, Expr wanted, Set<Variable> nodes) {
    if (read.children().isEmpty()
        || !(read.children().getFirst() instanceof Expr.Slot(Variable node))
        || !nodes.contains(node)) {
      return Optional.empty();
    }
    Translation translation = frame.translation;
    if (read instanceof Expr.Call call
        && call.function().equals("elementid")
        && operator == Operator.EQUAL
        && wanted instanceof Expr.Literal(Value.Text(String id))) {
      Term term = id.startsWith("_:") ? new Term.BlankNode(id.substring(2)) : new Term.Iri(id);
      return found(node, new Plan.Values(List.of(node), List.of(Map.of(node, term))), true);
    }
    if (!(read instanceof Expr.Operation property)
        || property.operator() != Operator.PROPERTY
        || !(property.operands().getLast() instanceof Expr.Literal(Value.Text(String name)))) {
      return Optional.empty();
    }
    Schema schema = translation.graph().schema();
    Term key = schema.keys().iri(name);
    Variable object = translation.variable(name, Type.ANY, false);
    Plan.Pattern edge = Part.edge(node, new Constant(key), object);
    // Several values read as a list, which equals no other value and which a condition then
    // rejects.
    boolean single = schema.isSingleValued(key);
    if (wanted instanceof Expr.Literal(Value value)) {
      return constant(operator, value, edge, key, object)
          .flatMap(pattern -> found(node, pattern, single));
    }
    if (operator != Operator.EQUAL
        || earlier.contains(node)
        || !earlier.containsAll(wanted.variables())
        || !Functions.isDeterministic(wanted)
        || !(single || Namespace.KEY.holds(key))) {
      return Optional.empty();
    }
    frame.plan = Generator.equalObjects(key, wanted, translation.graph()).after(frame.plan, object);
    return found(node, edge, single);
  }

  private Optional<Plan> constant(
      Operator operator, Value value, Plan.Pattern edge, Term key, Variable object) {
    Schema schema = frame.translation.graph().schema();
    if (operator == Operator.EQUAL || (operator == Operator.IN && value instanceof Value.Items)) {
      List<Value> options =
          operator == Operator.IN ? ((Value.Items) value).values() : List.of(value);
      return options.stream().anyMatch(Value.Items.class::isInstance) && !schema.isSingleValued(key)
          ? Optional.empty()
          : Optional.of(
              edge.limitedTo(
                  object,
                  options.stream()
                      .flatMapToLong(option -> Arrays.stream(schema.equalObjects(key, option)))
                      .mapToObj(schema::term)
                      .toList()));
    }
    if (!schema.hasPlainValues(key)
        || !(value instanceof Value.Numeric || value instanceof Value.Text)) {
      return Optional.empty();
    }
    Expression condition =
        switch (operator) {
          case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> {
            List<Variable> both =
                List.of(object, frame.translation.variable(null, Type.ANY, false));
            Expr comparison =
                operator.of(new Expr.Slot(both.getFirst()), new Expr.Slot(both.getLast()));
            yield new Expression.Compare(
                operator.comparison(),
                object,
                new Constant(ValueTerms.toTerm(value)),
                new ExprFunction(comparison, both, new int[0], frame.translation.graph(), false));
          }
          case STARTS_WITH -> textTest(object, Expression.Place.START, value);
          case CONTAINS -> textTest(object, Expression.Place.ANYWHERE, value);
          case ENDS_WITH -> textTest(object, Expression.Place.END, value);
          default -> null;
        };
    return Optional.ofNullable(condition).map(each -> edge.withConditions(List.of(each)));
  }

  private static @Nullable Expression textTest(
      Variable object, Expression.Place place, Value value) {
    return value instanceof Value.Text(String text)
        ? new Expression.TextTest(object, place, text)
        : null;
  }

  private static Optional<Lookup> found(Variable node, Plan plan, boolean exact) {
    return Optional.of(new Lookup(new Part(Set.of(node), plan), exact));
  }
}
