package dev.kindred.cypher.translate;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Aggregates;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;

/// Groups a frame's rows, for aggregates or for DISTINCT.
final class Grouping {
  private final Frame frame;
  private final Translation translation;
  private final SequencedSet<Variable> keys = new LinkedHashSet<>();
  private final List<Aggregation> aggregations = new ArrayList<>();

  Grouping(Frame frame) {
    this.frame = frame;
    this.translation = frame.translation;
  }

  /// Groups by a resolved expression, and returns where its value is afterwards.
  Expr key(String name, Expr value) {
    if (Triples.isTriple(value) && !translation.mayBeNull(value)) {
      keys.addAll(value.variables());
      return value;
    }
    Expr held = new Expr.Slot(frame.bind(value, name));
    Variable key = identity(held);
    keys.add(key);
    return held.equals(new Expr.Slot(key))
        ? held
        : add(Aggregation.Picker.SAMPLE, false, held.variables(), translation.type(held));
  }

  /// Adds an aggregate of resolved arguments, and returns where its value is afterwards.
  Expr aggregate(String function, boolean distinct, List<Expr> arguments) {
    if (!arguments.stream().allMatch(Functions::isDeterministic)) {
      throw StatementException.syntax(
          function + "() cannot take a random value. Name it in a WITH first");
    }
    if (function.equals("count")
        && !distinct
        && arguments.stream().noneMatch(translation::mayBeNull)) {
      return add(Aggregation.Counter.ROWS, false, List.of(), Type.INTEGER);
    }
    Expr value =
        arguments.size() == 1 ? arguments.getFirst() : new Expr.Operation(Operator.LIST, arguments);
    boolean counts = function.equals("count");
    if (counts && Triples.isTriple(value)) {
      if (!distinct) {
        return aggregate(function, false, List.of(Triples.object(value)));
      }
      if (!translation.mayBeNull(value)) {
        return add(Aggregation.Counter.ROWS, true, value.variables(), Type.INTEGER);
      }
    }
    // A value that is computed in the aggregate itself needs no id.
    Expression argument =
        counts && distinct
            ? identity(new Expr.Slot(frame.bind(value, null)))
            : frame.compile(value, !translation.mayBeNull(value));
    Expr.Slot result =
        add(
            Aggregates.of(function, distinct),
            counts && distinct,
            List.of(argument),
            counts ? Type.INTEGER : function.equals("collect") ? Type.LIST : Type.ANY);
    if (function.equals("collect") && translation.type(value) == Type.NODE) {
      translation.nodeLists.add(result.variable());
    }
    return result;
  }

  void finish() {
    List<Variable> all = List.copyOf(keys);
    frame.plan =
        aggregations.isEmpty()
            ? new Plan.Distinct(new Plan.Project(all, frame.plan))
            : new Plan.Aggregate(all, aggregations, frame.plan);
  }

  /// A variable that has one term for all the values that count as the same, such as 1 and 1.0.
  private Variable identity(Expr held) {
    return frame.bind(
        switch (translation.type(held)) {
          case NODE, RELATIONSHIP, PATH, STRING, BOOLEAN, INTEGER, NULL -> held;
          default -> Operator.GROUP_KEY.of(held);
        },
        null);
  }

  private Expr.Slot add(
      Aggregation.Aggregator aggregator,
      boolean distinct,
      List<? extends Expression> arguments,
      Type type) {
    Variable output = translation.variable(null, type, true);
    aggregations.add(new Aggregation(output, aggregator, distinct, List.copyOf(arguments), true));
    return new Expr.Slot(output);
  }
}
