package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.testing.Manifest;
import dev.kindred.sparql.testing.Manifest.Item;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/// The W3C's update suites. Each result is read before and after the store is reopened.
class W3cUpdateTest {
  @TestFactory
  Stream<DynamicTest> updates() {
    return Stream.of("sparql11/manifest-sparql11-update.ttl", "sparql12/manifest.ttl")
        .flatMap(
            name ->
                Manifest.tests(
                    "sparql/" + name,
                    type -> type.contains("Update") || name.contains("update"),
                    Map.of(),
                    W3cUpdateTest::run));
  }

  private static void run(Item test) throws IOException {
    Item action = test.get("action");
    Path file = test.type().contains("Syntax") ? action.file() : action.get("request").file();
    String text = Files.readString(file);
    SparqlOptions options = SparqlOptions.DEFAULTS.withBase(file.toUri().toString());
    if (test.type().startsWith("Negative")) {
      assertThatThrownBy(() -> SparqlParser.parseUpdate(text, options))
          .isInstanceOf(SyntaxException.class);
    } else if (test.type().startsWith("Positive")) {
      assertThat(SparqlParser.parseUpdate(text, options)).isNotNull();
    } else {
      try (TestStore store = load(action);
          TestStore expected = load(test.get("result"))) {
        new Sparql(store.database(), options).update(QueryRequest.of(text), new QueryControl());
        assertThat(IsoMatcher.isomorphic(store.quads(), expected.quads()))
            .as(() -> store.quads().stream().toList().toString())
            .isTrue();
        store.reopen(1000);
        assertThat(IsoMatcher.isomorphic(store.quads(), expected.quads())).isTrue();
      }
    }
  }

  private static TestStore load(Item state) {
    TestStore store = new TestStore();
    state.all("data").forEach(data -> store.load(data.file(), ReadOptions.defaults()));
    state
        .all("graphData")
        .forEach(
            graph ->
                store.load(
                    graph.get("graph").file(),
                    ReadOptions.defaults().withSource(null, null, graph.get("label").text())));
    return store;
  }
}
