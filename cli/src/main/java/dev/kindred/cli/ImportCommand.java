package dev.kindred.cli;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Importer;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.TermCheck;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description =
        "Import nodes and relationships from CSV files with Neo4j's headers. @FILE reads arguments from a file.",
    footer =
        "%nExample: kindred import db --nodes=Person=people.csv --relationships=KNOWS=knows.csv")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ImportCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
  private Path store;

  @Option(
      names = "--nodes",
      paramLabel = "[LABELS=]FILES",
      description =
          "Files with commas between them, of which the first has the header. May be repeated.")
  private List<String> nodes = new ArrayList<>();

  @Option(
      names = "--relationships",
      paramLabel = "[TYPE=]FILES",
      description = "The same for relationships.")
  private List<String> relationships = new ArrayList<>();

  @Option(
      names = "--delimiter",
      paramLabel = "C",
      converter = Units.Letter.class,
      description = "What separates fields: a character, or TAB (,).")
  private char delimiter = ImportOptions.DEFAULTS.delimiter();

  @Option(
      names = "--array-delimiter",
      paramLabel = "C",
      converter = Units.Letter.class,
      description = "What separates labels and an array's elements (;).")
  private char arrayDelimiter = ImportOptions.DEFAULTS.arrayDelimiter();

  @Option(
      names = "--quote",
      paramLabel = "C",
      converter = Units.Letter.class,
      description = "What quotes a field (\").")
  private char quote = ImportOptions.DEFAULTS.quote();

  @Option(names = "--id-type", paramLabel = "TYPE", description = "string or integer (string).")
  private IdType idType = IdType.STRING;

  @Option(
      names = "--trim-strings",
      arity = "0..1",
      description = "Drop the white space around strings.")
  private boolean trimsStrings;

  @Option(
      names = "--skip-bad-relationships",
      arity = "0..1",
      description = "Count and leave out relationships with an unknown id.")
  private boolean skipsBadRelationships;

  @Option(
      names = "--skip-duplicate-nodes",
      arity = "0..1",
      description = "Count and leave out nodes with a repeated id.")
  private boolean skipsDuplicateNodes;

  @Option(
      names = "--multiline-fields",
      arity = "0..1",
      description = "Changes nothing: a quoted field may always span lines.")
  @SuppressWarnings("UnusedVariable") // It is accepted so that scripts written for Neo4j run.
  private boolean multiline;

  @Mixin private TermSizeOption termSize;

  private enum IdType {
    STRING,
    INTEGER
  }

  @Override
  void run(Terminal terminal) {
    require(!nodes.isEmpty() || !relationships.isEmpty(), "Give --nodes or --relationships");
    ImportOptions options =
        new ImportOptions(
            delimiter,
            arrayDelimiter,
            quote,
            idType == IdType.INTEGER,
            trimsStrings,
            skipsBadRelationships,
            skipsDuplicateNodes);
    LoadCommand.into(
        store,
        opened -> {
          Importer.Report read;
          double seconds;
          try (LoadProgress progress = new LoadProgress(terminal);
              BulkLoad load = opened.beginLoad(LoadOptions.defaults().withPhases(progress::phase));
              Snapshot before = opened.snapshot()) {
            progress.phase("reading");
            read =
                new Importer(
                        before.graph(),
                        options,
                        new TermCheck(termSize.bytes(), TermCheck.DEFAULT_MAX_NESTING),
                        load.newSink())
                    .read(sources(nodes), sources(relationships));
            load.commit();
            seconds = progress.seconds();
          }
          terminal
              .err()
              .printf(
                  "Imported %s nodes and %s relationships in %s%s. The store has %s.%n",
                  Units.count(read.nodes()),
                  Units.count(read.relationships()),
                  Units.seconds(seconds),
                  read.skipped() == 0
                      ? ""
                      : ", and skipped " + Units.count(read.skipped()) + " rows",
                  StoreCommand.sizeOf(opened));
        });
  }

  private static List<Source> sources(List<String> arguments) {
    return arguments.stream().map(argument -> Source.parse(argument, Path.of(""))).toList();
  }
}
