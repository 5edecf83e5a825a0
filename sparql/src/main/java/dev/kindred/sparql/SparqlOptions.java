package dev.kindred.sparql;

import dev.kindred.formats.remote.Fetcher;
import dev.kindred.sparql.input.ReadOptions;

/// How SPARQL is read and what it may reach.
///
/// @param unionDefaultGraph whether the default graph is the merge of all graphs, named or not
/// @param reading the limits on queries and uploads, and what may be fetched
/// @param base what relative IRIs are resolved against, where a query gives no BASE
/// @param inference what queries and updates infer, unless their request says otherwise
public record SparqlOptions(
    boolean unionDefaultGraph, ReadOptions reading, String base, Inference inference) {
  public static final SparqlOptions DEFAULTS =
      new SparqlOptions(false, ReadOptions.defaults(), "http://localhost/");

  public SparqlOptions(boolean unionDefaultGraph, ReadOptions reading, String base) {
    this(unionDefaultGraph, reading, base, Inference.NONE);
  }

  public SparqlOptions withInference(Inference level) {
    return new SparqlOptions(unionDefaultGraph, reading, base, level);
  }

  public SparqlOptions withUnionDefaultGraph(boolean union) {
    return new SparqlOptions(union, reading, base, inference);
  }

  public SparqlOptions withReading(ReadOptions limits) {
    return new SparqlOptions(unionDefaultGraph, limits, base, inference);
  }

  public SparqlOptions withFetcher(Fetcher allowed) {
    return withReading(reading.withFetcher(allowed));
  }

  public SparqlOptions withBase(String iri) {
    return new SparqlOptions(unionDefaultGraph, reading, iri, inference);
  }
}
