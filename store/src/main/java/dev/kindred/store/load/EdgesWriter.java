package dev.kindred.store.load;

import dev.kindred.store.file.Output;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.file.StoreFileWriter;
import dev.kindred.store.generation.Layout;
import dev.kindred.store.generation.StatisticsFormat;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

/// Writes the edges file and the statistics file. The predicates are written first, by any number
/// of [PredicateWriter]s, and then what is known only after them all.
final class EdgesWriter {
  private final EdgeTable table;
  private final Ints ids;
  private final Kinds kinds;
  private final Scratch scratch;
  private final StoreFileWriter edgesFile;
  private final StoreFileWriter statisticsFile;

  /// Each predicate's id and group, as a pair, ascending.
  private final long[] predicates;

  private final long[] entryOffsets;
  private final long[] linkOffsets;
  private final long[] quadCounts;

  /// The graph and subject of each quad in a named graph.
  private final Longs graphSubjects;

  private final AtomicLong namedCount = new AtomicLong();
  private final LongAdder statisticsNanos = new LongAdder();

  EdgesWriter(
      EdgeTable table,
      Ints ids,
      Kinds kinds,
      Scratch scratch,
      StoreFileWriter edgesFile,
      StoreFileWriter statisticsFile) {
    this.table = table;
    this.ids = ids;
    this.kinds = kinds;
    this.scratch = scratch;
    this.edgesFile = edgesFile;
    this.statisticsFile = statisticsFile;
    predicates = new long[table.groupCount()];
    Arrays.setAll(predicates, group -> Edges.pair(ids.get(table.predicate(group)), group));
    Arrays.sort(predicates);
    entryOffsets = new long[predicates.length];
    linkOffsets = new long[predicates.length];
    quadCounts = new long[predicates.length];
    graphSubjects = Longs.allocate(scratch, table.namedCount());
  }

  /// Writes predicates, for one thread.
  final class PredicateWriter {
    private final Output edgesOutput = edgesFile.newOutput();
    private final Output statisticsOutput = statisticsFile.newOutput();
    private final LinkCounter counter = new LinkCounter(kinds);
    private final Sorter sorter;

    PredicateWriter(Sorter sorter) {
      this.sorter = sorter;
    }

    /// Leaves the group's distinct edges at its front, reversed.
    void write(int group) {
      Edges edges = table.edges(group);
      edges.renumber(ids);
      edges.sort(sorter);
      edges = edges.distinct();
      quadCounts[group] = edges.size();
      RecordWriter entry = beginEntry(edges);
      AdjacencyWriter.write(edges, edgesOutput, entry);
      long started = System.nanoTime();
      KindLinks.Formation subjects = counter.formation(edges);
      KindLinks.Derivation pairs = counter.derivation(edges, subjects);
      statisticsNanos.add(System.nanoTime() - started);

      edges.reverse();
      edges.sort(sorter);
      AdjacencyWriter.write(edges, edgesOutput, entry);
      entryOffsets[group] = entry.writeTo(edgesOutput);
      started = System.nanoTime();
      RecordWriter links = new RecordWriter();
      StatisticsFormat.write(
          new KindLinks(subjects, counter.formation(edges), pairs), kinds.count(), links);
      linkOffsets[group] = links.writeTo(statisticsOutput);
      statisticsNanos.add(System.nanoTime() - started);
    }
  }

  /// Starts a predicate's entry, and notes its subjects in named graphs.
  private RecordWriter beginEntry(Edges edges) {
    long size = edges.size();
    if (edges.graphs() == null) {
      return new RecordWriter().number(Layout.IN_DEFAULT_GRAPH).number(size);
    }
    long named = 0;
    long triples = 0;
    for (long index = 0; index < size; index++) {
      named += edges.graph(index) == QuadSpool.DEFAULT_GRAPH ? 0 : 1;
      triples += index > 0 && edges.pairs().get(index) == edges.pairs().get(index - 1) ? 0 : 1;
    }
    long next = namedCount.getAndAdd(named);
    for (long index = 0; index < size; index++) {
      if (edges.graph(index) != QuadSpool.DEFAULT_GRAPH) {
        graphSubjects.set(next++, Edges.pair(edges.graph(index), edges.source(index)));
      }
    }
    int flags = Layout.IN_NAMED_GRAPH | (named < size ? Layout.IN_DEFAULT_GRAPH : 0);
    return new RecordWriter().number(flags).number(triples);
  }

  /// Completes both files.
  void finish(int threads, Sorter sorter, boolean sync) {
    Output output = edgesFile.newOutput();
    long quadCount = Arrays.stream(quadCounts).sum();
    RecordWriter root = new RecordWriter().number(quadCount).number(quadCount - namedCount.get());
    output.column(root, predicates.length, index -> predicates[(int) index] >>> Integer.SIZE);
    output.column(root, predicates.length, index -> entryOffsets[group(index)]);
    List<Runnable> tasks = new ArrayList<>();
    long[] setOffsets = new long[2];
    tasks.add(() -> writeGraphs(output, root, sorter));
    tasks.add(() -> setOffsets[0] = writePredicateSets(Direction.FORWARD));
    tasks.add(() -> setOffsets[1] = writePredicateSets(Direction.BACKWARD));
    Workers.run(threads, tasks.size(), () -> task -> tasks.get(task).run());
    edgesFile.finish(root.number(setOffsets[0]).number(setOffsets[1]), sync);

    RecordWriter statistics = new RecordWriter();
    StatisticsFormat.write(kinds, statistics);
    statisticsFile
        .newOutput()
        .column(statistics, predicates.length, index -> linkOffsets[group(index)]);
    statisticsFile.finish(statistics, sync);
  }

  private int group(long predicateIndex) {
    return (int) predicates[(int) predicateIndex];
  }

  private void writeGraphs(Output output, RecordWriter root, Sorter sorter) {
    Edges edges = new Edges(graphSubjects.slice(0, namedCount.get()), null);
    edges.sort(sorter);
    long graphs = 0;
    long largest = 0;
    for (long start = 0, end; start < edges.size(); start = end) {
      end = edges.rowEnd(start);
      graphs++;
      largest = Math.max(largest, end - start);
    }
    output.beginColumn(root, graphs, 0, largest);
    for (long start = 0, end; start < edges.size(); start = end) {
      end = edges.rowEnd(start);
      output.add(end - start);
    }
    AdjacencyWriter.write(edges.distinct(), output, root);
  }

  private long writePredicateSets(Direction direction) {
    SetTrie sets = new SetTrie(scratch, (int) ids.size());
    boolean forward = direction == Direction.FORWARD;
    for (long predicate : predicates) {
      int group = (int) predicate;
      int id = (int) (predicate >>> Integer.SIZE);
      Edges reversed = table.edges(group);
      for (long index = 0; index < quadCounts[group]; index++) {
        sets.add(forward ? reversed.neighbour(index) : reversed.source(index), id);
      }
    }
    return sets.writeTo(edgesFile.newOutput());
  }

  /// The time spent counting links, summed over the threads.
  Duration statisticsTime() {
    return Duration.ofNanos(statisticsNanos.sum());
  }
}
