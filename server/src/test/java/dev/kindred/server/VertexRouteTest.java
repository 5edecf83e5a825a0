package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/// Compares the pages of a vertex's links with SPARQL's answer.
class VertexRouteTest {
  private final Random random = new Random(1);

  @Test
  void thePagesHoldEachLinkOnce() throws Exception {
    try (TestStore store = TestStore.of(quads(8));
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      // Terms that come after a load mix literals with resources.
      store.update("INSERT DATA { " + quads(12) + " } ; DELETE WHERE { :v1 :p ?o }");
      for (int vertex = 0; vertex < 13; vertex++) {
        List<String> paged = new ArrayList<>();
        Neighbourhood.Found found;
        do {
          String path = "/vertex?limit=4&id=urn:x:v" + vertex + "&offset=" + paged.size();
          found =
              new Gson().fromJson(new Client(server).get(path).body(), Neighbourhood.Found.class);
          for (Neighbourhood.Link link : found.links()) {
            paged.add(
                "\"%s %s %s\"".formatted(link.outgoing(), link.predicate(), link.other().id()));
          }
        } while (found.links().size() == 4);
        assertThat(paged).containsExactlyInAnyOrderElementsOf(store.rows(linksOf(vertex)));
        assertThat(found.groups().stream().mapToLong(Neighbourhood.Group::count).sum())
            .isEqualTo(paged.size());
        assertThat(found.vertex() == null).isEqualTo(vertex == 12);
      }
    }
  }

  @Test
  void aBadParameterIsNamed() throws Exception {
    try (TestStore store = TestStore.of(":a :p 1 .");
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      Client client = new Client(server);
      assertThat(client.get("/vertex").body()).contains("'id' is missing");
      assertThat(client.get("/vertex?id=a&offset=-1").body()).contains("'offset' takes a number");
      assertThat(client.get("/vertex?id=a&limit=1001").body()).contains("from 0 to 1000");
      assertThat(client.get("/vertex?id=a&in=p&out=p").body()).contains("not both");
    }
  }

  private static String linksOf(int vertex) {
    return """
      SELECT DISTINCT ?link {
        { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }
        { BIND(true AS ?out) } UNION { BIND(false AS ?out) }
        FILTER(isIRI(?o) && IF(?out, ?s = :v%1$d && ?p != <%2$s>, ?o = :v%1$d))
        BIND(CONCAT(STR(?out), " ", STR(?p), " ", STR(IF(?out, ?o, ?s))) AS ?link)
      }"""
        .formatted(vertex, Vocabulary.RDF_TYPE);
  }

  private String quads(int vertices) {
    StringBuilder text = new StringBuilder();
    for (int count = 0; count < 100; count++) {
      String triple =
          ":v%d %s %s%d ."
              .formatted(
                  random.nextInt(vertices),
                  List.of(":p", ":q", "a").get(random.nextInt(3)),
                  random.nextInt(3) == 0 ? "" : ":v",
                  random.nextInt(vertices));
      text.append(
          count % 3 == 0 ? "GRAPH :g" + count % 2 + " { " + triple + " }\n" : triple + "\n");
    }
    return text.toString();
  }
}
