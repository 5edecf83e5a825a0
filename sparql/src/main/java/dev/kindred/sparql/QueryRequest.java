package dev.kindred.sparql;

import java.util.List;

/// A query's text, and what the protocol may add to it.
///
/// @param defaultGraphs with `namedGraphs`, replaces the query's FROM clauses unless both are empty
/// @param written whether to match triple patterns in the order written
public record QueryRequest(
    String text, List<String> defaultGraphs, List<String> namedGraphs, boolean written) {
  public static QueryRequest of(String text) {
    return new QueryRequest(text, List.of(), List.of(), false);
  }
}
