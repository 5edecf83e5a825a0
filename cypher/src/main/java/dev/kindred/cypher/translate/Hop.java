package dev.kindred.cypher.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.pattern.Link;
import dev.kindred.propertygraph.pattern.Parallels;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.UndirectedPredicate;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One relationship of a pattern, between two nodes, and the plan that matches it.
final class Hop extends Link {
  /// Its triple, which is null if it is matched through an undirected predicate.
  private @Nullable List<Operand> triple;

  private Expr value = Expr.Literal.NULL;

  /// What tells parallel relationships apart, if one of its types has any.
  private @Nullable Variable parallel;

  private Set<Long> marked = Set.of();

  Hop(Variable left, Variable right, List<Way> ways) {
    super(left, right, ways);
  }

  /// The relationship, once it is planned.
  Expr value() {
    return value;
  }

  /// Plans the hop, through an undirected predicate if there is one or `mayMerge` allows making it.
  Part plan(Translation translation, boolean mayMerge) {
    Inquiry inquiry = translation.inquiry;
    boolean plain = predicates().stream().noneMatch(inquiry::isMixed);
    marked = predicates().stream().filter(inquiry::hasParallels).collect(Collectors.toSet());
    if (!marked.isEmpty()) {
      parallel = translation.variable(null, Type.ANY, false);
    }
    // A shared plan is short, and must outlast the writes that a merged copy of edges would not.
    Schema schema = translation.graph().schema();
    Optional<UndirectedPredicate> merged =
        isUndirected() && plain && parallel == null && !translation.isShared()
            ? schema.undirected(ways, mayMerge, translation.control())
            : Optional.empty();
    Set<Variable> nodes = Variables.union(List.of(left), List.of(right));
    if (merged.isEmpty()) {
      return new Part(nodes, directed(translation, plain));
    }
    List<Term> types = predicates().stream().map(inquiry::term).toList();
    value =
        new Expr.Operation(
            Operator.BETWEEN,
            Stream.concat(Stream.of(left, right), types.stream().map(Constant::new))
                .map(Hop::expression)
                .toList());
    Constant name = translation.name(merged.get(), this);
    return new Part(nodes, Part.edge(left, name, right));
  }

  /// Lists the relationships that run parallel to the one matched, if its type has any.
  Plan withParallels(Plan matched, GraphSource graph) {
    return parallel == null
        ? matched
        : new Plan.Unnest(
            List.of(parallel),
            new Parallels(graph, marked),
            List.copyOf(Objects.requireNonNull(triple)),
            matched);
  }

  /// The condition that two hops are different relationships, or null where they must be.
  ///
  /// @param apart whether two nodes are known to differ
  @Nullable Expression differsFrom(
      Hop other, BiPredicate<Operand, Operand> apart, Translation translation) {
    if (Collections.disjoint(predicates(), other.predicates())) {
      return null;
    }
    List<Expression> cases = new ArrayList<>();
    if (triple != null && other.triple != null) {
      addIfPossible(triple, other.triple, apart, cases);
      if (parallel != null && other.parallel != null) {
        Expression sameHolder = new Expression.SameTerm(parallel, other.parallel);
        cases.replaceAll(
            same ->
                Expressions.allOf(
                    Stream.concat(Expressions.conjuncts(same).stream(), Stream.of(sameHolder))
                        .toList()));
      }
    } else if (parallel != null
        || other.parallel != null
        || !(covers(other) || other.covers(this))) {
      return translation.call(Operator.NOT_EQUAL.of(value(), other.value()), false);
    } else {
      addIfPossible(List.of(left, right), List.of(other.left, other.right), apart, cases);
      addIfPossible(List.of(left, right), List.of(other.right, other.left), apart, cases);
    }
    // Where the two share a node, one case often includes the other.
    cases.removeIf(
        each -> cases.stream().anyMatch(wider -> !wider.equals(each) && implies(each, wider)));
    return cases.isEmpty()
        ? null
        : new Expression.Not(cases.size() == 1 ? cases.getFirst() : new Expression.Or(cases));
  }

  /// Whether this hop is the only relationship between its nodes of any type that the other has.
  private boolean covers(Hop other) {
    return triple == null && predicates().containsAll(other.predicates());
  }

  private static void addIfPossible(
      List<? extends Operand> mine,
      List<? extends Operand> theirs,
      BiPredicate<Operand, Operand> apart,
      List<Expression> cases) {
    List<Expression> equalities = new ArrayList<>();
    for (int place = 0; place < mine.size(); place++) {
      Operand first = mine.get(place);
      Operand second = theirs.get(place);
      if (!first.equals(second) && !equalities.contains(new Expression.SameTerm(second, first))) {
        equalities.add(new Expression.SameTerm(first, second));
      }
    }
    List<Set<Operand>> classes = classes(Expressions.allOf(equalities));
    if (classes.stream()
        .noneMatch(
            equal ->
                equal.stream()
                    .anyMatch(
                        first -> equal.stream().anyMatch(second -> apart.test(first, second))))) {
      cases.add(Expressions.allOf(equalities));
    }
  }

  private static boolean implies(Expression narrower, Expression wider) {
    List<Set<Operand>> known = classes(narrower);
    return !known.equals(classes(wider))
        && classes(wider).stream()
            .allMatch(equal -> known.stream().anyMatch(each -> each.containsAll(equal)));
  }

  /// The sets of operands that some equalities make equal.
  private static List<Set<Operand>> classes(Expression equalities) {
    List<Set<Operand>> classes = new ArrayList<>();
    for (Expression equality : Expressions.conjuncts(equalities)) {
      Expression.SameTerm same = (Expression.SameTerm) equality;
      Set<Operand> joined = new HashSet<>(List.of(same.left(), same.right()));
      classes.stream()
          .filter(each -> each.contains(same.left()) || each.contains(same.right()))
          .forEach(joined::addAll);
      classes.removeIf(joined::containsAll);
      classes.add(joined);
    }
    return classes;
  }

  private Plan directed(Translation translation, boolean plain) {
    Inquiry inquiry = translation.inquiry;
    Map<Direction, List<Term>> types = new EnumMap<>(Direction.class);
    ways.forEach(
        way ->
            types
                .computeIfAbsent(way.direction(), _ -> new ArrayList<>())
                .add(inquiry.term(way.predicate())));
    Operand predicate =
        predicates().size() == 1
            ? new Constant(inquiry.term(ways.getFirst().predicate()))
            : translation.variable(null, Type.NODE, false);
    boolean both = types.size() == 2;
    boolean backward = !types.containsKey(Direction.FORWARD);
    Variable subject =
        both ? translation.variable(null, Type.NODE, false) : backward ? right : left;
    Variable object = both ? translation.variable(null, Type.NODE, false) : backward ? left : right;
    triple = List.of(subject, predicate, object);
    value =
        new Expr.Operation(
            Operator.RELATIONSHIP,
            Stream.concat(triple.stream(), Stream.ofNullable(parallel))
                .map(Hop::expression)
                .toList());
    List<Plan> branches = new ArrayList<>();
    types.forEach(
        (direction, terms) -> {
          Variable from = direction == Direction.FORWARD ? left : right;
          Variable to = direction == Direction.FORWARD ? right : left;
          List<Expression> conditions = new ArrayList<>();
          if (!plain) {
            conditions.add(translation.call(Operator.IS_RESOURCE.of(new Expr.Slot(to)), false));
          }
          if (both && direction == Direction.BACKWARD) {
            // The other branch has the loops.
            conditions.add(new Expression.Not(new Expression.SameTerm(from, to)));
          }
          Plan.Pattern edge = Part.edge(from, predicate, to).withConditions(conditions);
          Plan branch =
              predicate instanceof Variable variable ? edge.limitedTo(variable, terms) : edge;
          branches.add(
              both ? new Plan.Extend(subject, from, new Plan.Extend(object, to, branch)) : branch);
        });
    return branches.isEmpty() ? Plan.EMPTY : both ? new Plan.Union(branches) : branches.getFirst();
  }

  private static Expr expression(Operand operand) {
    return switch (operand) {
      case Variable variable -> new Expr.Slot(variable);
      case Constant constant -> new Expr.Literal(new Value.Node(constant.term()));
    };
  }
}
