package dev.kindred.cli;

import dev.kindred.store.term.TermCheck;
import picocli.CommandLine.Option;

/// The flag that limits a term's size.
final class TermSizeOption {
  @Option(
      names = "--max-term-size",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The longest term (16m).")
  private long maxTermBytes = TermCheck.DEFAULT_MAX_TERM_BYTES;

  int bytes() {
    return (int) Math.min(1 << 30, maxTermBytes);
  }
}
