package dev.kindred.cypher;

import dev.kindred.formats.remote.Fetcher;
import dev.kindred.store.term.TermCheck;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// The limits of statements, and what they may read beside the store.
///
/// @param maxTermBytes the size of the largest property
/// @param files the folder that `file:///` means, or null if no file may be read
public record CypherOptions(
    int maxTermBytes, int maxNesting, @Nullable Path files, Fetcher fetcher) {
  public static final CypherOptions DEFAULTS =
      new CypherOptions(
          TermCheck.DEFAULT_MAX_TERM_BYTES, TermCheck.DEFAULT_MAX_NESTING, null, Fetcher.NONE);

  TermCheck termCheck() {
    return new TermCheck(maxTermBytes, maxNesting);
  }
}
