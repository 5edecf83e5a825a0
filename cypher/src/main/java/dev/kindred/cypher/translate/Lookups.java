package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.column.ColumnFunction;
import dev.kindred.cypher.function.ExprFunction;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Turns conditions on properties into parts of a pattern, from which a search can start.
final class Lookups {
  private final Frame frame;
  private final List<Expr> written;
  private final List<Expr> conditions;
  private final Set<Expr> taken = new HashSet<>();
  private final Set<Variable> hopEnds = new HashSet<>();

  /// The variables that are known to be nodes, which having a property does not show.
  private final Set<Variable> proved;

  /// The nodes that are bound before the pattern's parts, to which a lookup may add.
  private final Set<Variable> given;

  /// Whether some node is found by an equality, which beats a relationship that is.
  private boolean foundByValue;

  /// A part that binds a node, and whether it makes its condition needless.
  private record Lookup(Part part, boolean exact) {}

  /// Lookups that remove from some resolved conditions those that they settle, and may add others.
  Lookups(Frame frame, List<Expr> conditions, Set<Variable> given, List<Part> parts) {
    this.frame = frame;
    this.written = List.copyOf(conditions);
    this.conditions = conditions;
    this.given = given;
    this.proved = new HashSet<>(given);
    parts.forEach(part -> proved.addAll(part.nodes()));
  }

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

  /// The parts that find some nodes by constants, or by the variables that are bound earlier. Where
  /// nothing else gives a start, a relationship's property does.
  List<Part> takeAll(Set<Variable> nodes, Set<Variable> earlier, List<Hop> hops) {
    hops.forEach(hop -> hopEnds.addAll(List.of(hop.left, hop.right)));
    List<Part> parts = new ArrayList<>();
    for (Expr condition : written) {
      take(condition, nodes, earlier).ifPresent(parts::add);
    }
    for (Expr condition : written) {
      for (Hop hop : hops) {
        if (given.isEmpty() && !foundByValue) {
          findEnds(hop, condition, earlier);
        }
      }
    }
    return parts;
  }

  /// Binds the ends of a hop, if a condition asks for the value of one of its properties.
  private void findEnds(Hop hop, Expr condition, Set<Variable> earlier) {
    if (!(asMembership(condition) instanceof Expr.Operation(Operator operator, List<Expr> written))
        || !(operator == Operator.EQUAL || operator == Operator.IN)
        || condition.has(Expr.Subquery.class)
        || hop.left.equals(hop.right)) {
      return;
    }
    for (List<Expr> sides :
        operator == Operator.IN ? List.of(written) : List.of(written, written.reversed())) {
      if (sides.getFirst() instanceof Expr.Operation read
          && read.operator() == Operator.PROPERTY
          && read.operands().getFirst().equals(hop.value())
          && read.operands().getLast() instanceof Expr.Literal(Value.Text(String name))
          && earlier.containsAll(frame.translation.needs(sides.getLast()))
          && Functions.isDeterministic(sides.getLast())) {
        frame.plan =
            Generator.findingEnds(
                    frame.translation.inquiry.key(name),
                    guarded(sides.getLast(), condition, earlier),
                    operator == Operator.IN,
                    hop.ways,
                    frame.translation.source())
                .after(frame.plan, hop.left, hop.right);
        given.addAll(List.of(hop.left, hop.right));
        return;
      }
    }
  }

  /// A part that finds one of some nodes by what the pattern has bound so far.
  Optional<Part> takeBridge(Set<Variable> nodes, Set<Variable> bound) {
    for (Expr condition : written) {
      Optional<Part> part =
          Collections.disjoint(condition.variables(), bound) || taken.contains(condition)
              ? Optional.empty()
              : take(condition, nodes, bound);
      if (part.isPresent()) {
        return part;
      }
    }
    return Optional.empty();
  }

  private Optional<Part> take(Expr condition, Set<Variable> nodes, Set<Variable> earlier) {
    if (!(asMembership(condition) instanceof Expr.Operation(Operator operator, List<Expr> sides))
        || sides.size() != 2
        || condition.has(Expr.Subquery.class)) {
      return Optional.empty();
    }
    Optional<Lookup> found = of(condition, operator, sides, nodes, earlier);
    if (found.isEmpty() && operator.isComparison()) {
      found = of(condition, operator.mirrored(), sides.reversed(), nodes, earlier);
    }
    found.ifPresent(
        lookup -> {
          taken.add(condition);
          foundByValue |= operator == Operator.EQUAL || operator == Operator.IN;
          if (lookup.exact()) {
            conditions.remove(condition);
          }
          lookup.part().nodes().stream()
              .filter(proved::add)
              .forEach(node -> conditions.add(Operator.IS_NODE.of(new Expr.Slot(node))));
        });
    return found.map(Lookup::part);
  }

  /// Alternatives that each equate the same expression with a constant, as one IN.
  private static Expr asMembership(Expr condition) {
    List<Expr> alternatives = condition.disjuncts();
    if (alternatives.size() < 2) {
      return condition;
    }
    Set<Expr> subjects = new HashSet<>();
    List<Value> options = new ArrayList<>();
    for (Expr alternative : alternatives) {
      if (!(alternative instanceof Expr.Operation(Operator operator, List<Expr> sides))
          || !(operator == Operator.EQUAL || operator == Operator.IN)
          || !(sides.getLast() instanceof Expr.Literal(Value value))
          || (operator == Operator.IN && !(value instanceof Value.Items))) {
        return condition;
      }
      subjects.add(sides.getFirst());
      options.addAll(operator == Operator.IN ? ((Value.Items) value).values() : List.of(value));
    }
    return subjects.size() == 1
        ? Operator.IN.of(subjects.iterator().next(), new Expr.Literal(new Value.Items(options)))
        : condition;
  }

  private Optional<Lookup> of(
      Expr condition,
      Operator operator,
      List<Expr> sides,
      Set<Variable> nodes,
      Set<Variable> earlier) {
    Expr read = sides.getFirst();
    Expr wanted = sides.getLast();
    if (read.children().isEmpty()
        || !(read.children().getFirst() instanceof Expr.Slot(Variable node))
        || !nodes.contains(node)) {
      return Optional.empty();
    }
    Translation translation = frame.translation;
    if (read instanceof Expr.Call call) {
      return byIdentity(call.function(), node, condition, operator, wanted, earlier);
    }
    if (!(read instanceof Expr.Operation property)
        || property.operator() != Operator.PROPERTY
        || !(property.operands().getLast() instanceof Expr.Literal(Value.Text(String name)))) {
      return Optional.empty();
    }
    Term key = translation.inquiry.key(name);
    Variable object = translation.variable(name, Type.ANY, false);
    Plan.Pattern edge = Part.edge(node, new Constant(key), object);
    // Several values read as a list, which equals no other value and which a condition then
    // rejects.
    boolean single = translation.inquiry.isSingleValued(key);
    if (bound(operator, wanted) instanceof Expr.Literal(Value value)) {
      return constant(operator, value, edge, key, object)
          .flatMap(pattern -> found(node, pattern, single));
    }
    if (!(operator == Operator.EQUAL || operator == Operator.IN)
        || earlier.contains(node)
        || !earlier.containsAll(translation.needs(wanted))
        || !Functions.isDeterministic(wanted)
        || !(single || Namespace.KEY.holds(key))) {
      return Optional.empty();
    }
    Expr value = guarded(wanted, condition, earlier);
    frame.plan =
        Generator.findingObjects(key, value, operator == Operator.IN, translation.source())
            .after(frame.plan, object);
    if (operator == Operator.IN && !single) {
      // Each of a node's several values may be found, and only the first must count.
      Expr slot = new Expr.Slot(object);
      Expr first = Operator.INDEX.of(read, new Expr.Literal(new Value.Whole(0)));
      conditions.add(Operator.OR.of(Operator.EQUAL.of(slot, read), Operator.EQUAL.of(slot, first)));
    }
    return found(node, edge, single);
  }

  /// Finds a node by its `elementId()` or its `id()`.
  private Optional<Lookup> byIdentity(
      String function,
      Variable node,
      Expr condition,
      Operator operator,
      Expr wanted,
      Set<Variable> earlier) {
    Translation translation = frame.translation;
    boolean isElementId = function.equals("elementid");
    boolean isList = operator == Operator.IN;
    if (isElementId
        && operator == Operator.EQUAL
        && wanted instanceof Expr.Literal(Value.Text(String id))) {
      Term term = Mapping.identified(id);
      return found(node, new Plan.Values(List.of(node), List.of(Map.of(node, term))), true);
    }
    // A relationship from another start leads to fewer nodes than a list may name, or a scan lists.
    boolean needsStart = !hopEnds.contains(node) || (given.isEmpty() && !foundByValue);
    boolean pays =
        isElementId
            ? !isList || needsStart
            : function.equals("id") && needsStart && !translation.needs(wanted).isEmpty();
    if (!pays
        || !(isList || operator == Operator.EQUAL)
        || !earlier.containsAll(translation.needs(wanted))
        || !Functions.isDeterministic(wanted)
        || !given.add(node)) {
      return Optional.empty();
    }
    Expr value = guarded(wanted, condition, earlier);
    Generator nodes =
        isElementId
            ? Generator.identified(value, isList, translation.source())
            : Generator.numbered(value, isList, translation.source());
    frame.plan = nodes.after(frame.plan, node);
    return found(node, Plan.UNIT, isElementId);
  }

  /// The end of a range such as `> datetime() - duration('P7D')` as a literal, unless the search
  /// has a better start. The plan then serves only this run.
  private Expr bound(Operator operator, Expr wanted) {
    if (!operator.isComparison()
        || operator == Operator.EQUAL
        || operator == Operator.NOT_EQUAL
        || !given.isEmpty()
        || written.stream().anyMatch(Lookups::isSelective)
        || !wanted.variables().isEmpty()
        || wanted.has(Expr.Name.class)
        || wanted.varies()) {
      return wanted;
    }
    try {
      return new Expr.Literal(frame.translation.constant(wanted));
    } catch (StatementException _) {
      // It fails again if some row needs it.
      return wanted;
    }
  }

  /// A value that is null, and not computed, in rows that the conditions before its own reject.
  private Expr guarded(Expr wanted, Expr condition, Set<Variable> earlier) {
    List<Expr> guards =
        written.subList(0, written.indexOf(condition)).stream()
            .filter(
                guard ->
                    !guard.has(Expr.Subquery.class)
                        && Functions.isDeterministic(guard)
                        && earlier.containsAll(frame.translation.needs(guard)))
            .toList();
    return guards.isEmpty() || !Frame.mayFail(wanted)
        ? wanted
        : Operator.CASE.of(new Expr.Operation(Operator.AND, guards), wanted, Expr.Literal.NULL);
  }

  private Optional<Plan> constant(
      Operator operator, Value value, Plan.Pattern edge, Term key, Variable object) {
    Inquiry inquiry = frame.translation.inquiry;
    if (operator == Operator.EQUAL || (operator == Operator.IN && value instanceof Value.Items)) {
      List<Value> options =
          operator == Operator.IN ? ((Value.Items) value).values() : List.of(value);
      return options.stream().anyMatch(Value.Items.class::isInstance)
              && !inquiry.isSingleValued(key)
          ? Optional.empty()
          : Optional.of(edge.limitedTo(object, inquiry.equalObjects(key, options)));
    }
    if (!inquiry.hasPlainValues(key)
        || !(value instanceof Value.Numeric
            || value instanceof Value.Text
            || value instanceof Value.Moment)) {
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
                ColumnFunction.of(
                    new ExprFunction(
                        comparison, both, new int[0], frame.translation.source(), false)));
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
