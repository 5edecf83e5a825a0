package dev.kindred.rpc;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.program.PartitionedGraph;
import dev.kindred.engine.program.Segment;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Metadata;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/// A published generation, read through the interface that the engine reads one machine's through.
final class ClusterGraph implements PartitionedGraph {
  private static final KindLinks.Formation NOTHING =
      new KindLinks.Formation(new int[0], new long[0], new long[0]);
  private static final Catalog.Entry ABSENT =
      new Catalog.Entry(new KindLinks(NOTHING, NOTHING, null), 0, 0);

  private final Partitions partitions;
  private final Catalog catalog;
  private final ClusterDictionary dictionary;

  private final ListCache lists;

  ClusterGraph(Partitions partitions) {
    this.partitions = partitions;
    this.catalog = partitions.catalog();
    this.dictionary = new ClusterDictionary(partitions);
    this.lists = new ListCache(partitions);
  }

  Partitions partitions() {
    return partitions;
  }

  ListCache lists() {
    return lists;
  }

  @Override
  public List<Share> migrate(Graph state, Segment segment, RowBlock rows, QueryControl control) {
    return partitions.migrate(state, segment, rows, control);
  }

  @Override
  public long version() {
    return catalog.generation();
  }

  @Override
  public Dictionary dictionary() {
    return dictionary;
  }

  @Override
  public Kinds kinds() {
    return catalog.kinds();
  }

  @Override
  public long quadCount() {
    return catalog.quadCount();
  }

  @Override
  public Metadata metadata() {
    return catalog.metadata();
  }

  @Override
  public long[] predicates() {
    return catalog.predicates();
  }

  @Override
  public long[] predicatesOf(long vertex, Direction direction) {
    return dictionary.predicatesOf(vertex, direction);
  }

  @Override
  public Adjacency adjacency(long predicate, Direction direction, GraphScope scope) {
    Catalog.Entry entry = entry(predicate);
    long[] named = scope.named();
    boolean exact =
        scope.defaultGraph() && named != null && named.length == 0 && entry.defaultEdges() >= 0;
    return new ClusterAdjacency(
        this,
        predicate,
        direction,
        scope,
        entry.links().sources(direction),
        exact,
        exact ? entry.defaultEdges() : entry.edges());
  }

  @Override
  public KindLinks links(long predicate) {
    return entry(predicate).links();
  }

  @Override
  public Adjacency graphSubjects() {
    SortedMap<Integer, Long> graphs =
        Arrays.stream(catalog.graphs())
            .boxed()
            .collect(Collectors.groupingBy(kinds()::indexOf, TreeMap::new, Collectors.counting()));
    long[] counts = graphs.values().stream().mapToLong(Long::longValue).toArray();
    KindLinks.Formation formation =
        new KindLinks.Formation(
            graphs.keySet().stream().mapToInt(Integer::intValue).toArray(), counts, counts);
    return new ClusterAdjacency(
        this,
        Partitioning.GRAPH_SUBJECTS,
        Direction.FORWARD,
        GraphScope.DEFAULT,
        formation,
        false,
        catalog.quadCount() - catalog.defaultTriples());
  }

  @Override
  public long tripleCount(long graph) {
    int place = Arrays.binarySearch(catalog.graphs(), graph);
    return graph == Dictionary.NONE
        ? catalog.defaultTriples()
        : place < 0 ? 0 : catalog.graphTriples()[place];
  }

  private Catalog.Entry entry(long predicate) {
    int place = Arrays.binarySearch(catalog.predicates(), predicate);
    return place < 0 ? ABSENT : catalog.entries().get(place);
  }

  @Override
  public int blockSize() {
    return 1 << catalog.partitioning().shift();
  }

  @Override
  public int nodeCount() {
    return partitions.router().topology().members().size();
  }
}
