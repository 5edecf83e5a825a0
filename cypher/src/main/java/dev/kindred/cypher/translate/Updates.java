package dev.kindred.cypher.translate;

import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Evaluator;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Runs updating clauses. Each reads all of its rows before it changes anything, and leaves them as
/// the rows from which the next clause is planned, on the changed graph.
public final class Updates {
  private final Database database;
  private final Translation translation;
  private final Editor editor;

  /// The plan that the last clause left, and its rows.
  private Plan left = Plan.UNIT;

  private List<Map<Variable, Value>> leftRows = List.of(new HashMap<>());

  public Updates(Database database, Translation translation, Editor editor) {
    this.database = database;
    this.translation = translation;
    this.editor = editor;
  }

  @SuppressWarnings("ReferenceEquality") // Only that very plan is known to give those rows.
  void apply(Clause.Update update, Frame frame) {
    // What a name stands for must not change with the graph.
    frame.names.replaceAll(
        (name, value) ->
            value instanceof Expr.Literal ? value : new Expr.Slot(frame.bind(value, name)));
    Changes changes = new Changes(frame, editor);
    Function<Map<Variable, Value>, List<Map<Variable, Value>>> action =
        switch (update) {
          case Clause.Create create ->
              once(
                  Changes.Change.all(
                      create.paths().stream().map(path -> changes.create(path, false)).toList()));
          case Clause.Assign assign -> once(changes.assign(assign.assignments()));
          case Clause.Delete delete ->
              once(
                  Changes.Change.all(
                      delete.targets().stream()
                          .map(target -> changes.delete(target, delete.detach()))
                          .toList()));
          case Clause.Merge merge -> merge(merge, changes, frame);
        };
    List<Map<Variable, Value>> rows = new ArrayList<>();
    for (Map<Variable, Value> row :
        frame.plan == left
            ? leftRows
            : run(
                frame.plan, Variables.intersection(read(frame), Variables.possible(frame.plan)))) {
      translation.control().checkCancelled();
      rows.addAll(action.apply(row));
    }
    List<Variable> kept = inScope(frame);
    leftRows = rows;
    left = new Plan.Values(kept, rows.stream().map(row -> terms(row, kept)).toList());
    frame.plan = left;
  }

  /// The variables in scope, and those that hold the values of the clause's own subqueries.
  private static Set<Variable> read(Frame frame) {
    Set<Variable> read = new LinkedHashSet<>(inScope(frame));
    for (Plan plan = frame.plan;
        plan instanceof Plan.Extend || plan instanceof Plan.Lateral;
        plan = Plans.inputs(plan).getFirst()) {
      Plan producer = plan instanceof Plan.Lateral lateral ? lateral.body() : plan;
      if (producer instanceof Plan.Aggregate
          || Plans.expressions(producer).stream().anyMatch(Expressions::hasExists)) {
        read.addAll(Variables.named(producer));
      }
    }
    return read;
  }

  private Function<Map<Variable, Value>, List<Map<Variable, Value>>> once(Changes.Change change) {
    return row -> {
      change.apply(row, evaluator(row));
      return List.of(row);
    };
  }

  private Function<Map<Variable, Value>, List<Map<Variable, Value>>> merge(
      Clause.Merge merge, Changes changes, Frame frame) {
    PathPattern path = merge.path();
    Map<String, Expr> before = new HashMap<>(frame.names);
    Map<Expr, Function<Evaluator, Value.Fields>> maps = new HashMap<>();
    Stream.concat(
            path.nodes().stream().map(PathPattern.NodePattern::properties),
            path.relationships().stream().map(PathPattern.RelationshipPattern::properties))
        .flatMap(Stream::ofNullable)
        .forEach(map -> maps.put(map, changes.properties(map)));
    Changes.Change creation = changes.create(path, true);
    Plan planned = frame.plan;
    Changes.Change onCreate = changes.assign(merge.onCreate());
    Changes.Change onMatch = changes.assign(merge.onMatch());
    if (!frame.plan.equals(planned)) {
      throw StatementException.unsupported("A pattern or a subquery after ON CREATE or ON MATCH");
    }
    Map<String, Expr> after = new HashMap<>(frame.names);
    return row -> {
      Evaluator values = evaluator(row);
      Frame search = new Frame(translation, Map.of());
      path.names().stream()
          .filter(before::containsKey)
          .forEach(
              name ->
                  search.names.put(
                      name,
                      new Expr.Literal(values.evaluate(Objects.requireNonNull(before.get(name))))));
      new MatchTranslator(search, false)
          .translate(
              new Clause.Match(
                  false,
                  List.of(
                      withValues(
                          path,
                          map ->
                              map instanceof Expr.Parameter
                                  ? map
                                  : literals(Objects.requireNonNull(maps.get(map)).apply(values)))),
                  Expr.Literal.TRUE));
      Map<Variable, Variable> found = new HashMap<>();
      search.names.forEach(
          (name, value) -> {
            if (!before.containsKey(name)) {
              found.put(
                  Objects.requireNonNull(after.get(name)).variables().getFirst(),
                  search.bind(value, name));
            }
          });
      List<Map<Variable, Value>> rows = new ArrayList<>();
      for (Map<Variable, Value> match : run(search.plan, found.values())) {
        rows.add(new HashMap<>(row));
        found.forEach(
            (variable, source) ->
                rows.getLast().put(variable, match.getOrDefault(source, Value.Null.NULL)));
        onMatch.apply(rows.getLast(), evaluator(rows.getLast()));
      }
      return rows.isEmpty()
          ? once(Changes.Change.all(List.of(creation, onCreate))).apply(row)
          : rows;
    };
  }

  private static PathPattern withValues(PathPattern path, UnaryOperator<Expr> values) {
    return new PathPattern(
        path.name(),
        path.search(),
        path.nodes().stream()
            .map(
                node ->
                    new PathPattern.NodePattern(
                        node.name(),
                        node.labels(),
                        node.properties() == null ? null : values.apply(node.properties()),
                        node.condition()))
            .toList(),
        path.relationships().stream()
            .map(
                each ->
                    new PathPattern.RelationshipPattern(
                        each.name(),
                        each.types(),
                        each.arrow(),
                        null,
                        each.properties() == null ? null : values.apply(each.properties()),
                        each.condition()))
            .toList());
  }

  private static Expr literals(Value.Fields properties) {
    List<Expr> entries = new ArrayList<>();
    properties
        .values()
        .forEach(
            (key, value) -> {
              if (!Values.equal(value, value).isTrue()) {
                throw StatementException.argument(
                    "MERGE could never find the property '" + key + "', since it is null or NaN");
              }
              entries.addAll(List.of(Expr.Literal.text(key), new Expr.Literal(value)));
            });
    return new Expr.Operation(Operator.MAP, entries);
  }

  private List<Map<Variable, Value>> run(Plan plan, Collection<Variable> read) {
    List<Variable> columns = List.copyOf(read);
    List<Map<Variable, Value>> all = new ArrayList<>();
    QueryControl control = translation.control();
    long[] bytes = {0};
    database.run(
        translation.takeSnapshot(),
        new Statement(new Query(plan, columns, Values.ORDER)),
        control,
        rows -> {
          for (int index = 0; index < rows.size(); index++) {
            Map<Variable, Value> row = new HashMap<>();
            @Nullable Term[] terms = rows.terms(index, columns.size());
            IntStream.range(0, terms.length)
                .forEach(column -> row.put(columns.get(column), ValueTerms.toValue(terms[column])));
            for (long repeat = rows.repeats(index); repeat > 0; repeat--) {
              bytes[0] +=
                  4 * Values.VALUE_BYTES + row.values().stream().mapToLong(Values::bytes).sum();
              control.checkRoom(bytes[0]);
              all.add(new HashMap<>(row));
            }
          }
        });
    return all;
  }

  private Evaluator evaluator(Map<Variable, Value> row) {
    return new Evaluator(
        variable -> row.getOrDefault(variable, Value.Null.NULL),
        editor::graph,
        translation.control());
  }

  private static List<Variable> inScope(Frame frame) {
    return Expr.variables(frame.names.values());
  }

  private static Map<Variable, Term> terms(Map<Variable, Value> row, List<Variable> variables) {
    Map<Variable, Term> terms = new HashMap<>();
    variables.forEach(
        variable ->
            terms.compute(
                variable,
                (_, _) -> ValueTerms.toTermOrNull(row.getOrDefault(variable, Value.Null.NULL))));
    return terms;
  }
}
