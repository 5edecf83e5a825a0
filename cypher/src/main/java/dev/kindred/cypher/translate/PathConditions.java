package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.path.PathQuery;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/// Moves a MATCH's conditions into its searches: those on each node or relationship of a path,
/// which then prune it, and those that a path must meet before the shortest are selected.
final class PathConditions {
  private final Frame frame;
  private final List<VariablePath> paths;
  private final Map<Expr, List<Variable>> routes;
  private final Set<Variable> earlier;
  private final Set<Variable> inner = new HashSet<>();

  /// `all(name IN list WHERE condition)`.
  private record Each(String name, Expr list, Expr condition) {}

  /// @param routes the value of each of the MATCH's path patterns, and the nodes that are written
  ///   in it
  /// @param earlier the variables that are bound before the MATCH
  PathConditions(
      Frame frame,
      List<VariablePath> paths,
      Map<Expr, List<Variable>> routes,
      Set<Variable> earlier) {
    this.frame = frame;
    this.paths = paths;
    this.routes = routes;
    this.earlier = earlier;
    paths.forEach(path -> inner.addAll(path.inner()));
  }

  /// Takes what it can out of some conditions, which are resolved unless they have a subquery.
  void takeFrom(List<Expr> conditions) {
    List<Expr> all = List.copyOf(conditions);
    conditions.clear();
    for (Expr whole : all) {
      for (Expr condition :
          asEach(whole)
              .flatMap(this::withoutSubqueries)
              .flatMap(this::spread)
              .orElse(List.of(whole))) {
        addLimit(condition);
        if (!giveToSelection(condition)) {
          conditions.add(condition);
        }
      }
    }
  }

  private boolean giveToSelection(Expr condition) {
    if (paths.stream().noneMatch(VariablePath::selects)) {
      return false;
    }
    Set<Variable> read = frame.reads(condition);
    for (VariablePath path : paths.reversed()) {
      if (path.selects() && !Collections.disjoint(read, path.inner())) {
        path.require(condition, read);
        return true;
      }
    }
    return false;
  }

  private Optional<Each> asEach(Expr condition) {
    boolean negated = condition instanceof Expr.Operation not && not.operator() == Operator.NOT;
    if (!((negated ? condition.children().getFirst() : condition) instanceof Expr.Iteration test)
        || !Functions.isDeterministic(condition)
        || !Collections.disjoint(test.condition().variables(), inner)) {
      return Optional.empty();
    }
    if (test.form() == (negated ? Expr.Iteration.Form.ANY : Expr.Iteration.Form.NONE)) {
      return Optional.of(new Each(test.element(), test.list(), Operator.NOT.of(test.condition())));
    }
    return !negated && test.form() == Expr.Iteration.Form.ALL
        ? Optional.of(new Each(test.element(), test.list(), test.condition()))
        : Optional.empty();
  }

  /// Resolved, if need be and if a selection would otherwise have to list every path.
  private Optional<Each> withoutSubqueries(Each each) {
    if (!each.condition().has(Expr.Subquery.class)) {
      return Optional.of(each).filter(_ -> !each.list().has(Expr.Subquery.class));
    }
    if (paths.stream().noneMatch(VariablePath::selects)
        || each.list().has(Expr.Subquery.class)
        || !(frame.resolve(each.list()) instanceof Expr.Call list)
        || list.arguments().size() != 1
        || !routes.containsKey(list.arguments().getFirst())
        || !(list.function().equals("nodes") || list.function().equals("relationships"))) {
      return Optional.empty();
    }
    return new Admitted(frame, earlier)
        .replace(
            each.condition(),
            list.function().equals("nodes")
                ? Admitted.anyNode(each.name())
                : Admitted.anyRelationship(each.name()))
        .map(condition -> new Each(each.name(), list, condition));
  }

  /// Gives a condition to the stretches that its list comes from, if any, and returns what is left
  /// of it.
  private Optional<List<Expr>> spread(Each each) {
    if (!(each.list() instanceof Expr.Call(String function, List<Expr> arguments))) {
      return give(each, each.list(), 1) ? Optional.of(List.of()) : Optional.empty();
    }
    List<Variable> nodes = arguments.size() == 1 ? routes.get(arguments.getFirst()) : null;
    boolean ofNodes = function.equals("nodes");
    if (nodes == null || !(ofNodes || function.equals("relationships"))) {
      return Optional.empty();
    }
    List<Expr> links = arguments.getFirst().children().subList(1, nodes.size());
    List<Expr> left = new ArrayList<>();
    boolean hidesNodes = false;
    for (Expr link : links) {
      boolean isOne = frame.translation.type(link) == Type.RELATIONSHIP;
      boolean given = !isOne && give(each, link, ofNodes ? 0 : 1);
      hidesNodes |= !isOne && !given;
      if (!given && !ofNodes) {
        left.add(isOne ? of(each, link) : Elements.all(each.name(), link, each.condition()));
      }
    }
    if (ofNodes && hidesNodes) {
      left.add(Elements.all(each.name(), each.list(), each.condition()));
    } else if (ofNodes) {
      nodes.forEach(node -> left.add(of(each, new Expr.Slot(node))));
    }
    return Optional.of(left);
  }

  /// Gives a condition to the stretch that binds a list, if one does. For its list of
  /// relationships, that is on every other element from `first`.
  private boolean give(Each each, Expr list, int first) {
    for (VariablePath path : paths) {
      for (Stretch stretch : path.stretches) {
        boolean isAll = list.equals(new Expr.Slot(stretch.relationships));
        boolean found = false;
        for (int place = 0; place < stretch.groups.size(); place++) {
          Expr group = new Expr.Slot(stretch.groups.get(place));
          if (isAll ? place % 2 == first : list.equals(group)) {
            found = true;
            path.offer(
                stretch.conditions,
                stretch.elements,
                of(each, new Expr.Slot(stretch.elements.get(place))),
                Elements.all(each.name(), group, each.condition()));
          }
        }
        if (found) {
          return true;
        }
      }
    }
    return false;
  }

  private Expr of(Each each, Expr element) {
    Frame scope = frame.nested();
    scope.names.put(each.name(), element);
    return scope.resolve(each.condition());
  }

  /// A bound on the length of a path bounds each of its parts.
  private void addLimit(Expr condition) {
    if (!(condition instanceof Expr.Operation(Operator written, List<Expr> sides))
        || !Objects.requireNonNull(written).isComparison()) {
      return;
    }
    for (int side = 0; side < 2; side++) {
      Operator operator = side == 0 ? written : written.mirrored();
      Expr length = frame.translation.lengths.measuredBy(sides.get(side));
      Expr bound = sides.get(1 - side);
      if (length != null
          && (operator == Operator.LESS
              || operator == Operator.LESS_OR_EQUAL
              || operator == Operator.EQUAL)
          && (bound instanceof Expr.Literal || bound instanceof Expr.Slot)
          && earlier.containsAll(frame.translation.needs(bound))) {
        paths.stream()
            .filter(path -> length.variables().contains(path.length))
            .forEach(
                path -> path.limits.add(new PathQuery.Limit(bound, operator == Operator.LESS)));
      }
    }
  }
}
