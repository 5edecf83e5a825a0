package dev.kindred.cypher.translate;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The names in scope, for a statement that runs in steps and keeps its own rows. Each stands for a
/// variable, and the rules of scope are those of any other query.
public final class Bindings {
  /// A noncharacter, which starts the names that no user writes.
  private static final String HIDDEN = "\uFDD0";

  private final Frame frame;
  private final Translation translation;

  public record Named(String name, Variable variable, Type type) {}

  /// What some clauses that only read take and give.
  ///
  /// @param imports the inputs that a subquery has in scope throughout
  /// @param returned the columns, if the last clause is RETURN
  public record Reading(
      List<Named> inputs,
      List<Named> imports,
      List<Named> outputs,
      Set<String> parameters,
      List<String> returned,
      boolean isRowWise) {}

  /// Gives the value in a row and a column.
  public interface Table {
    Value get(int row, int column);
  }

  private Bindings(Frame frame) {
    this.frame = frame;
    this.translation = frame.translation;
  }

  public static Bindings of(Translation translation) {
    return new Bindings(new Frame(translation, new LinkedHashMap<>()));
  }

  /// A name that `*` leaves out, and that stays in scope until rows are grouped.
  public static String hidden(String word) {
    return HIDDEN + word;
  }

  static boolean isHidden(String name) {
    return name.startsWith(HIDDEN);
  }

  /// Translates some clauses that start from the rows of a table.
  public static QueryTranslator.Output translate(
      Translation translation,
      SequencedMap<String, Type> columns,
      int size,
      Table table,
      List<Clause> clauses) {
    Frame frame = new Frame(translation, new LinkedHashMap<>());
    List<Variable> variables = new ArrayList<>();
    columns.forEach(
        (name, type) -> {
          variables.add(translation.variable(name, type, false));
          frame.declare(name, new Expr.Slot(variables.getLast()));
        });
    List<Map<Variable, Term>> rows = new ArrayList<>(size);
    for (int row = 0; row < size; row++) {
      Map<Variable, Term> terms = new HashMap<>();
      for (int column = 0; column < variables.size(); column++) {
        Value value = table.get(row, column);
        if (value.isNull()) {
          translation.allowNull(variables.get(column));
        } else {
          terms.put(variables.get(column), ValueTerms.toTerm(value));
        }
      }
      rows.add(Map.copyOf(terms));
    }
    frame.plan = new Plan.Values(variables, rows);
    return QueryTranslator.part(clauses, frame, false, QueryTranslator.NO_STAND_INS);
  }

  public static Expr requireValue(Expr expression) {
    return Subqueries.requireValue(expression);
  }

  public static StatementException unequalColumns() {
    return StatementException.syntax("All the parts of a UNION must return the same columns");
  }

  public static StatementException parameterAsPattern(String name) {
    return StatementException.syntax(
        "MATCH and MERGE cannot take $"
            + name
            + " as a map of properties. Write each key, as in {id: $"
            + name
            + ".id}");
  }

  /// The same names, in a scope that changes on its own.
  public Bindings copy() {
    Frame copy = new Frame(translation, new LinkedHashMap<>(frame.outer));
    copy.names = new LinkedHashMap<>(frame.names);
    return new Bindings(copy);
  }

  /// The scope that one part of a subquery begins with.
  public Bindings enter(Clause.Subquery subquery, List<Clause> part) {
    return new Bindings(Imports.enter(subquery, part, frame));
  }

  /// Whether a subquery's `RETURN *` has a column only because it was imported.
  public boolean isPassedThrough(String column, List<Clause> part) {
    return Imports.isPassedThrough(column, part, frame);
  }

  public boolean has(String name) {
    return frame.names.containsKey(name);
  }

  public Set<String> imports() {
    return frame.outer.keySet();
  }

  public Map<String, Variable> variables() {
    Map<String, Variable> variables = new HashMap<>();
    frame.names.forEach((name, slot) -> variables.put(name, ((Expr.Slot) slot).variable()));
    return variables;
  }

  public Variable variable(String name) {
    return ((Expr.Slot) frame.resolve(new Expr.Name(name))).variable();
  }

  public Variable newVariable(Type type) {
    return translation.variable(null, type, true);
  }

  public Variable declare(String name, Type type) {
    Variable variable = newVariable(type);
    frame.declare(name, new Expr.Slot(variable));
    return variable;
  }

  /// As [#declare], for a name that may be in scope already.
  public Variable shadow(String name, Type type) {
    frame.names.remove(name);
    frame.outer.remove(name);
    return declare(name, type);
  }

  public Variable remove(String name) {
    Variable variable = variable(name);
    frame.names.remove(name);
    return variable;
  }

  public void addAll(Map<String, Variable> items) {
    items.forEach((name, variable) -> frame.names.put(name, new Expr.Slot(variable)));
  }

  /// Leaves some names in scope, and those that no WITH takes out of it.
  public void keepOnly(Set<String> names) {
    frame
        .names
        .keySet()
        .removeIf(
            name -> !names.contains(name) && !isHidden(name) && !frame.outer.containsKey(name));
  }

  /// Resolves an expression that has no subquery, except in those that are `known`.
  public Expr resolve(Expr written, Map<Expr, Expr> known) {
    return new Resolver(frame, known).resolve(written);
  }

  public Type type(Expr resolved) {
    return translation.type(resolved);
  }

  public Type type(Variable variable) {
    return type(new Expr.Slot(variable));
  }

  public SequencedMap<String, Expr> items(Clause.Projection clause) {
    return new Projections(frame).items(clause);
  }

  /// The value of an integer that no row decides, such as that of LIMIT.
  public long count(@Nullable Expr written, String taker, long otherwise) {
    return new Projections(frame).count(written, taker, otherwise);
  }

  /// The present moment, for [#readSince].
  public int mark() {
    return translation.namesRead.size();
  }

  /// The names that have been looked up since a moment, in any scope of the statement.
  public Set<String> readSince(int mark) {
    return new LinkedHashSet<>(translation.namesRead.subList(mark, mark()));
  }

  /// Checks some clauses that only read, and takes on the names that they leave.
  public Reading read(List<Clause> clauses) {
    int mark = mark();
    int firstParameter = translation.parametersRead.size();
    Frame after = copy().frame;
    Map<String, Expr> columns =
        QueryTranslator.part(clauses, after, false, QueryTranslator.NO_STAND_INS).columns();
    boolean isRowWise = clauses.stream().allMatch(Clause::isRowWise);
    Map<String, Expr> names = new LinkedHashMap<>();
    List<Named> outputs = new ArrayList<>();
    (columns.isEmpty() ? after.names : columns)
        .forEach(
            (name, value) -> {
              boolean stays = value.equals(frame.names.get(name));
              if (stays && (isRowWise || frame.outer.containsKey(name))) {
                names.put(name, value);
                return;
              }
              translation.namesRead.addAll(stays ? List.of(name) : List.of());
              outputs.add(new Named(name, newVariable(type(value)), type(value)));
              names.put(name, new Expr.Slot(outputs.getLast().variable()));
            });
    List<Named> inputs = new ArrayList<>();
    List<Named> imports = new ArrayList<>();
    for (String name : readSince(mark)) {
      if (frame.names.get(name) instanceof Expr.Slot slot) {
        (frame.outer.containsKey(name) ? imports : inputs)
            .add(new Named(name, slot.variable(), type(slot)));
      }
    }
    frame.names = names;
    return new Reading(
        inputs,
        imports,
        outputs,
        Set.copyOf(
            translation.parametersRead.subList(firstParameter, translation.parametersRead.size())),
        List.copyOf(columns.keySet()),
        isRowWise);
  }
}
