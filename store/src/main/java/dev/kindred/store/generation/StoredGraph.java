package dev.kindred.store.generation;

import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// The graph in a generation's three files. What belongs to one predicate is read when first asked
/// for. Threads race harmlessly to cache it, because it is reached through final fields.
final class StoredGraph implements Graph {
  private final long version;
  private final StoreFile edges;
  private final StoreFile statistics;
  private final Dictionary dictionary;
  private final Kinds kinds;
  private final long quadCount;
  private final long defaultTripleCount;
  private final long[] predicates;
  private final CheckedColumn entryOffsets;
  private final CheckedColumn linkOffsets;
  private final PredicateSets outgoing;
  private final PredicateSets incoming;
  private final CheckedColumn namedTripleCounts;
  private final StoredAdjacency graphSubjects;
  private final @Nullable PredicateEntry[] entries;
  private final @Nullable KindLinks[] links;

  StoredGraph(long version, StoreFile terms, StoreFile edges, StoreFile statistics) {
    this.version = version;
    this.edges = edges;
    this.statistics = statistics;
    dictionary = new StoredDictionary(terms, terms.root());

    RecordReader root = edges.root();
    quadCount = root.number();
    defaultTripleCount = root.number();
    CheckedColumn predicateIds = root.column();
    predicates = new long[(int) predicateIds.size()];
    predicateIds.copy(0, predicates, predicates.length);
    entryOffsets = root.column();
    namedTripleCounts = root.column();
    graphSubjects = StoredAdjacency.read(root, false);
    outgoing = new PredicateSets(edges.record(root.number()));
    incoming = new PredicateSets(edges.record(root.number()));

    RecordReader statisticsRoot = statistics.root();
    kinds = StatisticsFormat.readKinds(statisticsRoot);
    linkOffsets = statisticsRoot.column();
    entries = new PredicateEntry[predicates.length];
    links = new KindLinks[predicates.length];
  }

  @Override
  public long version() {
    return version;
  }

  @Override
  public Dictionary dictionary() {
    return dictionary;
  }

  @Override
  public Kinds kinds() {
    return kinds;
  }

  @Override
  public long quadCount() {
    return quadCount;
  }

  @Override
  public long[] predicates() {
    return predicates;
  }

  @Override
  public long[] predicatesOf(long vertex, Direction direction) {
    return (direction == Direction.FORWARD ? outgoing : incoming).of(vertex);
  }

  @Override
  public Adjacency adjacency(long predicate, Direction direction, GraphScope scope) {
    int index = Arrays.binarySearch(predicates, predicate);
    if (index < 0) {
      return EmptyGraph.NO_EDGES;
    }
    PredicateEntry entry = entries[index];
    if (entry == null) {
      entry = PredicateEntry.read(edges.record(entryOffsets.get(index)));
      entries[index] = entry;
    }
    return entry.adjacency(direction, scope);
  }

  @Override
  public KindLinks links(long predicate) {
    int index = Arrays.binarySearch(predicates, predicate);
    if (index < 0) {
      return EmptyGraph.NO_LINKS;
    }
    KindLinks found = links[index];
    if (found == null) {
      found = StatisticsFormat.readLinks(statistics.record(linkOffsets.get(index)), kinds.count());
      links[index] = found;
    }
    return found;
  }

  @Override
  public Adjacency graphSubjects() {
    return graphSubjects;
  }

  @Override
  public long tripleCount(long graph) {
    if (graph == Dictionary.NONE) {
      return defaultTripleCount;
    }
    long rank = graphSubjects.rank(graph);
    return graphSubjects.rank(graph + 1) > rank ? namedTripleCounts.get(rank) : 0;
  }
}
