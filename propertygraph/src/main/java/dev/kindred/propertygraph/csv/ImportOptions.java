package dev.kindred.propertygraph.csv;

import dev.kindred.store.KindredException;

/// How CSV files are read.
///
/// @param integerIds whether ids are integers, unless a header says otherwise
/// @param skipsBadRelationships whether a relationship with an unknown id is counted and left out
/// @param skipsDuplicateNodes whether a node with a repeated id is counted and left out
public record ImportOptions(
    char delimiter,
    char arrayDelimiter,
    char quote,
    boolean integerIds,
    boolean trimsStrings,
    boolean skipsBadRelationships,
    boolean skipsDuplicateNodes) {
  public static final ImportOptions DEFAULTS =
      new ImportOptions(',', ';', '"', false, false, false, false);

  public ImportOptions {
    if (delimiter == quote || "\r\n".indexOf(delimiter) >= 0 || "\r\n".indexOf(quote) >= 0) {
      throw new KindredException(
          "The delimiter and the quote must differ, and neither can end a line");
    }
  }
}
