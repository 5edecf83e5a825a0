package dev.kindred.cli;

import dev.kindred.formats.output.ByteOutput;
import dev.kindred.formats.output.TextTable;
import dev.kindred.neo4j.Comparison;
import dev.kindred.neo4j.Rewriter;
import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "bench",
    description = "Time a folder of queries under Neo4j's plans and ours, and compare their rows.",
    footer =
        "%nExample: kindred neo4j bench bolt://localhost:7687 --statistics social.json queries")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Neo4jBenchCommand extends Subcommand {
  @Mixin private Neo4jOptions server;
  @Mixin private Neo4jOptions.Planning planning;

  @Parameters(
      index = "1",
      paramLabel = "DIR",
      description = "A folder of .cypher files, with one query in each.")
  private Path folder;

  @Option(
      names = "--runs",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "How often each plan is timed, after one run to warm it up (3).")
  private int runs = 3;

  private final List<String[]> lines = new ArrayList<>();
  private final List<Double> speedUps = new ArrayList<>();
  private final List<String> failed = new ArrayList<>();

  @Override
  void run(Terminal terminal) throws IOException {
    Rewriter rewriter = planning.rewriter(this, server);
    if (!Files.isDirectory(folder)) {
      throw new KindredException(folder + " is not a folder");
    }
    Map<String, String> queries = QueryFolder.read(folder, ".cypher");
    try (Connection connection = server.connect(this)) {
      Comparison comparison =
          new Comparison(connection, rewriter, planning.parameters(), runs, server.queryTimeout());
      queries.forEach(
          (name, query) -> {
            terminal.err().println("Running " + name);
            try {
              add(name, comparison.compare(query), terminal);
            } catch (Connection.RefusedException e) {
              terminal.err().println(name + ": " + e.getMessage());
              failed.add(name);
              addUntimed(name, e.timedOut() ? "out of time" : "failed");
            }
          });
    }
    ByteOutput output = new ByteOutput(terminal.out());
    TextTable table =
        new TextTable(
            List.of("query", "rows", "Neo4j ms", "Kindred ms", "speed-up", "rewrite ms", "result"),
            output);
    lines.forEach(table::add);
    table.finish();
    speedUps.stream()
        .mapToDouble(Math::log)
        .average()
        .ifPresent(
            mean ->
                output.write(
                    "Geometric mean of "
                        + speedUps.size()
                        + ": "
                        + figure("%.2fx", Math.exp(mean))
                        + "\n"));
    output.flush();
    if (!failed.isEmpty()) {
      throw new KindredException(
          "These failed, or gave other rows when rewritten: " + String.join(", ", failed));
    }
  }

  private void add(String name, Comparison.Outcome outcome, Terminal terminal) {
    switch (outcome) {
      case Comparison.Skipped(String reason) -> {
        terminal.err().println("Notice: " + name + " is not run, because " + reason);
        addUntimed(name, "not run");
      }
      case Comparison.Timed timed -> {
        timed
            .rewritten()
            .notices()
            .forEach(notice -> terminal.err().println("Notice: " + name + " is " + notice));
        if (timed.agree()) {
          speedUps.add(timed.speedUp());
        } else {
          failed.add(name);
        }
        lines.add(
            new String[] {
              name,
              Long.toString(timed.rows()),
              figure("%.1f", timed.theirMillis()),
              figure("%.1f", timed.ourMillis()),
              figure("%.2fx", timed.speedUp()),
              figure("%.1f", timed.rewriteMillis()),
              !timed.agree()
                  ? "ROWS DIFFER"
                  : timed.rewritten().changed() ? "same rows" : "not rewritten"
            });
        terminal.err().println("  " + String.join("  ", lines.getLast()));
      }
    }
  }

  private void addUntimed(String name, String result) {
    lines.add(new String[] {name, "", "", "", "", "", result});
  }

  private static String figure(String format, double value) {
    return String.format(Locale.ROOT, format, value);
  }
}
