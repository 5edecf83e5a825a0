package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.testing.Manifest;
import dev.kindred.sparql.testing.Manifest.Item;
import dev.kindred.sparql.testing.TestStore;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.ResultSetMgr;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/// The W3C's suite for the SPARQL Protocol, each test against a server of its own.
class W3cProtocolTest {
  @TestFactory
  Stream<DynamicTest> protocol() {
    return Manifest.tests(
        "sparql/sparql11/protocol/manifest.ttl", _ -> true, Map.of(), W3cProtocolTest::run);
  }

  private static void run(Item test) throws IOException, InterruptedException {
    try (TestStore store = new TestStore()) {
      test.all("graphData")
          .forEach(
              data ->
                  store.load(
                      data.get("graph").file(),
                      ReadOptions.defaults().withSource(null, null, data.get("label").text())));
      try (Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
        for (Item request : test.get("action").list("requests")) {
          byte[] body =
              request
                  .find("body")
                  .map(
                      each ->
                          each.get("chars")
                              .text()
                              .getBytes(Charset.forName(each.get("characterEncoding").text())))
                  .orElse(new byte[0]);
          String[] headers =
              request.list("headers").stream()
                  .flatMap(
                      header ->
                          Stream.of(
                              header.get("fieldName").text(), header.get("fieldValue").text()))
                  .toArray(String[]::new);
          check(
              new Client(server)
                  .send(
                      request.get("methodName").text(),
                      request.get("absolutePath").text(),
                      body,
                      headers),
              request.get("resp"));
        }
      }
    }
  }

  private static void check(HttpResponse<String> reply, Item expected) {
    assertThat("StatusCode" + reply.statusCode() / 100 + "xx")
        .as(reply.body())
        .isIn(
            expected.all("expectedStatus").stream()
                .map(status -> status.text().replaceFirst(".*#", ""))
                .toList());
    expected
        .find("expectedFormat")
        .map(Item::text)
        .ifPresent(
            format -> {
              Lang language =
                  RDFLanguages.contentTypeToLang(
                      reply
                          .headers()
                          .firstValue("Content-Type")
                          .orElseThrow()
                          .replaceFirst(";.*", ""));
              InputStream body = new ByteArrayInputStream(reply.body().getBytes(UTF_8));
              switch (format) {
                case "RDF" ->
                    assertThat(RDFParser.source(body).lang(language).toGraph()).isNotNull();
                case "tabular" ->
                    assertThat(ResultSetMgr.read(body, language).getResultVars()).isNotEmpty();
                default -> {
                  boolean answer = ResultSetMgr.readBoolean(body, language);
                  expected
                      .find("expectedBoolean")
                      .ifPresent(
                          wanted -> assertThat(Boolean.toString(answer)).isEqualTo(wanted.text()));
                }
              }
            });
  }
}
