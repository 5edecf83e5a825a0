package dev.kindred.sparql.input;

import dev.kindred.store.KindredException;
import dev.kindred.store.QuadSink;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/// Reads files, folders and streams into sinks. It throws a [KindredException] with the file, line,
/// column and cause of the first fault; the sinks may have had quads by then.
public final class RdfReader {
  /// Line-based files from this size up are split over the threads. Other files take one each.
  private static final long LARGE_BYTES = 1 << 20;

  private static final long STACK_BYTES = 256L << 20;

  private final ReadOptions options;
  private final Supplier<QuadSink> sinks;
  private final Warnings warnings = new Warnings();
  private final LongAdder bytes = new LongAdder();
  private final LongAdder quads = new LongAdder();
  private final LongAdder files = new LongAdder();
  private volatile long totalBytes = -1;

  /// A reader that takes a sink for each of its threads.
  public RdfReader(ReadOptions options, Supplier<QuadSink> sinks) {
    this.options = options;
    this.sinks = sinks;
  }

  public ReadProgress progress() {
    return new ReadProgress(bytes.sum(), totalBytes, quads.sum());
  }

  /// All that this reader has read so far.
  public ReadReport report() {
    return new ReadReport(
        files.sum(), quads.sum(), warnings.count(Warnings.Topic.SKIPPED), warnings.summary());
  }

  /// Reads files, and the RDF files at any depth in folders.
  public void read(List<Path> paths) {
    List<Path> all = paths.stream().flatMap(path -> list(path).stream()).toList();
    all.forEach(path -> format(path.toString()));
    totalBytes =
        all.stream().allMatch(Files::isRegularFile)
            ? all.stream().mapToLong(path -> path.toFile().length()).sum()
            : -1;
    Map<Boolean, List<Path>> bySplit =
        all.stream()
            .collect(
                Collectors.partitioningBy(
                    path ->
                        format(path.toString()).isLineBased()
                            && (!Files.isRegularFile(path)
                                || path.toFile().length() >= LARGE_BYTES)));
    List<Path> whole = Objects.requireNonNull(bySplit.get(false));
    AtomicInteger next = new AtomicInteger();
    onThreads(
        Math.min(options.threads(), whole.size()),
        output -> {
          try {
            for (int index; (index = next.getAndIncrement()) < whole.size(); ) {
              readFile(whole.get(index), output);
            }
          } finally {
            next.set(whole.size());
          }
        });
    Objects.requireNonNull(bySplit.get(true)).forEach(path -> readFile(path, null));
  }

  /// Reads a stream, which it leaves open. Messages call it `name`.
  public void read(InputStream input, String name, RdfFormat format) {
    Document document =
        Document.of(name, format, Path.of("").toAbsolutePath().toUri().toString(), options);
    describing(name, () -> readDocument(document, input, null));
  }

  private void readFile(Path path, @Nullable QuadOutput output) {
    String name = path.toString();
    Document document =
        Document.of(
            name, format(name), path.toAbsolutePath().normalize().toUri().toString(), options);
    describing(
        name,
        () -> {
          try (InputStream input = new FileInputStream(path.toFile())) {
            readDocument(document, input, output);
          }
        });
  }

  /// Reads on the calling thread into `output`, or on threads of its own if that is null.
  private void readDocument(Document document, InputStream raw, @Nullable QuadOutput output)
      throws IOException {
    files.increment();
    InputStream counted =
        new ProxyInputStream(raw) {
          @Override
          protected void afterRead(int count) {
            bytes.add(Math.max(0, count));
          }

          @Override
          public void close() {}
        };
    try (InputStream input = Decoding.decompress(counted)) {
      if (document.format().isLineBased()) {
        LineReader lines = new LineReader(document, Decoding.toUtf8(input), warnings);
        run(output, options.threads(), lines::work);
        lines.finish();
      } else {
        BiConsumer<Warnings.Topic, Fault> warn =
            (topic, fault) -> warnings.add(topic, document.name(), fault);
        run(
            output,
            1,
            own ->
                describing(
                    document.name(), () -> new JenaParser(document, own, warn).parse(input)));
      }
    }
  }

  private void run(@Nullable QuadOutput output, int threads, Consumer<QuadOutput> work) {
    if (output == null) {
      onThreads(threads, work);
    } else {
      work.accept(output);
    }
  }

  private void onThreads(int count, Consumer<QuadOutput> work) {
    List<CompletableFuture<Void>> tasks = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      QuadOutput output = new QuadOutput(sinks.get(), options, quads);
      Runnable task =
          () -> {
            work.accept(output);
            output.flushCount();
          };
      tasks.add(
          CompletableFuture.runAsync(
              task,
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
      throw new KindredException(fault.describe(name), fault);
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
    return new KindredException(name + ": " + reason, cause);
  }
}
