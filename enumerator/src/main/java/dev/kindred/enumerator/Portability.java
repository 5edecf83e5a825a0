package dev.kindred.enumerator;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.functions.kernel.Effort;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Says which steps can run on the node that owns a vertex, the *pivot*, and which vertex a step
/// would have its rows go to.
///
/// @param computes whether other nodes know how the query's language sees values
/// @param matched the variables that hold stored terms, as only those have owners
record Portability(boolean computes, Set<Variable> matched) {
  static Portability of(List<Step> steps, boolean computes) {
    Set<Variable> matched = new HashSet<>();
    Pipeline.visit(
        steps,
        true,
        step -> {
          switch (step.operation()) {
            case Operation.ScanIds scan -> matched.add(scan.variable());
            case Operation.ScanSources scan -> matched.add(scan.hop().source().variable());
            default ->
                hops(step.operation()).stream()
                    .flatMap(hop -> Stream.ofNullable(hop.target().variable()))
                    .forEach(matched::add);
          }
        });
    return new Portability(computes, matched);
  }

  /// The vertex whose edges or term a step reads, if it can run at that one's owner.
  @Nullable Variable pivot(Operation operation) {
    Variable pivot =
        switch (operation) {
          case Operation.ScanIds scan -> scan.variable();
          case Operation.ScanSources scan -> scan.hop().source().variable();
          case Operation.Apply apply ->
              apply.body().stream()
                  .flatMap(step -> sources(step.operation()))
                  .findFirst()
                  .orElse(null);
          default ->
              Stream.concat(sources(operation), Stream.ofNullable(textRead(operation)))
                  .findFirst()
                  .orElse(null);
        };
    boolean leads = isScan(operation) || !hops(operation).isEmpty();
    return pivot != null && (leads || stays(operation, pivot)) ? pivot : null;
  }

  /// Whether a step can follow others at the pivot's owner, without another vertex's edges.
  boolean stays(Operation operation, Variable pivot) {
    return switch (operation) {
      case Operation.Restrict _, Operation.Collapse _, Operation.Forget _ -> true;
      case Operation.Filter _, Operation.Extend _ -> travels(operation, pivot);
      case Operation.Aggregate aggregate ->
          travels(operation, pivot)
              && aggregate.aggregations().stream()
                  .allMatch(
                      each ->
                          each.isPortable()
                              && (computes || each.aggregator() instanceof Aggregation.Counter));
      case Operation.Apply apply ->
          !apply.rowByRow()
              && apply.body().stream()
                  .allMatch(step -> Pipeline.isStreaming(step) && stays(step.operation(), pivot));
      default ->
          !hops(operation).isEmpty()
              && hops(operation).stream().allMatch(hop -> pivot.equals(hop.source().variable()));
    };
  }

  private boolean travels(Operation operation, Variable pivot) {
    Expression computed = computed(operation);
    return Expressions.isPortable(computed)
        && (computes || isOnIds(computed))
        && sources(operation).allMatch(pivot::equals);
  }

  private static boolean isOnIds(Expression expression) {
    return !(expression instanceof Expression.Call || expression instanceof Expression.Compare)
        && Expressions.operands(expression).stream().allMatch(Portability::isOnIds);
  }

  /// The one stored variable whose text a step goes through, if it reads no other.
  @Nullable Variable textRead(Operation operation) {
    Expression computed = computed(operation);
    Set<Variable> read = Expressions.variables(computed);
    Effort effort = Effort.of(computed);
    return read.size() == 1
            && matched.containsAll(read)
            && effort.textPasses() + effort.exactCalls() > 0
        ? read.iterator().next()
        : null;
  }

  /// All that a step computes, as the operands of one expression.
  static Expression computed(Operation operation) {
    return switch (operation) {
      case Operation.Filter filter -> filter.condition();
      case Operation.Extend extend -> extend.expression();
      case Operation.Aggregate aggregate ->
          new Expression.And(
              aggregate.aggregations().stream()
                  .flatMap(each -> each.arguments().stream())
                  .toList());
      default -> Constant.TRUE;
    };
  }

  /// The variables whose edges a step reads, along hops or as properties.
  private static Stream<Variable> sources(Operation operation) {
    return Stream.concat(
        hops(operation).stream().flatMap(hop -> Stream.ofNullable(hop.source().variable())),
        Expressions.propertyReads(computed(operation)).stream()
            .flatMap(read -> Expressions.variables(read).stream()));
  }

  static boolean isScan(Operation operation) {
    return operation instanceof Operation.ScanIds || operation instanceof Operation.ScanSources;
  }

  /// The hops that a step follows from vertices that are known.
  static List<Hop> hops(Operation operation) {
    return switch (operation) {
      case Operation.Expand expand -> List.of(expand.hop());
      case Operation.Check check -> List.of(check.hop());
      case Operation.CountNeighbours count -> List.of(count.hop());
      case Operation.MatchQuads quads -> List.of(quads.hop());
      case Operation.BindPredicate bind -> List.of(bind.hop());
      case Operation.Intersect intersect -> intersect.hops();
      default -> List.of();
    };
  }
}
