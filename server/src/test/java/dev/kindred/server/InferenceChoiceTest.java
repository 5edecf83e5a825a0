package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.Inference;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.TestStore;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/// The parameter `infer`, on a server that infers by RDFS unless it is told otherwise.
class InferenceChoiceTest {
  private static TestStore store;
  private static Server server;
  private static Client client;

  @BeforeAll
  static void start() {
    store =
        TestStore.of(
            """
        :Cat <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Pet .
        :Dog <http://www.w3.org/2002/07/owl#equivalentClass> :Pet .
        :h0 :has :a, :b, :c . :h1 :has :a, :b, :c . :h2 :has :a, :b, :c . :h3 :has :a, :b, :c .
        :a a :Pet . :b a :Cat . :c a :Dog .
        """);
    server =
        new Server(
            new Sparql(store.database(), SparqlOptions.DEFAULTS.withInference(Inference.RDFS)),
            ServerOptions.onPort(0));
    client = new Client(server);
  }

  @AfterAll
  static void stop() {
    server.close();
    store.close();
  }

  @Test
  void levelsShareNoTextAndNoShape() throws Exception {
    Map<String, Integer> counts =
        Map.of("", 2, "&infer=none", 1, "&infer=rdfs", 2, "&infer=OWL", 3);
    for (int round = 0; round < 8; round++) {
      String query =
          Client.encode("SELECT (COUNT(*) AS ?n) { :h" + round % 4 + " :has ?x . ?x a :Pet }");
      for (Map.Entry<String, Integer> level : counts.entrySet()) {
        assertThat(client.get("/sparql?format=csv&query=" + query + level.getKey()).body())
            .as(level.getKey())
            .isEqualTo("n\r\n" + level.getValue() + "\r\n");
      }
    }
  }

  @Test
  void updatesAndPlansTakeItToo() throws Exception {
    for (String level : List.of("none", "owl")) {
      String form =
          "infer="
              + level
              + "&update="
              + Client.encode("INSERT { :" + level + " :saw ?x } WHERE { ?x a :Pet }");
      assertThat(
              client
                  .send(
                      "POST", "/update", form, "Content-Type", "application/x-www-form-urlencoded")
                  .statusCode())
          .isEqualTo(204);
    }
    assertThat(
            client
                .get(
                    "/sparql?format=csv&query="
                        + Client.encode(
                            "SELECT (COUNT(*) AS ?n) { ?s :saw ?x } GROUP BY ?s ORDER BY ?s"))
                .body())
        .isEqualTo("n\r\n1\r\n3\r\n");
    String explain = "/explain?query=" + Client.encode("SELECT * { ?x a :Pet }");
    assertThat(client.get(explain + "&infer=owl").body()).contains("Dog");
    assertThat(client.get(explain + "&infer=none").body()).doesNotContain("Dog");
  }

  @Test
  void isRefusedWhereItWouldBeIgnored() throws Exception {
    refused(
        client.get("/sparql?infer=true&query=ASK%7B%7D"), "'none', 'rdfs' or 'owl', not 'true'");
    refused(client.get("/explain?lang=cypher&infer=owl&query=RETURN+1"), "not for Cypher");
    refused(client.get("/store?default&infer=owl"), "not for the Graph Store Protocol");
    refused(post(CypherRoute.PATH + "?infer=owl"), "not for Cypher");
    refused(post(TransactionRoute.PATH + "?infer=rdfs"), "not for Cypher");
    refused(post("/gremlin?infer=rdfs"), "not for Gremlin");
    assertThat(post(CypherRoute.PATH).statusCode()).isEqualTo(202);
  }

  @Test
  void theServiceDescriptionNamesTheRegime() throws Exception {
    assertThat(client.get("/sparql", "Accept", "application/n-triples").body())
        .contains("#defaultEntailmentRegime> <http://www.w3.org/ns/entailment/RDFS>");
  }

  private static HttpResponse<String> post(String path) throws Exception {
    return client.send(
        "POST", path, "{\"statement\": \"RETURN 1\"}", "Content-Type", "application/json");
  }

  private static void refused(HttpResponse<String> reply, String cause) {
    assertThat(reply.body().replace("\\u0027", "'")).contains(cause);
    assertThat(reply.statusCode()).isEqualTo(400);
  }
}
