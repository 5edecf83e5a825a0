package dev.kindred.enumerator.search;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.TermOrder;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.typestats.Counts;
import dev.kindred.typestats.Findings;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.TypeInference;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// What the planning of one query shares: its inputs, and the tally of its searches.
public final class PlanningSession {
  private final Graph graph;
  private final SearchOptions options;
  private final Coefficients coefficients;
  private final int threads;
  private final long memoryBytes;
  private final Evaluation evaluation;
  private final Map<Plan.Pattern, Optional<TypedPattern>> inferred = new LinkedHashMap<>();
  private final List<Assumptions.Fact> facts = new ArrayList<>();
  private @Nullable Guide guide;
  private boolean guided;
  private boolean portable;
  private long plansConsidered;
  private boolean settled = true;
  private int freshVariables;

  public PlanningSession(
      Graph graph,
      SearchOptions options,
      Coefficients coefficients,
      int threads,
      long memoryBytes,
      Evaluation evaluation) {
    this.graph = graph;
    this.options = options;
    this.coefficients = coefficients;
    this.threads = Math.min(threads, options.maxThreads());
    this.evaluation = evaluation;
    this.memoryBytes = memoryBytes;
  }

  /// The graph, for estimates. A plan outlives it, so whatever answers rest on must come from
  /// [#infer] or [#resolve], or be told to [#assume].
  public Graph graph() {
    return graph;
  }

  /// Offers a learned model, which the options may or may not call for.
  public void setGuide(@Nullable Guide model) {
    guide = model;
  }

  /// Says how the query's language sees values.
  public void setOrder(TermOrder order) {
    portable = order.isPortable();
  }

  /// Whether a cluster's other nodes can compare and compute as the query's language does.
  public boolean hasPortableOrder() {
    return portable;
  }

  @Nullable Guide guide() {
    return guide;
  }

  /// Whether the model has ordered any pattern.
  public boolean wasGuided() {
    return guided;
  }

  void noteGuided() {
    guided = true;
  }

  /// The most bytes that the query may hold.
  long memoryBytes() {
    return memoryBytes;
  }

  public SearchOptions options() {
    return options;
  }

  public Coefficients coefficients() {
    return coefficients;
  }

  /// The most threads that the query may get.
  public int threads() {
    return threads;
  }

  public Evaluation evaluation() {
    return evaluation;
  }

  /// The pattern's types, or nothing if it is proved empty.
  public Optional<TypedPattern> infer(Plan.Pattern pattern) {
    return inferred.computeIfAbsent(pattern, this::inferAndAssume);
  }

  private Optional<TypedPattern> inferAndAssume(Plan.Pattern pattern) {
    Optional<TypedPattern> typed = TypeInference.infer(pattern, graph, evaluation);
    Findings found = typed.map(Findings::new).orElse(null);
    assume(
        (later, limits) ->
            TypeInference.infer(pattern, later, limits)
                .map(again -> found != null && found.agreeWith(new Findings(again)))
                .orElse(found == null));
    return typed;
  }

  /// The graphs that a scope selects.
  public GraphScope resolve(Scope scope) {
    GraphScope graphs = Link.resolve(scope, graph.dictionary());
    assume((later, _) -> graphs.showsSameAs(Link.resolve(scope, later.dictionary())));
    return graphs;
  }

  /// The predicates that a link's variable predicate can be.
  IdRanges predicates(TypedPattern pattern, Link link) {
    long[] all = graph.predicates();
    assume((later, _) -> Arrays.equals(all, later.predicates()));
    return Counts.predicates(pattern, link);
  }

  /// Says that the plan is right only where something holds.
  public void assume(Assumptions.Fact fact) {
    facts.add(fact);
  }

  /// Says that the plan rests on so much of the graph that planning again is the way to check it.
  public void assumeNoChange() {
    long version = graph.version();
    assume((later, _) -> later.version() == version);
  }

  /// All that a plan of this session rests on.
  public Assumptions assumptionsOf(PhysicalPlan plan) {
    return new Assumptions(graph, facts, plan.pipeline().steps());
  }

  public List<TypedPattern> patterns() {
    return inferred.values().stream().flatMap(Optional::stream).toList();
  }

  /// A variable that no query can name.
  public Variable freshVariable(String hint) {
    return new Variable(hint + "#" + ++freshVariables);
  }

  public Pipeline pipeline(List<Step> steps) {
    return Pipeline.of(steps, coefficients, threads);
  }

  /// How many times faster some work is on the threads that it would get.
  double speedUp(double nanos) {
    return nanos > 0
        ? nanos / coefficients.nanosOn(coefficients.threadsFor(nanos, threads), nanos)
        : 1;
  }

  /// Whether a hash table of some rows would leave the query half of its memory.
  public boolean fitsInMemory(double rows, int columns) {
    // Arrays double as they grow, and each row also has a key, a weight and its links.
    return rows * 2 * Long.BYTES * (columns + 4) < memoryBytes / 2.0;
  }

  /// Adds a step after which rows keep their weight.
  public Prefix add(Prefix prefix, Operation operation, double rows, Work... work) {
    Step step = new Step(operation, rows * prefix.weight(), List.of(work));
    return prefix.then(step, rows, coefficients.nanos(step.work()));
  }

  public long plansConsidered() {
    return plansConsidered;
  }

  public boolean isSettled() {
    return settled;
  }

  void notePlan() {
    plansConsidered++;
  }

  void noteCutShort() {
    settled = false;
  }
}
