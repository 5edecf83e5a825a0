package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Metadata;
import java.util.OptionalLong;

/// A state of a store with all that follows from its ontology, as one query reads it. Working out a
/// list counts against that query's limits.
record InferredGraph(InferredState state, Evaluation limits) implements Graph {
  @Override
  public Graph stated() {
    return state.stored;
  }

  @Override
  public boolean infers() {
    return true;
  }

  @Override
  public long version() {
    return state.stored.version();
  }

  @Override
  public long numbering() {
    return state.numbering();
  }

  @Override
  public boolean isPartitioned() {
    return state.stored.isPartitioned();
  }

  @Override
  public int nodeCount() {
    return state.stored.nodeCount();
  }

  @Override
  public Dictionary dictionary() {
    return state.dictionary;
  }

  @Override
  public Kinds kinds() {
    return state.kinds;
  }

  @Override
  public long quadCount() {
    return state.stored.quadCount();
  }

  @Override
  public Metadata metadata() {
    return state.stored.metadata();
  }

  @Override
  public long[] predicates() {
    return state.predicates();
  }

  @Override
  public long[] predicatesOf(long vertex, Direction direction) {
    return state.predicatesOf(vertex, direction);
  }

  @Override
  public long predicateTo(long predicate, long object) {
    return state.predicateTo(predicate, object);
  }

  @Override
  public Adjacency adjacency(long predicate, Direction direction, GraphScope scope) {
    OptionalLong stored = state.storedAs(predicate);
    if (stored.isPresent()) {
      return state.stored.adjacency(stored.getAsLong(), direction, scope);
    }
    InferredLists lists = state.lists(predicate, direction, scope, limits);
    return lists.merged().size() == 1
        ? lists.merged().getFirst().edges()
        : new InferredAdjacency(lists, lists.reading(limits), () -> links(predicate));
  }

  @Override
  public KindLinks links(long predicate) {
    OptionalLong stored = state.storedAs(predicate);
    return stored.isPresent()
        ? state.stored.links(stored.getAsLong())
        : state.links(predicate, limits);
  }

  @Override
  public Adjacency graphSubjects() {
    return state.stored.graphSubjects();
  }

  @Override
  public long tripleCount(long graph) {
    return state.stored.tripleCount(graph);
  }
}
