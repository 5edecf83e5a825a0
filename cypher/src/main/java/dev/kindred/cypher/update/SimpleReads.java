package dev.kindred.cypher.update;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Compiles the reads that need no plan: UNWIND, WITH and RETURN that neither group nor sort, and a
/// MATCH that looks nodes up by a property and follows at most one relationship.
record SimpleReads(Compiler compiler) {
  /// How many of some reads, from the first, are to be steps of their own.
  int leading(List<Clause> clauses) {
    Set<String> names = new HashSet<>(compiler.scope.variables().keySet());
    int beforeMatch = clauses.size();
    for (int place = 0; place < clauses.size(); place++) {
      Clause clause = clauses.get(place);
      if (!isSimple(clause, names)) {
        // The engine can group what it unwinds without holding it.
        boolean groupsAll =
            compiler.steps.isEmpty() && !clauses.stream().allMatch(Clause::isRowWise);
        return groupsAll ? 0 : Math.min(place, beforeMatch);
      }
      beforeMatch = clause instanceof Clause.Match ? Math.min(place, beforeMatch) : beforeMatch;
    }
    return clauses.size();
  }

  void add(Clause clause) {
    switch (clause) {
      case Clause.Unwind(Expr list, String name) -> {
        Formula elements = compiler.formula(list);
        compiler.steps.add(unwind(elements, compiler.declare(name, Type.ANY)));
      }
      case Clause.Projection projection -> project(projection);
      case Clause.Match match when match.optional() -> optional(match);
      case Clause.Match match -> match(match);
      default -> throw new IllegalArgumentException(clause.toString());
    }
  }

  static Step.OnEachRow unwind(Formula list, int place) {
    return (run, row, next) -> {
      Value value = list.of(run, row);
      for (Value element :
          value instanceof Value.Items items
              ? items.values()
              : value.isNull() ? List.<Value>of() : List.of(value)) {
        Value[] copy = row.clone();
        copy[place] = element;
        if (!next.accept(copy)) {
          return false;
        }
      }
      return true;
    };
  }

  /// Whether a clause is simple where some names are in scope, which become those after it.
  private boolean isSimple(Clause clause, Set<String> names) {
    return switch (clause) {
      case Clause.Unwind(Expr list, String name) -> {
        names.add(name);
        yield !list.has(Expr.Subquery.class);
      }
      case Clause.Projection projection -> {
        if (!projection.star()) {
          names.retainAll(compiler.scope.imports());
        }
        projection.items().forEach(item -> names.add(item.name()));
        yield !projection.groups()
            && projection.order().isEmpty()
            && !projection.condition().has(Expr.Subquery.class)
            && projection.items().stream().noneMatch(item -> item.value().has(Expr.Subquery.class));
      }
      case Clause.Match written -> {
        Clause.Match match = withLookups(written, names);
        Set<String> before = Set.copyOf(names);
        List<String> all = match.paths().stream().flatMap(path -> path.names().stream()).toList();
        names.addAll(all);
        yield Set.copyOf(all).size() == all.size()
            && !match.condition().has(Expr.Subquery.class)
            && match.paths().stream().mapToInt(path -> path.relationships().size()).sum() <= 1
            && match.paths().stream().allMatch(path -> isLookup(path, before));
      }
      default -> false;
    };
  }

  private static boolean isLookup(PathPattern path, Set<String> known) {
    return Shape.isPlain(path)
        && path.relationships().stream()
            .allMatch(
                each ->
                    each.types() instanceof Labels.Named
                        && !isAmong(each.name(), known)
                        && isKnownMap(each.properties(), known))
        && path.nodes().stream()
            .allMatch(
                node ->
                    node.labels().conjuncts().stream().allMatch(Labels.Named.class::isInstance)
                        && isKnownMap(node.properties(), known))
        && path.nodes().stream()
            .anyMatch(node -> isAmong(node.name(), known) || !entries(node.properties()).isEmpty());
  }

  private static boolean isAmong(@Nullable String name, Set<String> names) {
    return name != null && names.contains(name);
  }

  private static List<Expr> entries(@Nullable Expr map) {
    return map == null ? List.of() : map.children();
  }

  private static boolean isKnownMap(@Nullable Expr map, Set<String> known) {
    return map == null || (map instanceof Expr.Operation && isKnown(map, known));
  }

  private static boolean isKnown(Expr value, Set<String> known) {
    return !value.has(Expr.Subquery.class)
        && Functions.isDeterministic(value)
        && value.find(Expr.Name.class).stream().allMatch(name -> known.contains(name.name()));
  }

  /// Moves the equations that WHERE begins with into its nodes. A later one may need its guards.
  private static Clause.Match withLookups(Clause.Match match, Set<String> known) {
    List<PathPattern> paths = new ArrayList<>(match.paths());
    List<Expr> conditions = new ArrayList<>(match.condition().conjuncts());
    while (!conditions.isEmpty()
        && conditions.getFirst() instanceof Expr.Operation(Operator operator, List<Expr> sides)
        && operator == Operator.EQUAL
        && (move(sides, paths, known) || move(sides.reversed(), paths, known))) {
      conditions.removeFirst();
    }
    Expr rest =
        switch (conditions.size()) {
          case 0 -> Expr.Literal.TRUE;
          case 1 -> conditions.getFirst();
          default -> new Expr.Operation(Operator.AND, conditions);
        };
    return new Clause.Match(match.optional(), paths, rest);
  }

  private static boolean move(List<Expr> sides, List<PathPattern> paths, Set<String> known) {
    if (!(sides.getFirst() instanceof Expr.Operation(Operator operator, List<Expr> read))
        || operator != Operator.PROPERTY
        || !(read.getFirst() instanceof Expr.Name(String name))
        || known.contains(name)
        || !isKnown(sides.getLast(), known)) {
      return false;
    }
    for (int place = 0; place < paths.size(); place++) {
      PathPattern path = paths.get(place);
      List<PathPattern.NodePattern> nodes = new ArrayList<>(path.nodes());
      for (int index = 0; index < nodes.size(); index++) {
        PathPattern.NodePattern node = nodes.get(index);
        List<Expr> entries = new ArrayList<>(entries(node.properties()));
        if (name.equals(node.name())
            && Shape.isPlain(path)
            && isKnownMap(node.properties(), known)
            && !entries.contains(read.getLast())) {
          entries.addAll(List.of(read.getLast(), sides.getLast()));
          nodes.set(
              index,
              new PathPattern.NodePattern(
                  name,
                  node.labels(),
                  new Expr.Operation(Operator.MAP, entries),
                  node.condition()));
          paths.set(
              place, new PathPattern(path.name(), path.search(), nodes, path.relationships()));
          return true;
        }
      }
    }
    return false;
  }

  private void match(Clause.Match written) {
    Clause.Match match = withLookups(written, compiler.scope.variables().keySet());
    for (PathPattern path : match.paths()) {
      Shape shape = Shape.of(path, Shape.Use.MATCH, compiler);
      compiler.steps.add(
          (Step.OnEachRow)
              (run, row, next) -> {
                for (Value[] found : shape.find(run, row, shape.traits(run, row))) {
                  if (!next.accept(found)) {
                    return false;
                  }
                }
                return true;
              });
    }
    filter(match.condition());
  }

  private void optional(Clause.Match match) {
    int first = compiler.steps.size();
    match(match);
    List<Step> added = compiler.steps.subList(first, compiler.steps.size());
    Step.Sequence inner = new Step.Sequence(List.copyOf(added));
    added.clear();
    compiler.steps.add(
        (Step.OnEachRow)
            (run, row, next) -> {
              HeldRows found = new HeldRows(run.control);
              inner.run(run, row, found);
              return found.size() == 0 ? next.accept(row) : found.drainTo(next);
            });
  }

  private void project(Clause.Projection clause) {
    Bindings scope = compiler.scope;
    SequencedMap<String, Variable> items = new LinkedHashMap<>();
    List<Formula> formulas = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    scope
        .items(clause)
        .forEach(
            (name, value) -> {
              if (value instanceof Expr.Name(String other)) {
                items.put(name, scope.variable(other));
              } else {
                formulas.add(compiler.formula(value));
                Variable variable = scope.newVariable(compiler.type(value));
                items.put(name, variable);
                places.add(compiler.layout.place(variable));
              }
            });
    if (!formulas.isEmpty()) {
      compiler.steps.add(
          (Step.OnEachRow)
              (run, row, next) -> {
                for (int item = 0; item < formulas.size(); item++) {
                  row[places.get(item)] = formulas.get(item).of(run, row);
                }
                return next.accept(row);
              });
    }
    scope.addAll(items);
    slice(
        scope.count(clause.skip(), "SKIP", 0),
        scope.count(clause.limit(), "LIMIT", Long.MAX_VALUE));
    filter(clause.condition());
    scope.keepOnly(items.keySet());
    if (clause.last()) {
      items.forEach(
          (name, variable) -> compiler.columns.put(name, compiler.layout.place(variable)));
    }
  }

  private void slice(long skip, long limit) {
    if (skip > 0 || limit < Long.MAX_VALUE) {
      compiler.steps.add(
          (_, _, next) -> {
            long[] taken = {-skip};
            return row ->
                ++taken[0] <= 0 || (taken[0] <= limit && next.accept(row) && taken[0] < limit);
          });
    }
  }

  private void filter(Expr condition) {
    for (Expr conjunct : condition.conjuncts()) {
      compiler.type(conjunct).expect("WHERE", Type.BOOLEAN);
      Formula test = compiler.formula(conjunct);
      compiler.steps.add(
          (Step.OnEachRow)
              (run, row, next) -> {
                Value holds = test.of(run, row);
                holds.type().require("WHERE", Type.BOOLEAN);
                return !holds.isTrue() || next.accept(row);
              });
    }
  }
}
