package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.BiConsumer;

/// Translates a query clause by clause.
public final class QueryTranslator {
  /// A query's plan, and its columns by name. Each is a resolved expression that is evaluated as
  /// the rows are delivered, so that the engine need not keep what it gives.
  public record Output(Plan plan, SequencedMap<String, Expr> columns) {
    public Query query() {
      return new Query(plan, Expr.variables(columns.values()), Values.ORDER);
    }
  }

  /// Takes the clauses that no plan can run, for a query that has none.
  static final BiConsumer<Clause, Frame> NO_STAND_INS =
      (clause, _) -> {
        throw new IllegalArgumentException(clause.toString());
      };

  private QueryTranslator() {}

  public static Output translate(QueryTree query, Translation translation) {
    return translate(query, new Frame(translation, Map.of()), false);
  }

  /// Translates a query that changes nothing. If it is a `test`, only having a row matters.
  static Output translate(QueryTree query, Frame start, boolean test) {
    return translate(query, start, test, NO_STAND_INS);
  }

  static Output translate(
      QueryTree query, Frame start, boolean test, BiConsumer<Clause, Frame> standIns) {
    List<Output> parts =
        query.parts().stream().map(part -> part(part, start.nested(), test, standIns)).toList();
    return parts.size() == 1 ? parts.getFirst() : union(parts, query.keepsRepeats(), start);
  }

  static Output part(
      List<Clause> clauses, Frame frame, boolean test, BiConsumer<Clause, Frame> standIns) {
    SequencedMap<String, Expr> columns = new LinkedHashMap<>();
    for (int place = 0; place < clauses.size(); place++) {
      switch (clauses.get(place)) {
        case Clause.Match match ->
            match(
                match,
                frame,
                place + 1 < clauses.size() ? ignoresRepeats(clauses.get(place + 1)) : test);
        case Clause.Unwind(Expr list, String name) -> {
          Expr resolved = frame.resolve(list);
          boolean ofNodes =
              resolved instanceof Expr.Slot slot
                  && frame.translation.nodeLists.contains(slot.variable());
          Variable element =
              frame.translation.variable(name, ofNodes ? Type.NODE : Type.ANY, !ofNodes);
          // The engine takes a generator to give the same rows for the same arguments.
          Expr fixed =
              Functions.isDeterministic(resolved)
                  ? resolved
                  : new Expr.Slot(frame.bind(resolved, null));
          frame.plan =
              Generator.elements(fixed, frame.translation.source()).after(frame.plan, element);
          frame.declare(name, new Expr.Slot(element));
        }
        case Clause.Invocation call -> Invocations.translate(call, frame);
        case Clause.Projection projection -> {
          SequencedMap<String, Expr> items = new Projections(frame).translate(projection);
          columns = projection.last() ? items : columns;
        }
        case Clause.Subquery call -> call(call, frame, standIns);
        case Clause.Finish _ -> frame.plan = new Plan.Slice(0, 0, frame.plan);
        case Clause.Let(String name, Expr written, boolean lasting) -> {
          Expr value = frame.resolve(written);
          // One that lasts is a parameter or a literal, which grouping does not take away.
          boolean waits =
              lasting
                  || (value instanceof Expr.Literal literal
                      && !(literal.value() instanceof Value.Entity));
          Expr held = waits ? value : new Expr.Slot(frame.bind(value, name));
          frame.declare(name, held);
          frame.outer.putAll(lasting ? Map.of(name, held) : Map.of());
        }
        case Clause.Update _, Clause.LoadCsv _ -> standIns.accept(clauses.get(place), frame);
      }
    }
    return new Output(frame.plan, columns);
  }

  private static void call(Clause.Subquery call, Frame frame, BiConsumer<Clause, Frame> standIns) {
    Variable run = frame.translation.variable(null, Type.FLOAT, true);
    List<Output> parts = new ArrayList<>();
    for (List<Clause> clauses : call.query().parts()) {
      Frame inner = Imports.enter(call, clauses, frame);
      inner.outer.put(Frame.RUN, new Expr.Slot(run));
      inner.names.putAll(inner.outer);
      parts.add(part(clauses, inner, false, standIns));
      parts
          .getLast()
          .columns()
          .keySet()
          .removeIf(name -> Imports.isPassedThrough(name, clauses, inner));
    }
    Frame inner = frame.nested();
    Output output =
        parts.size() == 1 ? parts.getFirst() : union(parts, call.query().keepsRepeats(), inner);
    inner.plan = output.plan();
    Set<Variable> earlier = Set.copyOf(Expr.variables(frame.names.values()));
    output
        .columns()
        .forEach(
            (name, value) -> {
              // A relationship stays as its parts, by which its properties are read.
              boolean waits = !call.optional() && Triples.isTriple(value);
              frame.declare(
                  name,
                  waits
                      ? value
                      : new Expr.Slot(
                          call.optional() ? inner.copy(value, name) : inner.bind(value, name)));
            });
    if (Variables.mentioned(inner.plan).contains(run)) {
      frame.plan =
          new Plan.Extend(run, frame.compile(new Expr.Call("rand", List.of()), true), frame.plan);
    }
    if (call.optional()) {
      Variables.difference(Variables.possible(inner.plan), earlier)
          .forEach(frame.translation::allowNull);
      inner.plan = new Plan.LeftJoin(Plan.UNIT, inner.plan, Constant.TRUE);
    }
    // One that returns nothing leaves the rows as they are, and is only shown if it writes.
    if (!output.columns().isEmpty() || call.needsSteps()) {
      frame.plan =
          frame.plan.equals(Plan.UNIT) ? inner.plan : new Plan.Lateral(frame.plan, inner.plan);
    }
    if (call.hasTransactions()) {
      standIns.accept(call, frame);
    }
  }

  private static void match(Clause.Match match, Frame frame, boolean ignoresRepeats) {
    if (!match.optional()) {
      AlternativeStarts.translate(match, frame, ignoresRepeats);
      return;
    }
    Frame inner = frame.nested();
    AlternativeStarts.translate(match, inner, ignoresRepeats);
    inner.names.forEach(
        (name, value) -> {
          if (frame.names.containsKey(name)) {
            return;
          }
          if (Triples.isTriple(value)) {
            frame.names.put(name, Triples.withOwnObject(value, inner));
          } else {
            Variable variable = inner.bind(value, name);
            frame.translation.lengths.addCopy(variable, value);
            frame.names.put(name, new Expr.Slot(variable));
          }
        });
    Variables.difference(Variables.possible(inner.plan), Expr.variables(inner.outer.values()))
        .forEach(frame.translation::allowNull);
    frame.plan =
        new Plan.Lateral(frame.plan, new Plan.LeftJoin(Plan.UNIT, inner.plan, Constant.TRUE));
  }

  /// Whether a clause gives the same rows however often each of its own comes.
  private static boolean ignoresRepeats(Clause next) {
    if (!(next instanceof Clause.Projection projection)) {
      return false;
    }
    Expr items =
        new Expr.Operation(
            Operator.LIST, projection.items().stream().map(Clause.Item::value).toList());
    List<Expr.Aggregate> aggregates = items.find(Expr.Aggregate.class);
    return Functions.isDeterministic(items)
        && (aggregates.isEmpty()
            ? projection.distinct()
            : aggregates.stream().allMatch(Expr.Aggregate::distinct));
  }

  private static Output union(List<Output> parts, boolean keepsRepeats, Frame frame) {
    SequencedMap<String, Variable> shared = new LinkedHashMap<>();
    for (String name : parts.getFirst().columns().keySet()) {
      List<Type> types =
          parts.stream()
              .map(
                  part ->
                      frame.translation.type(part.columns().getOrDefault(name, Expr.Literal.NULL)))
              .distinct()
              .toList();
      shared.put(
          name,
          frame.translation.variable(name, types.size() == 1 ? types.getFirst() : Type.ANY, true));
    }
    List<Plan> branches = new ArrayList<>();
    for (Output part : parts) {
      if (!part.columns().keySet().equals(shared.keySet())) {
        throw Bindings.unequalColumns();
      }
      frame.plan = part.plan();
      part.columns()
          .forEach(
              (name, value) -> {
                Variable source = frame.bind(value, null);
                frame.plan =
                    new Plan.Extend(Objects.requireNonNull(shared.get(name)), source, frame.plan);
              });
      branches.add(frame.plan);
    }
    frame.plan = new Plan.Union(branches);
    SequencedMap<String, Expr> columns = new LinkedHashMap<>();
    shared.forEach((name, variable) -> columns.put(name, new Expr.Slot(variable)));
    if (!keepsRepeats) {
      Grouping grouping = new Grouping(frame);
      columns.replaceAll(grouping::key);
      grouping.finish();
    }
    return new Output(frame.plan, columns);
  }
}
