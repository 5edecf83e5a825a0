package dev.kindred.datasets.optimizer;

import dev.kindred.profiler.Errors;

/// What was measured of one query. Times are in nanoseconds.
///
/// @param chosen with the optimizer as it is
/// @param unbudgeted with no limit on planning time
/// @param baseline with estimates from predicates alone
/// @param bestOrder the time of the fastest written order, or NaN if the query is not one pattern
/// @param orders how many different plans the written orders gave, of which `ordersRun` were run
/// @param summedRows for each order that ran to its end, the error of the sum of its steps' rows
public record Finding(
    String name,
    Choice chosen,
    Choice unbudgeted,
    Choice baseline,
    double bestOrder,
    int orders,
    int ordersRun,
    Errors summedRows) {

  /// One optimizer's plan.
  ///
  /// @param rows the errors of the estimates of the steps that match patterns
  /// @param running infinite if the plan passed its timeout
  public record Choice(
      boolean provedEmpty, Errors rows, double planning, double predicted, double running) {}
}
