package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Importer;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ImportTest {
  private static final String PEOPLE =
      "id:ID(P),name,born:int,tags:string[],:LABEL\n1,\"Ada, \"\"the\"\"\nfirst\",1815,a;b,Writer;Noble\n2,Zoë,,,\n";
  private static final String KNOWS =
      ":START_ID(P),:END_ID(P),since:double,:TYPE\n1,2,1.5,\n1,2,,\n1,2,3,\n2,1,,LIKES\n";
  private static final List<String> GRAPH =
      List.of(
          "'1' | [:KNOWS {since: 1.5}] | '2'",
          "'1' | [:KNOWS {since: 3.0}] | '2'",
          "'1' | [:KNOWS] | '2'",
          "'2' | [:LIKES] | '1'");
  private static final List<String> NODES =
      List.of(
          "(:Noble:Person:Writer {born: 1815, id: '1', name: 'Ada, \"the\"\nfirst', tags: ['a', 'b']})",
          "(:Person {id: '2', name: 'Zoë'})");

  @TempDir Path folder;
  private final TestStore store = new TestStore();
  private final Cypher cypher = new Cypher(store.database());

  @AfterEach
  void close() {
    store.close();
  }

  static void importInto(
      TestStore store, ImportOptions options, List<Source> nodes, List<Source> relationships) {
    try (Snapshot before = store.database().store().snapshot()) {
      store.load(
          1000,
          sinks -> new Importer(before.graph(), options, sinks.get()).read(nodes, relationships));
    }
  }

  static Stream<Function<String, byte[]>> savedForms() {
    return Stream.of(
        text -> text.getBytes(UTF_8),
        text -> ("\uFEFF" + text).getBytes(UTF_8),
        text -> text.getBytes(StandardCharsets.UTF_16),
        text -> ("\uFEFF" + text).getBytes(StandardCharsets.UTF_16LE),
        text -> text.replaceAll("\n(?!first)", "\r\n").getBytes(UTF_8),
        text -> text.replaceAll("\n(?!first)", "\n\n,,,\n").getBytes(UTF_8),
        text -> text.replaceAll("\n(?!first)", ",\n").getBytes(UTF_8),
        text -> text.strip().getBytes(UTF_8),
        text ->
            text.replace("_ID", "_id")
                .replace(":ID", ":Id")
                .replace(":int", ":INT")
                .replace(":LABEL", ":label")
                .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void filesAsSpreadsheetsSaveThemGiveTheSameGraph(Function<String, byte[]> save)
      throws IOException {
    read(save.apply(PEOPLE), save.apply(KNOWS));
    assertThat(Answer.rows(cypher, "MATCH (n) RETURN n")).isEqualTo(NODES);
    assertThat(Answer.rows(cypher, "MATCH (a)-[r]->(b) RETURN a.id, r, b.id")).isEqualTo(GRAPH);
    assertThat(Answer.count(cypher, "MATCH (a)-[:KNOWS]-(b)-[:KNOWS]-(c) RETURN count(*)"))
        .isEqualTo(12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      2,Zoë,,,   | 1,Again,,,      | people.csv, line 4: the id '1' of P is already taken
      ,1815,     | ,18.5,          | people.csv, line 2: '18.5' in the column born is not a whole number
      ,1815,     | ,9999999999,    | people.csv, line 2: '9999999999' in the column born is not a whole number that fits the type int
      2,1,,LIKES | 2,7,,LIKES      | knows.csv, line 5: no node has the id '7' of P
      1,2,3,     | 1,2,3,,5   | knows.csv, line 4: the row has 5 fields
      2,Zoë,,,   | 2,Zoë           | people.csv, line 4: the row has 2 fields, and the header names 5
      2,Zoë      | 2,"Zoë          | people.csv, line 4: a quoted field is not closed
      born:int   | born:date       | people.csv, line 1: the type 'date' in 'born:date' is not supported
      :END_ID(P) | to              | knows.csv, line 1: the header has no column :END_ID
      ,          | ;               | people.csv, line 1: the fields seem to be separated by another character. Give --delimiter=';'
      """)
  void aFaultIsPlacedAndChangesNothing(String good, String bad, String message) {
    UnaryOperator<String> spoil = text -> text.replace(good, bad);
    assertThatThrownBy(
            () -> read(spoil.apply(PEOPLE).getBytes(UTF_8), spoil.apply(KNOWS).getBytes(UTF_8)))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining(message);
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(*)")).isZero();
  }

  @Test
  void aLegacyEncodingIsAnError() {
    assertThatThrownBy(
            () -> read(PEOPLE.getBytes(StandardCharsets.ISO_8859_1), KNOWS.getBytes(UTF_8)))
        .hasMessageContaining("people.csv, line 4, column 5: the byte 0xEB is not UTF-8");
  }

  @Test
  void aLaterImportAddsToTheGraphFromASeparateHeader() throws IOException {
    read(PEOPLE.getBytes(UTF_8), KNOWS.getBytes(UTF_8));
    Files.writeString(folder.resolve("header.csv"), ":START_ID(P),:END_ID(P)");
    Files.writeString(folder.resolve("part1.csv"), "2,1\n");
    Files.writeString(folder.resolve("part2.csv"), "2,2\n");
    importInto(
        store,
        ImportOptions.DEFAULTS,
        List.of(),
        List.of(Source.parse("LIKES=header.csv,part.*", folder)));
    assertThat(Answer.rows(cypher, "MATCH (a)-[:LIKES]->(b) RETURN a.id + b.id"))
        .containsExactly("'21'", "'21'", "'22'");
    assertThatThrownBy(() -> read(PEOPLE.getBytes(UTF_8), KNOWS.getBytes(UTF_8)))
        .hasMessageContaining("already taken");
  }

  @Test
  void sparqlReadsAnImportedGraph() throws IOException {
    read(PEOPLE.getBytes(UTF_8), KNOWS.getBytes(UTF_8));
    assertThat(
            store.rows(
                "SELECT ?born (SUM(?since) > 4 AS ?both) { <urn:kindred:node:P:1> a <urn:kindred:label:Noble> ; <urn:kindred:property:born> ?born ; <urn:kindred:type:KNOWS> ?friend {| <urn:kindred:property:since> ?since |} } GROUP BY ?born"))
        .containsExactly("1815 \"true\"^^xsd:boolean");
  }

  private void read(byte[] people, byte[] knows) throws IOException {
    Files.write(folder.resolve("people.csv"), people);
    Files.write(folder.resolve("knows.csv"), knows);
    importInto(
        store,
        ImportOptions.DEFAULTS,
        List.of(Source.parse("Person=people.csv", folder)),
        List.of(Source.parse("KNOWS=knows.csv", folder)));
  }
}
