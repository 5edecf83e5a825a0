package dev.kindred.cli;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Query;
import dev.kindred.datasets.optimizer.Finding;
import dev.kindred.datasets.optimizer.OptimizerStudy;
import dev.kindred.datasets.optimizer.StudyReport;
import dev.kindred.engine.Database;
import dev.kindred.profiler.RandomPatterns;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bench",
    description =
        "Measure the optimizer on a store, with a folder of queries or with random patterns.",
    footer = {
      "%nExamples: kindred bench --optimizer queries/ --store db",
      "          kindred bench --optimizer --random 100 --store db"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class BenchCommand extends Subcommand {
  private static final int FEWEST_TRIPLES = 3;
  private static final int MOST_TRIPLES = 9;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "DIR",
      description = "A folder of .rq files.")
  private @Nullable Path workload;

  @Option(
      names = "--optimizer",
      description = "Measure estimates, plans against all other orders, and planning time.")
  private boolean optimizer;

  @Option(
      names = "--store",
      required = true,
      paramLabel = "STORE",
      description = "A store's folder, or an RDF file.")
  private Path store;

  @Option(
      names = "--random",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "Also draw N connected patterns of 3 to 9 triples from the data.")
  private int random;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the random patterns (0).")
  private long seed;

  @Option(
      names = "--order-seconds",
      paramLabel = "N",
      converter = Units.Seconds.class,
      description = "About how long to run each query's other orders for (5).")
  private Duration orderTime = Duration.ofSeconds(5);

  @Option(names = "--show-queries", description = "Print each random pattern too.")
  private boolean showQueries;

  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    require(optimizer, "Only --optimizer is supported");
    require(workload != null || random > 0, "Give a folder of queries, or --random");
    Duration timeout =
        Objects.requireNonNullElse(options.timeout(Duration.ofSeconds(1)), Duration.ofDays(1));
    try (OpenStore opened = options.open(store, false, terminal)) {
      Map<String, String> texts = readWorkload();
      drawPatterns(opened.database(), texts);
      Map<String, Query> queries = new LinkedHashMap<>();
      texts.forEach(
          (name, text) -> queries.put(name, opened.sparql().prepare(text).statement().query()));
      OptimizerStudy study = new OptimizerStudy(opened.database(), timeout, orderTime);
      study.warmUp(queries.values(), orderTime.plusSeconds(3));
      List<Finding> findings = new ArrayList<>();
      terminal.print(StudyReport.header());
      queries.forEach(
          (name, query) -> {
            Optional<Finding> finding = study.measure(name, query);
            finding.ifPresent(findings::add);
            terminal.print(
                finding
                    .map(StudyReport::row)
                    .orElse(name + " is left out: it passed its limit of time or memory\n"));
            terminal.print(showQueries ? texts.get(name) + "\n" : "");
          });
      terminal.print("\n" + StudyReport.summary(findings));
    }
  }

  private Map<String, String> readWorkload() throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    if (workload != null) {
      try (Stream<Path> files = Files.list(workload)) {
        for (Path file : files.filter(each -> each.toString().endsWith(".rq")).sorted().toList()) {
          texts.put(
              file.getFileName().toString().replaceFirst("\\.rq$", ""),
              TextSource.decode(Files.readAllBytes(file), file));
        }
      }
      if (texts.isEmpty()) {
        throw new KindredException(workload + " has no .rq file");
      }
    }
    return texts;
  }

  private void drawPatterns(Database database, Map<String, String> texts) {
    try (Snapshot snapshot = database.store().snapshot()) {
      RandomPatterns patterns = new RandomPatterns(snapshot.graph(), seed);
      for (int number = 0; number < random; number++) {
        List<Edge> edges =
            patterns.next(FEWEST_TRIPLES + number % (MOST_TRIPLES - FEWEST_TRIPLES + 1));
        Function<Operand, String> write =
            operand ->
                operand instanceof Constant(Term term)
                    ? ResultFormat.toNTriples(term)
                    : operand.toString();
        texts.put(
            "random-" + number,
            edges.stream()
                .map(
                    edge ->
                        Stream.of(edge.subject(), edge.predicate(), edge.object())
                            .map(write)
                            .collect(Collectors.joining(" ")))
                .collect(Collectors.joining(" . ", "SELECT * { ", " }")));
      }
    }
  }
}
