package dev.kindred.enumerator.search;

import dev.kindred.algebra.Components;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.NeighbourList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Plans a pattern from the subjects of the named graphs that it is matched in. Edges are stored by
/// predicate, so any other start reads those of every graph to find those of a few.
///
/// @param limitNanos the time, with that of the prefix, under which a plan is wanted
record GraphStart(PatternPlanner patterns, PlanningSession session, double limitNanos) {
  /// The most subjects of several graphs that are merged while planning.
  private static final int MAX_MERGED_SUBJECTS = 1 << 16;

  private static final int SAMPLED_GRAPHS = 8;
  private static final int SAMPLED_SUBJECTS = 32;

  /// The plan from the first subject that nothing bound leads to, and whose graph can be known.
  Optional<Prefix> plan(Plan.Pattern pattern, Prefix before) {
    for (Edge edge : pattern.edges()) {
      if (edge.subject() instanceof Variable subject && isFewGraphs(edge.scope())) {
        Set<Variable> graph =
            edge.scope() instanceof Scope.Each each ? Set.of(each.graph()) : Set.of();
        List<Edge> tied = Components.around(edge, pattern.edges(), graph);
        if (graph.contains(subject)
            || !graph.containsAll(Variables.intersection(Variables.of(tied), before.possible()))) {
          continue;
        }
        Optional<Prefix> plan =
            edge.scope() instanceof Scope.Each each
                ? fromVariable(pattern, tied, each.graph(), subject, before)
                : fromConstants(edge.scope(), subject, before)
                    .flatMap(started -> finish(pattern, started));
        if (plan.isPresent()) {
          return plan.filter(found -> found.nanos() < limitNanos)
              .map(
                  found ->
                      found.without(Variables.difference(pattern.unread(), before.possible())));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isFewGraphs(Scope scope) {
    return switch (scope) {
      case Scope.Merged merged -> !merged.defaultGraph() && merged.named() != null;
      case Scope.Each _ -> true;
    };
  }

  private Optional<Prefix> finish(Plan.Pattern rest, Prefix started) {
    return started.nanos() < limitNanos
        ? Optional.of(patterns.plan(rest, started))
        : Optional.empty();
  }

  private Optional<Prefix> fromConstants(Scope scope, Variable subject, Prefix before) {
    long[] graphs = Objects.requireNonNull(session.resolve(scope).named());
    if (graphs.length == 1) {
      return Optional.of(scanSubjects(new Slot(null, graphs[0]), graphs, subject, before));
    }
    if (Arrays.stream(graphs).map(session.graph()::tripleCount).sum() > MAX_MERGED_SUBJECTS) {
      return Optional.empty();
    }
    session.assumeNoChange();
    long[] ids =
        Arrays.stream(graphs)
            .mapToObj(this::subjects)
            .flatMapToLong(list -> LongStream.range(0, list.size()).map(list::get))
            .sorted()
            .distinct()
            .toArray();
    double rows = before.rows() * ids.length;
    return Optional.of(
        session
            .add(
                before,
                new Operation.ScanIds(subject, IdRanges.points(ids), List.of()),
                rows,
                new Work(Operator.SCAN, before.rows(), 0, rows, rows, rows))
            .binding(List.of(subject), List.of()));
  }

  /// First matches the edges that only the graph's name ties to the subject, since they may bind
  /// it.
  private Optional<Prefix> fromVariable(
      Plan.Pattern pattern, List<Edge> tied, Variable graph, Variable subject, Prefix before) {
    List<Edge> others = pattern.edges().stream().filter(edge -> !tied.contains(edge)).toList();
    Plan.Pattern first = pattern.part(others).reading(Set.of(graph));
    Plan.Pattern second = pattern.part(tied);
    List<Term> candidates = pattern.candidates().get(graph);
    if (!(before.certain().contains(graph)
            || candidates != null
            || Variables.of(others).contains(graph))
        || !pattern.conditions().stream()
            .allMatch(
                each -> first.conditions().contains(each) || second.conditions().contains(each))) {
      return Optional.empty();
    }
    Prefix prefix = others.isEmpty() ? before : patterns.plan(first, before);
    if (prefix.isEmpty()) {
      return Optional.of(prefix);
    }
    if (!prefix.certain().contains(graph)) {
      prefix = patterns.scanGraphs(new Scope.Each(graph, candidates), prefix);
    }
    long[] sampled =
        prefix.samples().stream()
            .filter(sample -> sample.containsKey(graph))
            .map(sample -> sample.get(graph))
            .findFirst()
            .orElseGet(() -> idsOf(candidates));
    return finish(second, scanSubjects(new Slot(graph, Dictionary.NONE), sampled, subject, prefix));
  }

  private long[] idsOf(@Nullable List<Term> terms) {
    return session
        .graph()
        .dictionary()
        .findAll(terms == null ? List.of() : terms.stream().limit(SAMPLED_GRAPHS).toList());
  }

  private Prefix scanSubjects(Slot graph, long[] sampledGraphs, Variable subject, Prefix before) {
    int tried = Math.min(sampledGraphs.length, SAMPLED_GRAPHS);
    LongStream.Builder names = LongStream.builder();
    LongStream.Builder subjects = LongStream.builder();
    long total = 0;
    for (int trial = 0; trial < tried; trial++) {
      long name = sampledGraphs[trial * sampledGraphs.length / tried];
      NeighbourList list = subjects(name);
      total += list.size();
      long drawn = Math.min(list.size(), SAMPLED_SUBJECTS / tried);
      for (long draw = 0; draw < drawn; draw++) {
        names.add(name);
        subjects.add(list.get(draw * list.size() / drawn));
      }
    }
    Adjacency all = session.graph().graphSubjects();
    double rows =
        before.rows()
            * (tried == 0
                ? (double) all.edgeCount() / Math.max(1, all.sourceCount())
                : (double) total / tried);
    Prefix scanned =
        session
            .add(
                before,
                new Operation.ScanSubjects(graph, subject),
                rows,
                new Work(Operator.SCAN, before.rows(), before.rows(), rows, rows, rows))
            .binding(List.of(subject), List.of());
    Map<Variable, long[]> sample = new HashMap<>(Map.of(subject, subjects.build().toArray()));
    Variable variable = graph.variable();
    if (variable != null) {
      sample.put(variable, names.build().toArray());
    }
    return total == 0 ? scanned : scanned.withSample(sample);
  }

  private NeighbourList subjects(long graph) {
    return NeighbourList.of(session.graph().graphSubjects(), graph);
  }
}
