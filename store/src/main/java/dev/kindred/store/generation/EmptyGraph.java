package dev.kindred.store.generation;

import static dev.kindred.store.generation.StoredAdjacency.ABSENT;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.term.TermBuffer;
import java.util.List;

/// The state of a store into which nothing has been loaded.
final class EmptyGraph implements Graph, Dictionary {
  static final StoredAdjacency NO_EDGES =
      new RangeAdjacency(new StoredAdjacency.Columns(ABSENT, ABSENT, ABSENT, ABSENT), 0);

  private static final KindLinks.Formation NO_KINDS =
      new KindLinks.Formation(new int[0], new long[0], new long[0]);
  static final KindLinks NO_LINKS =
      new KindLinks(
          NO_KINDS, NO_KINDS, new KindLinks.Derivation(new int[0], new int[0], new long[0]));

  private final Kinds kinds = new Kinds(List.of());

  @Override
  public long version() {
    return 0;
  }

  @Override
  public Dictionary dictionary() {
    return this;
  }

  @Override
  public Kinds kinds() {
    return kinds;
  }

  @Override
  public long quadCount() {
    return 0;
  }

  @Override
  public long[] predicates() {
    return PredicateSets.NO_PREDICATES;
  }

  @Override
  public long[] predicatesOf(long vertex, Direction direction) {
    return PredicateSets.NO_PREDICATES;
  }

  @Override
  public Adjacency adjacency(long predicate, Direction direction, GraphScope scope) {
    return NO_EDGES;
  }

  @Override
  public KindLinks links(long predicate) {
    return NO_LINKS;
  }

  @Override
  public Adjacency graphSubjects() {
    return NO_EDGES;
  }

  @Override
  public long tripleCount(long graph) {
    return 0;
  }

  @Override
  public long size() {
    return 0;
  }

  @Override
  public long find(TermBuffer term) {
    return NONE;
  }

  @Override
  public Decoder decoder() {
    return id -> {
      throw new IndexOutOfBoundsException("An empty store has no term " + id);
    };
  }
}
