package dev.kindred.sparql;

import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.remote.Fetcher;

/// How SPARQL is read and what it may reach.
///
/// @param unionDefaultGraph whether the default graph is the merge of all graphs, named or not
/// @param base what relative IRIs are resolved against, where a query gives no BASE
public record SparqlOptions(
    boolean unionDefaultGraph, Fetcher fetcher, int maxNesting, String base) {
  public static final SparqlOptions DEFAULTS =
      new SparqlOptions(false, Fetcher.NONE, ReadOptions.DEFAULT_MAX_NESTING, "http://localhost/");

  public SparqlOptions withUnionDefaultGraph(boolean union) {
    return new SparqlOptions(union, fetcher, maxNesting, base);
  }

  public SparqlOptions withFetcher(Fetcher allowed) {
    return new SparqlOptions(unionDefaultGraph, allowed, maxNesting, base);
  }

  public SparqlOptions withMaxNesting(int levels) {
    return new SparqlOptions(unionDefaultGraph, fetcher, levels, base);
  }

  public SparqlOptions withBase(String iri) {
    return new SparqlOptions(unionDefaultGraph, fetcher, maxNesting, iri);
  }
}
