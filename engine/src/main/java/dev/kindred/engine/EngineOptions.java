package dev.kindred.engine;

import dev.kindred.enumerator.search.SearchOptions;
import java.nio.file.Path;

/// How a [Database] plans and runs queries.
///
/// @param threads the most threads that one query uses
/// @param temporaryDirectory where sorts spill
public record EngineOptions(int threads, SearchOptions search, Path temporaryDirectory) {
  public EngineOptions {
    if (threads < 1) {
      throw new IllegalArgumentException("A query needs at least one thread, not " + threads);
    }
  }

  public static EngineOptions defaults() {
    return new EngineOptions(
        Runtime.getRuntime().availableProcessors(),
        SearchOptions.DEFAULTS,
        Path.of(System.getProperty("java.io.tmpdir")));
  }

  public EngineOptions withThreads(int count) {
    return new EngineOptions(count, search, temporaryDirectory);
  }

  public EngineOptions withSearch(SearchOptions options) {
    return new EngineOptions(threads, options, temporaryDirectory);
  }

  public EngineOptions withTemporaryDirectory(Path directory) {
    return new EngineOptions(threads, search, directory);
  }
}
