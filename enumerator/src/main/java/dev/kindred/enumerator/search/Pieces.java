package dev.kindred.enumerator.search;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.store.term.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Gatherers;

/// Plans a pattern that is too large to search over, a few edges at a time. It walks breadth-first
/// from the first edge of each connected part, so each piece starts from what is already bound.
final class Pieces {
  /// The most edges of a pattern that is searched over whole.
  static final int MAX_SEARCHED_EDGES = 256;

  private static final int PIECE_EDGES = 8;
  private static final double CONDITION_SELECTIVITY = 0.5;

  private final PatternPlanner planner;
  private final PlanningSession session;

  Pieces(PatternPlanner planner, PlanningSession session) {
    this.planner = planner;
    this.session = session;
  }

  Prefix plan(Plan.Pattern pattern, Prefix before) {
    List<List<Edge>> pieces =
        breadthFirst(pattern.edges()).stream().gather(Gatherers.windowFixed(PIECE_EDGES)).toList();
    Map<Variable, Integer> firstPieces = new HashMap<>();
    Map<Variable, Integer> lastPieces = new HashMap<>();
    for (int piece = 0; piece < pieces.size(); piece++) {
      for (Variable variable : Variables.of(pieces.get(piece))) {
        firstPieces.putIfAbsent(variable, piece);
        lastPieces.put(variable, piece);
      }
    }
    Map<Integer, List<Expression>> due = new HashMap<>();
    for (Expression condition : pattern.conditions()) {
      Set<Variable> read = Expressions.variables(condition);
      int piece = read.stream().mapToInt(each -> firstPieces.getOrDefault(each, 0)).max().orElse(0);
      due.computeIfAbsent(piece, _ -> new ArrayList<>()).add(condition);
      read.forEach(variable -> lastPieces.merge(variable, piece, Math::max));
    }
    Prefix prefix = before;
    for (int piece = 0; piece < pieces.size() && !prefix.isEmpty(); piece++) {
      int place = piece;
      Predicate<Variable> isDone =
          variable ->
              pattern.unread().contains(variable)
                  && !before.possible().contains(variable)
                  && lastPieces.getOrDefault(variable, 0) <= place;
      prefix = add(pattern, pieces.get(piece), due.getOrDefault(piece, List.of()), isDone, prefix);
    }
    return prefix;
  }

  /// Matches one piece and applies some conditions, after which nothing reads what `isDone`.
  private Prefix add(
      Plan.Pattern whole,
      List<Edge> edges,
      List<Expression> conditions,
      Predicate<Variable> isDone,
      Prefix before) {
    Set<Variable> own = Variables.of(edges);
    List<Expression> inside = new ArrayList<>();
    List<Expression> across = new ArrayList<>();
    conditions.forEach(
        each -> (own.containsAll(Expressions.variables(each)) ? inside : across).add(each));
    Expression spanning = Expressions.allOf(across);
    Set<Variable> read = Expressions.variables(spanning);
    Map<Variable, List<Term>> candidates = new LinkedHashMap<>();
    Set<Variable> done = new LinkedHashSet<>();
    for (Variable variable : Variables.union(own, read)) {
      List<Term> terms = whole.candidates().get(variable);
      if (terms != null && own.contains(variable)) {
        candidates.put(variable, terms);
      }
      if (isDone.test(variable)) {
        done.add(variable);
      }
    }
    Prefix prefix =
        planner.plan(
            new Plan.Pattern(
                edges, inside, candidates, Variables.difference(done, read), whole.existential()),
            before);
    if (!across.isEmpty() && !prefix.isEmpty()) {
      double rows = prefix.rows();
      double kept = rows * CONDITION_SELECTIVITY;
      prefix =
          session.add(
              prefix,
              new Operation.Filter(spanning),
              kept,
              ExpressionCost.of(spanning, rows, rows, kept));
    }
    return prefix.without(done);
  }

  private static List<Edge> breadthFirst(List<Edge> edges) {
    Map<Variable, List<Edge>> unvisited = new HashMap<>();
    for (Edge edge : edges) {
      edge.variables()
          .forEach(each -> unvisited.computeIfAbsent(each, _ -> new ArrayList<>()).add(edge));
    }
    Set<Edge> ordered = new LinkedHashSet<>();
    for (Edge start : edges) {
      Deque<Edge> pending = new ArrayDeque<>(List.of(start));
      while (!pending.isEmpty()) {
        Edge edge = pending.remove();
        if (ordered.add(edge)) {
          for (Variable variable : edge.variables()) {
            pending.addAll(Objects.requireNonNullElse(unvisited.remove(variable), List.of()));
          }
        }
      }
    }
    return List.copyOf(ordered);
  }
}
