package dev.kindred.cli;

import dev.kindred.datasets.LubmGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/// Does a little of what short commands or a server do, so that the launcher can cache the classes
/// they load.
@Command(name = "rehearse", hidden = true)
final class RehearseCommand extends Subcommand {
  private static final List<String> QUERIES =
      List.of(
          "SELECT * { ?x a :FullProfessor ; :worksFor <http://www.Department0.University0.edu> ; :name ?name ; :emailAddress ?mail }",
          "SELECT * { ?x :advisor ?y ; :takesCourse ?z . ?y :teacherOf ?z ; a :FullProfessor } LIMIT 5",
          "SELECT ?class (COUNT(*) AS ?n) { ?x a ?class } GROUP BY ?class ORDER BY DESC(?n)",
          "SELECT DISTINCT ?x ?name { VALUES ?class { :Lecturer :Department } ?x a ?class OPTIONAL { ?x :name ?name } FILTER(STRLEN(?name) > 2 && ?name != 'x') FILTER NOT EXISTS { ?x :headOf [] } }",
          "ASK { { ?x :subOrganizationOf+ ?y } UNION { ?x ?p 1 } }");

  @Option(names = "--generate")
  private @Nullable Path generated;

  @Option(names = "--serve")
  private @Nullable Path served;

  @Option(names = "--seconds", converter = Units.Seconds.class)
  private Duration time = Duration.ofSeconds(12);

  @Override
  void run(Terminal terminal) throws IOException {
    if (generated != null) {
      ServerTraining.generate(generated);
    } else if (served != null) {
      require(Main.run(terminal, "serve", "--help") == 0, "The server's help failed");
      ServerTraining.run(served, time);
    } else {
      runShortCommands(terminal);
    }
  }

  private void runShortCommands(Terminal terminal) throws IOException {
    Path folder = Files.createTempDirectory("kindred-");
    String data = folder.resolve("data.nt").toString();
    String store = folder.resolve("store").toString();
    List<List<String>> commands =
        new ArrayList<>(
            List.of(List.of("generate", "lubm", "--output", data), List.of("load", store, data)));
    for (String query : QUERIES) {
      Stream.of("table", "json", "csv", "tsv", "xml")
          .forEach(
              format ->
                  commands.add(
                      List.of(
                          "query",
                          store,
                          "PREFIX : <" + LubmGenerator.ONTOLOGY + "> " + query,
                          "--format",
                          format)));
    }
    commands.add(List.of("query", store, "CONSTRUCT WHERE { ?s ?p ?o } LIMIT 5"));
    commands.add(
        List.of(
            "query",
            store,
            "--lang",
            "cypher",
            "MATCH (a:Lecturer {name: 'Lecturer0'})-[:worksFor]->(b) RETURN a.name, count(b) ORDER BY a.name LIMIT 3"));
    commands.add(List.of("explain", store, "SELECT * { ?s ?p ?o }"));
    commands.add(List.of("update", store, "INSERT DATA { <urn:a> <urn:p> 1 }"));
    commands.add(List.of("stats", store));
    try {
      commands.forEach(
          command ->
              require(
                  Main.run(terminal, command.toArray(String[]::new)) == 0,
                  "This failed: " + command));
    } finally {
      OpenStore.delete(folder);
    }
  }
}
