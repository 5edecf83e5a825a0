package dev.kindred.sparql.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;

/// One file or stream that is being read.
///
/// @param blankPrefix what its blank nodes' labels begin with, and no other document's
/// @param unchecked whether it is a dump whose terms are taken as they stand
record Document(
    String name,
    RdfFormat format,
    String base,
    String blankPrefix,
    ReadOptions options,
    boolean unchecked) {
  static Document of(
      String name, RdfFormat format, String base, ReadOptions options, boolean unchecked) {
    String prefix =
        "b"
            + Long.toUnsignedString(
                UUID.randomUUID().getLeastSignificantBits(), Character.MAX_RADIX);
    return new Document(
        name, format, Objects.requireNonNullElse(options.base(), base), prefix, options, unchecked);
  }

  /// Labels for the blank nodes that have none, in the chunk of that number.
  Supplier<String> anonymousLabels(int chunk) {
    String start = blankPrefix + "-" + (chunk == 0 ? "" : chunk + "-");
    long[] next = {0};
    return () -> start + next[0]++;
  }

  /// The store's label for one of this document's.
  String blankLabel(String label) {
    boolean plain =
        label
            .chars()
            .allMatch(
                each ->
                    each < 0x80 && (Character.isLetterOrDigit(each) || each == '_' || each == '-'));
    return blankPrefix
        + (plain ? "_" + label : "-x" + HexFormat.of().formatHex(label.getBytes(UTF_8)));
  }
}
