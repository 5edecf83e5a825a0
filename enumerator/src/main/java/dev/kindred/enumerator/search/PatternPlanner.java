package dev.kindred.enumerator.search;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.NetworkWork;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Link;
import dev.kindred.typestats.Sample;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// Plans one pattern after a prefix, which binds each of its variables always or never.
///
/// A first search uses statistics alone, which is quick and says how long the pattern will take.
/// That sets the size of the sample with which a second search checks the plan and looks further.
public final class PatternPlanner {
  private static final int MIN_SAMPLE = 32;
  private static final int MAX_SAMPLE = 1024;

  /// In a cluster, fewer rows would cost nearly as much, since a round takes longer than they do.
  private static final int MIN_FAR_SAMPLE = 256;

  /// How many times the budget the rounds for a cycle may take. Statistics misjudge cycles most.
  private static final double CYCLE_ALLOWANCE = 8;

  /// Under the default budget, a plan that affords fewer takes less time than the least sample
  /// would.
  private static final double FEWEST_AFFORDABLE_ROWS = 1;

  /// About what one sampled row costs in all the partial plans that one link takes part in.
  private static final double NANOS_PER_SAMPLED_ROW = 250;

  private static final int LARGE_PATTERN_LINKS = 10;
  private static final int MAX_CONDITIONS_ALIKE = 8;

  private static final double WORTH_GRAPH_START_NANOS = 10_000;

  private final PlanningSession session;

  public PatternPlanner(PlanningSession session) {
    this.session = session;
  }

  public Prefix plan(Plan.Pattern written, Prefix before) {
    Plan.Pattern pattern = withFewConditions(written);
    return pattern.edges().size() >= LongPatterns.FEWEST_EDGES
        ? new LongPatterns(session).plan(pattern, before, part -> planSearched(part, before))
        : planSearched(pattern, before);
  }

  /// Makes one condition of many that read the same variables, whose order is not worth a search.
  private static Plan.Pattern withFewConditions(Plan.Pattern pattern) {
    if (pattern.conditions().size() <= MAX_CONDITIONS_ALIKE) {
      return pattern;
    }
    Map<Set<Variable>, List<Expression>> alike = new LinkedHashMap<>();
    for (Expression condition : pattern.conditions()) {
      alike
          .computeIfAbsent(Expressions.variables(condition), _ -> new ArrayList<>())
          .add(condition);
    }
    List<Expression> fewer = new ArrayList<>();
    for (List<Expression> group : alike.values()) {
      fewer.addAll(group.size() > MAX_CONDITIONS_ALIKE ? List.of(Expressions.allOf(group)) : group);
    }
    return pattern.withConditions(fewer);
  }

  private Prefix planSearched(Plan.Pattern pattern, Prefix before) {
    if (pattern.edges().size() > Pieces.MAX_SEARCHED_EDGES) {
      return new Pieces(this, session).plan(pattern, before);
    }
    Prefix plan = planByPredicates(pattern, before);
    double nanos = plan.nanos() - before.nanos();
    if (nanos < WORTH_GRAPH_START_NANOS
        || session.options().written()
        || session.graph().infers()) {
      return plan;
    }
    // Statistics do not tell graphs apart, and only the usual starts use several threads.
    return new GraphStart(this, session, before.nanos() + nanos / 2)
        .plan(pattern, before)
        .orElse(plan);
  }

  private Prefix planByPredicates(Plan.Pattern pattern, Prefix before) {
    Optional<TypedPattern> inferred = session.infer(pattern);
    if (inferred.isEmpty()) {
      return before.empty();
    }
    TypedPattern typed = inferred.get();
    Optional<Prefix> counted =
        countTriples(pattern, typed, before)
            .or(() -> new LoneEdge(session, pattern, typed).plan(before));
    if (counted.isPresent()) {
      return counted.get();
    }
    BitSet seeds = new BitSet();
    for (int variable = 0; variable < typed.variables().size(); variable++) {
      seeds.set(variable, before.certain().contains(typed.variables().get(variable)));
    }
    Shape shape = new Shape(typed, pattern, seeds);
    Sample sample = sampleOf(before, typed, seeds);
    Prefix prefix = before;
    for (int variable : seeds.stream().toArray()) {
      prefix = new Lowering(shape, session).restrict(prefix, variable, sample);
    }
    Subgraphs subgraphs = Subgraphs.of(shape, before, session).orElse(null);
    Optional<Prefix> whole = subgraphs == null ? Optional.empty() : subgraphs.planAtOnce(before);
    if (whole.isPresent()) {
      return whole.get();
    }
    Partial plan = search(shape, prefix, seeds, sample);
    if (subgraphs != null) {
      double nanos = Search.nanosAtStake(plan, prefix);
      whole = subgraphs.improve(nanos, before);
      if (whole.isPresent()) {
        return whole.get();
      }
      List<Integer> order = subgraphs.orderInPlaceOfStatistics(nanos).orElse(null);
      if (order != null) {
        plan =
            new Search(shape, Estimator.ofKinds(typed), session, prefix, seeds, sample)
                .inOrder(order);
      }
    }
    Map<Variable, long[]> drawn = new HashMap<>();
    List<Variable> bound = new ArrayList<>();
    Sample last = plan.estimate.sample();
    for (int variable : shape.kept.stream().toArray()) {
      bound.add(typed.variables().get(variable));
      long[] column = last.columns()[variable];
      if (column != null && last.size() > 0) {
        drawn.put(bound.getLast(), Arrays.copyOf(column, last.size()));
      }
    }
    return new Lowering(shape, session)
        .lower(plan, prefix)
        .binding(bound, List.of())
        .withSample(drawn);
  }

  private Partial search(Shape shape, Prefix prefix, BitSet seeds, Sample sample) {
    SearchOptions options = session.options();
    Estimator statistics =
        options.estimation() == SearchOptions.Estimation.PREDICATES
            ? Estimator.ofPredicates(shape.pattern)
            : Estimator.ofKinds(shape.pattern);
    boolean far = session.graph().isPartitioned();
    // An inferred list is put together from many, each of which would cross the network.
    boolean sampling =
        options.estimation() == SearchOptions.Estimation.SAMPLED_KINDS
            && !(far && session.graph().infers());
    Search first = new Search(shape, statistics, session, prefix, seeds, sample);
    int starts = shape.links <= 12 ? 5 : 1;
    Partial plan =
        options.written() ? first.written() : first.run(starts, sampling && !far ? 0.4 : 1);
    if (isLarge(shape) && first.wasCutShort()) {
      plan = first.tryTopDown();
    }
    if (!sampling) {
      if (first.wasCutShort()) {
        session.noteCutShort();
      }
      return plan;
    }
    // In the written order no search shares the budget, but the plan's time still bounds it.
    double affordable =
        options.budgetShare()
            * Search.nanosAtStake(plan, prefix)
            / (NANOS_PER_SAMPLED_ROW * shape.links);
    if (far
        ? !affordsRounds(shape, seeds, Search.nanosAtStake(plan, prefix))
        : affordable < FEWEST_AFFORDABLE_ROWS && !options.written()) {
      session.noteCutShort();
      return plan;
    }
    int size =
        (int)
            Math.clamp(
                affordable * (options.written() ? 8 : 1),
                far ? MIN_FAR_SAMPLE : MIN_SAMPLE,
                MAX_SAMPLE);
    Estimator sampled = Estimator.sampled(statistics, shape.pattern, size, session.evaluation());
    Search second = new Search(shape, sampled, session, prefix, seeds, sample);
    if (options.written()) {
      return second.written();
    }
    boolean misled = second.adopt(plan).nanos > 2 * plan.nanos;
    Partial checked = second.run(misled ? starts : 0, 0.6);
    if (second.wasCutShort() || size < MAX_SAMPLE) {
      session.noteCutShort();
    }
    return checked;
  }

  /// Whether the budget pays for sampling one plan in a cluster, at a round for each step.
  private boolean affordsRounds(Shape shape, BitSet seeds, double nanosAtStake) {
    int steps =
        shape.links - shape.pattern.implied().cardinality() + shape.pattern.conditions().size();
    double allowed =
        session.options().budgetShare()
            * nanosAtStake
            * (hasCycle(shape, seeds) ? CYCLE_ALLOWANCE : 1);
    return steps > 1 && session.coefficients().nanos(NetworkWork.sampling(steps, 0)) <= allowed;
  }

  /// Whether some link joins variables that the seeds or the links before it have joined already.
  private static boolean hasCycle(Shape shape, BitSet seeds) {
    int[] parts = new int[shape.variables];
    Arrays.setAll(parts, variable -> seeds.get(variable) ? -1 : variable);
    for (Link link : shape.pattern.links()) {
      if (!link.subject().isConstant() && !link.object().isConstant()) {
        int first = parts[link.subject().variable()];
        int second = parts[link.object().variable()];
        if (first == second) {
          return true;
        }
        Arrays.setAll(parts, variable -> parts[variable] == first ? second : parts[variable]);
      }
    }
    return false;
  }

  private boolean isLarge(Shape shape) {
    return !session.options().written()
        && shape.links - shape.pattern.implied().cardinality() >= LARGE_PATTERN_LINKS;
  }

  private static Sample sampleOf(Prefix prefix, TypedPattern pattern, BitSet seeds) {
    int variables = pattern.variables().size();
    if (seeds.isEmpty()) {
      return Sample.unit(variables);
    }
    List<Variable> names = seeds.stream().mapToObj(pattern.variables()::get).toList();
    for (Map<Variable, long[]> sample : prefix.samples()) {
      if (sample.keySet().containsAll(names)) {
        long[] @Nullable [] columns = new long[variables][];
        seeds.stream().forEach(seed -> columns[seed] = sample.get(pattern.variables().get(seed)));
        return new Sample(
            columns, Objects.requireNonNull(sample.get(names.getFirst())).length, false);
      }
    }
    return Sample.unknown(variables);
  }

  /// Reads the size of whole graphs from the statistics, where a pattern asks for no more.
  private Optional<Prefix> countTriples(Plan.Pattern pattern, TypedPattern typed, Prefix prefix) {
    Link link = typed.links().getFirst();
    Edge edge = link.edge();
    Set<Operand> ends = new HashSet<>(List.of(edge.subject(), edge.predicate(), edge.object()));
    int graphVariables = link.graph() == Link.NO_VARIABLE ? 0 : 1;
    if (typed.links().size() > 1
        || session.graph().infers()
        || typed.variables().size() != 3 + graphVariables
        || !pattern.unread().containsAll(ends)
        || !pattern.conditions().isEmpty()
        || !pattern.candidates().isEmpty()
        || !Collections.disjoint(prefix.possible(), typed.variables())) {
      return Optional.empty();
    }
    Graph graph = session.graph();
    long[] named = link.scope().named();
    Prefix scanned = prefix;
    Slot slot;
    double triples;
    if (edge.scope() instanceof Scope.Each each) {
      double graphs = Math.max(1, graph.graphSubjects().sourceCount());
      scanned = scanGraphs(each, prefix);
      slot = new Slot(each.graph(), Dictionary.NONE);
      triples = (graph.quadCount() - graph.tripleCount(Dictionary.NONE)) / graphs;
    } else if (named != null && named.length == (link.scope().defaultGraph() ? 0 : 1)) {
      slot = new Slot(null, named.length == 0 ? Dictionary.NONE : named[0]);
      triples = graph.tripleCount(slot.id());
    } else {
      return Optional.empty();
    }
    double rows = scanned.rows();
    Work work = new Work(Operator.COUNT, rows, rows, 0, rows, 0);
    Step step =
        new Step(
            new Operation.CountTriples(edge, slot),
            rows * scanned.weight() * triples,
            List.of(work));
    return Optional.of(scanned.then(step, rows, session.coefficients().nanos(work)));
  }

  /// Pairs each row with each graph of a scope.
  public Prefix scanGraphs(Scope.Each each, Prefix prefix) {
    GraphScope scope = session.resolve(each);
    long[] named = scope.named();
    double rows =
        prefix.rows()
            * (named == null ? session.graph().graphSubjects().sourceCount() : named.length);
    Work work = new Work(Operator.SCAN, prefix.rows(), 0, rows, rows, 0);
    return session
        .add(prefix, new Operation.ScanGraphs(each.graph(), scope), rows, work)
        .binding(List.of(each.graph()), List.of());
  }
}
