package dev.kindred.store.load;

import dev.kindred.store.graph.Kind;

/// A kind whose terms have no ids yet.
final class KindDraft {
  final Kind.Category category;
  final String datatype;

  /// The provisional numbers of its types or predicates.
  final int[] signature;

  int size;

  /// Its place among the kinds, or that of the kind that it was folded into.
  int index;

  KindDraft(Kind.Category category, String datatype, int... signature) {
    this.category = category;
    this.datatype = datatype;
    this.signature = signature;
  }
}
