package dev.kindred.cli;

import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.input.ReadReport;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.LoadReport;
import dev.kindred.store.Store;
import dev.kindred.store.StoreBusyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "load",
    description = "Load RDF files into a store, making it if it does not exist.",
    footer = "%nExample: kindred load db dump.nt.gz more-files/")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class LoadCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
  private Path store;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "A file, a folder, or '-' for standard input.")
  private List<Path> files;

  @Option(
      names = "--graph",
      paramLabel = "IRI",
      description = "The graph for triples that name none.")
  private @Nullable String graph;

  @Option(
      names = "--format",
      paramLabel = "F",
      description = "nt, nq, ttl, trig, rdf or jsonld (by each file's name; nq for '-').")
  private @Nullable String format;

  @Option(
      names = "--base",
      paramLabel = "IRI",
      description = "What relative IRIs resolve against (each file's URL).")
  private @Nullable String base;

  @Option(
      names = "--lenient",
      description =
          "Skip and count malformed statements, and name a folder's files that cannot be parsed.")
  private boolean lenient;

  @Option(
      names = "--unchecked",
      description =
          "Take the terms of an N-Quads dump as they stand, even those that only release 1 would store.")
  private boolean unchecked;

  @Mixin private InputOptions input;

  @Override
  void run(Terminal terminal) {
    ReadOptions options =
        input
            .reading()
            .withSource(format == null ? null : RdfFormat.named(format), base, graph)
            .withLenient(lenient);
    into(store, terminal, opened -> load(opened, options, terminal));
  }

  /// Loads into a store, and removes it again if it was made for a load that fails.
  static void into(Path store, Terminal terminal, Consumer<Store> loader) {
    boolean isNew = !Files.exists(store);
    try (Store opened = Store.openOrCreate(store)) {
      long before = opened.version();
      try {
        loader.accept(opened);
      } catch (RuntimeException e) {
        if (isNew && opened.version() == before && !(e instanceof StoreBusyException)) {
          OpenStore.delete(store);
        }
        throw e;
      }
      if (opened.version() != before) {
        TextCommand.reindex(opened, terminal);
      }
    }
  }

  private void load(Store opened, ReadOptions options, Terminal terminal) {
    LoadReport loaded;
    ReadReport read;
    double seconds;
    try (LoadProgress progress = new LoadProgress(terminal);
        BulkLoad load = opened.beginLoad(LoadOptions.defaults().withPhases(progress::phase))) {
      RdfReader reader = new RdfReader(options, load::newSink, store, unchecked);
      progress.watch(reader::progress);
      List<Path> named = files.stream().filter(file -> !file.toString().equals("-")).toList();
      reader.read(named);
      if (named.size() < files.size()) {
        reader.read(
            terminal.in(),
            "standard input",
            Objects.requireNonNullElse(options.format(), RdfFormat.NQUADS));
      }
      read = reader.report();
      reader.prefixes().addTo(load);
      loaded = load.commit();
      seconds = progress.seconds();
    }
    read.warnings().forEach(warning -> terminal.err().println("Warning: " + warning));
    terminal
        .err()
        .printf(
            "Read %s triples in %s (%s a second), of which %s were new. The store has %s in %s.%n",
            Units.count(loaded.quadsRead()),
            Units.seconds(seconds),
            Units.count((long) (loaded.quadsRead() / seconds)),
            Units.count(loaded.quadsAdded()),
            Units.count(loaded.quadCount()),
            Units.bytes((double) loaded.bytesOnDisk()));
  }
}
