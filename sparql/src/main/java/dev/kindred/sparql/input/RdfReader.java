package dev.kindred.sparql.input;

import dev.kindred.formats.text.Decoding;
import dev.kindred.formats.text.Fault;
import dev.kindred.store.HeldQuads;
import dev.kindred.store.KindredException;
import dev.kindred.store.QuadSink;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/// Reads files, folders and streams into sinks. It throws a [KindredException] with the file, line,
/// column and cause of the first fault; the sinks may have had quads by then.
///
/// A lenient read passes over a folder's file that it cannot parse, and gives none of its quads.
public final class RdfReader {
  /// Files from this size up are split over the threads, if their format allows. Others take one
  /// each.
  private static final long LARGE_BYTES = 1 << 20;

  private static final long STACK_BYTES = 256L << 20;

  private final ReadOptions options;
  private final Supplier<QuadSink> sinks;
  private final Path temporaryDirectory;
  private final boolean unchecked;
  private final Warnings warnings = new Warnings();
  private final DeclaredPrefixes prefixes = new DeclaredPrefixes();
  private final Queue<String> skippedFiles = new ConcurrentLinkedQueue<>();
  private final LongAdder bytes = new LongAdder();
  private final LongAdder quads = new LongAdder();
  private final LongAdder files = new LongAdder();
  private volatile long totalBytes = -1;

  /// @param skippable whether a fault that ends the file is to cost only that file
  private record Source(Path path, RdfFormat format, boolean skippable) {
    boolean isLarge() {
      return !Files.isRegularFile(path) || path.toFile().length() >= LARGE_BYTES;
    }

    boolean isLargeLines() {
      return format.isLineBased() && isLarge();
    }

    boolean isLargeTurtle() {
      return TurtleReader.reads(format) && isLarge();
    }
  }

  /// The input is at fault, and not the sinks.
  private static final class BadInputException extends KindredException {
    private static final long serialVersionUID = 1;

    BadInputException(String message, Throwable cause) {
      super(message, cause);
    }
  }

  /// A reader that takes a sink for each of its threads.
  public RdfReader(ReadOptions options, Supplier<QuadSink> sinks) {
    this(options, sinks, Path.of(System.getProperty("java.io.tmpdir")), false);
  }

  /// @param temporaryDirectory where a large file's quads wait until it is known to be whole
  /// @param unchecked whether to take the terms of a dump as they stand, though [TermCheck] would
  ///   refuse them
  public RdfReader(
      ReadOptions options, Supplier<QuadSink> sinks, Path temporaryDirectory, boolean unchecked) {
    this.options = options;
    this.sinks = sinks;
    this.temporaryDirectory = temporaryDirectory;
    this.unchecked = unchecked;
  }

  public ReadProgress progress() {
    return new ReadProgress(bytes.sum(), totalBytes, quads.sum());
  }

  /// All that this reader has read so far.
  public ReadReport report() {
    List<String> lines = new ArrayList<>(warnings.summary());
    if (!skippedFiles.isEmpty()) {
      lines.add(
          skippedFiles.size()
              + " file(s) could not be parsed, and none of their triples were loaded");
      skippedFiles.stream().sorted().forEach(fault -> lines.add("skipped " + fault));
    }
    return new ReadReport(files.sum(), quads.sum(), warnings.count(Warnings.Topic.SKIPPED), lines);
  }

  /// The prefixes that were declared in what this reader has read so far.
  public DeclaredPrefixes prefixes() {
    return prefixes;
  }

  /// Reads files, and the RDF files at any depth in folders.
  public void read(List<Path> paths) {
    List<Source> all = new ArrayList<>();
    for (Path given : paths) {
      boolean skippable = options.lenient() && Files.isDirectory(given);
      list(given).forEach(path -> all.add(new Source(path, format(path.toString()), skippable)));
    }
    totalBytes =
        all.stream().map(Source::path).allMatch(Files::isRegularFile)
            ? all.stream().mapToLong(source -> source.path.toFile().length()).sum()
            : -1;
    Map<Boolean, List<Source>> bySplit =
        all.stream().collect(Collectors.partitioningBy(Source::isLargeLines));
    readInOrder(Objects.requireNonNull(bySplit.get(false)));
    Objects.requireNonNull(bySplit.get(true)).forEach(source -> readFile(source, null));
  }

  /// Reads a stream, which it leaves open. Messages call it `name`.
  public void read(InputStream input, String name, RdfFormat format) {
    totalBytes = -1;
    Document document = document(name, format, Path.of(""));
    describing(
        name,
        () ->
            prefixes.declareAll(
                readDocument(document, counted(input, new LongAdder()), null, false)));
  }

  /// Splits large Turtle over the threads, unless each can have a file, and so decompress its own.
  private void readInOrder(List<Source> sources) {
    boolean splits = sources.stream().filter(Source::isLargeTurtle).count() < options.threads();
    int from = 0;
    for (int index = 0; splits && index < sources.size(); index++) {
      if (sources.get(index).isLargeTurtle()) {
        readSideBySide(sources.subList(from, index));
        prefixes.declareAll(readFile(sources.get(index), null));
        from = index + 1;
      }
    }
    readSideBySide(sources.subList(from, sources.size()));
  }

  /// Gives each file to one thread. Their prefixes count in the files' order, whichever ends first.
  private void readSideBySide(List<Source> sources) {
    AtomicInteger next = new AtomicInteger();
    AtomicInteger settled = new AtomicInteger();
    Map<Integer, DeclaredPrefixes> waiting = new HashMap<>();
    onThreads(
        Math.min(options.threads(), sources.size()),
        sink -> {
          try {
            for (int index; (index = next.getAndIncrement()) < sources.size(); ) {
              DeclaredPrefixes declared = readFile(sources.get(index), sink);
              synchronized (waiting) {
                waiting.put(index, declared);
                while ((declared = waiting.remove(settled.get())) != null) {
                  prefixes.declareAll(declared);
                  settled.incrementAndGet();
                }
              }
            }
          } finally {
            next.set(sources.size());
          }
        });
  }

  private DeclaredPrefixes readFile(Source source, @Nullable QuadSink sink) {
    Document document = document(source.path.toString(), source.format, source.path);
    DeclaredPrefixes declared = new DeclaredPrefixes();
    LongAdder taken = new LongAdder();
    // Only their decoding can fail lines, and trying that first is cheaper than holding their
    // quads.
    boolean tried = source.skippable && source.format.isLineBased();
    boolean skippable = source.skippable;
    try {
      if (tried) {
        describing(document.name(), () -> tryDecoding(source.path));
        skippable = false;
      }
      describing(
          document.name(),
          () -> {
            try (InputStream input = new FileInputStream(source.path.toFile())) {
              declared.declareAll(
                  readDocument(document, counted(input, taken), sink, source.skippable));
            }
          });
    } catch (BadInputException e) {
      if (!skippable) {
        throw e;
      }
      skippedFiles.add(String.valueOf(e.getMessage()));
      bytes.add(source.path.toFile().length() - taken.sum());
    }
    return declared;
  }

  private static void tryDecoding(Path path) throws IOException {
    try (InputStream raw = new FileInputStream(path.toFile());
        InputStream input = Decoding.decompress(raw)) {
      Decoding.toUtf8(input).transferTo(OutputStream.nullOutputStream());
    }
  }

  private Document document(String name, RdfFormat format, Path place) {
    if (unchecked && !format.isLineBased()) {
      throw new KindredException(
          name + ": --unchecked reads only N-Quads and N-Triples. Dump the store with --format nq");
    }
    return Document.of(
        name, format, place.toAbsolutePath().normalize().toUri().toString(), options, unchecked);
  }

  private InputStream counted(InputStream raw, LongAdder taken) {
    return new ProxyInputStream(raw) {
      @Override
      protected void afterRead(int count) {
        bytes.add(Math.max(0, count));
        taken.add(Math.max(0, count));
      }

      @Override
      public void close() {}
    };
  }

  /// Reads on the calling thread into `sink`, or on threads of its own if that is null.
  ///
  /// @param holds whether a document that is not line-based gives its quads only once it has ended
  private DeclaredPrefixes readDocument(
      Document document, InputStream raw, @Nullable QuadSink sink, boolean holds)
      throws IOException {
    DeclaredPrefixes declared = new DeclaredPrefixes();
    try (InputStream input = Decoding.decompress(raw)) {
      if (document.format().isLineBased()) {
        ChunkOrder order = new ChunkOrder(warnings);
        LineReader lines = new LineReader(document, Decoding.toUtf8(input), order);
        run(sink, options.threads(), own -> lines.work(new QuadOutput(own, options, quads)));
        order.finish();
      } else {
        declared = parse(document, input, sink, holds);
      }
    }
    files.increment();
    return declared;
  }

  private DeclaredPrefixes parse(
      Document document, InputStream input, @Nullable QuadSink sink, boolean holds)
      throws IOException {
    Warnings own = new Warnings();
    DeclaredPrefixes declared = new DeclaredPrefixes();
    Queue<QuadOutput> outputs = new ConcurrentLinkedQueue<>();
    try (HeldQuads held = holds ? new HeldQuads(temporaryDirectory) : null) {
      Function<QuadSink, QuadOutput> outputTo =
          target -> {
            QuadOutput output = new QuadOutput(held == null ? target : held, options, quads);
            outputs.add(output);
            return output;
          };
      try {
        if (TurtleReader.reads(document.format())) {
          TurtleReader turtle =
              new TurtleReader(
                  document, Decoding.toUtf8(input), own, declared, TurtleReader.CHUNK_BYTES);
          run(sink, options.threads(), target -> turtle.work(outputTo.apply(target)));
          if (turtle.finish()) {
            run(sink, 1, target -> turtle.readRest(outputTo.apply(target)));
          }
        } else {
          run(
              sink,
              1,
              target -> {
                JenaParser parser =
                    new JenaParser(
                        document,
                        outputTo.apply(target),
                        (topic, fault) -> own.add(topic, document.name(), fault));
                describing(document.name(), () -> declared.declareAll(parser.parse(input)));
              });
        }
      } catch (IOException | RuntimeException e) {
        outputs.forEach(QuadOutput::retractCount);
        throw e;
      }
      outputs.forEach(QuadOutput::flushCount);
      warnings.addAll(own, 0);
      if (held != null) {
        run(sink, 1, held::writeTo);
      }
      return declared;
    }
  }

  private void run(@Nullable QuadSink sink, int threads, Consumer<QuadSink> work) {
    if (sink == null) {
      onThreads(threads, work);
    } else {
      work.accept(sink);
    }
  }

  private void onThreads(int count, Consumer<QuadSink> work) {
    List<CompletableFuture<Void>> tasks = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      QuadSink sink = sinks.get();
      tasks.add(
          CompletableFuture.runAsync(
              () -> work.accept(sink),
              Thread.ofPlatform().name("kindred-reader").daemon().stackSize(STACK_BYTES)::start));
    }
    try {
      CompletableFuture.allOf(tasks.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private List<Path> list(Path path) {
    if (!Files.exists(path)) {
      throw new KindredException(path + ": there is no such file or folder");
    }
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    List<Path> found = new ArrayList<>();
    describing(
        path.toString(),
        () -> {
          try (Stream<Path> walk = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : walk.filter(Files::isRegularFile).sorted().toList()) {
              String name = file.getFileName().toString();
              if (!name.startsWith(".")
                  && (options.format() != null || RdfFormat.ofFileName(name).isPresent())) {
                found.add(file);
              } else {
                warnings.add(
                    Warnings.Topic.IGNORED_FILE,
                    path.toString(),
                    new Fault(0, 0, path.relativize(file).toString()));
              }
            }
          }
        });
    if (found.isEmpty()) {
      throw new KindredException(path + ": the folder has no file ending in " + RdfFormat.CHOICES);
    }
    return found;
  }

  private RdfFormat format(String name) {
    return Optional.ofNullable(options.format())
        .or(() -> RdfFormat.ofFileName(name))
        .orElseThrow(
            () ->
                new KindredException(
                    name
                        + ": its name does not tell its format. Give --format "
                        + RdfFormat.CHOICES));
  }

  private interface Reading {
    void run() throws IOException;
  }

  private static void describing(String name, Reading reading) {
    try {
      reading.run();
    } catch (Fault fault) {
      throw new BadInputException(fault.describe(name), fault);
    } catch (UncheckedIOException e) {
      throw unreadable(name, Objects.requireNonNull(e.getCause()));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  private static KindredException unreadable(String name, IOException cause) {
    String reason =
        switch (cause) {
          case EOFException _ -> "it ends too soon; the archive was cut short";
          case CharacterCodingException _ ->
              "it is not in the encoding that its byte-order mark says";
          default -> "cannot read it: " + cause.getMessage();
        };
    return new BadInputException(name + ": " + reason, cause);
  }
}
