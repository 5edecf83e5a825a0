package dev.kindred.sparql.input;

import dev.kindred.formats.remote.Fetcher;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.TermCheck;
import org.jspecify.annotations.Nullable;

/// How files are read.
///
/// @param format null to go by each file's name
/// @param base null to resolve relative IRIs against each file's own URL
/// @param graph the graph for the triples that name none, or null for the default graph
/// @param lenient whether to skip and count what is malformed, where the rest can still be read
public record ReadOptions(
    @Nullable RdfFormat format,
    @Nullable String base,
    @Nullable String graph,
    boolean lenient,
    int threads,
    int maxTermBytes,
    int maxNesting,
    Fetcher fetcher) {
  public static final int DEFAULT_MAX_TERM_BYTES = TermCheck.DEFAULT_MAX_TERM_BYTES;
  public static final int DEFAULT_MAX_NESTING = TermCheck.DEFAULT_MAX_NESTING;

  public ReadOptions {
    for (String iri : new @Nullable String[] {base, graph}) {
      if (iri != null && !Iris.isAbsolute(iri)) {
        throw new KindredException("<" + iri + "> is not an absolute IRI");
      }
    }
  }

  public static ReadOptions defaults() {
    int threads = Runtime.getRuntime().availableProcessors();
    return new ReadOptions(
        null,
        null,
        null,
        false,
        threads,
        DEFAULT_MAX_TERM_BYTES,
        DEFAULT_MAX_NESTING,
        Fetcher.NONE);
  }

  public TermCheck termCheck() {
    return new TermCheck(maxTermBytes, maxNesting);
  }

  /// These options for one format, base and graph.
  public ReadOptions withSource(
      @Nullable RdfFormat newFormat, @Nullable String newBase, @Nullable String newGraph) {
    return new ReadOptions(
        newFormat, newBase, newGraph, lenient, threads, maxTermBytes, maxNesting, fetcher);
  }

  public ReadOptions withLenient(boolean skip) {
    return new ReadOptions(format, base, graph, skip, threads, maxTermBytes, maxNesting, fetcher);
  }

  public ReadOptions withThreads(int count) {
    return new ReadOptions(format, base, graph, lenient, count, maxTermBytes, maxNesting, fetcher);
  }

  public ReadOptions withLimits(int termBytes, int nesting) {
    return new ReadOptions(format, base, graph, lenient, threads, termBytes, nesting, fetcher);
  }

  public ReadOptions withFetcher(Fetcher allowed) {
    return new ReadOptions(
        format, base, graph, lenient, threads, maxTermBytes, maxNesting, allowed);
  }
}
