package dev.kindred.gremlin;

import dev.kindred.store.term.TermCheck;

/// The limits of requests, beside those of time and memory that each run is given.
///
/// @param maxTermBytes the size of the largest property
/// @param maxNesting how deep traversals, predicates, lists and maps may lie in each other
public record GremlinOptions(int maxTermBytes, int maxNesting) {
  public static final GremlinOptions DEFAULTS =
      new GremlinOptions(TermCheck.DEFAULT_MAX_TERM_BYTES, TermCheck.DEFAULT_MAX_NESTING);
}
