package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import org.junit.jupiter.api.Test;

/// What the server and the command line make of the names to which Jena gives a meaning.
class JenaNamesTest {
  private static final String MEMBER = "<http://www.w3.org/2000/01/rdf-schema#member>";
  private static final String DATA =
      ":a :p 0 . :club " + MEMBER + " :a . :g1 { :a :p 1, 2 } :g2 { :a :p 2 }";

  private static List<String> rows(TestStore store, String query) {
    return TestStore.rows(store.sparql().prepare(Oracle.PREFIXES + query), false);
  }

  private static void update(TestStore store, String text) {
    store.sparql().update(QueryRequest.of(Oracle.PREFIXES + text), new QueryControl());
  }

  @Test
  void propertyFunctionsAreRefusedAndStoredMembersMatch() {
    try (TestStore store = TestStore.of(DATA)) {
      for (String function :
          List.of(
              "<http://jena.apache.org/ARQ/list#member>",
              "<http://jena.hpl.hp.com/ARQ/property#strSplit>",
              "<java:org.apache.jena.sparql.pfunction.library.listLength>")) {
        assertThatThrownBy(() -> rows(store, "SELECT * { ?s :p/^" + function + "+ ?o }"))
            .hasMessageContaining(function);
        assertThatThrownBy(
                () ->
                    update(
                        store,
                        "DELETE { ?s :p ?o } WHERE { ?s :p ?o FILTER NOT EXISTS { ?l "
                            + function
                            + " ?s } }"))
            .hasMessageContaining(function);
      }
      assertThat(rows(store, "SELECT ?o { :club " + MEMBER + "/:p ?o }")).containsExactly("0");
    }
  }

  @Test
  void theUnionGraphIsReadAndNotWritten() {
    try (TestStore store = TestStore.of(DATA)) {
      for (String text :
          List.of(
              "INSERT DATA { GRAPH <urn:x-arq:UnionGraph> { :a :p 3 } }",
              "ADD DEFAULT TO <urn:x-arq:UnionGraph>")) {
        assertThatThrownBy(() -> update(store, text)).hasMessageContaining("urn:x-arq:UnionGraph");
      }
      assertThat(rows(store, "SELECT ?o FROM <urn:x-arq:UnionGraph> { :a :p ?o }"))
          .containsExactly("1", "2");
      assertThat(rows(store, "SELECT ?o FROM <urn:x-arq:DefaultGraph> FROM :g2 { :a :p ?o }"))
          .containsExactly("0", "2");
    }
  }
}
