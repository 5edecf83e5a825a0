package dev.kindred.cli;

import dev.kindred.datasets.LubmGenerator;
import dev.kindred.server.ServerOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description = "Generate a small graph and serve it.",
    footer = "%nExample: kindred demo --port 7878")
final class DemoCommand extends Subcommand {
  private static final String HINT =
      """
      Serving one made-up university at URL/sparql.
      Open the console at URL/ in a browser, or try:

        curl URL/sparql -H 'Accept: text/csv' --data-urlencode \\
          'query=SELECT ?class (COUNT(*) AS ?members) { ?x a ?class } GROUP BY ?class'

        curl URL/explain -H 'Accept: text/plain' -d analyze=true --data-urlencode \\
          'query=PREFIX ub: <ONTOLOGY>
           SELECT * { ?student ub:advisor ?teacher ; ub:takesCourse ?course .
                      ?teacher a ub:FullProfessor ; ub:teacherOf ?course }'

      Press Ctrl-C to stop.
      """;

  @Option(
      names = "--port",
      paramLabel = "N",
      converter = Units.Port.class,
      description = "The port; 0 for any free one (7878).")
  private int port = ServerOptions.DEFAULT_PORT;

  @Override
  void run(Terminal terminal) {

    ServeCommand.serve(
        OpenStore.generated(new LubmGenerator(), 1),
        ServerOptions.onPort(port),
        () -> null,
        ServeCommand.WARM_UP,
        url ->
            terminal
                .err()
                .print(HINT.replace("URL", url).replace("ONTOLOGY", LubmGenerator.ONTOLOGY)));
  }
}
