package dev.kindred.costmodel;

/// What an operator's time is proportional to.
public enum CostTerm {
  /// The rows that it takes.
  INITIATED,
  /// Those of its lookups that jump around in memory that the caches do not hold.
  SCATTERED,
  /// The neighbours that it reads.
  EXPLORED,
  /// The rows that it gives.
  MATCHED,
  /// The values that it copies into them.
  COPIED,
  /// Setting it up.
  CONSTANT
}
