package dev.kindred.cli;

import dev.kindred.cypher.Cypher;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.QueryRequest;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description = "Show a query's plan, with its inferred types and its predicted rows and time.",
    footer = "%nExample: kindred explain db --file slow.rq --analyze")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ExplainCommand extends Subcommand {
  private static final long WARM_UP_NANOS = 1_000_000_000;

  @Mixin private TextSource source;

  @Option(
      names = "--analyze",
      description = "Also run the query, discard its rows, and show what happened.")
  private boolean analyze;

  @Option(names = "--json", description = "Write JSON.")
  private boolean json;

  @Option(names = "--written", description = "Match triple patterns in the order written.")
  private boolean written;

  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    require(!written || source.isSparql(), "--written is for SPARQL");
    options.requireFit(this, source);
    QueryRequest request =
        new QueryRequest(source.read(this, terminal), List.of(), List.of(), written);
    try (OpenStore opened = options.open(source.store, false, terminal)) {
      Cypher cypher = opened.cypher(options.files());
      // A new JVM is many times slower than a server's, which is what the predictions are for.
      long end = System.nanoTime() + (analyze ? WARM_UP_NANOS : WARM_UP_NANOS / 4);
      Explanation explanation;
      do {
        explanation =
            switch (source.language()) {
              case SPARQL -> opened.sparql().prepare(request).explain(options.control(), analyze);
              case CYPHER ->
                  cypher
                      .prepare(request.text())
                      .explain(source.parameters(), options.control(), analyze);
              case GREMLIN ->
                  new GremlinCommands(opened, source, options).explain(request.text(), analyze);
            };
      } while (System.nanoTime() < end
          && explanation.steps().stream().noneMatch(step -> step.operator().equals("service")));
      terminal.print(json ? explanation.toJson() : explanation.toText());
    }
  }
}
