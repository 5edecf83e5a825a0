package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.NodeScan;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Finds nodes by their `id()`. That is a hash, which nothing stored leads back from, so all of a
/// graph's are computed and sorted once for the rows that ask. Safe for many threads.
final class NodeNumbers {
  private static final long PLACE = 0xFFFF_FFFFL;
  private static final int BYTES_PER_NODE = 3 * Long.BYTES;

  /// Soft, because a plan outlives its runs.
  private SoftReference<@Nullable Index> kept = new SoftReference<>(null);

  private static final class Index {
    final WeakReference<Graph> graph;
    final long[] nodes;

    /// The upper half of each node's number above its place in `nodes`, sorted.
    final long[] entries;

    Index(PropertyGraph now, Evaluation evaluation) {
      NodeScan scan = new NodeScan(now);
      evaluation.checkRoom(scan.mostNodes() * BYTES_PER_NODE);
      LongStream.Builder found = LongStream.builder();
      scan.visit(
          id -> {
            found.accept(id);
            return true;
          },
          evaluation::checkCancelled);
      graph = new WeakReference<>(now.graph());
      nodes = found.build().toArray();
      entries = new long[nodes.length];
      Dictionary.Decoder decoder = now.graph().dictionary().decoder();
      for (int place = 0; place < nodes.length; place++) {
        evaluation.checkCancelled();
        Value.Node node = new Value.Node(decoder.decode(nodes[place]).toTerm());
        entries[place] = (Functions.id(Mapping.elementId(node)) & ~PLACE) | place;
      }
      Arrays.sort(entries);
    }
  }

  /// The stored ids of the nodes whose number equals a value, and seldom of others.
  LongStream candidates(Value value, PropertyGraph graph, Evaluation evaluation) {
    if (!(Values.key(value) instanceof Value.Whole(long number))) {
      return LongStream.empty();
    }
    Index index = index(graph, evaluation);
    long upper = number & ~PLACE;
    int found = Arrays.binarySearch(index.entries, upper);
    return Arrays.stream(index.entries, found < 0 ? -found - 1 : found, index.entries.length)
        .takeWhile(entry -> (entry & ~PLACE) == upper)
        .map(entry -> index.nodes[(int) entry]);
  }

  private synchronized Index index(PropertyGraph graph, Evaluation evaluation) {
    Index index = kept.get();
    if (index == null || !index.graph.refersTo(graph.graph())) {
      index = new Index(graph, evaluation);
      kept = new SoftReference<>(index);
    }
    return index;
  }
}
