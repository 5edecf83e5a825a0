package dev.kindred.cli;

import dev.kindred.formats.remote.Fetcher;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.input.ReadOptions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The flags that limit what is read, whether files or queries.
final class InputOptions {
  @Option(
      names = "--allow-remote",
      paramLabel = "URL_PREFIX",
      description = "Allow fetching from URLs under this prefix. May be repeated.")
  private List<String> allowed = new ArrayList<>();

  @Option(
      names = "--max-nesting",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "The deepest nesting in a query or a file (256).")
  private int maxNesting = ReadOptions.DEFAULT_MAX_NESTING;

  @Mixin private TermSizeOption termSize = new TermSizeOption();

  ReadOptions reading() {
    return ReadOptions.defaults()
        .withLimits(termSize.bytes(), maxNesting)
        .withFetcher(new Fetcher(allowed));
  }

  SparqlOptions sparql() {
    return SparqlOptions.DEFAULTS.withReading(reading());
  }
}
