package dev.kindred.rpc;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.file.StoreFileWriter;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.generation.StatisticsFormat;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Metadata;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// What every node keeps of a published generation: its layout, and its statistics.
///
/// @param generation its number, which is larger than that of any published before it
/// @param graphs the named graphs' ids, ascending
/// @param graphTriples the triples in each of those
public record Catalog(
    long generation,
    Partitioning partitioning,
    int backups,
    Kinds kinds,
    long quadCount,
    long defaultTriples,
    long[] graphs,
    long[] graphTriples,
    long[] predicates,
    List<Entry> entries,
    Metadata metadata) {
  /// One predicate's statistics, and its edges in the default graph, or -1 if that is not known.
  public record Entry(KindLinks links, long edges, long defaultEdges) {}

  public static Catalog of(Graph graph, long generation, int partitions, int backups) {
    long[] graphs = new long[Math.toIntExact(graph.graphSubjects().sourceCount())];
    graphs =
        Arrays.copyOf(
            graphs,
            graph.graphSubjects().sources(0, graph.dictionary().size(), graphs, graphs.length));
    return new Catalog(
        generation,
        Partitioning.of(partitions, graph.dictionary().size()),
        backups,
        graph.kinds(),
        graph.quadCount(),
        graph.tripleCount(Dictionary.NONE),
        graphs,
        Arrays.stream(graphs).map(graph::tripleCount).toArray(),
        graph.predicates(),
        Arrays.stream(graph.predicates())
            .mapToObj(
                predicate -> {
                  Adjacency plain =
                      graph.adjacency(predicate, Direction.FORWARD, GraphScope.DEFAULT);
                  return new Entry(
                      graph.links(predicate),
                      graph.adjacency(predicate, Direction.FORWARD, GraphScope.EACH).edgeCount(),
                      plain.isExact() ? plain.edgeCount() : -1);
                })
            .toList(),
        graph.metadata());
  }

  /// The catalog of a cluster to which nothing has been published.
  static Catalog empty() {
    return new Catalog(
        0,
        Partitioning.of(1, 0),
        0,
        new Kinds(List.of()),
        0,
        0,
        new long[0],
        new long[0],
        new long[0],
        List.of(),
        Metadata.NONE);
  }

  public void write(Path path) {
    RecordWriter root =
        new RecordWriter()
            .number(partitioning.partitions())
            .number(partitioning.shift())
            .number(partitioning.terms())
            .number(backups)
            .number(quadCount)
            .number(defaultTriples);
    StatisticsFormat.write(kinds, root);
    for (long[] numbers : List.of(graphs, graphTriples, predicates)) {
      root.number(numbers.length);
      Arrays.stream(numbers).forEach(root::number);
    }
    for (Entry entry : entries) {
      StatisticsFormat.write(entry.links(), kinds.count(), root);
      root.number(entry.edges()).number(entry.defaultEdges() + 1);
    }
    root.number(metadata.entries().size());
    metadata
        .entries()
        .forEach(
            (name, value) -> {
              root.text(name);
              root.text(value);
            });
    try (StoreFileWriter file =
        new StoreFileWriter(
            Disk.local(), path, FileRole.CATALOG, Partitioning.stamp(generation, Shelf.CATALOG))) {
      file.finish(root, false);
    }
  }

  static Catalog read(Path path, long generation) {
    try (Arena arena = Arena.ofConfined()) {
      StoreFile file = StoreFile.open(Disk.local(), path, FileRole.CATALOG, arena);
      RecordReader root = file.root();
      Partitioning partitioning = new Partitioning(root.count(), root.count(), root.number());
      int backups = root.count();
      long quadCount = root.number();
      long defaultTriples = root.number();
      Kinds kinds = StatisticsFormat.readKinds(root);
      Supplier<long[]> numbers =
          () -> LongStream.range(0, root.number()).map(_ -> root.number()).toArray();
      long[] graphs = numbers.get();
      long[] graphTriples = numbers.get();
      long[] predicates = numbers.get();
      return new Catalog(
          generation,
          partitioning,
          backups,
          kinds,
          quadCount,
          defaultTriples,
          graphs,
          graphTriples,
          predicates,
          Arrays.stream(predicates)
              .mapToObj(
                  _ ->
                      new Entry(
                          StatisticsFormat.readLinks(root, kinds.count()),
                          root.number(),
                          root.number() - 1))
              .toList(),
          file.version() == 1 ? Metadata.NONE : readMetadata(root));
    }
  }

  private static Metadata readMetadata(RecordReader record) {
    Map<String, @Nullable String> entries = new HashMap<>();
    for (int left = record.count(); left > 0; left--) {
      entries.put(record.text(), record.text());
    }
    return Metadata.NONE.with(entries);
  }
}
