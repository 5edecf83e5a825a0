package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Evaluator;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Compiles the items of an updating clause into what each does to one row.
record Changes(Frame frame, Editor editor) {
  /// A change, which may bind variables in its row.
  interface Change {
    void apply(Map<Variable, Value> row, Evaluator values);

    static Change all(List<Change> changes) {
      return (row, values) -> changes.forEach(change -> change.apply(row, values));
    }
  }

  /// Creates the nodes of a path that are not in scope, and all of its relationships.
  Change create(PathPattern path, boolean merging) {
    if (path.search() != PathPattern.Search.ALL) {
      throw StatementException.syntax("A shortest path cannot be created");
    }
    List<Change> changes = new ArrayList<>();
    List<Expr> nodes =
        path.nodes().stream()
            .map(node -> node(node, path.relationships().isEmpty(), changes))
            .toList();
    List<Expr> route = new ArrayList<>(List.of(nodes.getFirst()));
    for (int place = 0; place < path.relationships().size(); place++) {
      PathPattern.RelationshipPattern pattern = path.relationships().get(place);
      if (!(pattern.types() instanceof Labels.Named(String type))
          || pattern.length() != null
          || (pattern.arrow() == PathPattern.Arrow.EITHER && !merging)
          || !pattern.condition().equals(Expr.Literal.TRUE)) {
        throw StatementException.syntax(
            "A relationship that is created has one type and a direction, and no length or WHERE");
      }
      boolean leftward = pattern.arrow() == PathPattern.Arrow.LEFT;
      Expr start = nodes.get(leftward ? place + 1 : place);
      Expr end = nodes.get(leftward ? place : place + 1);
      Function<Evaluator, Value.Fields> properties = properties(pattern.properties());
      Variable variable = declare(pattern.name(), Type.RELATIONSHIP);
      route.add(new Expr.Slot(variable));
      changes.add(
          (row, values) ->
              row.put(
                  variable,
                  editor.createRelationship(
                      values.evaluate(start).as(Value.Node.class, "A relationship's start"),
                      type,
                      values.evaluate(end).as(Value.Node.class, "A relationship's end"),
                      properties.apply(values))));
    }
    if (path.name() != null) {
      Variable variable = declare(path.name(), Type.PATH);
      changes.add(
          (row, values) ->
              row.put(variable, values.evaluate(new Expr.Operation(Operator.PATH, route))));
    }
    return Change.all(changes);
  }

  Change assign(List<Clause.Assignment> assignments) {
    return Change.all(assignments.stream().map(this::assign).toList());
  }

  Change delete(Expr written, boolean detach) {
    Expr target = frame.resolve(written);
    frame.translation.type(target).expect("DELETE", Type.NODE, Type.RELATIONSHIP, Type.PATH);
    return (_, values) -> {
      switch (values.evaluate(target)) {
        case Value.Null _ -> {}
        case Value.Relationship relationship -> editor.delete(relationship);
        case Value.Route route -> {
          route.relationships().forEach(editor::delete);
          route.nodes().forEach(node -> editor.delete(node, detach));
        }
        case Value other -> editor.delete(other.as(Value.Node.class, "DELETE"), detach);
      }
    };
  }

  Function<Evaluator, Value.Fields> properties(@Nullable Expr written) {
    Expr map = frame.resolve(written == null ? Operator.MAP.of() : written);
    return values -> values.evaluate(map).as(Value.Fields.class, "A map of properties");
  }

  private Expr node(PathPattern.NodePattern pattern, boolean alone, List<Change> changes) {
    List<Labels> labels = pattern.labels().conjuncts();
    if (!labels.stream().allMatch(Labels.Named.class::isInstance)
        || !pattern.condition().equals(Expr.Literal.TRUE)) {
      throw StatementException.syntax("A node that is created has plain labels, and no WHERE");
    }
    Expr known = frame.find(pattern.name());
    if (known != null && !alone && labels.isEmpty() && pattern.properties() == null) {
      frame.translation.type(known).expect("The node pattern (" + pattern.name() + ")", Type.NODE);
      return known;
    }
    Function<Evaluator, Value.Fields> properties = properties(pattern.properties());
    Variable variable = declare(pattern.name(), Type.NODE);
    List<String> names = labels.stream().map(label -> ((Labels.Named) label).name()).toList();
    changes.add(
        (row, values) -> row.put(variable, editor.createNode(names, properties.apply(values))));
    return new Expr.Slot(variable);
  }

  private Change assign(Clause.Assignment assignment) {
    return switch (assignment) {
      case Clause.SetProperty set -> {
        Expr key = frame.resolve(set.key());
        Expr value = frame.resolve(Subqueries.requireValue(set.value()));
        yield onEntity(
            set.target(),
            (entity, values) ->
                editor.setProperty(
                    entity,
                    values.evaluate(key).as(Value.Text.class, "A key").value(),
                    values.evaluate(value)));
      }
      case Clause.SetProperties set -> {
        Expr map = frame.resolve(set.map());
        yield onEntity(
            set.target(),
            (entity, values) -> {
              Map<String, Value> changed =
                  new TreeMap<>(Functions.properties(values.evaluate(map), values).values());
              if (!set.keepsOthers()) {
                Functions.properties(entity, values)
                    .values()
                    .keySet()
                    .forEach(key -> changed.putIfAbsent(key, Value.Null.NULL));
              }
              changed.forEach((key, value) -> editor.setProperty(entity, key, value));
            });
      }
      case Clause.SetLabels set ->
          onEntity(
              set.target(),
              (entity, _) ->
                  set.labels()
                      .forEach(
                          label ->
                              editor.setLabel(
                                  entity.as(Value.Node.class, "A change of labels"),
                                  label,
                                  set.present())));
    };
  }

  /// A change to a node or a relationship, which does nothing to null.
  private Change onEntity(Expr written, BiConsumer<Value.Entity, Evaluator> change) {
    Expr target = frame.resolve(written);
    frame.translation.type(target).expect("SET or REMOVE", Type.NODE, Type.RELATIONSHIP);
    return (_, values) -> {
      Value entity = values.evaluate(target);
      if (!entity.isNull()) {
        change.accept(entity.as(Value.Entity.class, "SET or REMOVE"), values);
      }
    };
  }

  private Variable declare(@Nullable String name, Type type) {
    Variable variable = frame.translation.variable(name, type, false);
    frame.declare(name, new Expr.Slot(variable));
    return variable;
  }
}
