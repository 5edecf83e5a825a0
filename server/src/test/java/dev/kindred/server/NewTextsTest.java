package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// An application's texts, which differ in their constants, over HTTP.
class NewTextsTest {
  private static final int HUB_EDGES = 40_000;

  @Test
  void eachTextGetsItsOwnAnswerAndAHubItsOwnPlan() throws Exception {
    String data =
        IntStream.range(0, 100)
                .mapToObj(number -> ":s%d :p %1$d .".formatted(number))
                .collect(Collectors.joining("\n"))
            + IntStream.range(0, HUB_EDGES)
                .mapToObj(number -> ":" + "long".repeat(10) + number)
                .collect(Collectors.joining(", ", ":hub :p ", " ."));
    try (TestStore store = TestStore.of(data)) {
      Sparql sparql = store.sparql();
      try (Server server = new Server(sparql, ServerOptions.onPort(0))) {
        Client client = new Client(server);
        int borrowed = 0;
        for (int number = 0; number < 100; number++) {
          String text = "SELECT ?o%d { :s%1$d :p ?o%1$d }".formatted(number);
          boolean changed = number % 10 == 9;
          if (changed) {
            store.update("INSERT DATA { :s" + number + " :p 'new' }");
          }
          assertThat(ask(client, text))
              .containsExactlyInAnyOrderElementsOf(
                  changed
                      ? List.of("o" + number, "" + number, "new")
                      : List.of("o" + number, "" + number));
          borrowed += sparql.cached(QueryRequest.of(Oracle.PREFIXES + text)) == null ? 1 : 0;
        }
        assertThat(borrowed).isPositive();

        // Its reply is past the cap under which a plan is borrowed.
        String hub = "SELECT ?o { :hub :p ?o }";
        assertThat(ask(client, hub)).hasSize(HUB_EDGES + 1);
        assertThat(sparql.cached(QueryRequest.of(Oracle.PREFIXES + hub))).isNotNull();
      }
    }
  }

  private static List<String> ask(Client client, String text) throws Exception {
    return client
        .get("/sparql?query=" + Client.encode(text), "Accept", "text/csv")
        .body()
        .lines()
        .toList();
  }
}
