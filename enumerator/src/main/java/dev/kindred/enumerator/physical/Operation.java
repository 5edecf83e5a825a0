package dev.kindred.enumerator.physical;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.RangeBound;
import dev.kindred.algebra.TableFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.PatternGraph;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What a [Step] does. A row has a weight, the number of times that it occurs. Where an operation
/// has `ids`, it keeps only those values of the variable that it binds; null keeps all.
public sealed interface Operation {
  /// An operation that reads the graph.
  sealed interface Matching extends Operation {}

  /// An operation that pairs rows with those of `build`, which is run once and on its own.
  sealed interface Building extends Operation {
    Pipeline build();
  }

  /// Gives no row.
  record Empty() implements Operation {}

  /// Binds each of some ids. `implied` are the edges that this makes true.
  record ScanIds(Variable variable, IdRanges ids, List<Edge> implied) implements Matching {}

  /// Binds the hop's source to each vertex that has its predicate.
  record ScanSources(Hop hop, @Nullable IdRanges ids) implements Matching {}

  /// Binds the name of each graph in the scope.
  record ScanGraphs(Variable variable, GraphScope scope) implements Matching {}

  /// Binds a variable to each subject of a named graph, and perhaps to other vertices, each once.
  record ScanSubjects(Slot graph, Variable variable) implements Matching {}

  /// Binds the hop's predicate to each one that its source has.
  record BindPredicate(Hop hop, @Nullable IdRanges ids) implements Matching {}

  /// Binds the hop's target to each neighbour.
  record Expand(Hop hop, @Nullable IdRanges ids) implements Matching {}

  /// Keeps the rows whose target is a neighbour of their source.
  record Check(Hop hop) implements Matching {}

  /// Keeps the rows that have all of many edges, whose variables are all bound. The hops of a group
  /// differ only in their targets.
  record CheckAll(List<List<Hop>> groups) implements Matching {}

  /// Binds the target of all the hops to each neighbour that they have in common.
  record Intersect(List<Hop> hops, @Nullable IdRanges ids) implements Matching {}

  /// An [Expand] or a [Check] that also binds or checks the graph of each edge.
  record MatchQuads(
      Hop hop, boolean targetBound, @Nullable IdRanges ids, Variable graph, boolean graphBound)
      implements Matching {}

  /// Multiplies each row's weight by its number of neighbours, or if `existential` just requires
  /// one.
  record CountNeighbours(Hop hop, @Nullable IdRanges ids, boolean existential)
      implements Matching {}

  /// Multiplies each row's weight by the number of its predicate's edges that leave some ids.
  record CountEdges(Hop hop, @Nullable IdRanges ids) implements Matching {}

  /// Multiplies each row's weight by the number of triples in a graph.
  record CountTriples(Edge edge, Slot graph) implements Matching {}

  /// Matches a whole pattern, whose variables no row binds, by backtracking over its candidates.
  ///
  /// @param variables the variable of each of its vertices
  /// @param order the vertices, in the order to choose them
  /// @param existential whether it does not matter how often a row repeats
  record Backtrack(
      PatternGraph pattern, List<Variable> variables, List<Integer> order, boolean existential)
      implements Matching {}

  /// Keeps the rows whose variable is one of some ids.
  record Restrict(Variable variable, IdRanges ids, List<Edge> implied) implements Matching {}

  /// Makes one row of neighbouring rows that agree on all that is read later.
  record Collapse(boolean existential) implements Operation {}

  /// As [Collapse], for rows anywhere in the stream, as far as a bounded table finds them.
  record Combine(boolean existential) implements Operation {}

  /// Repeats each row as often as its weight says.
  record Unfold() implements Operation {}

  /// Joins through a hash table. `outputs` maps the other variables of `build` to the names that
  /// they get here.
  record HashJoin(Pipeline build, List<Variable> keys, Map<Variable, Variable> outputs)
      implements Building {}

  /// Pairs each row with the built rows that may lie within some bounds, and perhaps with a few
  /// more. It sorts those by the first bound's value. The values are variables of `build`, and the
  /// limits are constants and variables of the row.
  record RangeJoin(Pipeline build, List<RangeBound> bounds, List<Variable> outputs)
      implements Building {}

  /// Drops the rows where two variables are bound to different terms, and gives `kept` the value of
  /// `other` where it has none.
  record Merge(Variable kept, Variable other) implements Operation {}

  /// Passes rows through `body`, and combines them with what comes out.
  ///
  /// @param ordinal the variable that tells which row a row of the body came from
  /// @param produced the variables taken from the body; for [Mode#MARK], the one to bind
  /// @param rowByRow whether the body must see one row at a time, as when it ends in an aggregate
  record Apply(
      Mode mode, Variable ordinal, List<Step> body, List<Variable> produced, boolean rowByRow)
      implements Operation {}

  /// What an [Apply] gives.
  enum Mode {
    /// Each row of the body.
    INNER,
    /// The same, and each row that has none.
    OPTIONAL,
    /// Each row that has one.
    EXISTS,
    /// Each row that has none.
    NOT_EXISTS,
    /// Each row, with whether it has one.
    MARK
  }

  /// Sends rows to the nodes that own their `pivot`, which pass them through `body`. Each job has
  /// about `batchRows` rows. The body may start with a scan of the pivot, of which each owner does
  /// its share, and may end in an [Aggregate], whose groups are merged.
  record Migrate(Variable pivot, List<Step> body, int batchRows) implements Operation {}

  /// Passes each batch of rows through `body` as a stream of its own. The body ends in an
  /// [Aggregate] or a [Distinct], none of whose groups has rows from two batches.
  record EachBatch(List<Step> body) implements Operation {}

  /// Passes each row through each branch.
  record Union(List<List<Step>> branches) implements Operation {}

  /// Pairs each row with each written row, whose variables it does not bind.
  record Table(Plan.Values values) implements Operation {}

  /// Pairs each row with each row of a source, whose variables it does not bind.
  record Fetch(Plan.External external) implements Operation {}

  /// Searches breadth-first from `start` through `step`, which takes `from` and binds `to`.
  ///
  /// @param back the same step from `to` to `from`, if a search from `end` is to meet this one
  /// @param condensed whether the searches share the strongly connected components that they reach
  /// @param nodeScope where `start` must be a subject or an object, if anywhere
  /// @param graph the variable that holds the graph's name, if `nodeScope` is not merged
  record Closure(
      Variable start,
      Variable end,
      boolean endBound,
      Variable from,
      Variable to,
      List<Step> step,
      @Nullable List<Step> back,
      boolean condensed,
      Plan.Repeat repeat,
      @Nullable GraphScope nodeScope,
      @Nullable Variable graph)
      implements Matching {}

  /// Keeps the rows where a condition without EXISTS is true.
  record Filter(Expression condition) implements Operation {}

  /// Binds the value of an expression without EXISTS.
  record Extend(Variable variable, Expression expression) implements Operation {}

  /// Pairs each row with the rows that a function gives for it.
  record Unnest(List<Variable> columns, TableFunction function, List<Expression> arguments)
      implements Operation {}

  /// Ends the scope of some variables. It does no work.
  record Forget(Set<Variable> variables) implements Operation {}

  /// Groups rows. The arguments of a distinct aggregation are variables, and no other's holds
  /// EXISTS.
  record Aggregate(List<Variable> keys, List<Aggregation> aggregations) implements Operation {}

  /// Sorts rows, of which only the first `limit` are needed.
  record Sort(List<Plan.SortKey> keys, long limit) implements Operation {}

  /// Gives the rows of `otherwise`, which ends in a [Sort] with a limit or in an [Aggregate] of MIN
  /// and MAX. It first tries to get them from `probes`, whose rows all pass through `then`, and
  /// runs `otherwise` only if that takes more than `budgetNanos` of predicted time. Its input is
  /// the one empty row.
  record TopRows(List<Probe> probes, List<Step> then, double budgetNanos, Pipeline otherwise)
      implements Operation {}

  /// Steps from a [ScanSources] of the values of a sort's first key to that [Sort]. The scan takes
  /// the best values first, and skips those that the sort no longer needs.
  ///
  /// @param prices for each step, the predicted nanoseconds for one row
  record Probe(List<Step> steps, List<Double> prices) {}

  record Distinct(List<Variable> variables) implements Operation {}

  record Slice(long offset, long limit) implements Operation {}
}
