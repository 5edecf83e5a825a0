package dev.kindred.store.load;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.Output;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.file.StoreFileWriter;
import dev.kindred.store.generation.Layout;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Writes one `Partition` of a graph, whose edges it holds on the heap meanwhile.
public final class PartitionWriter {
  private final Graph graph;
  private final Partitioning partitioning;
  private final int partition;
  private final int size;

  /// One predicate's edges in one direction, as they are gathered.
  private static final class Gathered {
    final Neighbours reader;
    long[] pairs = new long[4];
    int[] graphs = new int[4];
    int count;
    boolean named;

    Gathered(Adjacency edges) {
      this.reader = edges.neighbours();
    }

    /// Adds a vertex's edges, and says whether it had any.
    boolean add(int local, long vertex) {
      long[] start = new long[1];
      long[] end = new long[1];
      reader.locate(new long[] {vertex}, 0, 1, start, end);
      for (long position = start[0]; position < end[0]; position++) {
        if (count == pairs.length) {
          pairs = Arrays.copyOf(pairs, 2 * count);
          graphs = Arrays.copyOf(graphs, 2 * count);
        }
        pairs[count] = Edges.pair(local, (int) reader.neighbour(position));
        graphs[count] = (int) reader.graph(position);
        named |= graphs[count++] != Dictionary.NONE;
      }
      return start[0] < end[0];
    }

    long write(Output output, Scratch scratch) {
      Edges edges =
          new Edges(Longs.allocate(scratch, count), named ? Ints.allocate(scratch, count) : null);
      for (int index = 0; index < count; index++) {
        edges.pairs().set(index, pairs[index]);
        if (edges.graphs() != null) {
          edges.graphs().set(index, graphs[index]);
        }
      }
      RecordWriter entry =
          new RecordWriter().number(named ? Layout.IN_NAMED_GRAPH : Layout.IN_DEFAULT_GRAPH);
      AdjacencyWriter.write(edges, output, entry);
      return entry.writeTo(output);
    }
  }

  /// All that is gathered in one direction. Sets of predicates are numbered as they first come.
  private record Side(
      Map<Long, Gathered> edges, SequencedMap<List<Long>, Integer> sets, int[] setOfVertex) {}

  private PartitionWriter(Graph graph, Partitioning partitioning, int partition) {
    this.graph = graph;
    this.partitioning = partitioning;
    this.partition = partition;
    this.size = Math.toIntExact(partitioning.size(partition));
  }

  public static void write(
      Graph graph, Partitioning partitioning, int partition, Path path, long stamp) {
    new PartitionWriter(graph, partitioning, partition).write(path, stamp);
  }

  private void write(Path path, long stamp) {
    List<Side> sides = Stream.of(Direction.values()).map(this::gather).toList();
    long[] predicates =
        sides.stream()
            .flatMap(side -> side.edges().keySet().stream())
            .mapToLong(Long::longValue)
            .sorted()
            .distinct()
            .toArray();
    try (StoreFileWriter file = new StoreFileWriter(Disk.local(), path, FileRole.PARTITION, stamp);
        Scratch scratch = new Scratch(Disk.local(), path, Long.MAX_VALUE)) {
      Output output = file.newOutput();
      Dictionary.Decoder decoder = graph.dictionary().decoder();
      RecordWriter root =
          new DictionaryWriter(
                  size,
                  (term, local) -> term.set(decoder.decode(partitioning.id(partition, local))),
                  output,
                  scratch)
              .write(List.of());
      output.column(
          root, predicates.length, place -> predicates[(int) place] - Partitioning.GRAPH_SUBJECTS);
      for (Side side : sides) {
        long[] entries =
            Arrays.stream(predicates)
                .mapToObj(side.edges()::get)
                .mapToLong(
                    edges -> edges == null || edges.count == 0 ? 0 : edges.write(output, scratch))
                .toArray();
        long[] starts =
            LongStream.concat(LongStream.of(0), side.sets().keySet().stream().mapToLong(List::size))
                .toArray();
        Arrays.parallelPrefix(starts, Long::sum);
        long[] members =
            side.sets().keySet().stream()
                .flatMap(List::stream)
                .mapToLong(predicate -> Arrays.binarySearch(predicates, predicate))
                .toArray();
        for (long[] column :
            List.of(
                entries,
                Arrays.stream(side.setOfVertex()).asLongStream().toArray(),
                starts,
                members)) {
          output.column(root, column.length, index -> column[(int) index]);
        }
      }
      file.finish(root, false);
    }
  }

  private Side gather(Direction direction) {
    Side side = new Side(new HashMap<>(), new LinkedHashMap<>(), new int[size]);
    Gathered subjects = new Gathered(graph.graphSubjects());
    for (int local = 0; local < size; local++) {
      long vertex = partitioning.id(partition, local);
      List<Long> present = new ArrayList<>();
      for (long predicate : graph.predicatesOf(vertex, direction)) {
        if (side.edges()
            .computeIfAbsent(
                predicate,
                _ -> new Gathered(graph.adjacency(predicate, direction, GraphScope.EACH)))
            .add(local, vertex)) {
          present.add(predicate);
        }
      }
      side.setOfVertex()[local] = side.sets().computeIfAbsent(present, _ -> side.sets().size());
      if (direction == Direction.FORWARD && subjects.add(local, vertex)) {
        side.edges().put(Partitioning.GRAPH_SUBJECTS, subjects);
      }
    }
    return side;
  }
}
