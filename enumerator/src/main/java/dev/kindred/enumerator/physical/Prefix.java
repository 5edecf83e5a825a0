package dev.kindred.enumerator.physical;

import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.typestats.Estimate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The start of a pipeline that is being planned, and what is known of the rows that leave it.
///
/// @param certain the variables that every row binds
/// @param possible the variables that some row may bind
/// @param rows the rows that are handled, each of which stands for `weight` on average
/// @param nanos the predicted time so far, on one thread
/// @param samples some values of variables, drawn together, the newest sample first
public record Prefix(
    List<Step> steps,
    Set<Variable> certain,
    Set<Variable> possible,
    Context context,
    double rows,
    double weight,
    double nanos,
    List<Map<Variable, long[]>> samples) {

  /// Where the pipeline stands in its query.
  ///
  /// @param nested whether it starts from the rows around it, and not from one empty row
  /// @param constants the variables of those rows that it sees at every depth
  /// @param lateral those of them that a lateral join supplies, which never count as shared
  /// @param limited whether a limit may stop it early, so that it should not hold rows back
  public record Context(
      boolean nested, Set<Variable> constants, Set<Variable> lateral, boolean limited) {}

  public static final Prefix UNIT =
      new Prefix(
          List.of(),
          Set.of(),
          Set.of(),
          new Context(false, Set.of(), Set.of(), false),
          1,
          1,
          0,
          List.of());

  /// Whether the stream is still the one empty row.
  public boolean isUnit() {
    return steps.isEmpty() && !context.nested();
  }

  /// Whether it is proved to have no row.
  public boolean isEmpty() {
    return !steps.isEmpty() && steps.getLast().operation() instanceof Operation.Empty;
  }

  public Prefix empty() {
    Step nothing = new Step(new Operation.Empty(), 0, List.of());
    return new Prefix(List.of(nothing), certain, possible, context, 0, 1, 0, List.of());
  }

  /// Adds a step that leaves `newRows` rows and takes `stepNanos`, nested pipelines included.
  public Prefix then(Step step, double newRows, double stepNanos) {
    List<Step> longer = new ArrayList<>(steps);
    longer.add(step);
    double newWeight = newRows > 0 ? Math.clamp(step.rows() / newRows, 1, Estimate.MAX_ROWS) : 1;
    double capped = Math.min(Estimate.MAX_ROWS, newRows);
    return new Prefix(
        longer, certain, possible, context, capped, newWeight, nanos + stepNanos, samples);
  }

  /// The same, with more variables bound.
  public Prefix binding(Collection<Variable> always, Collection<Variable> sometimes) {
    return withVariables(
        Variables.union(certain, always),
        Variables.union(Variables.union(possible, always), sometimes));
  }

  /// The same, with some variables out of scope or known to be unbound.
  public Prefix without(Collection<Variable> gone) {
    return withVariables(Variables.difference(certain, gone), Variables.difference(possible, gone));
  }

  public Prefix withVariables(Set<Variable> newCertain, Set<Variable> newPossible) {
    return new Prefix(steps, newCertain, newPossible, context, rows, weight, nanos, samples);
  }

  public Prefix withSteps(List<Step> newSteps, double newNanos) {
    return new Prefix(newSteps, certain, possible, context, rows, weight, newNanos, samples);
  }

  public Prefix withContext(Context newContext) {
    return new Prefix(steps, certain, possible, newContext, rows, weight, nanos, samples);
  }

  public Prefix limited(boolean limited) {
    return withContext(
        new Context(context.nested(), context.constants(), context.lateral(), limited));
  }

  public Prefix withSample(Map<Variable, long[]> sample) {
    List<Map<Variable, long[]>> more = new ArrayList<>(samples);
    more.addFirst(sample);
    return new Prefix(steps, certain, possible, context, rows, weight, nanos, more);
  }

  /// The start of a pipeline nested here, which takes `nestedRows` rows like these.
  public Prefix nest(double nestedRows) {
    Context inner = new Context(true, context.constants(), context.lateral(), context.limited());
    return new Prefix(List.of(), certain, possible, inner, nestedRows, 1, 0, samples);
  }

  /// The start of one branch of a union.
  public Prefix branch() {
    return isUnit() ? this : nest(rows);
  }
}
