package dev.kindred.propertygraph.csv;

import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.load.TripleBag;
import dev.kindred.store.term.TermCheck;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Gives a load the triples of some nodes and then of some relationships, on all the load's
/// threads. Beyond the load's own term table, it keeps one bit for each term on the heap.
public final class Importer {
  private static final int CHUNK_BYTES = 1 << 18;

  private final ImportContext context;
  private final ChunkReader.Sizes sizes;
  private final AtomicLong bytesRead = new AtomicLong();
  private volatile long totalBytes = -1;

  /// What an import has read.
  public record Report(long nodes, long relationships, long skipped) {}

  /// How far an import has come.
  ///
  /// @param bytes as they are on disk, compressed or not
  /// @param totalBytes -1 if that is not known
  public record Progress(long bytes, long totalBytes, long rows) {}

  public Importer(NumberedLoad load, ImportOptions options) {
    this(load, options, TermCheck.DEFAULT, _ -> {});
  }

  /// An importer that limits the size of terms.
  ///
  /// @param onSkip is told the file, line and cause of each skipped row, in order
  public Importer(
      NumberedLoad load, ImportOptions options, TermCheck limits, Consumer<String> onSkip) {
    this(
        new ImportContext(load, options, limits, onSkip),
        new ChunkReader.Sizes(
            CHUNK_BYTES, Math.clamp(4L * limits.maxTermBytes(), 1 << 24, 1 << 30)));
  }

  Importer(ImportContext context, ChunkReader.Sizes sizes) {
    this.context = context;
    this.sizes = sizes;
  }

  /// Reads all the files, or throws a `KindredException` with the file, the line and the cause.
  /// After that the load must not be committed.
  public Report read(List<Source> nodeSources, List<Source> relationshipSources) {
    List<Path> files =
        Stream.concat(nodeSources.stream(), relationshipSources.stream())
            .flatMap(source -> source.files().stream())
            .toList();
    if (files.stream().allMatch(Files::isRegularFile)) {
      totalBytes = files.stream().mapToLong(file -> file.toFile().length()).sum();
    }
    for (Source source : nodeSources) {
      read(source, header -> NodeRows.under(header, source, context));
    }
    TripleBag bag = context.load.newBag();
    for (Source source : relationshipSources) {
      read(source, header -> RelationshipRows.under(header, source, bag, context));
    }
    context.load.options().phases().accept("sorting relationships");
    bag.forEach(context.load.options().threads(), () -> new RelationshipTriples(context));
    return new Report(context.nodes.get(), context.relationships.get(), context.skipped.get());
  }

  private void read(Source source, Function<Header, Supplier<CsvTable.Handler>> onHeader) {
    try (ChunkReader chunks =
        new ChunkReader(source.files(), context.options, sizes, bytesRead::addAndGet)) {
      new CsvTable(chunks, context.options).read(context.load.options().threads(), onHeader);
    }
  }

  /// Any thread may look.
  public Progress progress() {
    return new Progress(
        bytesRead.get(),
        totalBytes,
        context.nodes.get() + context.relationships.get() + context.skipped.get());
  }
}
