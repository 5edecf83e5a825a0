package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Importer;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportTest {
  static void importInto(
      TestStore store, ImportOptions options, List<Source> nodes, List<Source> relationships) {
    try (BulkLoad load =
        store.database().store().beginLoad(LoadOptions.defaults().withSync(false))) {
      new Importer(load.numbered(false), options).read(nodes, relationships);
      load.commit();
    }
  }

  @Test
  void bothLanguagesReadAnImportedGraph(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("people.csv"), "id:ID(P),born:int,:LABEL\n1,1815,Writer;Noble\n2,,\n");
    Files.writeString(
        folder.resolve("knows.csv"),
        ":START_ID(P),:END_ID(P),since:double,:TYPE\n1,2,1.5,\n1,2,,\n1,2,3,\n2,1,,LIKES\n");
    try (TestStore store = new TestStore()) {
      importInto(
          store,
          ImportOptions.DEFAULTS,
          List.of(Source.parse("Person=people.csv", folder)),
          List.of(Source.parse("KNOWS=knows.csv", folder)));
      Cypher cypher = new Cypher(store.database());
      assertThat(Answer.rows(cypher, "MATCH (n) RETURN n"))
          .containsExactly("(:Noble:Person:Writer {born: 1815, id: '1'})", "(:Person {id: '2'})");
      assertThat(Answer.rows(cypher, "MATCH (a)-[r]->(b) RETURN a.id, r, b.id"))
          .containsExactly(
              "'1' | [:KNOWS {since: 1.5}] | '2'",
              "'1' | [:KNOWS {since: 3.0}] | '2'",
              "'1' | [:KNOWS] | '2'",
              "'2' | [:LIKES] | '1'");
      assertThat(Answer.count(cypher, "MATCH (a)-[:KNOWS]-(b)-[:KNOWS]-(c) RETURN count(*)"))
          .isEqualTo(12);
      assertThat(
              store.rows(
                  "SELECT ?born (SUM(?since) > 4 AS ?both) { <urn:kindred:node:P:1> a <urn:kindred:label:Noble> ; <urn:kindred:property:born> ?born ; <urn:kindred:type:KNOWS> ?friend {| <urn:kindred:property:since> ?since |} } GROUP BY ?born"))
          .containsExactly("1815 \"true\"^^xsd:boolean");
    }
  }
}
