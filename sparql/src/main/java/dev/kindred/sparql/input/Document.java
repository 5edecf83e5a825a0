package dev.kindred.sparql.input;

import java.util.Objects;
import java.util.UUID;

/// One file or stream that is being read.
///
/// @param blankPrefix what its blank nodes' labels begin with, and no other document's
record Document(
    String name, RdfFormat format, String base, String blankPrefix, ReadOptions options) {
  static Document of(String name, RdfFormat format, String base, ReadOptions options) {
    String prefix =
        "b"
            + Long.toUnsignedString(
                UUID.randomUUID().getLeastSignificantBits(), Character.MAX_RADIX);
    return new Document(
        name, format, Objects.requireNonNullElse(options.base(), base), prefix, options);
  }
}
