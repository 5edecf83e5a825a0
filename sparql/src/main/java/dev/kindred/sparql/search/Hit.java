package dev.kindred.sparql.search;

/// A triple whose literal matches a search.
record Hit(long subject, long predicate, long literal, long graph, float score) {
  /// About what one takes on the heap, with its place in a list.
  static final int BYTES = 56;

  long id(Field field) {
    return switch (field) {
      case SUBJECT -> subject;
      case LITERAL -> literal;
      case GRAPH -> graph;
      case PREDICATE -> predicate;
      case SCORE -> throw new IllegalArgumentException("A score is not stored");
    };
  }
}
