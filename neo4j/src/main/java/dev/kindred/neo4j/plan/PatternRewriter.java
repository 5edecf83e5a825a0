package dev.kindred.neo4j.plan;

import static dev.kindred.neo4j.query.NotRewritableException.refuseIf;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.QueryControl;
import dev.kindred.enumerator.search.BackendSearch;
import dev.kindred.neo4j.query.Condition;
import dev.kindred.neo4j.query.Names;
import dev.kindred.neo4j.query.Pattern;
import dev.kindred.neo4j.query.Way;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.TypeInference;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// Plans one [Pattern] for Neo4j, with the inference, estimates and search of our own engine.
public final class PatternRewriter {
  /// What it must save to confirm implications, and to have Neo4j compile two plans.
  private static final double WORTH_CONFIRMING_NANOS = 2e6;

  private final Pattern pattern;
  private final Statistics statistics;
  private final QueryControl control = new QueryControl(null, Long.MAX_VALUE);
  private final Plan.Pattern written;

  private PatternRewriter(Pattern pattern, Statistics statistics) {
    this.pattern = pattern;
    this.statistics = statistics;
    this.written =
        Plan.Pattern.of(IntStream.range(0, pattern.hops().size()).mapToObj(this::edge).toList());
  }

  /// Clauses that bind the elements which the pattern keeps, and its weight if it has one.
  public static String clauses(Pattern pattern, Statistics statistics, Trust trust) {
    return String.join("\n", new PatternRewriter(pattern, statistics).clauses(trust));
  }

  private Edge edge(int number) {
    Pattern.Hop hop = pattern.hops().get(number);
    return new Edge(
        variable(hop.start()),
        new Constant(CountedGraph.predicate(number)),
        variable(hop.end()),
        Scope.DEFAULT);
  }

  private static Variable variable(int node) {
    return new Variable(Integer.toString(node));
  }

  private List<String> clauses(Trust trust) {
    Map<Variable, BitSet> kinds = new HashMap<>();
    for (int node = 0; node < pattern.nodes().size(); node++) {
      kinds.put(variable(node), statistics.meeting(pattern.nodes().get(node).labels()));
    }
    TypedPattern typed =
        TypeInference.infer(written, kinds, new CountedGraph(statistics, pattern.hops()), control)
            .orElse(null);
    if (typed == null) {
      refuseIf(
          trust != Trust.UNCHANGED || !statistics.complete(),
          "the statistics know of no match for its pattern");
      return nothing();
    }
    Searching search = new Searching(typed);
    Stage plan = search.cheapest(trust);
    if (trust == Trust.CONFIRMED && !new PlanText(pattern, plan, true).assumed().isEmpty()) {
      Stage safe = search.cheapest(Trust.NONE);
      if (plan.nanos + WORTH_CONFIRMING_NANOS < safe.nanos) {
        return confirmed(plan, safe, new Merging(search.estimator.figures()));
      }
      plan = safe;
    }
    PlanText text = new PlanText(pattern, plan, false);
    List<String> clauses = new ArrayList<>(text.clauses());
    if (pattern.weighted()) {
      clauses.add("WITH *, " + text.weight() + " AS " + pattern.weight());
    }
    return clauses;
  }

  /// Declares the variables, and has no row.
  private List<String> nothing() {
    String hops =
        pattern.hops().stream()
            .map(
                hop ->
                    "(%s)-[%s]->(%s)"
                        .formatted(
                            pattern.nodes().get(hop.start()).variable(),
                            hop.variable(),
                            pattern.nodes().get(hop.end()).variable()))
            .collect(Collectors.joining(", "));
    return List.of(
        "UNWIND [] AS " + pattern.weight(),
        "CALL (*) { MATCH "
            + hops
            + " RETURN "
            + String.join(", ", pattern.variables(pattern.elements()))
            + " }");
  }

  /// Runs `plan` if Neo4j's counts, which it keeps exact and reads at once, confirm all that the
  /// plan assumes, and otherwise `safe`.
  private List<String> confirmed(Stage plan, Stage safe, Merging merging) {
    String holds = pattern.prefix() + "holds";
    List<String> clauses = new ArrayList<>();
    clauses.add(
        new PlanText(pattern, plan, true)
            .assumed().stream()
                .map(
                    each ->
                        "COUNT { ()%1$s() } = COUNT { (:%2$s)%1$s() }"
                            .formatted(
                                Way.of(each.type(), each.atStart()).arrow(""),
                                Names.quote(each.label())))
                .collect(Collectors.joining("\n  AND ", "WITH ", " AS " + holds)));
    clauses.add("CALL (" + holds + ") {");
    branch(holds, plan, merging, clauses);
    clauses.add("  UNION ALL");
    branch("NOT " + holds, safe, merging, clauses);
    clauses.add("}");
    if (pattern.weighted()) {
      // A sum of the branch that did not run is a row too.
      clauses.add("WITH * WHERE " + pattern.weight() + " > 0");
    }
    return clauses;
  }

  private void branch(String condition, Stage plan, Merging merging, List<String> clauses) {
    PlanText text = new PlanText(pattern, plan, true);
    List<String> items = new ArrayList<>(pattern.variables(pattern.kept()));
    if (pattern.weighted() || items.isEmpty()) {
      items.add(
          (merging.paysAtEnd(plan) ? text.totalWeight() : text.weight())
              + " AS "
              + pattern.weight());
    }
    clauses.add("  WITH * WHERE " + condition);
    text.clauses().forEach(clause -> clauses.add("  " + clause));
    clauses.add("  RETURN " + String.join(", ", items));
  }

  /// The pattern as the search takes it.
  private final class Searching {
    final MotifEstimator estimator;
    final TypedPattern typed;

    Searching(TypedPattern inferred) {
      List<Integer> nodes =
          inferred.variables().stream().map(each -> Integer.valueOf(each.name())).toList();
      BitSet[] domains = new BitSet[nodes.size()];
      for (int variable = 0; variable < domains.length; variable++) {
        BitSet domain = new BitSet();
        IntStream.of(inferred.domain(variable).kinds()).forEach(domain::set);
        domains[nodes.get(variable)] = domain;
      }
      List<Condition> searched =
          pattern.conditions().stream().filter(Condition::isSearched).toList();
      typed = inferred.withConditions(searched.stream().map(this::reader).toList());
      estimator =
          new MotifEstimator(
              Estimator.ofKindsAlone(typed),
              new Figures(pattern, statistics, domains),
              nodes,
              searched);
    }

    /// The search needs only the nodes that a condition waits for. It checks a hop as soon as both
    /// ends are bound, so to wait for those is to wait for the hop.
    private Expression reader(Condition condition) {
      long nodes = condition.reads() == 0 ? 1 : 0;
      for (int bit : Pattern.each(condition.reads()).toArray()) {
        nodes |=
            bit < Pattern.MOST
                ? Pattern.nodeBit(bit)
                : pattern.hops().get(bit - Pattern.MOST).ends();
      }
      return new Expression.And(
          Pattern.each(nodes).<Expression>mapToObj(PatternRewriter::variable).toList());
    }

    Stage cheapest(Trust trust) {
      Neo4jCostSpec costs =
          new Neo4jCostSpec(estimator, new LabelChecks(pattern, statistics, trust));
      return costs.stage(BackendSearch.plan(written, typed, estimator, costs, control).getLast());
    }
  }
}
