package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.Database;
import dev.kindred.learned.Census;
import dev.kindred.learned.Layout;
import dev.kindred.learned.Model;
import dev.kindred.learned.Network;
import dev.kindred.learned.Standing;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import java.net.URLEncoder;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/// The parameter `optimizer`, in both languages.
class OptimizerChoiceTest {
  private static final String SPARQL =
      "SELECT (COUNT(*) AS ?n) { ?a :p ?b . ?b :p ?c . ?c :p ?d . ?a :p ?c }";
  private static final String CYPHER =
      "MATCH (a)-[:P]->(b)-[:P]->(c)-[:P]->(d), (a)-[:P]->(c) RETURN count(*)";

  @Test
  void eachOptimizerHasPlansOfItsOwnAndTheSameAnswers() throws Exception {
    try (TestStore store = TestStore.of(":a :p :b, :c . :b :p :c . :c :p :d, :e .")) {
      Database database = store.database();
      try (Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
        Client client = new Client(server);
        cypher(
            client,
            "",
            "CREATE (a:N)-[:P]->(b:N)-[:P]->(c:N), (a)-[:P]->(c), (c)-[:P]->(:N), (c)-[:P]->(:N)");
        String explain = "/explain?query=" + Client.encode(SPARQL) + "&optimizer=";
        assertThat(client.get(explain + "learned").body())
            .contains("\"optimizer\": \"statistics\"");
        try (Snapshot snapshot = database.snapshot()) {
          Network network =
              new Network(
                  Network.Variant.WHOLE, new long[0], new Layout().randomWeights(0, new Random(1)));
          database.saveModel(
              new Model(
                  network,
                  List.of(new Standing(4, 20, 2, true, 1e5)),
                  Census.of(snapshot.graph())));
        }
        for (String name : List.of("statistics", "learned", "greedy", "auto")) {
          long plans = database.plansMade();
          assertThat(
                  client
                      .get(
                          "/sparql?format=csv&optimizer="
                              + name
                              + "&query="
                              + Client.encode(SPARQL))
                      .body())
              .isEqualTo("n\r\n2\r\n");
          assertThat(database.plansMade()).isGreaterThan(plans);
          plans = database.plansMade();
          assertThat(cypher(client, "?optimizer=" + name, CYPHER)).contains("[[2]]");
          assertThat(database.plansMade()).isGreaterThan(plans);

          // So short a query does not pay for asking the model.
          String chooser = name.equals("auto") ? "statistics" : name;
          assertThat(client.get(explain + name, "Accept", "text/plain").body())
              .contains("optimizer    " + chooser);
          assertThat(
                  client
                      .get(
                          "/explain?lang=cypher&optimizer="
                              + name
                              + "&query="
                              + URLEncoder.encode(CYPHER, UTF_8))
                      .body())
              .contains("\"optimizer\": \"" + chooser + "\"");
        }
        assertThat(client.get(explain + "best").statusCode()).isEqualTo(400);
        assertThat(cypher(client, "?optimizer=best", CYPHER)).contains("'optimizer' takes");
      }
    }
  }

  private static String cypher(Client client, String parameters, String text) throws Exception {
    return client
        .send(
            "POST",
            CypherRoute.PATH + parameters,
            "{\"statement\": \"" + text + "\"}",
            "Content-Type",
            "application/json")
        .body();
  }
}
