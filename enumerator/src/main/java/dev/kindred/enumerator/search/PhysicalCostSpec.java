package dev.kindred.enumerator.search;

import dev.kindred.typestats.Forecast;

/// What the search needs to know of the back end that will run one pattern: which operators it has,
/// and what they cost. The name is GOpt's.
public interface PhysicalCostSpec {
  /// The operators that a back end may lack. Each can scan a variable's values, follow a link,
  /// check one, and apply a condition.
  enum Capability {
    /// Follows several links to one variable at once.
    INTERSECT,
    HASH_JOIN,
    /// Lists the vertices that have a predicate. Without this, a scan of a link's sources stands
    /// for a scan of its edges, and the link is followed next.
    SCAN_SOURCES
  }

  boolean has(Capability capability);

  /// The rows that an action leaves to be handled.
  double rowsAfter(Partial from, Action action, Forecast forecast);

  /// About how long an action takes, for ranking it.
  double nanos(Partial from, Action action, Forecast forecast);

  /// What a row is taken to cost in each step that is still to come, when ranking actions.
  double nanosPerRowAhead();

  /// Gives `node`, which an action makes of `from`, [its price][Partial#setPrice].
  void price(Partial from, Partial node, Action action, Forecast forecast);

  /// The least that two plans and their hash join can take.
  default double leastJoinNanos(Partial probe, Partial build) {
    return Double.POSITIVE_INFINITY;
  }

  /// The time by which a plan is compared with its rivals.
  default double weighed(Partial plan) {
    return plan.nanos;
  }
}
