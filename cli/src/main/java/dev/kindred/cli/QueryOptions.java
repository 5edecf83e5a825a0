package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.engine.QueryControl;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.store.KindredException;
import dev.kindred.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The flags of the commands that run queries.
final class QueryOptions {
  /// Stands for the name that `bench --optimizer` may lack.
  private static final String STUDY = "(none)";

  @Option(
      names = "--union-default-graph",
      description = "Match in all graphs where a query names none.")
  private boolean unionDefaultGraph;

  @Option(
      names = "--infer",
      paramLabel = "LEVEL",
      converter = Level.class,
      description = "What SPARQL infers from the store's ontology: none, rdfs or owl (none).")
  private Inference inference = Inference.NONE;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = Units.Seconds.class,
      description =
          "The longest that a query may take; 0 for no limit (60 in a server, else none).")
  private @Nullable Duration timeout;

  @Option(
      names = "--query-memory",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The most that one query may hold (a quarter of the heap).")
  private long memory = QueryControl.defaultMemoryLimit();

  @Option(
      names = "--threads",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "The most threads for one query (all cores).")
  private int threads = EngineOptions.defaults().threads();

  @Option(
      names = "--plan-budget",
      paramLabel = "SHARE",
      description = "The share of a plan's predicted time that planning may take (0.05).")
  private double budget = SearchOptions.DEFAULTS.budgetShare();

  @Option(
      names = "--optimizer",
      paramLabel = "NAME",
      preprocessor = BareInBench.class,
      description = {
        "What orders large patterns: statistics, learned, auto or greedy (auto).",
        "For bench, without a name: measure estimates, plans against all other orders, and planning time."
      })
  private List<String> optimizers = new ArrayList<>();

  @Option(
      names = "--allow-files",
      paramLabel = "DIR",
      converter = Folder.class,
      description = "The folder that LOAD CSV may read, which is what file:/// means (none).")
  private @Nullable Path files;

  @Mixin private InputOptions input = new InputOptions();

  static final class Folder implements CommandLine.ITypeConverter<Path> {
    @Override
    public Path convert(String text) {
      if (text.isEmpty() || !Files.isDirectory(Path.of(text))) {
        throw new CommandLine.TypeConversionException("'" + text + "' is not a folder");
      }
      return Path.of(text).toAbsolutePath().normalize();
    }
  }

  static final class Level implements CommandLine.ITypeConverter<Inference> {
    @Override
    public Inference convert(String text) {
      try {
        return Inference.named(text, "The level");
      } catch (KindredException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    }
  }

  /// Lets `bench --optimizer` stand without a name, even before the folder of queries.
  static final class BareInBench implements CommandLine.IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli's interface has a Stack.
    public boolean preprocess(
        Stack<String> rest,
        CommandLine.Model.CommandSpec command,
        CommandLine.Model.ArgSpec option,
        Map<String, Object> info) {
      boolean attached = "=".equals(info.get("separator"));
      boolean named =
          !rest.isEmpty()
              && optimizerNamed(rest.peek()).isPresent()
              && (attached || !Files.isDirectory(Path.of(rest.peek())));
      if (!named && !attached && command.name().equals("bench")) {
        rest.push(STUDY);
      } else if (!rest.isEmpty() && optimizerNamed(rest.peek()).isEmpty()) {
        throw new CommandLine.ParameterException(
            command.commandLine(),
            "--optimizer takes statistics, learned, auto or greedy, not '" + rest.peek() + "'");
      }
      return false;
    }
  }

  private static Optional<SearchOptions.Optimizer> optimizerNamed(String name) {
    return Stream.of(SearchOptions.Optimizer.values())
        .filter(each -> each.name().equalsIgnoreCase(name))
        .findFirst();
  }

  private SearchOptions.Optimizer optimizer() {
    SearchOptions.Optimizer last = SearchOptions.DEFAULTS.optimizer();
    for (String name : optimizers) {
      last = optimizerNamed(name).orElse(last);
    }
    return last;
  }

  boolean studiesOptimizer() {
    return optimizers.contains(STUDY);
  }

  /// Opens a store, or loads an RDF file into a temporary one.
  OpenStore open(Path path, boolean create, Terminal terminal) {
    OpenStore opened = openOrLoad(path, create, terminal);
    if (optimizer() == SearchOptions.Optimizer.LEARNED && opened.database().model().isEmpty()) {
      terminal
          .err()
          .println(
              "Warning: there is no learned model, so the statistics plan. See 'kindred train --help'.");
    }
    return opened;
  }

  private OpenStore openOrLoad(Path path, boolean create, Terminal terminal) {
    SparqlOptions sparql = sparql();
    EngineOptions engine = engine();
    if (isRdfFile(path)) {
      return OpenStore.temporary(
          engine,
          sparql,
          load -> {
            RdfReader reader = new RdfReader(input.reading(), load::newSink);
            reader.read(List.of(path));
            reader.prefixes().addTo(load);
            reader
                .report()
                .warnings()
                .forEach(warning -> terminal.err().println("Warning: " + warning));
          });
    }
    return new OpenStore(
        new Sparql(
            Database.open(create ? Store.openOrCreate(path) : Store.open(path), engine), sparql),
        null);
  }

  SparqlOptions sparql() {
    return input.sparql().withUnionDefaultGraph(unionDefaultGraph).withInference(inference);
  }

  /// Refuses the flags that a text's language would ignore.
  void requireFit(Subcommand command, TextSource source) {
    command.require(
        inference == Inference.NONE || source.isSparql(),
        "--infer is for SPARQL, and not for Cypher or Gremlin");
  }

  EngineOptions engine() {
    if (!(budget >= 0)) {
      throw new KindredException("--plan-budget cannot be negative");
    }
    return EngineOptions.defaults()
        .withThreads(threads)
        .withSearch(SearchOptions.DEFAULTS.withBudgetShare(budget).withOptimizer(optimizer()));
  }

  static boolean isRdfFile(Path path) {
    return Files.isRegularFile(path)
        || (!Files.exists(path) && RdfFormat.ofFileName(path.toString()).isPresent());
  }

  @Nullable Duration timeout(@Nullable Duration otherwise) {
    return timeout == null ? otherwise : timeout.isZero() ? null : timeout;
  }

  @Nullable Path files() {
    return files;
  }

  long memory() {
    return memory;
  }

  QueryControl control() {
    return new QueryControl(timeout(null), memory);
  }
}
