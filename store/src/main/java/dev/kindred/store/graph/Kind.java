package dev.kindred.store.graph;

/// A set of like terms, which holds the ids `[first, end)`.
///
/// @param signature what its members share: the ids of their types for [Category#TYPED], of their
///   outgoing predicates for [Category#UNTYPED], and nothing otherwise
/// @param datatype the datatype IRI that its members share, or empty
public record Kind(long first, long end, Category category, long[] signature, String datatype) {
  public long size() {
    return end - first;
  }

  /// What a kind holds, which decides the order of its ids: that of the terms' bytes, unless said
  /// otherwise.
  public enum Category {
    /// IRIs and blank nodes with the same types.
    TYPED,
    /// IRIs and blank nodes with no type and the same outgoing predicates.
    UNTYPED,
    /// IRIs and blank nodes whose own kinds were too rare to keep.
    GENERIC,
    /// Literals of `xsd:string`.
    STRING,
    /// Literals with a language tag.
    TAGGED,
    /// Well-formed numbers of one datatype, without NaN, in order of value.
    NUMBER,
    /// Well-formed `xsd:date` or `xsd:dateTime` literals, all with a time zone or all without, in
    /// order of time.
    TIME,
    /// All other literals.
    LITERAL,
    TRIPLE_TERM,
    /// Terms of any sort that were added since the last compaction, in the order that they came.
    RECENT;

    public boolean isResource() {
      return this == TYPED || this == UNTYPED || this == GENERIC;
    }
  }
}
