package dev.kindred.enumerator;

import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.IdRanges;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Estimates how many distinct values some variables have in a prefix's rows.
final class Groups {
  /// A sample has seen about all values if it has this many rows for each, and none came once.
  private static final int REPEATS_WHEN_COMPLETE = 8;

  private Groups() {}

  static double estimate(Prefix prefix, List<Variable> variables, Graph graph) {
    double bound = 1;
    for (Variable variable : variables) {
      bound *= bound(prefix.steps(), variable, graph);
    }
    double rows = prefix.rows();
    for (Map<Variable, long[]> sample : prefix.samples()) {
      if (!variables.isEmpty() && sample.keySet().containsAll(variables)) {
        Collection<Integer> counts = counts(sample, variables);
        double size = counts.stream().mapToInt(Integer::intValue).sum();
        double once = Collections.frequency(counts, 1);
        // A sample favours the values that have many rows, so it tells little of the rare ones.
        if (Double.isInfinite(bound)
            || (once == 0 && size >= REPEATS_WHEN_COMPLETE * counts.size())) {
          // The GEE estimator (Charikar et al.): values seen once stand for those not seen.
          double scale = once == size ? rows / size : Math.sqrt(rows / size);
          bound = Math.min(bound, counts.size() + once * Math.max(0, scale - 1));
        }
        break;
      }
    }
    return Double.isInfinite(bound) ? rows / 2 : Math.min(rows, bound);
  }

  private static Collection<Integer> counts(
      Map<Variable, long[]> sample, List<Variable> variables) {
    List<long[]> columns =
        variables.stream().map(each -> Objects.requireNonNull(sample.get(each))).toList();
    Map<List<Long>, Integer> counts = new HashMap<>();
    for (int row = 0; row < columns.getFirst().length; row++) {
      List<Long> key = new ArrayList<>();
      for (long[] column : columns) {
        key.add(column[row]);
      }
      counts.merge(key, 1, Integer::sum);
    }
    return counts.values();
  }

  /// The most values that the steps can give a variable, or infinity if they do not tell.
  private static double bound(List<Step> steps, Variable variable, Graph graph) {
    double bound = Double.POSITIVE_INFINITY;
    for (Step step : steps) {
      double most =
          switch (step.operation()) {
            case Operation.ScanIds scan when scan.variable().equals(variable) ->
                (double) scan.ids().size();
            case Operation.ScanSources scan when variable.equals(scan.hop().source().variable()) ->
                step.rows();
            case Operation.Expand(Hop hop, IdRanges ids)
                when variable.equals(hop.target().variable()) ->
                Math.min(step.rows(), targets(hop, ids, graph));
            case Operation.Extend extend when extend.variable().equals(variable) ->
                Expressions.variables(extend.expression()).isEmpty()
                        && Expressions.isDeterministic(extend.expression())
                    ? 1
                    : bound;
            default -> bound;
          };
      bound = Math.min(bound, Math.max(1, most));
    }
    return bound;
  }

  private static double targets(Hop hop, @Nullable IdRanges ids, Graph graph) {
    double targets = ids == null ? Double.POSITIVE_INFINITY : (double) ids.size();
    return hop.predicate().variable() != null
        ? targets
        : Math.min(
            targets,
            (double)
                graph
                    .adjacency(hop.predicate().id(), hop.direction().reverse(), hop.scope())
                    .sourceCount());
  }
}
