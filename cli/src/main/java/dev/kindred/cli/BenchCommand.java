package dev.kindred.cli;

import dev.kindred.algebra.Query;
import dev.kindred.datasets.bench.Endpoint;
import dev.kindred.datasets.bench.Harness;
import dev.kindred.datasets.bench.Report;
import dev.kindred.datasets.bench.ReportPage;
import dev.kindred.datasets.bench.ReportText;
import dev.kindred.datasets.bench.Workload;
import dev.kindred.datasets.optimizer.Finding;
import dev.kindred.datasets.optimizer.OptimizerStudy;
import dev.kindred.datasets.optimizer.StudyReport;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.sparql.Inference;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bench",
    description =
        "Run a benchmark on Kindred and other endpoints in turn, or measure the optimizer.",
    footer = {
      "%nExamples: kindred bench lubm --scale 10 --report lubm.html",
      "          kindred bench queries/ --store db --endpoint fuseki=http://localhost:3030/ds/sparql",
      "          kindred bench --optimizer --random 100 --store db"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class BenchCommand extends Subcommand {
  private static final Set<String> BUILT_IN = Set.of("lubm", "watdiv");
  private static final Duration PEER_TIMEOUT = Duration.ofSeconds(60);

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "WORKLOAD",
      description = "lubm, watdiv, or a folder of .rq files.")
  private @Nullable String workload;

  @Option(
      names = "--store",
      paramLabel = "STORE",
      description = "A store's folder, or an RDF file to load (generated data).")
  private @Nullable Path store;

  @Option(
      names = "--scale",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "The scale of the generated data, as for generate (10).")
  private int scale = 10;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the data, the templates' terms and the random patterns (0).")
  private long seed;

  @Option(
      names = "--random",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "Also draw N connected patterns of 3 to 9 triples from the data.")
  private int random;

  @Option(
      names = "--endpoint",
      paramLabel = "NAME=URL",
      description = "Another SPARQL endpoint that holds the same data. May be repeated.")
  private List<String> peers = new ArrayList<>();

  @Option(
      names = "--count",
      description = "Count each query's rows, which leaves out the writing of them.")
  private boolean counts;

  @Option(
      names = "--repeat",
      description = "Send each query's text again and again, and not a new text each time.")
  private boolean repeats;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      converter = Units.Seconds.class,
      description =
          "About how long each endpoint runs each query for (1), or with --optimizer each query's other orders (5).")
  private @Nullable Duration time;

  @Option(
      names = "--clients",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "The clients with which throughput is measured (4).")
  private int clients = 4;

  @Option(names = "--json", description = "Write JSON in place of the table.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write an HTML page with charts, or JSON if the name ends in .json.")
  private @Nullable Path reportFile;

  @Option(
      names = "--save-queries",
      paramLabel = "DIR",
      description = "Write each query to a file, and run none.")
  private @Nullable Path saved;

  @Mixin private QueryOptions options;

  private Report.@Nullable Load load;

  @Override
  void run(Terminal terminal) throws IOException {
    boolean optimizer = options.studiesOptimizer();
    boolean builtIn = workload != null && BUILT_IN.contains(workload);
    require(workload != null || random > 0, "Give lubm, watdiv, a folder of queries, or --random");
    require(builtIn || store != null, "Only lubm and watdiv bring their own data. Give --store");
    require(
        !optimizer || (peers.isEmpty() && reportFile == null && !json),
        "--optimizer without a name takes no --endpoint, --report or --json");
    Duration timeout =
        Objects.requireNonNullElse(
            options.timeout(optimizer ? Duration.ofSeconds(1) : PEER_TIMEOUT), Duration.ofDays(1));
    List<Endpoint> others = peers.stream().map(peer -> Endpoint.parse(peer, timeout)).toList();
    SequencedMap<String, String> queries =
        workload == null || builtIn ? new LinkedHashMap<>() : QueryFolder.read(Path.of(workload));
    try (OpenStore opened = open(terminal)) {
      if (builtIn) {
        queries.putAll(Workload.builtIn(Objects.requireNonNull(workload), opened.sparql(), seed));
      }
      Set<String> inferred = infersLubm() ? addInferred(opened, queries, terminal) : Set.of();
      queries.putAll(Workload.random(opened.database(), random, seed));
      queries.replaceAll((_, query) -> counts ? Workload.counted(query) : query);
      if (saved != null) {
        for (Map.Entry<String, String> query : queries.entrySet()) {
          Files.writeString(
              Files.createDirectories(saved).resolve(query.getKey() + ".rq"), query.getValue());
        }
      } else if (optimizer) {
        study(opened, queries, timeout, terminal);
      } else {
        List<Harness.Query> timed = new ArrayList<>();
        queries.forEach(
            (name, text) ->
                timed.add(
                    new Harness.Query(
                        name, text, inferred.contains(name) ? Map.of("infer", "owl") : Map.of())));
        publish(compare(opened, timed, others, timeout, terminal), terminal);
      }
    }
  }

  /// Whether LUBM's fourteen are also run as they are defined. Unless that is asked for, they are
  /// left out for peers, which may not infer, and for random patterns, which the ontology's triples
  /// would change.
  private boolean infersLubm() {
    Inference level = options.sparql().inference();
    return "lubm".equals(workload)
        && !options.studiesOptimizer()
        && (level == Inference.OWL
            || (level == Inference.NONE && peers.isEmpty() && random == 0 && saved == null));
  }

  /// Adds the queries that need LUBM's ontology, if the store has it, and gives their names.
  private Set<String> addInferred(
      OpenStore opened, Map<String, String> queries, Terminal terminal) {
    if (!Workload.hasLubmOntology(opened.database())) {
      terminal
          .err()
          .println(
              "Leaving out I01 to I14, which need the axioms that 'kindred generate lubm-ontology' writes");
      return Set.of();
    }
    Map<String, String> added = Workload.builtIn("lubm-inferred", opened.sparql(), seed);
    queries.putAll(added);
    return added.keySet();
  }

  /// Opens the store, or loads a file and notes how long that took.
  private OpenStore open(Terminal terminal) throws IOException {
    if (store != null && !QueryOptions.isRdfFile(store)) {
      return options.open(store, false, terminal);
    }
    Path file = store == null ? Files.createTempFile("kindred-", ".nt") : store;
    try {
      if (store == null) {
        terminal.err().println("Generating " + workload + " at scale " + scale);
        List<String> datasets =
            infersLubm()
                ? List.of("lubm", "lubm-ontology")
                : List.of(Objects.requireNonNull(workload));
        GenerateCommand.write(datasets, scale, seed, file, terminal);
      }
      terminal.err().println("Loading");
      long start = System.nanoTime();
      OpenStore opened = options.open(file, false, terminal);
      double seconds = (System.nanoTime() - start) / 1e9;
      load = new Report.Load(seconds, triples(opened) / seconds);
      return opened;
    } finally {
      if (store == null) {
        Files.deleteIfExists(file);
      }
    }
  }

  private Report compare(
      OpenStore opened,
      List<Harness.Query> queries,
      List<Endpoint> others,
      Duration timeout,
      Terminal terminal) {
    try (Server server =
        new Server(
            opened.sparql(),
            ServerOptions.onPort(0)
                .with(ServerOptions.Access.READ_ONLY)
                .with(ServerOptions.Limits.defaults().withQueries(timeout, options.memory())))) {
      List<Endpoint> endpoints = new ArrayList<>(others);
      endpoints.addFirst(new Endpoint("kindred", URI.create(server.url() + "/sparql"), timeout));
      Harness harness =
          new Harness(endpoints, Objects.requireNonNullElse(time, Duration.ofSeconds(1)), !repeats);
      harness.connect();
      terminal.err().println("Running each query for the first time");
      List<Report.Row> firsts = queries.stream().map(harness::runOnce).toList();
      harness.warmUp(queries);
      List<Report.Row> rows = new ArrayList<>();
      List<Harness.Query> mixed = new ArrayList<>();
      for (Harness.Query query : queries) {
        terminal.err().println("Running " + query.name());
        rows.add(harness.measure(firsts.get(rows.size()), query));
        // Throughput leaves out what infers, so that its mix is the same with and without a peer.
        if (rows.getLast().isAgreed() && query.parameters().isEmpty()) {
          mixed.add(query);
        }
      }
      double bytes = (double) opened.database().bytes();
      String machine =
          Runtime.getRuntime().availableProcessors()
              + " cores, "
              + System.getProperty("os.name")
              + ", Java "
              + Runtime.version().feature();
      return new Report(
          Objects.requireNonNullElse(workload, "random patterns") + (counts ? ", counted" : ""),
          machine,
          triples(opened),
          bytes / Math.max(1, triples(opened)),
          load,
          endpoints.stream().map(Endpoint::name).toList(),
          rows,
          clients,
          harness.throughput(mixed, clients),
          harness.newTexts());
    }
  }

  private void publish(Report report, Terminal terminal) throws IOException {
    terminal.print(json ? ReportText.json(report) : ReportText.table(report));
    if (reportFile != null) {
      Files.writeString(
          reportFile,
          reportFile.toString().endsWith(".json")
              ? ReportText.json(report)
              : ReportPage.write(report));
    }
    long differing = report.queries().stream().filter(row -> !row.isAgreed()).count();
    if (differing > 0) {
      throw new KindredException(
          "On "
              + differing
              + " of the queries an endpoint failed or gave another answer, and was not timed");
    }
  }

  private void study(
      OpenStore opened, Map<String, String> texts, Duration timeout, Terminal terminal) {
    Duration orderTime = Objects.requireNonNullElse(time, Duration.ofSeconds(5));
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
        });
    terminal.print("\n" + StudyReport.summary(findings));
  }

  private static long triples(OpenStore opened) {
    try (Snapshot snapshot = opened.database().snapshot()) {
      return snapshot.graph().quadCount();
    }
  }
}
