package dev.kindred.store.graph;

/// One unchanging state of a store's quads. Safe for many threads. Callers must not change the
/// arrays that it returns.
public interface Graph {
  /// Differs between any two states of one open store, so that cached plans can be told apart.
  long version();

  /// The version in which its stored terms got their ids. States that agree in it give a term the
  /// same id, if both have the term.
  default long numbering() {
    return version();
  }

  /// A version in which a predicate had the same edges as here. States that agree in it therefore
  /// agree in those edges.
  default long versionOf(long predicate) {
    return version();
  }

  /// Whether its edges and terms lie on several machines. Each read may then wait for the network,
  /// and an [Adjacency]'s ranks and counts of sources are estimates.
  default boolean isPartitioned() {
    return false;
  }

  /// The machines that hold it.
  default int nodeCount() {
    return 1;
  }

  /// Whether it also shows triples that only follow from the stored ones. Its counts of triples and
  /// its [#graphSubjects] then leave those out, and only this machine can read its lists.
  default boolean infers() {
    return false;
  }

  /// The graph of only its stored triples, whose terms have the same ids.
  default Graph stated() {
    return this;
  }

  /// A predicate with the same edges to one object as another, which may be quicker to read. It is
  /// negative if it is no term's id.
  default long predicateTo(long predicate, long object) {
    return predicate;
  }

  Dictionary dictionary();

  Kinds kinds();

  long quadCount();

  /// What is kept beside the quads, such as prefixes.
  default Metadata metadata() {
    return Metadata.NONE;
  }

  /// The ids of all predicates, ascending. Some may have lost all their edges.
  long[] predicates();

  /// The predicates, ascending, of the edges that leave `vertex` in `direction` in any graph. Empty
  /// for a number that is not a stored id. After changes it may have more.
  long[] predicatesOf(long vertex, Direction direction);

  /// A predicate's edges: none, for a number that is not a predicate.
  Adjacency adjacency(long predicate, Direction direction, GraphScope scope);

  /// The kinds that a predicate links: none, for a number that is not a predicate.
  KindLinks links(long predicate);

  /// Leads from each named graph to its distinct subjects, and perhaps to former ones. Its sources
  /// are exactly the named graphs.
  Adjacency graphSubjects();

  /// The exact number of triples in a named graph, or in the default graph for [Dictionary#NONE].
  long tripleCount(long graph);
}
