package dev.kindred.engine;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Interpreter;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Evaluates a plan straight from the definitions of its operators, with nested loops.
final class NaiveEvaluator {
  /// Thrown where a result grows too large to be worth working out this way.
  static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final int MAX_ROWS = 20_000;

  private final List<RandomGraph.Quad> quads;
  private final Map<Variable, Term> constants;

  NaiveEvaluator(List<RandomGraph.Quad> quads, Map<Variable, Term> constants) {
    this.quads = quads;
    this.constants = constants;
  }

  List<Map<Variable, Term>> evaluate(Plan plan) {
    return switch (plan) {
      case Plan.Pattern pattern -> {
        List<Map<Variable, Term>> rows = List.of(Map.of());
        for (Edge edge : pattern.edges()) {
          rows = join(rows, matches(edge));
        }
        yield rows;
      }
      case Plan.Values values ->
          values.rows().stream().filter(row -> compatible(row, constants)).toList();
      case Plan.Closure closure -> closure(closure);
      case Plan.Join join ->
          join.inputs().stream()
              .map(this::evaluate)
              .reduce(List.of(Map.of()), NaiveEvaluator::join);
      case Plan.LeftJoin join -> {
        List<Map<Variable, Term>> right = evaluate(join.optional());
        List<Map<Variable, Term>> rows = new ArrayList<>();
        for (Map<Variable, Term> left : bounded(evaluate(join.required()), right)) {
          List<Map<Variable, Term>> joined = filter(join.condition(), join(List.of(left), right));
          rows.addAll(joined.isEmpty() ? List.of(left) : joined);
        }
        yield rows;
      }
      case Plan.Minus minus -> {
        List<Map<Variable, Term>> right = evaluate(minus.right());
        yield bounded(evaluate(minus.left()), right).stream()
            .filter(
                left ->
                    right.stream()
                        .noneMatch(
                            row ->
                                compatible(left, row)
                                    && !Collections.disjoint(left.keySet(), row.keySet())))
            .toList();
      }
      case Plan.Union union ->
          union.branches().stream().flatMap(branch -> evaluate(branch).stream()).toList();
      case Plan.Filter filter -> filter(filter.condition(), evaluate(filter.input()));
      case Plan.Extend extend ->
          evaluate(extend.input()).stream()
              .map(row -> with(row, extend.variable(), value(extend.expression(), row)))
              .toList();
      case Plan.Aggregate aggregate -> aggregate(aggregate);
      case Plan.Sort sort -> evaluate(sort.input()).stream().sorted(order(sort.keys())).toList();
      case Plan.Project project ->
          evaluate(project.input()).stream().map(row -> only(row, project.variables())).toList();
      case Plan.Distinct distinct -> evaluate(distinct.input()).stream().distinct().toList();
      case Plan.Slice slice ->
          evaluate(slice.input()).stream().skip(slice.offset()).limit(slice.limit()).toList();
      case Plan.External _, Plan.Graphs _, Plan.Lateral _, Plan.Unnest _ ->
          throw new IllegalArgumentException(plan.toString());
    };
  }

  private List<Map<Variable, Term>> matches(Edge edge) {
    Set<Map<Variable, Term>> rows = new LinkedHashSet<>();
    for (RandomGraph.Quad quad : quads) {
      Map<Variable, Term> row = new HashMap<>();
      boolean inScope =
          switch (edge.scope()) {
            case Scope.Merged merged ->
                quad.graph() == null
                    ? merged.defaultGraph()
                    : merged.named() == null || merged.named().contains(quad.graph());
            case Scope.Each each ->
                quad.graph() != null
                    && (each.named() == null || each.named().contains(quad.graph()))
                    && bind(row, each.graph(), quad.graph());
          };
      if (inScope
          && bind(row, edge.subject(), quad.subject())
          && bind(row, edge.predicate(), quad.predicate())
          && bind(row, edge.object(), quad.object())) {
        rows.add(row);
      }
    }
    return List.copyOf(rows);
  }

  private boolean bind(Map<Variable, Term> row, Operand operand, Term term) {
    return switch (operand) {
      case Constant constant -> constant.term().equals(term);
      case Variable variable ->
          constants.getOrDefault(variable, term).equals(term)
              && row.computeIfAbsent(variable, _ -> term).equals(term);
    };
  }

  private List<Map<Variable, Term>> closure(Plan.Closure closure) {
    Map<Term, Set<Term>> steps = new HashMap<>();
    evaluate(closure.step())
        .forEach(
            row ->
                steps
                    .computeIfAbsent(row.get(closure.from()), _ -> new HashSet<>())
                    .add(row.get(closure.to())));
    Set<Term> starts = new HashSet<>();
    quads.stream()
        .filter(quad -> quad.graph() == null)
        .forEach(quad -> starts.addAll(List.of(quad.subject(), quad.object())));
    Stream.of(closure.start(), closure.end())
        .map(end -> value(end, Map.of()))
        .filter(Objects::nonNull)
        .forEach(starts::add);
    List<Map<Variable, Term>> rows = new ArrayList<>();
    for (Term start : starts) {
      Set<Term> reached = new HashSet<>(steps.getOrDefault(start, Set.of()));
      for (int size = -1; closure.repeat() != Plan.Repeat.ZERO_OR_ONE && size != reached.size(); ) {
        size = reached.size();
        List.copyOf(reached).forEach(term -> reached.addAll(steps.getOrDefault(term, Set.of())));
      }
      if (closure.repeat() != Plan.Repeat.ONE_OR_MORE) {
        reached.add(start);
      }
      for (Term end : reached) {
        Map<Variable, Term> row = new HashMap<>();
        if (bind(row, closure.start(), start) && bind(row, closure.end(), end)) {
          rows.add(row);
        }
      }
    }
    return rows;
  }

  private List<Map<Variable, Term>> aggregate(Plan.Aggregate aggregate) {
    Map<Map<Variable, Term>, List<Map<Variable, Term>>> groups =
        evaluate(aggregate.input()).stream()
            .collect(Collectors.groupingBy(row -> only(row, aggregate.keys())));
    if (aggregate.keys().isEmpty()) {
      groups.putIfAbsent(Map.of(), List.of());
    }
    List<Map<Variable, Term>> rows = new ArrayList<>();
    groups.forEach(
        (key, members) -> {
          Map<Variable, Term> row = key;
          for (Aggregation each : aggregate.aggregations()) {
            Stream<Term> all =
                members.stream()
                    .map(
                        member ->
                            each.arguments().isEmpty()
                                ? Term.TRUE
                                : value(each.arguments().getFirst(), member))
                    .filter(Objects::nonNull);
            List<Term> values =
                (each.distinct() ? all.distinct() : all).sorted(TestTerms.ORDER).toList();
            Term result =
                each.aggregator() instanceof Aggregation.Counter
                    ? Term.Literal.integer(values.size())
                    : values.isEmpty()
                        ? null
                        : each.aggregator() == Aggregation.Picker.MIN
                            ? values.getFirst()
                            : values.getLast();
            row = with(row, each.output(), result);
          }
          rows.add(row);
        });
    return rows;
  }

  private List<Map<Variable, Term>> filter(Expression condition, List<Map<Variable, Term>> rows) {
    if (Expressions.hasExists(condition) && rows.size() > 100) {
      throw new TooLarge();
    }
    return rows.stream().filter(row -> Term.TRUE.equals(value(condition, row))).toList();
  }

  private Term value(Expression expression, Map<Variable, Term> row) {
    Map<Variable, Term> all = new HashMap<>(constants);
    all.putAll(row);
    Expression plain =
        Expressions.mapExists(
            expression,
            exists ->
                new Constant(
                    new NaiveEvaluator(quads, all).evaluate(exists.plan()).isEmpty()
                        ? Term.FALSE
                        : Term.TRUE));
    return new Interpreter(all::get, new QueryControl()).evaluate(plain);
  }

  static Comparator<Map<Variable, Term>> order(List<Plan.SortKey> keys) {
    Comparator<Map<Variable, Term>> order = (_, _) -> 0;
    for (Plan.SortKey key : keys) {
      Comparator<Term> terms = Comparator.nullsFirst(TestTerms.ORDER);
      order =
          order.thenComparing(
              row -> row.get(key.variable()), key.descending() ? terms.reversed() : terms);
    }
    return order;
  }

  private static List<Map<Variable, Term>> join(
      List<Map<Variable, Term>> left, List<Map<Variable, Term>> right) {
    List<Map<Variable, Term>> rows = new ArrayList<>();
    for (Map<Variable, Term> first : bounded(left, right)) {
      for (Map<Variable, Term> second : right) {
        if (compatible(first, second)) {
          Map<Variable, Term> row = new HashMap<>(first);
          row.putAll(second);
          rows.add(row);
        }
      }
      if (rows.size() > MAX_ROWS) {
        throw new TooLarge();
      }
    }
    return rows;
  }

  private static List<Map<Variable, Term>> bounded(
      List<Map<Variable, Term>> left, List<Map<Variable, Term>> right) {
    if ((long) left.size() * right.size() > 30L * MAX_ROWS) {
      throw new TooLarge();
    }
    return left;
  }

  private static boolean compatible(Map<Variable, Term> first, Map<Variable, Term> second) {
    for (Map.Entry<Variable, Term> entry : second.entrySet()) {
      if (!first.getOrDefault(entry.getKey(), entry.getValue()).equals(entry.getValue())) {
        return false;
      }
    }
    return true;
  }

  static Map<Variable, Term> only(Map<Variable, Term> row, Collection<Variable> variables) {
    Map<Variable, Term> part = new HashMap<>(row);
    part.keySet().retainAll(variables);
    return part;
  }

  private static Map<Variable, Term> with(Map<Variable, Term> row, Variable variable, Term value) {
    Map<Variable, Term> longer = new HashMap<>(row);
    if (value != null) {
      longer.put(variable, value);
    }
    return longer;
  }
}
