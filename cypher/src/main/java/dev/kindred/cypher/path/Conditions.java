package dev.kindred.cypher.path;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Evaluator;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Dictionary;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/// Decides a query's conditions during a search, and makes the values of a path. For one thread.
final class Conditions {
  /// What evaluating a condition or making a value costs, in neighbours looked at.
  private static final int VALUE_WORK = 64;

  private final PathQuery query;
  private final Map<Variable, Value> arguments;
  private final GraphReader reader;
  private final Effort effort;
  private final Evaluator ofUnit;
  private final Evaluator ofPath;
  private final Trail trail;

  /// The nodes that have been checked, each with its check's number, and which of those passed.
  private final PairIndex checked;

  private final BitSet passed = new BitSet();

  // The unit that is being checked, of which only the parts that the check reads are set.
  private List<Variable> elements = List.of();
  private final long[] nodes;
  private final Move[] moves;
  private final long[] copies;

  private final Map<Variable, Value> pathValues = new HashMap<>();

  /// The lists among the arguments that have been searched for elements.
  private final Map<Variable, Set<Value>> sets = new HashMap<>();

  Conditions(
      PathQuery query,
      Map<Variable, Value> arguments,
      GraphReader reader,
      Trail trail,
      Effort effort,
      Evaluation evaluation) {
    this.query = query;
    this.arguments = arguments;
    this.reader = reader;
    this.trail = trail;
    this.effort = effort;
    this.checked = new PairIndex(effort);
    this.ofUnit = new Evaluator(this::readUnit, () -> reader.graph, evaluation);
    this.ofPath = new Evaluator(this::readPath, () -> reader.graph, evaluation);
    int legs = 1;
    for (Segment segment : query.segments()) {
      legs = Math.max(legs, segment.legs().size());
    }
    this.nodes = new long[legs + 1];
    this.moves = new Move[legs];
    this.copies = new long[legs];
  }

  /// The greatest length that the query's limits allow, which is at most `most`.
  int longest(int most) {
    long longest = most;
    for (PathQuery.Limit limit : query.limits()) {
      if (ofUnit.evaluate(limit.bound()) instanceof Value.Whole(long bound)) {
        longest = Math.min(longest, Math.max(0, bound) - (limit.isStrict() ? 1 : 0));
      }
    }
    return (int) longest;
  }

  /// Whether a step's nodes each meet their own conditions.
  boolean allowNodes(Steps step) {
    Move.Leg leg = step.move().leg();
    return allowNode(leg.left(), step.left(), leg.index())
        && allowNode(leg.right(), step.right(), leg.index() + 1);
  }

  /// Whether one of a step's relationships meets its conditions.
  boolean allowRelationship(Steps step, long copy) {
    Move.Leg leg = step.move().leg();
    if (leg.step().isEmpty()) {
      return true;
    }
    nodes[leg.index()] = step.left();
    nodes[leg.index() + 1] = step.right();
    moves[leg.index()] = step.move();
    copies[leg.index()] = copy;
    return allHold(leg.step());
  }

  /// Whether the trail's latest step, if it completes a unit, meets the conditions across legs.
  boolean allowUnit(Move.Leg leg, boolean backward) {
    if (leg.unit().isEmpty() || leg.index() != (backward ? 0 : leg.size() - 1)) {
      return true;
    }
    int first = backward ? 0 : trail.length() - leg.size();
    nodes[0] = trail.node(first);
    for (int index = 0; index < leg.size(); index++) {
      nodes[index + 1] = trail.node(first + index + 1);
      moves[index] = trail.move(first + index);
      copies[index] = trail.copy(first + index);
    }
    return allHold(leg.unit());
  }

  /// Whether the trail meets the conditions on whole paths.
  boolean allowPath() {
    return query.conditions().isEmpty() || holdOfPath(query.conditions());
  }

  /// Whether a node may be the far end. It resets the trail.
  boolean allowEnd(long node) {
    trail.start(node, false);
    return holdOfPath(query.endConditions());
  }

  /// The node of the trail that a column of [PathColumn.Content#START] or [PathColumn.Content#END]
  /// holds.
  long node(PathColumn column) {
    return trail.node(
        trail.stepsBefore(column.segment() + (column.content() == PathColumn.Content.END ? 1 : 0)));
  }

  /// What a column holds of the trail.
  Value value(PathColumn column) {
    int from = trail.stepsBefore(column.segment());
    int to = trail.stepsBefore(column.segment() + 1);
    return switch (column.content()) {
      case START, END -> reader.node(node(column));
      case LENGTH -> new Value.Whole(trail.length());
      case RELATIONSHIPS -> list(from, to, 1, 1);
      case GROUP ->
          list(from, to, query.segments().get(column.segment()).legs().size(), column.element());
      case SINGLE -> element(from, column.element());
    };
  }

  private Value list(int from, int to, int legs, int element) {
    List<Value> values = new ArrayList<>();
    for (int unit = from; unit < to; unit += legs) {
      effort.spend(VALUE_WORK);
      values.add(element(unit, element));
    }
    return new Value.Items(values);
  }

  private Value element(int unit, int element) {
    int step = unit + element / 2;
    return element % 2 == 0
        ? reader.node(trail.node(step))
        : reader.relationship(
            trail.move(step), trail.node(step), trail.node(step + 1), trail.copy(step));
  }

  private boolean allowNode(List<Check> checks, long node, int place) {
    if (checks.isEmpty()) {
      return true;
    }
    int number = checked.find(node, checks.getFirst().number());
    if (number == PairIndex.ABSENT) {
      nodes[place] = node;
      number = checked.add(node, checks.getFirst().number());
      passed.set(number, allHold(checks));
    }
    return passed.get(number);
  }

  private boolean allHold(List<Check> checks) {
    for (Check check : checks) {
      elements = check.elements();
      if (!holds(check.condition(), ofUnit)) {
        return false;
      }
    }
    return true;
  }

  private boolean holdOfPath(List<Expr> conditions) {
    pathValues.clear();
    for (Expr condition : conditions) {
      if (!holds(condition, ofPath)) {
        return false;
      }
    }
    return true;
  }

  private boolean holds(Expr condition, Evaluator evaluator) {
    effort.spend(VALUE_WORK);
    if (condition instanceof Expr.Operation test
        && test.operator() == Operator.IN
        && test.operands().getLast() instanceof Expr.Slot(Variable list)
        && arguments.get(list) instanceof Value.Items(List<Value> members)) {
      Value wanted = evaluator.evaluate(test.operands().getFirst());
      // Cypher's equality is Java's for these.
      if (wanted instanceof Value.Entity
          || (wanted instanceof Value.Items items
              && items.values().stream().allMatch(Value.Entity.class::isInstance))) {
        return sets.computeIfAbsent(list, _ -> setOf(members)).contains(wanted);
      }
    }
    Value truth = evaluator.evaluate(condition);
    truth.type().require("WHERE", Type.BOOLEAN);
    return truth.isTrue();
  }

  private Set<Value> setOf(List<Value> members) {
    effort.hold(2 * Values.bytes(new Value.Items(members)));
    return new HashSet<>(members);
  }

  private Value readUnit(Variable variable) {
    int place = elements.indexOf(variable);
    if (place >= 0) {
      return entity(place);
    }
    PathQuery.Property property = query.properties().get(variable);
    if (property == null) {
      return Objects.requireNonNull(arguments.get(variable));
    }
    place = elements.indexOf(property.element());
    long subject = place % 2 == 0 ? nodes[place / 2] : holder(place / 2);
    Value value = subject == Dictionary.NONE ? null : reader.property(subject, property.key());
    return value != null ? value : reader.graph.property(entity(place), property.name());
  }

  private long holder(int leg) {
    return moves[leg].hasParallels()
        ? copies[leg]
        : reader.holders(moves[leg], nodes[leg], nodes[leg + 1])[0];
  }

  private Value.Entity entity(int place) {
    int leg = place / 2;
    return place % 2 == 0
        ? reader.node(nodes[leg])
        : reader.relationship(moves[leg], nodes[leg], nodes[leg + 1], copies[leg]);
  }

  private Value readPath(Variable variable) {
    for (PathColumn column : query.columns()) {
      if (column.variable().equals(variable)) {
        return pathValues.computeIfAbsent(variable, _ -> value(column));
      }
    }
    return Objects.requireNonNull(arguments.get(variable));
  }
}
