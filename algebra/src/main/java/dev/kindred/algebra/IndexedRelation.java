package dev.kindred.algebra;

import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/// Rows that an index derives from the graph, such as the hits of a text search.
///
/// It stands in a [Plan.Unnest] and joins as a pattern does: it can start a plan, or be told the
/// columns that earlier steps have bound. The planner prices each [Access] and runs the cheapest.
/// All must give the same rows.
public interface IndexedRelation extends TableFunction {
  /// Whether each of its rows, under these columns, stands for an edge in a scope.
  boolean reads(Scope scope, List<Variable> columns);

  /// Throws if a graph has no index for it, or an argument is wrong. That may depend on nothing of
  /// the graph but its metadata. An argument is null if it is not a constant.
  void check(Graph graph, List<@Nullable Term> arguments, Evaluation evaluation);

  /// The ways to read it, of which the first is the one to take when nothing is compared.
  List<Offer> offers(Graph graph, Demand demand, Evaluation evaluation);

  /// What a plan asks of a relation.
  ///
  /// @param example arguments like those to come, each null if it is unknown
  /// @param given the columns that are bound already
  /// @param calls the rows that come in
  /// @param distinctCalls how many of those differ in their arguments from the row before
  record Demand(List<@Nullable Term> example, BitSet given, double calls, double distinctCalls) {}

  /// An access, the rows that all its calls give, and their work.
  ///
  /// @param effort in calls of a plain function on terms, which the cost model has a price for
  record Offer(Access access, double rows, double effort) {}

  /// One way to read a relation. Its arguments are the relation's and then the given columns, and
  /// its columns are the others.
  interface Access extends TableFunction {
    /// What a plan calls the step.
    String name();

    /// A reader for one thread of one run. `terms` gives null for an unbound argument.
    OnIds open(Graph graph, LongFunction<@Nullable Term> terms, Evaluation evaluation);

    @Override
    default void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
      throw new IllegalStateException("An access is read through open");
    }

    @Override
    default double expectedRows() {
      throw new IllegalStateException("An access has its estimate in its offer");
    }

    @Override
    default boolean isTotal() {
      return true;
    }
  }

  /// Whether a plan is a relation, with nothing before it.
  static boolean standsAlone(Plan plan) {
    return plan instanceof Plan.Unnest unnest
        && unnest.function() instanceof IndexedRelation
        && unnest.input().equals(Plan.UNIT);
  }

  @Override
  default void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    throw new IllegalStateException("A relation is read through an access");
  }

  @Override
  default double expectedRows() {
    throw new IllegalStateException("A relation has its estimates in its offers");
  }

  @Override
  default boolean isTotal() {
    return true;
  }
}
