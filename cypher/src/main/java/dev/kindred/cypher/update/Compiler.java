package dev.kindred.cypher.update;

import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Compiles the clauses of one query or subquery into steps.
final class Compiler {
  private static final long ROWS_PER_TRANSACTION = 1000;

  final Bindings scope;
  final Layout layout;
  final List<Step> steps = new ArrayList<>();

  /// What RETURN has named, and where that is.
  final SequencedMap<String, Integer> columns = new LinkedHashMap<>();

  /// What the clause at hand declares, and so has no value before it.
  private final Set<Integer> unborn = new HashSet<>();

  private final Program.Engine engine;

  Compiler(Bindings scope, Layout layout, Program.Engine engine) {
    this.scope = scope;
    this.layout = layout;
    this.engine = engine;
  }

  List<Program.Phase> phases(QueryTree query) {
    if (query.parts().size() == 1) {
      return phases(query.parts().getFirst());
    }
    Clause.Subquery union = new Clause.Subquery(false, null, query, null);
    Call call = call(union);
    steps.add(query.writes() ? new Step.Eager(call) : call);
    columns.putAll(call.columns());
    return List.of(new Program.Phase(take(), query.writes(), null));
  }

  Formula formula(Expr written) {
    Map<Expr, Expr> computed = new HashMap<>();
    compute(written, computed);
    return layout.compile(written, scope, computed);
  }

  Type type(Expr written) {
    return written.has(Expr.Subquery.class)
        ? Type.ANY
        : scope.type(scope.resolve(written, Map.of()));
  }

  /// Puts a new name in scope, and returns its place.
  int declare(String name, Type type) {
    int place = layout.place(scope.declare(name, type));
    unborn.add(place);
    return place;
  }

  int place(String name) {
    return layout.place(scope.variable(name));
  }

  /// Compiles clauses that see all the names here, and whose own go no further.
  Compiler nested() {
    return new Compiler(scope.copy(), layout, engine);
  }

  Step.Sequence sequence(List<Clause> clauses) {
    for (int from = 0, to; from < clauses.size(); from = to) {
      to = from;
      while (to < clauses.size()
          && !clauses.get(to).needsSteps()
          && !(clauses.get(to) instanceof Clause.Finish)) {
        to++;
      }
      if (to > from) {
        reads(clauses.subList(from, to));
      } else {
        step(clauses.get(to++));
      }
      unborn.clear();
    }
    return take();
  }

  private Step.Sequence take() {
    Step.Sequence sequence = new Step.Sequence(List.copyOf(steps));
    steps.clear();
    return sequence;
  }

  private List<Program.Phase> phases(List<Clause> clauses) {
    for (int place = 0; place < clauses.size(); place++) {
      if (clauses.get(place) instanceof Clause.Subquery subquery && subquery.batching() != null) {
        Step.Sequence before = sequence(clauses.subList(0, place));
        return phases(
            before, subquery, subquery.batching(), clauses.subList(place + 1, clauses.size()));
      }
    }
    return List.of(
        new Program.Phase(sequence(clauses), clauses.stream().anyMatch(Clause::writes), null));
  }

  private List<Program.Phase> phases(
      Step.Sequence before, Clause.Subquery subquery, Clause.Batching batching, List<Clause> rest) {
    long size = positive(batching.size(), "OF … ROWS", ROWS_PER_TRANSACTION);
    long _ = positive(batching.concurrency(), "CONCURRENT", 1);
    Map<String, Integer> places = places();
    int mark = scope.mark();
    Call call = call(subquery);
    List<Integer> imported = among(places, scope.readSince(mark));
    int status = batching.status() == null ? -1 : declare(batching.status(), Type.MAP);
    unborn.clear();
    places = places();
    mark = scope.mark();
    List<Program.Phase> phases = new ArrayList<>(phases(rest));
    List<Integer> kept = rest.isEmpty() ? null : among(places, scope.readSince(mark));
    phases.addFirst(
        new Program.Phase(
            before,
            false,
            new Batches(
                call, subquery.writes(), size, batching.onError(), imported, status, kept)));
    return phases;
  }

  private Map<String, Integer> places() {
    Map<String, Integer> places = new HashMap<>();
    scope.variables().forEach((name, variable) -> places.put(name, layout.place(variable)));
    return places;
  }

  private static List<Integer> among(Map<String, Integer> places, Set<String> names) {
    return names.stream().filter(places::containsKey).map(places::get).distinct().toList();
  }

  private long positive(@Nullable Expr written, String taker, long otherwise) {
    long count = scope.count(written, taker, otherwise);
    if (count == 0) {
      throw StatementException.syntax(taker + " takes an integer that is at least 1");
    }
    return count;
  }

  /// Reads are steps of their own while they are simple. From the first that is not, and from any
  /// MATCH before that, they are one plan, so that the optimizer sees them together.
  private void reads(List<Clause> clauses) {
    SimpleReads simple = new SimpleReads(this);
    int count = simple.leading(clauses);
    clauses
        .subList(0, count)
        .forEach(
            clause -> {
              simple.add(clause);
              unborn.clear();
            });
    if (count < clauses.size()) {
      steps.add(planned(clauses.subList(count, clauses.size())));
    }
  }

  private PlannedRead planned(List<Clause> clauses) {
    Bindings.Reading reading = scope.read(clauses);
    reading.returned().forEach(name -> columns.put(name, place(name)));
    return PlannedRead.of(clauses, reading, layout, engine);
  }

  /// Has the engine compute the subqueries of an expression, before the clause that it is in.
  private void compute(Expr written, Map<Expr, Expr> computed) {
    if (!written.has(Expr.Subquery.class)) {
      return;
    }
    if (!(written instanceof Expr.Subquery
        || written instanceof Expr.Iteration
        || written instanceof Expr.Reduce)) {
      written.children().forEach(child -> compute(child, computed));
      return;
    }
    String name = Bindings.hidden("subquery");
    PlannedRead read = planned(List.of(new Clause.Let(name, written, false)));
    if (read.inputs().stream().anyMatch(input -> unborn.contains(input.place()))) {
      throw StatementException.syntax(
          "A pattern or a subquery cannot read what its own clause creates. Use a later SET");
    }
    steps.add(read);
    computed.put(written, new Expr.Slot(scope.remove(name)));
  }

  private void step(Clause clause) {
    Step step =
        switch (clause) {
          case Clause.Update update -> new Step.Eager(new Changes(this).compile(update));
          case Clause.Subquery subquery ->
              subquery.writes() ? new Step.Eager(call(subquery)) : call(subquery);
          case Clause.LoadCsv load -> LoadCsv.of(load, this);
          case Clause.Finish _ -> (Step.OnEachRow) (_, _, _) -> true;
          default -> throw new IllegalArgumentException(clause.toString());
        };
    steps.add(step);
  }

  private Call call(Clause.Subquery subquery) {
    List<Call.Part> parts = new ArrayList<>();
    SequencedMap<String, Type> types = new LinkedHashMap<>();
    for (List<Clause> clauses : subquery.query().parts()) {
      Compiler inner = new Compiler(scope.enter(subquery, clauses), layout, engine);
      Step.Sequence sequence = inner.sequence(clauses);
      inner.columns.keySet().removeIf(name -> inner.scope.isPassedThrough(name, clauses));
      if (!parts.isEmpty() && !inner.columns.keySet().equals(types.keySet())) {
        throw Bindings.unequalColumns();
      }
      for (String name : inner.columns.keySet()) {
        types.merge(
            name,
            inner.scope.type(inner.scope.variable(name)),
            (first, second) -> first == second ? first : Type.ANY);
      }
      parts.add(new Call.Part(sequence, types.keySet().stream().map(inner.columns::get).toList()));
    }
    SequencedMap<String, Integer> declared = new LinkedHashMap<>();
    types.forEach((name, type) -> declared.put(name, declare(name, type)));
    return new Call(parts, declared, !subquery.query().keepsRepeats(), subquery.optional());
  }
}
