package dev.kindred.datasets.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.jena.query.QueryExecution;
import org.apache.jena.query.ResultSetFormatter;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HarnessTest {
  private static final Model DATA =
      RDFParser.fromString(
              "<urn:a> <urn:p> '?o', \"it's ?o\", '#', 1 ; <urn:p?o> 2 ; <urn:p#> 3 . <urn:b> <urn:p> <urn:a> .",
              Lang.TURTLE)
          .toModel();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * { ?s <urn:p> ?x { SELECT ?s { ?s <urn:p?o> ?o } } }",
        "SELECT ?s { ?s <urn:p> '?o', \"it's ?o\", $o FILTER(?o = '''it's ?o''' || ?o = 'it\\'s ?o') }",
        "PREFIX u: <urn:> SELECT ?s { ?s u:p\\?o ?o ; u:p\\# ?n FILTER(?o < ?n && ?n > 2) }",
        "SELECT ?s # it's { ?x\n { ?s <urn:p#> ?o ; <urn:p> '#' FILTER(?o = 3) } # '",
        "select (count(?o) as ?größe) { ?s <urn:p>? ?o . ?s <urn:p> ?größer }",
        "CONSTRUCT WHERE { ?s <urn:p?o> ?o }",
        "ASK { ?s <urn:p> ?o FILTER(?o = \"\"\"?o\"\"\") }"
      })
  void aNewTextHasOtherNamesAndTheSameAnswer(String query) throws IOException {
    NewTexts texts = new NewTexts(query);
    String text = texts.get();
    assertThat(text).isNotEqualTo(texts.get()).containsPattern("\\?o_\\w");
    assertThat(Fingerprint.of(answer(text))).isEqualTo(Fingerprint.of(answer(query)));
    assertThat(Fingerprint.of(answer(text)).rows()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void sendsNewTextsOrOneAndTimesTheFirstRun(boolean newTexts) throws IOException {
    List<String> received = new CopyOnWriteArrayList<>();
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            String query = URLDecoder.decode(form.substring("query=".length()), UTF_8);
            received.add(query);
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(answer(query));
          }
        });
    server.start();
    try {
      URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
      Harness harness =
          new Harness(
              List.of(new Endpoint("peer", url, Duration.ofMinutes(1))),
              Duration.ofMillis(5),
              newTexts);
      Harness.Query query = new Harness.Query("all", "SELECT * { ?s <urn:p> ?o }", Map.of());
      Report.Row first = harness.runOnce(query);
      harness.warmUp(List.of(query));
      Report.Row row = harness.measure(first, query);
      assertThat(harness.throughput(List.of(query), 2).getFirst()).isPositive();
      assertThat(row.rows()).isEqualTo(5);
      assertThat(row.timings().getFirst().firstMillis())
          .isPositive()
          .isEqualTo(first.timings().getFirst().firstMillis());
      assertThat(Set.copyOf(received)).hasSize(newTexts ? received.size() : 1);
    } finally {
      server.stop(0);
    }
  }

  private static byte[] answer(String query) {
    ByteArrayOutputStream reply = new ByteArrayOutputStream();
    try (QueryExecution execution = QueryExecution.model(DATA).query(query).build()) {
      switch (execution.getQuery().queryType()) {
        case SELECT -> ResultSetFormatter.outputAsJSON(reply, execution.execSelect());
        case ASK -> ResultSetFormatter.outputAsJSON(reply, execution.execAsk());
        default -> execution.execConstruct().write(reply, "N-TRIPLES");
      }
    }
    return reply.toByteArray();
  }
}
