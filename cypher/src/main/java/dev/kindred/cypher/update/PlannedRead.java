package dev.kindred.cypher.update;

import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.cypher.translate.QueryTranslator;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.engine.batch.Sink;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/// Clauses that only read, which the engine runs as one plan. For one row, the values that it reads
/// are parameters and the plan is kept. Many rows are written into a plan of their own.
///
/// @param inputs what the clauses read of each row
/// @param imports what they read of a subquery's first row
/// @param isRowWise whether each row's results depend on it alone. The engine then carries only its
///   number, and not the values that pass through.
record PlannedRead(
    List<Clause> clauses,
    List<Column> inputs,
    List<Column> imports,
    List<Column> outputs,
    Set<String> parameters,
    boolean isRowWise,
    Program.Engine engine,
    Program.KeptRead kept)
    implements Step {
  private static final int ROWS_PER_PLAN = 8192;
  private static final String NUMBER = Bindings.hidden("row");

  record Column(String name, Type type, int place) {
    String parameter() {
      return Bindings.hidden(name);
    }
  }

  /// Ends a plan whose rows are no longer wanted.
  private static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1;

    Enough() {
      super(null, null, false, false);
    }
  }

  static PlannedRead of(
      List<Clause> clauses, Bindings.Reading reading, Layout layout, Program.Engine engine) {
    Function<List<Bindings.Named>, List<Column>> placed =
        names ->
            names.stream()
                .map(each -> new Column(each.name(), each.type(), layout.place(each.variable())))
                .toList();
    List<Column> inputs = placed.apply(reading.inputs());
    List<Column> imports = placed.apply(reading.imports());
    List<Column> outputs = placed.apply(reading.outputs());
    return new PlannedRead(
        clauses,
        inputs,
        imports,
        outputs,
        reading.parameters(),
        reading.isRowWise(),
        engine,
        engine.keep(new QueryTree(List.of(whole(imports, inputs, clauses, outputs)), true)));
  }

  @Override
  public Sink open(Run run, Value[] seed, Sink next) {
    return new HeldRows(run.control) {
      private boolean wanted = true;

      @Override
      public boolean accept(Value[] row) {
        super.accept(isRowWise ? row : onlyInputs(seed, row));
        if (isRowWise && size() == ROWS_PER_PLAN) {
          finish();
        }
        return wanted;
      }

      @Override
      public void finish() {
        List<Value[]> rows = new ArrayList<>();
        drainTo(rows::add);
        if (wanted && !(isRowWise && rows.isEmpty())) {
          wanted =
              rows.size() == 1
                  ? readOne(run, seed, rows.getFirst(), next)
                  : readMany(run, seed, rows, next);
        }
      }
    };
  }

  private Value[] onlyInputs(Value[] seed, Value[] row) {
    Value[] needed = inputs.isEmpty() ? seed : seed.clone();
    inputs.forEach(input -> needed[input.place()] = row[input.place()]);
    return needed;
  }

  private boolean readOne(Run run, Value[] seed, Value[] row, Sink next) {
    PropertyGraph graph = run.elements.graphToPlanOn();
    // A kept plan takes nothing to be deleted, and could not go on while the next steps use
    // another.
    if (graph.deleted().isEmpty() && !run.onlyReads()) {
      Map<String, Value> given = parameters(run, seed);
      inputs.forEach(input -> given.put(input.parameter(), row[input.place()]));
      HeldRows found = new HeldRows(run.control);
      if (kept.run(given, graph, run.control, values -> found.accept(joined(row, values)))) {
        return found.drainTo(next);
      }
    }
    try {
      read(
          run,
          seed,
          Collections.singletonList(row),
          false,
          values -> {
            if (!next.accept(joined(row, values))) {
              throw new Enough();
            }
          });
      return true;
    } catch (Enough _) {
      return false;
    }
  }

  private boolean readMany(Run run, Value[] seed, List<Value[]> rows, Sink next) {
    HeldRows found = new HeldRows(run.control);
    if (!isRowWise) {
      read(run, seed, rows, false, values -> found.accept(joined(seed, values)));
      return found.drainTo(next);
    }
    // The engine may change the order of the rows, on which the writes after it can depend.
    record Numbered(int number, Value[] row) {}
    List<Numbered> numbered = new ArrayList<>();
    read(
        run,
        seed,
        rows,
        true,
        values -> {
          int number = (int) ((Value.Whole) values.getLast()).value();
          numbered.add(new Numbered(number, joined(rows.get(number), values)));
          found.accept(numbered.getLast().row());
        });
    numbered.sort(Comparator.comparingInt(Numbered::number));
    return numbered.stream().allMatch(each -> next.accept(each.row()));
  }

  private void read(
      Run run, Value[] seed, List<Value[]> rows, boolean numbers, Consumer<List<Value>> results) {
    SequencedMap<String, Type> types = new LinkedHashMap<>();
    inputs.forEach(input -> types.put(input.name(), input.type()));
    List<Column> returned = new ArrayList<>(outputs);
    if (numbers) {
      types.put(NUMBER, Type.INTEGER);
      returned.add(new Column(NUMBER, Type.INTEGER, -1));
    }
    PropertyGraph graph = run.elements.graphToPlanOn();
    Translation translation = new Translation(() -> graph, parameters(run, seed), run.control);
    QueryTranslator.Output output =
        Bindings.translate(
            translation,
            types,
            rows.size(),
            (row, column) ->
                column < inputs.size()
                    ? rows.get(row)[inputs.get(column).place()]
                    : new Value.Whole(row),
            whole(imports, List.of(), clauses, returned));
    engine.run(output, translation, run.control, results);
  }

  private Map<String, Value> parameters(Run run, Value[] seed) {
    Map<String, Value> given = new HashMap<>();
    parameters.forEach(name -> given.put(name, Objects.requireNonNull(run.parameters.get(name))));
    imports.forEach(each -> given.put(each.parameter(), seed[each.place()]));
    return given;
  }

  private Value[] joined(Value[] row, List<Value> values) {
    Value[] joined = row.clone();
    for (int column = 0; column < outputs.size(); column++) {
      joined[outputs.get(column).place()] = values.get(column);
    }
    return joined;
  }

  /// Some clauses as a query that takes names from parameters, and returns some.
  private static List<Clause> whole(
      List<Column> imports, List<Column> inputs, List<Clause> clauses, List<Column> returned) {
    List<Clause> whole = new ArrayList<>();
    imports.forEach(
        each -> whole.add(new Clause.Let(each.name(), new Expr.Parameter(each.parameter()), true)));
    inputs.forEach(
        each ->
            whole.add(new Clause.Let(each.name(), new Expr.Parameter(each.parameter()), false)));
    whole.addAll(clauses);
    whole.add(Clause.Projection.returning(returned.stream().map(Column::name).toList()));
    return whole;
  }
}
