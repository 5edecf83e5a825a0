package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.typestats.IdRanges;

/// What a [Relation] needs of the query that reads it.
interface Reading {
  /// The places of a class's members. Literals are among them, since rules may lead through those.
  IdRanges members(long type);

  /// Whether [#members] gives all of them, and not only those that a [Solver] has found so far.
  boolean isSettled();

  /// The query's limits.
  Evaluation limits();
}
