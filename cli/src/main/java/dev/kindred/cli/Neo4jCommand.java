package dev.kindred.cli;

import dev.kindred.cypher.ResultWriter;
import dev.kindred.neo4j.Rewriter;
import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.neo4j.query.Statement;
import dev.kindred.neo4j.statistics.Analyzer;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.neo4j.statistics.StatisticsFile;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "neo4j",
    description = "Plan Cypher for a Neo4j database, whose data stays there.",
    footer = "%nExample: kindred neo4j analyze bolt://localhost:7687 --statistics social.json",
    subcommands = {
      Neo4jCommand.Analyze.class,
      Neo4jCommand.Rewrite.class,
      Neo4jCommand.Run.class,
      Neo4jBenchCommand.class
    })
final class Neo4jCommand extends Subcommand {
  @Override
  void run(Terminal terminal) {
    require(false, "Give a command: analyze, rewrite, run or bench");
  }

  @Command(
      name = "analyze",
      description = "Read a Neo4j database's statistics into a file. It only reads.",
      footer = "%nExample: kindred neo4j analyze bolt://localhost:7687 --statistics social.json")
  @SuppressWarnings("NullAway.Init") // picocli sets the fields.
  static final class Analyze extends Subcommand {
    private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(5);

    @Mixin private Neo4jOptions server;

    @Option(
        names = "--sample-above",
        paramLabel = "N",
        converter = Units.Positive.class,
        description =
            "Sample the nodes, or the relationships of a type, if there are more (1000000).")
    private int limit = Analyzer.DEFAULT_LIMIT;

    @Override
    void run(Terminal terminal) throws IOException {
      Path file = server.statistics;
      Path folder = file.toAbsolutePath().resolveSibling(".").normalize();
      if (!Files.isDirectory(folder)) {
        throw new KindredException("Cannot write " + file + ": there is no folder " + folder);
      }
      Duration timeout = server.timeout;
      Statistics statistics;
      try (Connection connection = server.connect(this)) {
        statistics =
            Analyzer.analyze(
                connection,
                limit,
                timeout == null ? USUAL_TIMEOUT : timeout.isZero() ? Duration.ofDays(7) : timeout,
                notice -> terminal.err().println("Warning: " + notice));
      }
      OutputFile.write(file, terminal, output -> output.write(StatisticsFile.text(statistics)));
      terminal
          .err()
          .printf(
              "%s %s nodes in %s label sets, and %s relationships%n",
              statistics.complete() ? "Counted" : "Estimated",
              Units.count(
                  statistics.labelSets().stream().mapToLong(Statistics.LabelSet::nodes).sum()),
              Units.count(statistics.labelSets().size()),
              Units.count(
                  statistics.links().stream().mapToLong(Statistics.Link::relationships).sum()));
    }
  }

  /// A command that rewrites each statement of a text.
  @SuppressWarnings("NullAway.Init") // picocli sets the fields.
  abstract static class Rewriting extends Subcommand {
    @Mixin Neo4jOptions server;
    @Mixin Neo4jOptions.Planning planning;

    @Parameters(index = "1", arity = "0..1", paramLabel = "QUERY", description = "The Cypher.")
    private @Nullable String text;

    @Option(
        names = "--file",
        paramLabel = "F",
        description = "Read the Cypher from a file, or from standard input for '-'.")
    private @Nullable Path file;

    abstract void take(
        Rewriter.Rewritten statement, boolean alone, Connection connection, Terminal terminal);

    @Override
    void run(Terminal terminal) throws IOException {
      require((text == null) != (file == null), "Give either the query or --file");
      Rewriter rewriter = planning.rewriter(this, server);
      Map<String, @Nullable Object> parameters = planning.parameters();
      List<String> statements =
          Statement.split(
              file == null ? Objects.requireNonNull(text) : TextSource.read(file, terminal));
      if (statements.isEmpty()) {
        throw new KindredException("The text has no statement");
      }
      try (Connection connection = server.connect(this)) {
        for (int place = 0; place < statements.size(); place++) {
          String name = statements.size() == 1 ? "The query" : "Statement " + (place + 1);
          try {
            Rewriter.Rewritten rewritten =
                rewriter.rewriteFor(connection, statements.get(place), parameters);
            rewritten
                .notices()
                .forEach(notice -> terminal.err().println("Notice: " + name + " is " + notice));
            take(rewritten, statements.size() == 1, connection, terminal);
          } catch (KindredException e) {
            throw statements.size() == 1
                ? e
                : new KindredException(name + ": " + e.getMessage(), e);
          }
        }
      }
    }
  }

  @Command(
      name = "rewrite",
      description = "Print Cypher that makes Neo4j run our plan.",
      footer =
          "%nExample: kindred neo4j rewrite bolt://localhost:7687 --statistics social.json --file q.cypher")
  static final class Rewrite extends Rewriting {
    @Override
    void take(
        Rewriter.Rewritten statement, boolean alone, Connection connection, Terminal terminal) {
      // The statement may end in a comment.
      terminal.print(statement.text() + (alone ? "\n" : "\n;\n"));
    }
  }

  @Command(
      name = "run",
      description = "Run a query on Neo4j, under our plan.",
      footer =
          "%nExample: kindred neo4j run bolt://localhost:7687 --statistics social.json --file q.cypher")
  static final class Run extends Rewriting {
    @Option(names = "--format", paramLabel = "F", description = "table, json, csv or tsv (table).")
    private ResultWriter.Format format = ResultWriter.Format.TABLE;

    private boolean hasWritten;

    @Override
    void take(
        Rewriter.Rewritten statement, boolean alone, Connection connection, Terminal terminal) {
      terminal.print(hasWritten && format != ResultWriter.Format.JSON ? "\n" : "");
      hasWritten = true;
      connection.run(
          statement.text(),
          planning.parameters(),
          server.queryTimeout(),
          statement.changed(),
          new ResultWriter(format, terminal.out(), false));
    }
  }
}
