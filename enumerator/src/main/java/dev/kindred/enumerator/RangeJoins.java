package dev.kindred.enumerator;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.RangeBound;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Plans the join of a prefix with a part that only inequalities tie to it: the part is sorted, and
/// each row looks at a range of it. The conditions still decide, so no answer rests on the range.
record RangeJoins(Planner planner, Joins joins, PlanningSession session) {
  /// The share of all pairs that is taken to lie within one bound, and within two on one value.
  private static final double ONE_SIDED_SHARE = 0.4;

  private static final double TWO_SIDED_SHARE = 0.02;

  /// Each bound costs a little for every row, so a few are enough.
  private static final int MAX_BOUNDS = 8;

  /// The bounds that conditions put on values that read only `own`, by limits that read only
  /// `rest`.
  static List<RangeBound> bounds(
      List<Expression> conditions, Set<Variable> own, Set<Variable> rest) {
    return conditions.stream()
        .flatMap(condition -> Expressions.rangeBounds(condition, own).stream())
        .filter(
            bound -> {
              Set<Variable> read = Expressions.variables(new Expression.And(bound.limitTerms()));
              return own.containsAll(Expressions.variables(bound.value()))
                  && !read.isEmpty()
                  && rest.containsAll(read);
            })
        .limit(MAX_BOUNDS)
        .toList();
  }

  /// The pairs that may lie within some bounds, or nothing if the part is too large to hold.
  Optional<Prefix> join(Prefix probing, Plan part, List<RangeBound> given) {
    Map<Expression, Variable> columns = new HashMap<>();
    Plan built = part;
    Prefix prefix = probing;
    for (RangeBound bound : given) {
      if (needsColumn(bound.value(), columns)) {
        built = new Plan.Extend(column(bound.value(), columns), bound.value(), built);
      }
      for (Expression term : bound.limitTerms()) {
        if (needsColumn(term, columns)) {
          prefix = planner.extend(column(term, columns), term, prefix);
        }
      }
    }
    Prefix build = joins.alone(built);
    if (build.isEmpty()) {
      return Optional.of(probing.empty());
    }
    // A variable that is out of scope is unbound, and then no bound holds.
    Set<Variable> visible = Variables.union(prefix.possible(), build.possible());
    List<RangeBound> bounds =
        given.stream()
            .map(
                bound ->
                    bound.map(term -> columns.containsKey(term) ? column(term, columns) : term))
            .toList();
    boolean inScope =
        bounds.stream()
            .flatMap(bound -> Stream.concat(Stream.of(bound.value()), bound.limitTerms().stream()))
            .allMatch(term -> visible.containsAll(Expressions.variables(term)));
    return inScope && session.fitsInMemory(build.rows(), build.possible().size() + bounds.size())
        ? Optional.of(add(prefix, build, bounds).without(columns.values()))
        : Optional.empty();
  }

  private static boolean needsColumn(Expression term, Map<Expression, Variable> columns) {
    return !(term instanceof Operand) && !columns.containsKey(term);
  }

  private Variable column(Expression term, Map<Expression, Variable> columns) {
    return columns.computeIfAbsent(term, _ -> session.freshVariable("key"));
  }

  private Prefix add(Prefix prefix, Prefix build, List<RangeBound> bounds) {
    Map<Expression, List<RangeBound>> byValue = new LinkedHashMap<>();
    bounds.forEach(each -> byValue.computeIfAbsent(each.value(), _ -> new ArrayList<>()).add(each));
    List<List<RangeBound>> narrowestFirst =
        byValue.values().stream().sorted(Comparator.comparingDouble(RangeJoins::share)).toList();
    double probed = prefix.rows();
    double built = build.rows();
    double tried = probed * built * share(narrowestFirst.getFirst());
    double rows =
        probed
            * built
            * narrowestFirst.stream().mapToDouble(RangeJoins::share).reduce(1, (a, b) -> a * b);
    double halvings = Math.log(built + 2);
    double read = built * byValue.size() + probed;
    List<Work> work =
        List.of(
            new Work(Operator.EVALUATE, read, read, read, 0, 0),
            new Work(
                Operator.SORT, built, 0, built * halvings, built, built * build.possible().size()),
            new Work(Operator.CHECK, probed, 0, probed * 2 * halvings, 0, 0),
            new Work(Operator.RESTRICT, tried, 0, 0, rows, rows * build.possible().size()));
    Operation join =
        new Operation.RangeJoin(
            session.pipeline(build.steps()),
            narrowestFirst.stream().flatMap(List::stream).toList(),
            List.copyOf(build.possible()));
    Step step = new Step(join, rows * prefix.weight() * build.weight(), work);
    return prefix
        .then(step, rows, build.nanos() + session.coefficients().nanos(work))
        .binding(build.certain(), build.possible());
  }

  private static double share(List<RangeBound> onOneValue) {
    return onOneValue.stream().map(RangeBound::upper).distinct().count() == 2
        ? TWO_SIDED_SHARE
        : ONE_SIDED_SHARE;
  }
}
