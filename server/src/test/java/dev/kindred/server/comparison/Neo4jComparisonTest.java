package dev.kindred.server.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cypher.testing.RandomStatements;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Session;

/// Sends the same random statements to Kindred and to a Neo4j, whose Bolt URL is the property
/// `kindred.neo4j`. **It deletes all that is in that Neo4j.** Neo4j's answers are kept in the
/// build's folder, so that a second run need not wait for them.
@EnabledIfSystemProperty(named = "kindred.neo4j", matches = ".+")
class Neo4jComparisonTest {
  private static final int STATEMENTS = Integer.getInteger("kindred.statements", 10_000);
  private static final int FIRST_SEED = Integer.getInteger("kindred.seed", 0);
  private static final int STATEMENTS_PER_GRAPH = 25;
  private static final Config QUIET = Config.builder().withTelemetryDisabled(true).build();

  /// The seeds and places at which Neo4j 2026.07 is wrong. At the first, `OPTIONAL MATCH p = (n)`
  /// gives a path though its WHERE is false. At the second, ALL SHORTEST gives 64 paths, where
  /// Neo4j's own `count(*)` has our 68.
  private static final Set<List<Integer>> WRONG_IN_NEO4J =
      Set.of(List.of(120, 9), List.of(201, 12));

  private record Statement(String text, boolean writes) {}

  @Test
  void randomStatementsAgree() throws IOException {
    List<String> disagreements = new ArrayList<>();
    try (TestStore store = new TestStore();
        Server server = new Server(store.sparql(), ServerOptions.onPort(0));
        Driver kindred =
            GraphDatabase.driver("bolt://" + URI.create(server.url()).getAuthority(), QUIET);
        Driver neo4j = GraphDatabase.driver(System.getProperty("kindred.neo4j"), QUIET)) {
      for (int seed = FIRST_SEED; seed < FIRST_SEED + STATEMENTS / STATEMENTS_PER_GRAPH; seed++) {
        List<Statement> statements = statements(new Random(seed * 7919L));
        List<String> expected = remembered(neo4j, statements);
        // Every other graph is read from its files, and the rest from the delta.
        List<String> actual =
            answers(
                kindred, statements, seed % 2 == 0 ? store.database().store()::compact : () -> {});
        for (int place = 0; place < statements.size(); place++) {
          if (!actual.get(place).equals(expected.get(place))
              && !WRONG_IN_NEO4J.contains(List.of(seed, place))) {
            disagreements.add(
                String.join(
                    "\n",
                    "seed " + seed + ", statement " + place,
                    statements.get(place).text(),
                    expected.get(place),
                    actual.get(place),
                    ""));
            if (!graphAfter(actual.get(place)).equals(graphAfter(expected.get(place)))) {
              break;
            }
          }
        }
      }
    }
    Path report = Files.write(Path.of("target", "disagreements.txt"), disagreements);
    assertThat(disagreements.size()).as("The disagreements in " + report.toAbsolutePath()).isZero();
  }

  private static List<Statement> statements(Random random) {
    RandomStatements writer = new RandomStatements(random);
    List<Statement> statements = new ArrayList<>(List.of(new Statement(writer.graph(), true)));
    while (statements.size() < STATEMENTS_PER_GRAPH) {
      boolean writes = random.nextInt(5) == 0;
      statements.add(new Statement(writes ? writer.write() : writer.read(), writes));
    }
    return statements;
  }

  private static List<String> remembered(Driver neo4j, List<Statement> statements)
      throws IOException {
    Path file =
        Files.createDirectories(Path.of("target", "neo4j-answers"))
            .resolve(UUID.nameUUIDFromBytes(statements.toString().getBytes(UTF_8)) + ".txt");
    if (!Files.exists(file)) {
      Files.write(file, answers(neo4j, statements, () -> {}));
    }
    return Files.readAllLines(file);
  }

  private static List<String> answers(
      Driver driver, List<Statement> statements, Runnable afterFirst) {
    List<String> answers = new ArrayList<>();
    try (Session session = driver.session()) {
      session.run("MATCH (n) DETACH DELETE n").consume();
      for (Statement statement : statements) {
        answers.add(Transcript.of(session, statement.text(), statement.writes()));
        if (answers.size() == 1) {
          afterFirst.run();
        }
      }
    }
    return answers;
  }

  private static String graphAfter(String answer) {
    return answer.contains(" leaves ") ? answer.substring(answer.indexOf(" leaves ")) : "";
  }
}
