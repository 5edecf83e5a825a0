package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/// How CSV files are read.
///
/// @param quote what quotes a field, or [#NO_QUOTE]
/// @param badTolerance the most rows that may be skipped
public record ImportOptions(
    char delimiter,
    char arrayDelimiter,
    char quote,
    Charset encoding,
    long badTolerance,
    Set<Flag> flags) {
  public static final char NO_QUOTE = 0;
  public static final ImportOptions DEFAULTS =
      new ImportOptions(',', ';', '"', UTF_8, Long.MAX_VALUE, Set.of());

  /// What differs from the defaults.
  public enum Flag {
    /// Ids are integers, unless a header says otherwise.
    INTEGER_IDS,
    TRIM_STRINGS,
    /// The field `""` gives no property.
    IGNORE_EMPTY_STRINGS,
    /// A row may have more fields than the header.
    IGNORE_EXTRA_COLUMNS,
    /// Within quotes, a backslash escapes a quote or a backslash.
    LEGACY_QUOTING,
    /// A number has only the range and precision of its column's type.
    NARROW_TYPES,
    SKIP_REPEATED_HEADERS,
    /// A relationship with an unknown id is counted and left out.
    SKIP_BAD_RELATIONSHIPS,
    /// A node with a repeated id is counted and left out.
    SKIP_DUPLICATE_NODES
  }

  public ImportOptions {
    if (delimiter == quote || "\r\n".indexOf(delimiter) >= 0 || "\r\n".indexOf(quote) >= 0) {
      throw new KindredException(
          "The delimiter and the quote must differ, and neither can end a line");
    }
    flags = Set.copyOf(flags);
  }

  public boolean has(Flag flag) {
    return flags.contains(flag);
  }

  /// These options with some more flags.
  public ImportOptions with(Flag... more) {
    Set<Flag> all = EnumSet.noneOf(Flag.class);
    all.addAll(flags);
    all.addAll(List.of(more));
    return new ImportOptions(delimiter, arrayDelimiter, quote, encoding, badTolerance, all);
  }

  public ImportOptions withDelimiter(char other) {
    return new ImportOptions(other, arrayDelimiter, quote, encoding, badTolerance, flags);
  }
}
