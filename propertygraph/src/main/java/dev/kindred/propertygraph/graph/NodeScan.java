package dev.kindred.propertygraph.graph;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/// Lists all the nodes of a graph. Most other resources are reifiers, of which there may be many
/// more than nodes, so their kinds are told apart by the statistics.
public final class NodeScan {
  private static final int IDS_BETWEEN_CHECKS = 1024;

  private final PropertyGraph graph;
  private final Adjacency reified;

  /// The kinds with a member that may have a label or a relationship.
  private final BitSet linked = new BitSet();

  public NodeScan(PropertyGraph graph) {
    this.graph = graph;
    Graph stored = graph.graph();
    this.reified =
        stored.adjacency(graph.id(Mapping.REIFIES), Direction.FORWARD, GraphScope.DEFAULT);
    if (reified.sourceCount() == 0) {
      linked.set(0, stored.kinds().count());
      return;
    }
    Arrays.stream(stored.links(graph.id(Mapping.RDF_TYPE)).subjects().kinds()).forEach(linked::set);
    Schema schema = graph.hasOwnSchema() ? graph.schema() : new Schema(stored);
    for (long predicate : schema.predicates(new Labels.All(List.of()))) {
      Arrays.stream(stored.links(predicate).subjects().kinds()).forEach(linked::set);
      Arrays.stream(stored.links(predicate).objects().kinds()).forEach(linked::set);
    }
  }

  /// At least as many as there are nodes.
  public long mostNodes() {
    return kinds().mapToLong(graph.graph().kinds()::size).sum();
  }

  /// Gives each node's id to a visitor, for as long as that wants more.
  public void visit(LongPredicate visitor, Runnable checkCancelled) {
    LongPredicate isNode = graph.nodeTest();
    Neighbours triples = reified.neighboursOneByOne();
    Kinds kinds = graph.graph().kinds();
    for (int kind : kinds().toArray()) {
      for (long id = kinds.first(kind); id < kinds.end(kind); id++) {
        if (id % IDS_BETWEEN_CHECKS == 0) {
          checkCancelled.run();
        }
        boolean onlyReifies = !linked.get(kind) && triples.locate(id).size() > 0;
        if (!onlyReifies && isNode.test(id) && !visitor.test(id)) {
          return;
        }
      }
    }
  }

  /// The same ids, for a caller that takes them as it needs them.
  public Iterator<Long> iterator(Runnable checkCancelled) {
    LongPredicate isNode = graph.nodeTest();
    Neighbours triples = reified.neighboursOneByOne();
    Kinds kinds = graph.graph().kinds();
    int[] order = kinds().toArray();
    return Spliterators.iterator(
        new Spliterators.AbstractSpliterator<Long>(Long.MAX_VALUE, Spliterator.ORDERED) {
          private int place;
          private long next;

          @Override
          public boolean tryAdvance(Consumer<? super Long> action) {
            for (; place < order.length; place++) {
              int kind = order[place];
              for (next = Math.max(next, kinds.first(kind)); next < kinds.end(kind); next++) {
                checkCancelled.run();
                if ((linked.get(kind) || triples.locate(next).size() == 0) && isNode.test(next)) {
                  action.accept(next++);
                  return true;
                }
              }
            }
            return false;
          }
        });
  }

  private IntStream kinds() {
    Kinds kinds = graph.graph().kinds();
    return IntStream.range(0, kinds.count())
        .filter(
            kind ->
                kinds.get(kind).category().isResource()
                    || kinds.get(kind).category() == Kind.Category.RECENT)
        .filter(kind -> linked.get(kind) || !reified.leavesAll(kinds.first(kind), kinds.end(kind)));
  }
}
