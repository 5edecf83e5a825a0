package dev.kindred.store.generation;

import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One partition's file: the terms of its ids, and their edges in both directions. Its sources are
/// local numbers, and its neighbours are ids. Safe for many threads.
public final class Partition {
  private final StoreFile file;
  private final Dictionary terms;

  /// The predicates, each less [Partitioning#GRAPH_SUBJECTS], ascending.
  private final CheckedColumn predicates;

  private final List<Side> sides;

  /// What is kept for one direction. A set lists the places of its predicates.
  private record Side(
      CheckedColumn entries,
      CheckedColumn setOfVertex,
      CheckedColumn setStarts,
      CheckedColumn setMembers,
      Map<Long, StoredAdjacency> opened) {}

  public Partition(StoreFile file) {
    this.file = file;
    RecordReader root = file.root();
    this.terms = new StoredDictionary(file, root);
    this.predicates = root.column();
    this.sides =
        Stream.of(Direction.values())
            .map(
                _ ->
                    new Side(
                        root.column(),
                        root.column(),
                        root.column(),
                        root.column(),
                        new ConcurrentHashMap<>()))
            .toList();
  }

  /// Its terms, by their local numbers.
  public Dictionary terms() {
    return terms;
  }

  /// A predicate's edges in all graphs, or null if it has none here.
  public @Nullable Adjacency edges(long predicate, Direction direction) {
    Side side = sides.get(direction.ordinal());
    long wanted = predicate - Partitioning.GRAPH_SUBJECTS;
    long place = predicates.seek(wanted);
    if (place == predicates.size()
        || predicates.get(place) != wanted
        || side.entries().get(place) == 0) {
      return null;
    }
    return side.opened()
        .computeIfAbsent(
            place,
            _ -> {
              RecordReader entry = file.record(side.entries().get(place));
              return StoredAdjacency.read(entry, entry.number() == Layout.IN_NAMED_GRAPH);
            });
  }

  public long[] predicatesOf(long local, Direction direction) {
    Side side = sides.get(direction.ordinal());
    long set = side.setOfVertex().get(local);
    return LongStream.range(side.setStarts().get(set), side.setStarts().get(set + 1))
        .map(member -> predicates.get(side.setMembers().get(member)) + Partitioning.GRAPH_SUBJECTS)
        .toArray();
  }
}
