package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.Manifest;
import dev.kindred.sparql.testing.Manifest.Item;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/// The W3C's suite for the Graph Store Protocol, each test against a server of its own.
class W3cGraphStoreTest {
  private static final Map<String, Integer> STATUSES =
      Map.of("OK", 200, "Created", 201, "NoContent", 204, "NotFound", 404);

  @TestFactory
  Stream<DynamicTest> graphStoreProtocol() {
    return Manifest.tests(
        "sparql/sparql11/graph-store-protocol/manifest.ttl",
        _ -> true,
        Map.of(),
        W3cGraphStoreTest::run);
  }

  private static void run(Item test) throws IOException, InterruptedException {
    try (TestStore store = new TestStore();
        Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      // The suite's graph store is at http://www.example/gsp, and this one is here.
      String root = server.url() + "/store";
      UnaryOperator<String> moved =
          text ->
              text.replace("http://www.example/gsp", root)
                  .replace(
                      URLEncoder.encode("http://www.example/gsp", UTF_8),
                      URLEncoder.encode(root, UTF_8));
      String location = "";
      for (Item request : test.get("action").list("requests")) {
        String path =
            moved
                .apply(request.get("absolutePath").text())
                .replaceFirst("^/gsp", "/store")
                .replace("$LOCATION$", location);
        String[] headers =
            request.list("headers").stream()
                .flatMap(
                    header ->
                        Stream.of(header.get("fieldName").text(), header.get("fieldValue").text()))
                .toArray(String[]::new);
        String body =
            request.find("body").map(each -> moved.apply(each.get("chars").text())).orElse("");
        HttpResponse<String> reply =
            new Client(server).send(request.get("methodName").text(), path, body, headers);
        Item expected = request.get("resp");
        assertThat(reply.statusCode())
            .as(reply.body())
            .isIn(
                expected.all("expectedStatus").stream()
                    .map(status -> STATUSES.get(status.text().replaceFirst(".*#", "")))
                    .toList());
        for (Item header : expected.list("headers")) {
          assertThat(reply.headers().firstValue(header.get("fieldName").text()).orElse(""))
              .isEqualToIgnoringCase(header.get("fieldValue").text());
        }
        if (expected.find("expectedLocation").isPresent()) {
          location = reply.headers().firstValue("Location").orElseThrow();
        }
        if (expected.find("body").isPresent()) {
          String turtle = moved.apply(expected.get("body").get("chars").text());
          assertThat(
                  IsoMatcher.isomorphic(
                      RDFParser.fromString(reply.body(), Lang.TURTLE).toGraph(),
                      RDFParser.fromString(turtle, Lang.TURTLE).toGraph()))
              .as(reply.body())
              .isTrue();
        }
      }
    }
  }
}
