package dev.kindred.cli;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherOptions;
import dev.kindred.cypher.ResultWriter;
import dev.kindred.cypher.script.Script;
import dev.kindred.datasets.Generator;
import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.KindredException;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Store;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/// A store that a command has open.
///
/// @param temporary the folder to delete afterwards, if the store was made for this command alone
record OpenStore(Sparql sparql, @Nullable Path temporary) implements AutoCloseable {
  /// Makes a temporary store of what `filler` gives to a load.
  static OpenStore temporary(
      EngineOptions engine, SparqlOptions sparql, Consumer<BulkLoad> filler) {
    Path folder;
    try {
      folder = Files.createTempDirectory("kindred-");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    OpenStore opened =
        new OpenStore(
            new Sparql(Database.open(Store.openOrCreate(folder), engine), sparql), folder);
    try (BulkLoad load =
        opened.database().store().beginLoad(LoadOptions.defaults().withSync(false))) {
      filler.accept(load);
      load.commit();
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
    return opened;
  }

  static OpenStore generated(Generator generator, int scale) {
    return temporary(
        EngineOptions.defaults(),
        SparqlOptions.DEFAULTS,
        load -> generator.generate(scale, 0, load.newSink()));
  }

  /// @param files the folder that LOAD CSV may read, if any
  Cypher cypher(@Nullable Path files) {
    ReadOptions reading = sparql.options().reading();
    return new Cypher(
        database(),
        new CypherOptions(reading.maxTermBytes(), reading.maxNesting(), files, reading.fetcher()));
  }

  /// Runs a script of Cypher or Gremlin and prints its results.
  void runScript(
      String text,
      TextSource source,
      ResultFormat format,
      QueryOptions options,
      Terminal terminal) {
    if (source.language() == TextSource.Language.GREMLIN) {
      new GremlinCommands(this, source, options).run(text, format, terminal);
      return;
    }
    ScriptPrinter printer =
        new ScriptPrinter(ResultWriter.Format.named(format.shortName()), terminal.out());
    Script script = new Script(cypher(options.files()), text, source.name());
    if (script.writes()) {
      requireStore(source);
    }
    script.run(source.parameters(), options::control, printer);
    // This process ends before a compaction in the background would.
    database().store().awaitMaintenance();
  }

  /// Refuses a write that would be lost with the temporary store.
  void requireStore(TextSource source) {
    if (temporary != null) {
      throw new KindredException(source.store + " is a file, and only a store can be changed");
    }
  }

  Database database() {
    return sparql.database();
  }

  @Override
  public void close() {
    database().close();
    if (temporary != null) {
      delete(temporary);
    }
  }

  static void delete(Path folder) {
    try {
      PathUtils.deleteDirectory(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
