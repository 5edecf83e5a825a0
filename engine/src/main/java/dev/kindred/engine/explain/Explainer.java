package dev.kindred.engine.explain;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.RangeBound;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Work;
import dev.kindred.engine.Analysis;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kind;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Puts an [Analysis] into words.
final class Explainer {
  private final Analysis analysis;
  private final Coefficients coefficients;
  private final TermNames names;
  private final List<Explanation.StepReport> reports = new ArrayList<>();

  private record Label(String operator, String pattern, String detail) {}

  Explainer(Analysis analysis, Coefficients coefficients, TermNames names) {
    this.analysis = analysis;
    this.coefficients = coefficients;
    this.names = names;
  }

  Explanation explain(Map<String, List<String>> widened) {
    PhysicalPlan plan = analysis.plan();
    Map<String, List<String>> types = new LinkedHashMap<>();
    Set<String> dropped = new LinkedHashSet<>();
    for (TypedPattern pattern : plan.patterns()) {
      for (int variable = 0; variable < pattern.variables().size(); variable++) {
        types.merge(
            pattern.variables().get(variable).toString(),
            kindNames(pattern, variable),
            (first, second) -> Stream.concat(first.stream(), second.stream()).distinct().toList());
      }
      pattern.implied().stream()
          .forEach(link -> dropped.add(names.of(pattern.links().get(link).edge())));
    }
    types.values().removeIf(List::isEmpty);
    report(plan.pipeline().steps(), 0);
    return new Explanation(
        plan.provedEmpty(),
        plan.plansConsidered(),
        analysis.planNanos() / 1e3,
        plan.firstRunNanos(coefficients) / 1e3,
        analysis.predictedNanos() / 1e3,
        analysis.actualNanos() < 0 ? null : analysis.actualNanos() / 1e3,
        plan.pipeline().threads(),
        analysis.rules(),
        types,
        List.copyOf(dropped),
        reports,
        analysis.optimizer(),
        widened);
  }

  /// The names of a variable's kinds, largest first, or none if inference ruled out nothing.
  private List<String> kindNames(TypedPattern pattern, int variable) {
    Graph graph = pattern.graph();
    int[] kinds = pattern.domain(variable).kinds();
    if (kinds.length == graph.kinds().count()) {
      return List.of();
    }
    return Arrays.stream(kinds)
        .mapToObj(graph.kinds()::get)
        .sorted(Comparator.comparingLong(Kind::size).reversed())
        .map(kind -> names.of(kind, graph.dictionary()))
        .toList();
  }

  private void report(List<Step> steps, int depth) {
    boolean first = depth > 0;
    for (Step step : steps) {
      Operation operation = step.operation();
      if (operation instanceof Operation.Forget) {
        continue;
      }
      if (operation instanceof Operation.Building join) {
        report(join.build().steps(), depth + 1);
      }
      Pipeline.nested(operation).forEach(nested -> report(nested, depth + 1));
      if (operation instanceof Operation.TopRows top) {
        report(top.otherwise().steps(), depth + 1);
      }
      Label label = label(operation);
      reports.add(
          new Explanation.StepReport(
              label.operator(),
              label.pattern(),
              label.detail(),
              depth,
              first,
              step.rows(),
              analysis.actualRows().get(step),
              coefficients.nanos(step.work()) / 1e3,
              step.work().stream()
                  .flatMap(work -> traffic(work).stream())
                  .findFirst()
                  .orElse(null)));
      first = false;
    }
  }

  private static Optional<Explanation.Traffic> traffic(Work work) {
    return switch (work.operator()) {
      case FETCH -> Optional.of(new Explanation.Traffic("data", work.networkBytes()));
      case MIGRATE -> Optional.of(new Explanation.Traffic("execution", work.networkBytes()));
      default -> Optional.empty();
    };
  }

  private Label label(Operation operation) {
    return switch (operation) {
      case Operation.Matching matching -> label(matching);
      case Operation.Empty _ -> new Label("empty", "", "proved to have no rows");
      case Operation.Collapse _ -> new Label("collapse", "", "merges neighbouring equal rows");
      case Operation.Combine _ -> new Label("combine", "", "merges equal rows");
      case Operation.Unfold _ -> new Label("unfold", "", "lists repeated rows");
      case Operation.HashJoin join -> new Label("hash-join", list(join.keys()), "");
      case Operation.RangeJoin join ->
          new Label(
              "range-join",
              join.bounds().stream().map(this::describe).collect(Collectors.joining(", ")),
              "sorts by " + names.of(join.bounds().getFirst().value()));
      case Operation.Merge merge -> new Label("merge", merge.kept() + " " + merge.other(), "");
      case Operation.Apply apply ->
          new Label(
              switch (apply.mode()) {
                case INNER -> "subquery";
                case OPTIONAL -> "optional";
                case EXISTS, MARK -> "exists";
                case NOT_EXISTS -> "not-exists";
              },
              list(apply.produced()),
              apply.rowByRow() ? "for each row" : "");
      case Operation.Migrate migrate -> new Label("migrate", migrate.pivot().toString(), "");
      case Operation.EachBatch _ ->
          new Label("each-batch", "", "groups each batch of the scan apart");
      case Operation.Union _ -> new Label("union", "", "");
      case Operation.Table table -> new Label("values", list(table.values().variables()), "");
      case Operation.Fetch fetch -> new Label("service", fetch.external().source().describe(), "");
      case Operation.Filter filter -> new Label("filter", names.of(filter.condition()), "");
      case Operation.Extend extend ->
          new Label("bind", extend.variable() + " := " + names.of(extend.expression()), "");
      case Operation.Unnest unnest
          when unnest.function() instanceof IndexedRelation.Access access ->
          new Label(
              access.name(),
              (unnest.columns().isEmpty() ? "" : list(unnest.columns()) + " := ")
                  + access.describe(unnest.arguments().stream().map(names::of).toList()),
              "");
      case Operation.Unnest unnest ->
          new Label(
              "unnest",
              list(unnest.columns())
                  + " := "
                  + unnest.function().describe(unnest.arguments().stream().map(names::of).toList()),
              "");
      case Operation.Forget forget -> new Label("project", list(forget.variables()), "");
      case Operation.Aggregate aggregate ->
          new Label(
              "aggregate",
              aggregate.aggregations().stream()
                  .map(this::describe)
                  .collect(Collectors.joining(", ")),
              aggregate.keys().isEmpty() ? "" : "by " + list(aggregate.keys()));
      case Operation.Sort sort ->
          new Label(
              "sort",
              list(
                  sort.keys().stream()
                      .map(key -> key.variable() + (key.descending() ? " desc" : ""))
                      .toList()),
              sort.limit() == Long.MAX_VALUE ? "" : "top " + sort.limit());
      case Operation.TopRows _ ->
          new Label("top", "", "best values first; the last branch only if that takes long");
      case Operation.Distinct distinct -> new Label("distinct", list(distinct.variables()), "");
      case Operation.Slice(long offset, long limit) ->
          new Label(
              "slice",
              ((offset == 0 ? "" : "offset " + offset)
                      + (limit == Long.MAX_VALUE ? "" : " limit " + limit))
                  .strip(),
              "");
    };
  }

  private Label label(Operation.Matching operation) {
    return switch (operation) {
      case Operation.ScanIds scan -> ranges("scan", scan.variable(), scan.ids(), scan.implied());
      case Operation.Restrict only -> ranges("check", only.variable(), only.ids(), only.implied());
      case Operation.ScanSources(Hop hop, IdRanges _) ->
          hop("scan", hop, "lists " + hop.source().variable());
      case Operation.ScanGraphs scan -> new Label("scan", "graph " + scan.variable(), "");
      case Operation.ScanSubjects(Slot graph, Variable variable) ->
          new Label(
              "scan",
              variable.toString(),
              "subjects of " + (graph.variable() == null ? "the graph" : graph.variable()));
      case Operation.BindPredicate(Hop hop, IdRanges _) ->
          hop("expand", hop, "to " + hop.predicate().variable());
      case Operation.Expand(Hop hop, IdRanges ids) -> {
        boolean start = hop.source().variable() == null && hop.predicate().variable() == null;
        yield hop(start ? "scan" : "expand", hop, target(hop, ids));
      }
      case Operation.Check(Hop hop) -> hop("check", hop, "");
      case Operation.CheckAll(List<List<Hop>> groups) ->
          hop(
              "check",
              groups.getFirst().getFirst(),
              "first of " + groups.stream().mapToInt(List::size).sum() + " edges");
      case Operation.Intersect(List<Hop> hops, IdRanges ids) ->
          new Label(
              "intersect",
              edges(hops.stream().map(Hop::edge).toList()),
              target(hops.getFirst(), ids));
      case Operation.MatchQuads quads ->
          quads.targetBound()
              ? hop("check", quads.hop(), "")
              : hop("expand", quads.hop(), target(quads.hop(), quads.ids()));
      case Operation.CountNeighbours count ->
          hop(
              "expand",
              count.hop(),
              (count.existential() ? "needs a " : "counts ") + count.hop().target().variable());
      case Operation.CountEdges(Hop hop, IdRanges ids) ->
          hop("scan", hop, ids == null ? "counts edges" : "counts edges, by id range");
      case Operation.Backtrack backtrack ->
          new Label(
              "backtrack",
              list(backtrack.order().stream().map(backtrack.variables()::get).toList()),
              backtrack.pattern().arcs().size() + " edges, over candidates");
      case Operation.CountTriples count ->
          new Label("scan", names.of(count.edge()), "counts triples");
      case Operation.Closure closure ->
          new Label(
              "path",
              closure.start() + " to " + closure.end(),
              closure.repeat().name().toLowerCase(Locale.ROOT).replace('_', ' ')
                  + " steps"
                  + (closure.condensed() ? ", by components" : "")
                  + (closure.back() == null ? "" : ", from both ends"));
    };
  }

  private Label ranges(String operator, Variable variable, IdRanges ids, List<Edge> implied) {
    return new Label(
        operator, implied.isEmpty() ? variable.toString() : edges(implied), ids.toString());
  }

  private Label hop(String operator, Hop hop, String detail) {
    return new Label(operator, names.of(hop.edge()), detail);
  }

  private static String target(Hop hop, @Nullable IdRanges ids) {
    return "to " + hop.target().variable() + (ids == null ? "" : ", by id range");
  }

  private String edges(List<Edge> edges) {
    return edges.stream().map(names::of).collect(Collectors.joining(" . "));
  }

  private String describe(RangeBound bound) {
    return names.of(bound.value())
        + (bound.upper() ? " up to " : " from ")
        + bound.added().stream().map(names::of).collect(Collectors.joining(" + "))
        + bound.subtracted().stream()
            .map(term -> " - " + names.of(term))
            .collect(Collectors.joining());
  }

  private String describe(Aggregation aggregation) {
    String function =
        switch (aggregation.aggregator()) {
          case Aggregation.Counter _ -> "count";
          case Aggregation.Picker picker -> picker.name().toLowerCase(Locale.ROOT);
          case Aggregation.Sum sum -> sum.averages() ? "avg" : "sum";
          case Aggregation.Concatenation _ -> "group_concat";
          case Aggregation.Custom custom -> custom.name();
        };
    String arguments =
        aggregation.arguments().isEmpty()
            ? "*"
            : list(aggregation.arguments().stream().map(names::of).toList());
    return function + "(" + (aggregation.distinct() ? "distinct " : "") + arguments + ")";
  }

  private static String list(Collection<?> items) {
    return items.stream().map(Object::toString).collect(Collectors.joining(" "));
  }
}
