package dev.kindred.trainer;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.rules.Rewriter;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.subgraph.Matcher;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import dev.kindred.typestats.TypeInference;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// A query's largest pattern.
record Problem(PatternGraph pattern, Graph graph) {
  static final int FEWEST_VERTICES = 3;

  /// About the bytes of a candidate space for each neighbour that is read.
  private static final int BYTES_PER_READ = 128;

  /// A count of matches, and the processor time that it took.
  record Timing(long rows, long nanos) {}

  /// Empty if the model would not be asked about the query.
  static Optional<Problem> of(Query query, Graph graph) {
    QueryControl control = new QueryControl();
    return patterns(Rewriter.rewrite(query, control).plan())
        .max(Comparator.comparingInt(pattern -> pattern.edges().size()))
        .flatMap(pattern -> TypeInference.infer(pattern, graph, control))
        .flatMap(PatternGraph::of)
        .filter(pattern -> pattern.size() >= FEWEST_VERTICES && !pattern.arcs().isEmpty())
        .map(pattern -> new Problem(pattern, graph));
  }

  /// Its candidates, unless there are none, or they take too much time or memory.
  Optional<CandidateSpace> space(Duration timeout) {
    QueryControl control = new QueryControl(timeout, QueryControl.defaultMemoryLimit());
    try {
      return CandidateSpace.within(
              control.room() / BYTES_PER_READ, pattern, graph, control::checkCancelled)
          .filter(space -> !space.isEmpty());
    } catch (QueryStoppedException _) {
      return Optional.empty();
    }
  }

  /// Counts a space's matches in an order with the engine's matcher, unless that takes too long.
  /// Processor time is the measure, since it does not grow with what else the machine does.
  static Optional<Timing> count(CandidateSpace space, List<Integer> order, long mostNanos) {
    QueryControl control = new QueryControl();
    long start = processorNanos();
    Runnable check =
        () -> {
          if (processorNanos() - start > mostNanos) {
            control.cancel();
          }
          control.checkCancelled();
        };
    try {
      long rows =
          new Matcher(space, order, new Account(control), control.room() / 2, check).count();
      return Optional.of(new Timing(rows, Math.max(1, processorNanos() - start)));
    } catch (QueryStoppedException _) {
      return Optional.empty();
    }
  }

  private static long processorNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }

  private static Stream<Plan.Pattern> patterns(Plan plan) {
    return plan instanceof Plan.Pattern pattern
        ? Stream.of(pattern)
        : Plans.inputs(plan).stream().flatMap(Problem::patterns);
  }
}
