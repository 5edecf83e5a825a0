package dev.kindred.cypher.update;

import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/// Compiles an updating clause into what it does to one row.
record Changes(Compiler compiler) {
  private interface Change {
    void apply(Run run, Value[] row);
  }

  private interface EntityChange {
    void apply(Value.Entity entity, Run run, Value[] row);
  }

  Step.OnEachRow compile(Clause.Update update) {
    return switch (update) {
      case Clause.Create create -> all(create.paths(), this::create);
      case Clause.Assign assign -> all(assign.assignments(), this::assign);
      case Clause.Delete delete -> all(delete.targets(), target -> delete(target, delete.detach()));
      case Clause.Foreach foreach -> all(List.of(foreach), this::foreach);
      case Clause.Merge merge -> merge(merge);
    };
  }

  private static <T> Step.OnEachRow all(List<T> items, Function<T, Change> compile) {
    List<Change> changes = items.stream().map(compile).toList();
    return (run, row, next) -> {
      for (Change change : changes) {
        change.apply(run, row);
      }
      return next.accept(row);
    };
  }

  private Change create(PathPattern path) {
    Shape shape = Shape.of(path, Shape.Use.CREATE, compiler);
    return (run, row) -> shape.create(run, row, null);
  }

  private Step.OnEachRow merge(Clause.Merge merge) {
    Shape shape = Shape.of(merge.path(), Shape.Use.MERGE, compiler);
    Change onCreate = actions(merge.onCreate());
    Change onMatch = actions(merge.onMatch());
    return (run, row, next) -> {
      List<Elements.Traits> traits = shape.traits(run, row);
      traits.forEach(each -> each.properties().forEach(Changes::requireFindable));
      List<Value[]> matches = shape.find(run, row, traits);
      if (matches.isEmpty()) {
        shape.create(run, row, traits);
        onCreate.apply(run, row);
        return next.accept(row);
      }
      for (Value[] match : matches) {
        onMatch.apply(run, match);
        next.accept(match);
      }
      return true;
    };
  }

  private static void requireFindable(String key, Value value) {
    if (!Values.equal(value, value).isTrue()) {
      throw new StatementException(
          StatementException.Reason.SEMANTIC,
          "MERGE could never find the property '" + key + "', since it is null or NaN");
    }
  }

  /// Each item is a clause of its own here, so that its subqueries see the items before it.
  private Change actions(List<Clause.Assignment> assignments) {
    if (assignments.isEmpty()) {
      return (_, _) -> {};
    }
    Step.Sequence steps =
        compiler
            .nested()
            .sequence(
                assignments.stream()
                    .<Clause>map(each -> new Clause.Assign(List.of(each)))
                    .toList());
    return (run, row) -> steps.run(run, row, Step.Sink.NOWHERE);
  }

  private Change foreach(Clause.Foreach foreach) {
    Formula list = compiler.formula(foreach.list());
    Compiler inner = compiler.nested();
    int place = inner.layout.place(inner.scope.shadow(foreach.element(), Type.ANY));
    Step.OnEachRow elements = SimpleReads.unwind(list, place);
    Step.Sequence steps = inner.sequence(foreach.clauses());
    return (run, row) ->
        elements.apply(
            run,
            row,
            each -> {
              steps.run(run, each, Step.Sink.NOWHERE);
              return true;
            });
  }

  private Change delete(Expr written, boolean detach) {
    compiler.type(written).expect("DELETE", Type.NODE, Type.RELATIONSHIP, Type.PATH);
    Formula target = compiler.formula(written);
    return (run, row) -> {
      Editor editor = run.editor();
      switch (target.of(run, row)) {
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

  private Change assign(Clause.Assignment assignment) {
    return switch (assignment) {
      case Clause.SetProperty set -> {
        List<Formula> keys = set.keys().stream().map(compiler::formula).toList();
        List<Formula> values =
            set.values().stream().map(Bindings::requireValue).map(compiler::formula).toList();
        yield onEntity(
            set.target(),
            (entity, run, row) -> {
              Value[] computed = new Value[values.size()];
              Arrays.setAll(computed, item -> values.get(item).of(run, row));
              for (int item = 0; item < computed.length; item++) {
                String key = key(keys.get(item).of(run, row));
                if (computed.length == 1) {
                  run.editor().setProperty(entity, key, computed[item]);
                } else {
                  run.editor().setPropertyAmongOthers(entity, key, computed[item]);
                }
              }
            });
      }
      case Clause.SetProperties(Expr target, Expr written, boolean keepsOthers) -> {
        Formula map = compiler.formula(written);
        yield onEntity(
            target,
            (entity, run, row) -> {
              Value given = map.of(run, row);
              Map<String, Value> changed =
                  (given instanceof Value.Entity source
                          ? run.elements.graph().properties(source)
                          : given.as(Value.Fields.class, "A map of properties"))
                      .values();
              if (!keepsOthers) {
                run.editor().keepOnly(entity, changed.keySet());
              }
              changed.forEach(
                  (key, value) -> run.editor().setPropertyAmongOthers(entity, key, value));
            });
      }
      case Clause.SetLabels(Expr target, Labels labels, boolean present) -> {
        List<Formula> names = Shape.names(labels, compiler);
        yield onEntity(
            target,
            (entity, run, row) -> {
              Value.Node node = entity.as(Value.Node.class, "A change of labels");
              Shape.names(names, run, row)
                  .forEach(name -> run.editor().setLabel(node, name, present));
            });
      }
    };
  }

  private static String key(Value given) {
    String key = given.as(Value.Text.class, "A key").value();
    if (key.isEmpty()) {
      throw StatementException.argument("A key cannot be empty");
    }
    return key;
  }

  /// A change to a node or a relationship, which does nothing to null.
  private Change onEntity(Expr written, EntityChange change) {
    compiler.type(written).expect("SET or REMOVE", Type.NODE, Type.RELATIONSHIP);
    Formula target = compiler.formula(written);
    return (run, row) -> {
      Value entity = target.of(run, row);
      if (!entity.isNull()) {
        change.apply(entity.as(Value.Entity.class, "SET or REMOVE"), run, row);
      }
    };
  }
}
