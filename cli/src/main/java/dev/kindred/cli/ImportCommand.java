package dev.kindred.cli;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Importer;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.sparql.input.ReadProgress;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.KindredException;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Store;
import dev.kindred.store.term.TermCheck;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description =
        "Import nodes and relationships from CSV files with Neo4j's or Gremlin's headers. @FILE reads arguments from a file.",
    customSynopsis =
        "kindred import STORE [--nodes=[LABELS=]FILES...] [--relationships=[TYPE=]FILES...] [OPTIONS]",
    footer =
        "%nExample: kindred import db --nodes=Person=people.csv --relationships=KNOWS=knows.csv")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ImportCommand extends Subcommand {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "STORE",
      description = "The store's folder.")
  private @Nullable Path store;

  @Option(
      names = "--nodes",
      paramLabel = "[LABELS=]FILES",
      parameterConsumer = Groups.class,
      description =
          "Files with commas between them, of which the first has the header. More such groups may follow.")
  private List<String> nodes = new ArrayList<>();

  @Option(
      names = "--relationships",
      paramLabel = "[TYPE=]FILES",
      parameterConsumer = Groups.class,
      description = "The same for relationships.")
  private List<String> relationships = new ArrayList<>();

  @Mixin private CsvFlags csv;

  @Option(
      names = "--path-pattern-style",
      paramLabel = "STYLE",
      description = "Whether a file's name may be a regex, a glob or none (either).")
  private Source.PatternStyle patternStyle = Source.PatternStyle.AUTO;

  @Option(
      names = "--overwrite-destination",
      arity = "0..1",
      description = "Replace all that the store has, once the import is whole.")
  private boolean overwrites;

  @Option(names = "--dry-run", arity = "0..1", description = "Check the files, and change nothing.")
  private boolean dryRun;

  @Option(
      names = "--report-file",
      paramLabel = "FILE",
      description = "Where to list the rows that are left out.")
  private @Nullable Path reportFile;

  @Option(names = "--skip-bad-entries-logging", arity = "0..1", hidden = true)
  private boolean reportsNothing;

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "The most threads to use (one for each core).")
  private int threads = Integer.MAX_VALUE;

  @Mixin private TermSizeOption termSize;

  // Scripts written for Neo4j give these. None can change what is imported.
  @Option(
      names = {"--multiline-fields", "--strict", "--verbose", "--expand-commands"},
      arity = "0..1",
      hidden = true)
  @SuppressWarnings("UnusedVariable")
  private boolean[] idleSwitches;

  @Option(
      names = {"--high-parallel-io", "--max-off-heap-memory", "--read-buffer-size", "--format"},
      hidden = true)
  @SuppressWarnings("UnusedVariable")
  private List<String> idleSettings;

  @Option(names = "--input-type", hidden = true)
  private String inputType = "csv";

  @Option(names = "--schema", hidden = true)
  private @Nullable String schema;

  /// The last word that followed a flag's first group. It is the store, if nothing else is.
  private @Nullable Word lastFurther;

  private record Word(List<String> groups, int index) {}

  /// Takes the groups of files up to the next flag.
  static final class Groups implements CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // It is picocli's choice.
    public void consumeParameters(Stack<String> words, ArgSpec flag, CommandSpec command) {
      List<String> groups = flag.getValue();
      int first = groups.size();
      while (!words.isEmpty() && !words.peek().matches(groups.size() == first ? "--.*" : "-.+")) {
        groups.add(words.pop());
      }
      if (groups.size() == first) {
        throw new CommandLine.ParameterException(
            command.commandLine(),
            "Give " + flag.paramLabel() + " after --nodes and --relationships");
      }
      if (groups.size() > first + 1) {
        ((ImportCommand) command.userObject()).lastFurther = new Word(groups, groups.size() - 1);
      }
    }
  }

  @Override
  void run(Terminal terminal) throws IOException {
    Path folder = folder();
    require(!nodes.isEmpty() || !relationships.isEmpty(), "Give --nodes or --relationships");
    require(inputType.equalsIgnoreCase("csv"), "--input-type takes only csv");
    require(
        schema == null,
        "--schema is not supported. After the import, run that file with: kindred update STORE --file FILE --lang cypher");
    ImportOptions options = csv.options();
    List<Source> nodeSources = sources(nodes);
    List<Source> relationshipSources = sources(relationships);
    boolean isNew = !Files.exists(folder);
    try (Writer report =
        openReport(Stream.concat(nodeSources.stream(), relationshipSources.stream()).toList())) {
      LoadCommand.into(
          folder,
          terminal,
          opened -> read(opened, options, nodeSources, relationshipSources, report, terminal));
    }
    if (dryRun && isNew) {
      OpenStore.delete(folder);
    }
  }

  private Path folder() {
    if (store != null) {
      return store;
    }
    if (lastFurther == null) {
      throw new CommandLine.ParameterException(
          root().getSubcommands().get("import"), "Missing required parameter: 'STORE'");
    }
    Path last = Path.of(lastFurther.groups().remove(lastFurther.index()));
    require(!Files.isRegularFile(last), "Missing required parameter: 'STORE'");
    return last;
  }

  private List<Source> sources(List<String> groups) {
    return groups.stream().map(group -> Source.parse(group, Path.of(""), patternStyle)).toList();
  }

  private Writer openReport(List<Source> sources) throws IOException {
    if (reportFile == null || reportsNothing) {
      return Writer.nullWriter();
    }
    for (Source source : sources) {
      for (Path file : source.files()) {
        require(
            !Files.exists(file) || !Files.exists(reportFile) || !Files.isSameFile(file, reportFile),
            "--report-file would overwrite " + file);
      }
    }
    return Files.newBufferedWriter(reportFile);
  }

  private void read(
      Store opened,
      ImportOptions options,
      List<Source> nodeSources,
      List<Source> relationshipSources,
      Writer report,
      Terminal terminal) {
    Importer.Report read;
    double seconds;
    LoadOptions loading = LoadOptions.defaults();
    try (LoadProgress progress = new LoadProgress(terminal);
        BulkLoad load =
            opened.beginLoad(
                loading
                    .withThreads(Math.min(threads, loading.threads()))
                    .withPhases(progress::phase))) {
      Importer importer =
          new Importer(
              load.numbered(overwrites),
              options,
              new TermCheck(termSize.bytes(), TermCheck.DEFAULT_MAX_NESTING),
              line -> append(report, line));
      progress.watch(
          () -> {
            Importer.Progress now = importer.progress();
            return new ReadProgress(now.bytes(), now.totalBytes(), now.rows());
          });
      read = importer.read(nodeSources, relationshipSources);
      report.flush();
      if (!dryRun) {
        load.commit();
      }
      seconds = progress.seconds();
    } catch (IOException e) {
      throw reportFailure(e);
    }
    terminal
        .err()
        .printf(
            "%s %s nodes and %s relationships in %s%s. %s.%n",
            dryRun ? "Checked" : "Imported",
            Units.count(read.nodes()),
            Units.count(read.relationships()),
            Units.seconds(seconds),
            read.skipped() == 0 ? "" : ", and skipped " + Units.count(read.skipped()) + " rows",
            dryRun ? "Nothing was changed" : "The store has " + StoreCommand.sizeOf(opened));
  }

  private void append(Writer report, String line) {
    try {
      report.append(line).append('\n');
    } catch (IOException e) {
      throw reportFailure(e);
    }
  }

  private KindredException reportFailure(IOException cause) {
    return new KindredException("Cannot write " + reportFile + ": " + cause.getMessage(), cause);
  }
}
