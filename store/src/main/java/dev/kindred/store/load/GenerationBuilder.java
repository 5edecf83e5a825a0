package dev.kindred.store.load;

import dev.kindred.store.KindredException;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.QuadSink;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.StoreFileWriter;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Takes quads from any number of threads, and then writes them as a generation.
public final class GenerationBuilder implements AutoCloseable {
  /// Below this many terms, starting threads costs more than it saves.
  private static final int PARALLEL_TERMS = 1 << 12;

  private final Disk disk;
  private final Path directory;
  private final LoadOptions options;
  private final Scratch scratch;
  private final TermLog log;
  private final TermTable table;
  private final QuadSpool spool;
  private final Map<Thread, Collector> collectors = new HashMap<>();
  private volatile boolean collecting = true;

  /// Why a sink failed. Quads that it had already taken may be lost, so nothing can be built.
  private volatile @Nullable Throwable failure;

  public GenerationBuilder(Disk disk, Path directory, LoadOptions options) {
    this.disk = disk;
    this.directory = directory;
    this.options = options;
    scratch = new Scratch(disk, directory, options.memoryBytes() / 2);
    log = new TermLog(scratch);
    table = new TermTable(log, scratch, options.memoryBytes() / 4 * 3);
    spool = new QuadSpool(scratch);
  }

  /// A sink, which holds no buffer of its own and so needs no closing.
  public QuadSink newSink() {
    return new QuadSink() {
      private @Nullable Thread thread;
      private @Nullable Collector collector;

      @Override
      public void add(
          TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
        if (collector == null || !Thread.currentThread().equals(thread) || !collecting) {
          thread = Thread.currentThread();
          collector = collector();
        }
        try {
          collector.add(subject, predicate, object, graph);
        } catch (RuntimeException | Error e) {
          failure = e;
          throw e;
        }
      }
    };
  }

  /// The calling thread's collector, which it takes over from a finished thread if it can.
  synchronized Collector collector() {
    if (!collecting) {
      throw new IllegalStateException("The load has ended");
    }
    Collector collector = collectors.get(Thread.currentThread());
    if (collector == null) {
      collector =
          collectors.keySet().stream()
              .filter(thread -> !thread.isAlive())
              .findAny()
              .map(collectors::remove)
              .orElseGet(() -> new Collector(table, log, spool));
      collectors.put(Thread.currentThread(), collector);
    }
    return collector;
  }

  TermTable table() {
    return table;
  }

  TripleBag newBag() {
    return new TripleBag(scratch, log, table, options.memoryBytes() / 4);
  }

  /// Spells out the quads that it has been given so far, once no sink is in use.
  public void replay(QuadSink sink) {
    Longs addresses = log.addresses(table.size());
    TermBuffer[] buffers = {new TermBuffer(), new TermBuffer(), new TermBuffer(), new TermBuffer()};
    spool.forEach(
        (subject, predicate, object, graph) -> {
          boolean named = graph != QuadSpool.DEFAULT_GRAPH;
          int[] numbers = {subject, predicate, object, graph};
          for (int part = 0; part < (named ? 4 : 3); part++) {
            log.read(addresses.get(numbers[part]), buffers[part]);
          }
          sink.add(buffers[0], buffers[1], buffers[2], named ? buffers[3] : null);
        });
  }

  /// Adds those quads of a graph that are kept.
  public void addAll(Graph graph, Predicate<IdQuad> kept) {
    collector().addAll(graph, kept, scratch);
  }

  /// The number of quads that the sinks were given.
  public synchronized long quadsRead() {
    return collectors.values().stream().mapToLong(Collector::quadsRead).sum();
  }

  /// Writes the generation's files, once no sink is in use. Returns the time that its statistics
  /// took, summed over the threads.
  public Duration build(GenerationId id) {
    collecting = false;
    if (failure != null) {
      throw new KindredException("The load failed earlier: " + failure.getMessage(), failure);
    }
    table.close();
    int termCount = table.size();
    int threads = termCount < PARALLEL_TERMS ? 1 : options.threads();
    Supplier<Sorter> sorters = () -> new Sorter(options.memoryBytes() / 2 / threads);

    options.phases().accept("grouping edges");
    EdgeTable edges = new EdgeTable(spool, termCount, scratch);
    spool.close();

    options.phases().accept("finding kinds");
    Longs addresses = log.addresses(termCount);
    ResourceKinds resources =
        new ResourceKinds(edges, typeGroup(edges, addresses), termCount, scratch, sorters.get());
    TermNumbering terms = new TermNumbering(log, addresses, resources, options.maxKinds(), scratch);

    options.phases().accept("sorting terms");
    Kinds kinds = terms.sort(threads, sorters, scratch);

    options.phases().accept("writing terms and edges");
    try (StoreFileWriter termsFile = create(id, FileRole.TERMS);
        StoreFileWriter edgesFile = create(id, FileRole.EDGES);
        StoreFileWriter statisticsFile = create(id, FileRole.STATISTICS)) {
      EdgesWriter writer =
          new EdgesWriter(edges, terms.ids(), kinds, scratch, edgesFile, statisticsFile);
      int[] groups = Workers.largestFirst(edges.groupCount(), edges::size);
      Workers.run(
          threads,
          1 + groups.length,
          () -> {
            EdgesWriter.PredicateWriter predicates = writer.new PredicateWriter(sorters.get());
            return task -> {
              if (task == 0) {
                var dictionary =
                    new DictionaryWriter(
                        terms.termCount(), terms.reader(), termsFile.newOutput(), scratch);
                termsFile.finish(dictionary.write(kinds.list()), options.sync());
              } else {
                predicates.write(groups[task - 1]);
              }
            };
          });
      options.phases().accept("finishing");
      writer.finish(threads, sorters.get(), options.sync());
      return writer.statisticsTime();
    }
  }

  private int typeGroup(EdgeTable edges, Longs addresses) {
    TermBuffer type = new TermBuffer().set(new Term.Iri(Vocabulary.RDF_TYPE));
    for (int group = 0; group < edges.groupCount(); group++) {
      if (log.match(addresses.get(edges.predicate(group)), type) >= 0) {
        return group;
      }
    }
    return -1;
  }

  private StoreFileWriter create(GenerationId id, FileRole role) {
    return new StoreFileWriter(
        disk, id.file(directory, role), role, id.stamp(), options.blockShift());
  }

  @Override
  public void close() {
    collecting = false;
    try (scratch;
        spool) {
      table.close();
    }
  }
}
