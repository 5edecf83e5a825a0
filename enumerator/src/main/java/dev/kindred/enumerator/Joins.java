package dev.kindred.enumerator;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Renaming;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Flow;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/// Plans the ways in which a prefix meets another plan: by probing it with the prefix's rows, or by
/// hashing its own rows, whichever is predicted to be faster.
final class Joins {
  /// Probing that takes less than this is not worth planning an alternative to.
  private static final double CHEAP_NANOS = 100_000;

  /// The most variables on whose being bound a stream is split, into two to that power.
  private static final int MAX_SPLITS = 3;

  /// After this many joins, a query is planned without comparing alternatives.
  private static final int MAX_ALTERNATIVES = 400;

  private final Planner planner;
  private final Proofs proofs;
  private final PlanningSession session;
  private final IdentityHashMap<Plan, Prefix> alone = new IdentityHashMap<>();
  private int planned;

  Joins(Planner planner, Proofs proofs, PlanningSession session) {
    this.proofs = proofs;
    this.planner = planner;
    this.session = session;
  }

  boolean mayCompare() {
    return planned < MAX_ALTERNATIVES && !session.options().written();
  }

  Prefix join(Plan plan, Prefix prefix) {
    planned++;
    Prefix probing = planner.attach(plan, prefix);
    if (prefix.isUnit()
        || probing.nanos() - prefix.nanos() < CHEAP_NANOS
        || !mayCompare()
        || !Visibility.canRunAlone(plan, prefix)) {
      return probing;
    }
    Prefix hashing = hash(plan, prefix, probing.rows());
    return hashing.nanos() < probing.nanos() && fitsInMemory(plan) ? hashing : probing;
  }

  /// Whether there is room for a hash table of a plan's rows.
  boolean fitsInMemory(Plan plan) {
    Prefix build = alone(plan);
    return session.fitsInMemory(build.rows(), build.possible().size());
  }

  /// A plan as a pipeline of its own.
  Prefix alone(Plan plan) {
    Prefix build = alone.get(plan);
    if (build == null) {
      build = planner.attach(plan, Prefix.UNIT);
      alone.put(plan, build);
    }
    return build;
  }

  Prefix hash(Plan plan, Prefix prefix) {
    return hash(plan, prefix, Double.NaN);
  }

  /// Joins through a hash table. `knownRows` is the size of the result, or NaN.
  private Prefix hash(Plan plan, Prefix prefix, double knownRows) {
    Prefix build = alone(plan);
    if (build.isEmpty()) {
      return prefix.empty();
    }
    Set<Variable> keys = Variables.intersection(build.certain(), prefix.certain());
    Map<Variable, Variable> outputs = new LinkedHashMap<>();
    Map<Variable, Variable> renamed = new LinkedHashMap<>();
    for (Variable variable : Variables.difference(build.possible(), keys)) {
      if (prefix.possible().contains(variable)) {
        renamed.put(variable, session.freshVariable(variable.name()));
      }
      outputs.put(variable, renamed.getOrDefault(variable, variable));
    }
    double rows = keys.isEmpty() ? prefix.rows() * build.rows() : knownRows;
    if (Double.isNaN(rows)) {
      rows = Math.min(prefix.rows(), build.rows());
    }
    List<Work> work =
        RowWork.hashJoin(
            session.coefficients().caches(),
            build.rows(),
            new Flow(prefix.rows(), rows, outputs.size() + 1));
    Operation join =
        new Operation.HashJoin(session.pipeline(build.steps()), List.copyOf(keys), outputs);
    Step step = new Step(join, rows * prefix.weight() * build.weight(), work);
    Prefix joined =
        prefix
            .then(step, rows, build.nanos() + session.coefficients().nanos(work))
            .binding(
                build.certain().stream().map(each -> outputs.getOrDefault(each, each)).toList(),
                outputs.values());
    return merge(joined, renamed);
  }

  /// Attaches a plan that must not see some of the prefix's variables.
  Prefix attachHiding(Plan plan, Set<Variable> hidden, Prefix prefix) {
    if ((plan instanceof Plan.Pattern || plan instanceof Plan.Closure)
        && hidden.size() <= MAX_SPLITS) {
      return split(prefix, hidden.iterator().next(), part -> planner.attach(plan, part));
    }
    Map<Variable, Variable> renamed = freshNames(hidden);
    return merge(planner.attach(new Renaming(renamed).apply(plan), prefix), renamed);
  }

  /// Plans the rows that bind a variable apart from those that do not.
  private Prefix split(Prefix prefix, Variable variable, UnaryOperator<Prefix> rest) {
    Expression bound = new Expression.Bound(variable);
    List<Variable> only = List.of(variable);
    Prefix start = prefix.branch();
    // Few rows are guessed to be unbound, since each pairs with all of the plan's.
    Prefix with = session.add(start, new Operation.Filter(bound), start.rows());
    Prefix without = session.add(start, new Operation.Filter(new Expression.Not(bound)), 1);
    return union(
        prefix, List.of(rest.apply(with.binding(only, only)), rest.apply(without.without(only))));
  }

  Prefix union(Prefix prefix, List<Prefix> all) {
    List<Prefix> branches = all.stream().filter(branch -> !branch.isEmpty()).toList();
    if (branches.isEmpty()) {
      return prefix.empty();
    }
    Set<Variable> certain = new LinkedHashSet<>(branches.getFirst().certain());
    Set<Variable> possible = new LinkedHashSet<>();
    double rows = 0;
    double weighted = 0;
    double nanos = 0;
    for (Prefix branch : branches) {
      certain.retainAll(branch.certain());
      possible.addAll(branch.possible());
      rows += branch.rows();
      weighted += branch.rows() * branch.weight();
      nanos += branch.nanos();
    }
    Operation union = new Operation.Union(branches.stream().map(Prefix::steps).toList());
    Prefix result =
        prefix
            .then(new Step(union, weighted * prefix.weight(), List.of()), rows, nanos)
            .withVariables(certain, possible);
    List<Map<Variable, long[]>> samples = branches.getFirst().samples();
    return samples.isEmpty() ? result : result.withSample(samples.getFirst());
  }

  Prefix minus(Plan.Minus minus, Prefix left) {
    Plan right = minus.right();
    Set<Variable> shared =
        Variables.intersection(Variables.possible(minus.left()), Variables.possible(right));
    shared.retainAll(left.possible());
    shared.removeAll(left.context().lateral());
    if (shared.isEmpty() || left.isEmpty()) {
      return left;
    }
    Set<Variable> sure = Variables.union(Variables.certain(right), left.context().constants());
    Set<Variable> keys =
        Variables.intersection(Variables.intersection(shared, sure), left.certain());
    Set<Variable> doubtful = Variables.difference(shared, left.certain());
    if (keys.isEmpty() && !doubtful.isEmpty() && doubtful.size() <= MAX_SPLITS) {
      return split(left, doubtful.iterator().next(), part -> minus(minus, part));
    }
    Prefix body = left.nest(left.rows());
    if (!keys.isEmpty()) {
      return switch (proofs.partners(minus.left(), left, right)) {
        case ALL -> left.empty();
        case NONE -> left;
        case UNKNOWN -> apply(Operation.Mode.NOT_EXISTS, left, join(right, body), Set.of());
      };
    }
    // Rows that are compatible only because they share no bound variable do not count.
    Map<Variable, Variable> renamed = freshNames(shared);
    List<Expression> overlaps = new ArrayList<>();
    renamed.forEach(
        (mine, theirs) ->
            overlaps.add(
                new Expression.And(
                    List.of(new Expression.Bound(mine), new Expression.Bound(theirs)))));
    body = join(new Renaming(renamed).apply(right), body);
    body = merge(planner.filter(new Expression.Or(overlaps), body), renamed);
    return apply(Operation.Mode.NOT_EXISTS, left, body, Set.of());
  }

  Prefix exists(Operation.Mode mode, Plan plan, Prefix prefix, List<Variable> mark) {
    // A variable is a constant in the rows that bind it, and the body's own in the others.
    Set<Variable> doubtful =
        Variables.intersection(
            Variables.difference(prefix.possible(), prefix.certain()),
            Variables.namedAnywhere(plan));
    if (!doubtful.isEmpty() && !(plan instanceof Plan.Pattern)) {
      return split(prefix, doubtful.iterator().next(), part -> exists(mode, plan, part, mark));
    }
    Prefix.Context context =
        new Prefix.Context(true, prefix.possible(), prefix.context().lateral(), false);
    Prefix body = join(plan, prefix.nest(prefix.rows()).withContext(context));
    return apply(mode, prefix, body, mark, false).binding(mark, mark);
  }

  /// Adds the step that passes rows through `body`, which may bind `offered`.
  Prefix apply(Operation.Mode mode, Prefix prefix, Prefix body, Set<Variable> offered) {
    List<Variable> produced = produced(prefix, body, offered);
    return apply(mode, prefix, body, produced, false).binding(List.of(), produced);
  }

  Prefix applyRowByRow(Plan plan, Prefix prefix, Prefix body) {
    List<Variable> produced = produced(prefix, body, Variables.possible(plan));
    return apply(Operation.Mode.INNER, prefix, body, produced, true)
        .binding(Variables.intersection(produced, body.certain()), produced);
  }

  private static List<Variable> produced(Prefix prefix, Prefix body, Set<Variable> offered) {
    return body.isEmpty()
        ? List.of()
        : List.copyOf(
            Variables.difference(
                Variables.intersection(offered, body.possible()), prefix.certain()));
  }

  private Prefix apply(
      Operation.Mode mode, Prefix prefix, Prefix body, List<Variable> produced, boolean rowByRow) {
    if (body.isEmpty() && mode != Operation.Mode.MARK) {
      boolean needsMatch = mode == Operation.Mode.INNER || mode == Operation.Mode.EXISTS;
      return needsMatch ? prefix.empty() : prefix;
    }
    double input = prefix.rows();
    double matched = Math.min(input, body.rows());
    double rows =
        switch (mode) {
          case INNER -> body.rows();
          case OPTIONAL -> body.rows() + input - matched;
          case EXISTS -> matched;
          case NOT_EXISTS -> Math.max(input - matched, input / 10);
          case MARK -> input;
        };
    boolean joins = mode == Operation.Mode.INNER || mode == Operation.Mode.OPTIONAL;
    double starts = rowByRow ? input * body.steps().size() / 2 : 0;
    Work work = new Work(Operator.APPLY, input, starts, 0, rows, rows * prefix.possible().size());
    Operation apply =
        new Operation.Apply(mode, session.freshVariable("row"), body.steps(), produced, rowByRow);
    Step step =
        new Step(apply, rows * prefix.weight() * (joins ? body.weight() : 1), List.of(work));
    return prefix.then(step, rows, body.nanos() + session.coefficients().nanos(work));
  }

  private Map<Variable, Variable> freshNames(Set<Variable> variables) {
    Map<Variable, Variable> names = new LinkedHashMap<>();
    variables.forEach(variable -> names.put(variable, session.freshVariable(variable.name())));
    return names;
  }

  /// Merges each variable with the one that stood in for it.
  private Prefix merge(Prefix joined, Map<Variable, Variable> renamed) {
    Prefix prefix = joined;
    for (Map.Entry<Variable, Variable> entry : renamed.entrySet()) {
      Variable kept = entry.getKey();
      Variable other = entry.getValue();
      if (!prefix.isEmpty() && prefix.possible().contains(other)) {
        double rows = prefix.rows();
        Work work = new Work(Operator.RESTRICT, rows, 0, 0, rows, rows);
        List<Variable> always = prefix.certain().contains(other) ? List.of(kept) : List.of();
        prefix =
            session
                .add(prefix, new Operation.Merge(kept, other), rows / 2, work)
                .binding(always, List.of(kept))
                .without(List.of(other));
      }
    }
    return prefix;
  }
}
