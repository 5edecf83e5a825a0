package dev.kindred.enumerator;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Renaming;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.Link;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/// Plans a repeated path as a search from an end that is known, or from every possible start.
final class Closures {
  /// How many steps a path is guessed to take where each leads to about one vertex.
  private static final double CHAIN_LENGTH = 8;

  private static final double FRONTIER_ROWS = 64;

  /// From this many starts up, searches are likely enough to cross for sharing to pay.
  private static final double MANY_STARTS = 256;

  /// Sharing may read all of a step's edges, which fewer searches than this part of them may not.
  private static final double EDGES_PER_START = 1024;

  private final Planner planner;
  private final PlanningSession session;

  Closures(Planner planner, PlanningSession session) {
    this.planner = planner;
    this.session = session;
  }

  Prefix attach(Plan.Closure closure, Prefix before) {
    boolean startKnown = isKnown(closure.start(), before);
    boolean endKnown = isKnown(closure.end(), before);
    // One search serves all the rows that share its origin, as all do with a constant.
    boolean forward =
        !endKnown
            || (startKnown
                && !(closure.end() instanceof Constant && closure.start() instanceof Variable));
    Operand origin = forward ? closure.start() : closure.end();
    Operand goal = forward ? closure.end() : closure.start();
    Variable from = forward ? closure.from() : closure.to();
    Variable to = forward ? closure.to() : closure.from();

    Variable start =
        origin instanceof Variable variable ? variable : session.freshVariable("start");
    Variable end = goal instanceof Variable variable ? variable : session.freshVariable("end");
    Prefix prefix = goal instanceof Constant ? planner.extend(end, goal, before) : before;
    if (origin instanceof Constant) {
      prefix = planner.extend(start, origin, prefix);
    } else if (!isKnown(origin, prefix)) {
      prefix = scanStarts(closure, start, prefix);
    }
    if (prefix.isEmpty()) {
      return prefix;
    }

    Prefix step = planStep(closure.step(), from, prefix);
    double growth = step.rows() / FRONTIER_ROWS;
    Optional<List<Adjacency>> lists =
        closure.repeat() == Plan.Repeat.ZERO_OR_ONE
            ? Optional.empty()
            : edges(closure, closure.step(), from);
    double edges =
        lists.map(all -> all.stream().mapToDouble(Adjacency::edgeCount).sum()).orElse(Double.NaN);
    boolean plain = lists.isPresent();
    // In a cluster, a search for an estimate would take about as many rounds as the real one.
    OptionalLong only =
        plain && isConstant(origin, before) && !session.graph().isPartitioned()
            ? onlyValue(start, prefix)
            : OptionalLong.empty();
    double reach =
        only.isPresent()
            ? 1 + Reach.from(only.getAsLong(), lists.orElseThrow())
            : reach(closure.repeat(), growth);
    boolean endBound = prefix.certain().contains(end);
    double searches = origin instanceof Constant ? 1 : prefix.rows();
    double rows = prefix.rows() * (endBound ? Math.min(0.5, reach) : reach);
    double explored =
        searches * reach * (closure.repeat() == Plan.Repeat.ZERO_OR_ONE ? 1 : 1 + growth);
    if (only.isPresent()) {
      explored = Math.min(explored, searches * (reach + edges));
    }
    boolean needsNode = !isConstant(origin, before) && !isConstant(goal, before);
    // A search from every start reads each edge anyway, however few the starts are thought to be.
    double starts = startKnown || endKnown ? searches : Math.max(searches, edges);
    boolean condensed =
        plain
            && starts >= Math.max(MANY_STARTS, edges / EDGES_PER_START)
            && !prefix.context().limited()
            && session.fitsInMemory((edges + searches) * session.threads(), 2);
    // Many ends are served better by the one search from a constant.
    boolean meets = plain && endBound && !condensed && prefix.rows() < MANY_STARTS * searches;
    Operation operation =
        new Operation.Closure(
            start,
            end,
            endBound,
            from,
            to,
            step.steps(),
            meets ? planStep(closure.step(), to, prefix).steps() : null,
            condensed,
            closure.repeat(),
            needsNode ? session.resolve(closure.scope()) : null,
            closure.scope() instanceof Scope.Each each ? each.graph() : null);
    Work work =
        new Work(
            Operator.CLOSURE,
            searches,
            0,
            condensed ? Math.min(explored, edges + rows) : explored,
            rows,
            rows);
    return session.add(prefix, operation, rows, work).binding(List.of(end), List.of());
  }

  /// The edges that a step can take from one of its ends, unless it is more than a choice among
  /// single edges that depend on nothing but their ends.
  private Optional<List<Adjacency>> edges(Plan.Closure closure, Plan step, Variable from) {
    if (step instanceof Plan.Union union) {
      List<Optional<List<Adjacency>>> branches =
          union.branches().stream().map(branch -> edges(closure, branch, from)).toList();
      return branches.contains(Optional.empty())
          ? Optional.empty()
          : Optional.of(branches.stream().flatMap(each -> each.orElseThrow().stream()).toList());
    }
    if (step instanceof Plan.Pattern pattern
        && pattern.edges().size() == 1
        && pattern.conditions().isEmpty()
        && closure.scope() instanceof Scope.Merged
        && Variables.named(pattern).equals(Set.of(closure.from(), closure.to()))
        && pattern.edges().getFirst().predicate() instanceof Constant(Term predicate)) {
      Graph graph = session.graph();
      GraphScope scope = Link.resolve(closure.scope(), graph.dictionary());
      Direction direction =
          pattern.edges().getFirst().subject().equals(from)
              ? Direction.FORWARD
              : Direction.BACKWARD;
      return Optional.of(
          List.of(graph.adjacency(graph.dictionary().find(predicate), direction, scope)));
    }
    return Optional.empty();
  }

  /// The id of a variable that has one value in all rows, as a constant or a parameter has.
  private static OptionalLong onlyValue(Variable variable, Prefix prefix) {
    return prefix.samples().stream()
        .map(sample -> sample.getOrDefault(variable, new long[0]))
        .filter(ids -> ids.length == 1)
        .mapToLong(ids -> ids[0])
        .findFirst();
  }

  private Prefix planStep(Plan step, Variable from, Prefix prefix) {
    Set<Variable> constants = Variables.union(prefix.context().constants(), List.of(from));
    Prefix seeded =
        prefix
            .nest(FRONTIER_ROWS)
            .without(Variables.difference(prefix.possible(), constants))
            .binding(List.of(from), List.of())
            .withContext(new Prefix.Context(true, constants, constants, false));
    return planner.attach(step, seeded);
  }

  /// Binds `start` to each vertex from which a path can begin.
  private Prefix scanStarts(Plan.Closure closure, Variable start, Prefix prefix) {
    if (closure.repeat() != Plan.Repeat.ONE_OR_MORE) {
      IdRanges all = IdRanges.of(0, session.graph().dictionary().size());
      double rows = prefix.rows() * all.size();
      Work work = new Work(Operator.SCAN, prefix.rows(), 0, 0, rows, rows);
      return session
          .add(prefix, new Operation.ScanIds(start, all, List.of()), rows, work)
          .binding(List.of(start), List.of());
    }
    Map<Variable, Variable> names = new HashMap<>();
    Variables.difference(Variables.mentioned(closure.step()), prefix.context().constants())
        .forEach(variable -> names.put(variable, session.freshVariable(variable.name())));
    names.put(closure.from(), start);
    Plan step = new Renaming(names).apply(onlyStarts(closure.step(), closure.to()));
    return planner.attach(new Plan.Distinct(new Plan.Project(List.of(start), step)), prefix);
  }

  /// A step of which only the starts are wanted, so that its edges need not be listed.
  private static Plan onlyStarts(Plan step, Variable to) {
    if (step instanceof Plan.Union(List<Plan> branches)) {
      return new Plan.Union(branches.stream().map(branch -> onlyStarts(branch, to)).toList());
    }
    return step instanceof Plan.Pattern pattern && Variables.named(pattern).contains(to)
        ? new Plan.Pattern(
            pattern.edges(),
            pattern.conditions(),
            pattern.candidates(),
            Variables.union(pattern.unread(), List.of(to)),
            true)
        : step;
  }

  private double reach(Plan.Repeat repeat, double growth) {
    if (repeat == Plan.Repeat.ZERO_OR_ONE) {
      return 1 + growth;
    }
    double reached = 0;
    double frontier = 1;
    for (int length = 0; length < CHAIN_LENGTH; length++) {
      frontier *= growth;
      reached += frontier;
    }
    double vertices = Math.max(1, session.graph().dictionary().size() / 10.0);
    return Math.min(reached, vertices) + (repeat == Plan.Repeat.ZERO_OR_MORE ? 1 : 0);
  }

  private static boolean isKnown(Operand end, Prefix prefix) {
    return end instanceof Constant || prefix.certain().contains(end);
  }

  private static boolean isConstant(Operand end, Prefix prefix) {
    return end instanceof Constant
        || (prefix.context().constants().contains(end) && prefix.certain().contains(end));
  }
}
