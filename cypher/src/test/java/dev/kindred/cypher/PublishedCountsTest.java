package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.sparql.testing.SharedData;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Checks the counts that LDBC publishes for LSQB, that Sun and Luo do for the HPRD graph, and that
/// FaSTest does for Yeast.
class PublishedCountsTest {
  private static final String PREFIXES =
      "PREFIX l: <urn:kindred:label:> PREFIX t: <urn:kindred:type:> SELECT (COUNT(*) AS ?n) ";
  private static final String KNOWS = " t:KNOWS|^t:KNOWS ";
  private static final String TWO_FRIENDS =
      "?a" + KNOWS + "?b . ?b" + KNOWS + "?c . ?c t:HAS_INTEREST ?tag FILTER(?a != ?c)";
  private static final String TAGGED =
      "?m a l:Message ; t:HAS_TAG ?tag ; t:HAS_CREATOR ?creator . ";
  private static final String RETAGGED =
      "?m a l:Message ; t:HAS_TAG ?old . ?c t:REPLY_OF ?m ; t:HAS_TAG ?new FILTER(?old != ?new)";

  /// The nine patterns in SPARQL, through the documented mapping.
  private static final List<String> SPARQL =
      List.of(
          "?f t:HAS_MEMBER/t:IS_LOCATED_IN/t:IS_PART_OF ?country ; t:CONTAINER_OF ?post . ?c t:REPLY_OF ?post ; t:HAS_TAG/t:HAS_TYPE ?class",
          "?a"
              + KNOWS
              + "?b . ?c t:HAS_CREATOR ?a ; t:REPLY_OF ?post . ?post a l:Post ; t:HAS_CREATOR ?b",
          "?a"
              + KNOWS
              + "?b . ?b"
              + KNOWS
              + "?c . ?c"
              + KNOWS
              + "?a . ?country ^(t:IS_LOCATED_IN/t:IS_PART_OF) ?a , ?b , ?c",
          TAGGED + "?liker t:LIKES ?m . ?c t:REPLY_OF ?m",
          RETAGGED,
          TWO_FRIENDS,
          TAGGED + "OPTIONAL { ?liker t:LIKES ?m } OPTIONAL { ?c t:REPLY_OF ?m }",
          RETAGGED + " FILTER NOT EXISTS { ?c t:HAS_TAG ?old }",
          TWO_FRIENDS + " FILTER NOT EXISTS { ?a" + KNOWS + "?c }");

  @ParameterizedTest
  @CsvSource({"example, 9", "sf0.1-people, 3"})
  void lsqbCountsAreThePublishedOnes(String data, int queries) throws IOException {
    List<String[]> expected =
        Files.readAllLines(folder("lsqb/expected.tsv")).stream()
            .map(line -> line.split("\t", -1))
            .filter(row -> row[0].equals(data))
            .toList();
    assertThat(expected).hasSize(queries);
    try (TestStore store = lsqb(data)) {
      for (String[] row : expected) {
        assertThat(count(store, row[1])).as(row[1]).isEqualTo(Long.parseLong(row[2]));
      }
    }
  }

  @Test
  void bothLanguagesCountTheSame() throws IOException {
    try (TestStore store = lsqb("sf0.003")) {
      for (int query = 1; query <= SPARQL.size(); query++) {
        long count = count(store, "q" + query);
        assertThat(store.rows(PREFIXES + "{ " + SPARQL.get(query - 1) + " }"))
            .as("q" + query)
            .containsExactly(Long.toString(count));
      }
    }
  }

  @Test
  void hprdCountsAreThePublishedOnes(@TempDir Path scratch) throws IOException {
    List<String> expected = Files.readAllLines(folder("hprd/expected_output.res"));
    assertThat(expected).hasSize(200);
    try (TestStore store = new TestStore()) {
      importGraph(folder("hprd/HPRD.graph"), store, scratch);
      Cypher cypher = new Cypher(store.database());
      for (String line : expected) {
        String[] parts = line.strip().split(":", -1);
        assertThat(
                Answer.count(
                    cypher, injective(records(folder("hprd/queries/" + parts[0] + ".graph")))))
            .as(parts[0])
            .isEqualTo(Long.parseLong(parts[1]));
      }
    }
  }

  /// Every 25th of those with up to a billion matches, or with `-Dkindred.yeast=1` all of them.
  @Test
  void yeastCountsAreThePublishedOnes(@TempDir Path scratch) throws IOException {
    Path yeast = SharedData.unpacked("subgraphs.tar.xz").resolve("subgraphs/yeast");
    List<String[]> expected =
        Files.readAllLines(yeast.resolve("counts.tsv")).stream()
            .map(line -> line.split("\t", -1))
            .filter(row -> Double.parseDouble(row[1]) <= 1e9)
            .toList();
    assertThat(expected).hasSize(1458);
    try (TestStore store = new TestStore()) {
      importGraph(yeast.resolve("data_graph/yeast.graph"), store, scratch);
      Cypher cypher = new Cypher(store.database());
      for (int index = 0;
          index < expected.size();
          index += Integer.getInteger("kindred.yeast", 25)) {
        String[] row = expected.get(index);
        assertThat(Answer.count(cypher, injective(records(yeast.resolve("query_graph/" + row[0])))))
            .as(row[0])
            .isEqualTo(Long.parseLong(row[1]));
      }
    }
  }

  private static void importGraph(Path file, TestStore store, Path scratch) throws IOException {
    List<String[]> graph = records(file);
    Path nodes =
        Files.write(
            scratch.resolve("v.csv"),
            Stream.concat(
                    Stream.of(":ID,:LABEL"),
                    graph.stream()
                        .filter(row -> row[0].equals("v"))
                        .map(row -> row[1] + ",L" + row[2]))
                .toList());
    Path edges =
        Files.write(
            scratch.resolve("e.csv"),
            Stream.concat(
                    Stream.of(":START_ID,:END_ID"),
                    graph.stream()
                        .filter(row -> row[0].equals("e"))
                        .map(row -> row[1] + "," + row[2]))
                .toList());
    ImportTest.importInto(
        store,
        ImportOptions.DEFAULTS,
        List.of(new Source(List.of(), List.of(nodes))),
        List.of(new Source(List.of("E"), List.of(edges))));
  }

  /// The query that counts a graph's matches in which all the vertices differ.
  static String injective(List<String[]> graph) {
    List<String[]> vertices = graph.stream().filter(row -> row[0].equals("v")).toList();
    return "MATCH "
        + graph.stream()
            .filter(row -> !row[0].equals("t"))
            .map(
                row ->
                    row[0].equals("v")
                        ? "(v" + row[1] + ":L" + row[2] + ")"
                        : "(v" + row[1] + ")-[:E]-(v" + row[2] + ")")
            .collect(Collectors.joining(", "))
        + " WHERE true"
        + vertices.stream()
            .flatMap(
                first ->
                    vertices.stream()
                        .filter(
                            second ->
                                first[1].compareTo(second[1]) < 0 && first[2].equals(second[2]))
                        .map(second -> " AND v" + first[1] + " <> v" + second[1]))
            .collect(Collectors.joining())
        + " RETURN count(*)";
  }

  static List<String[]> records(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> !line.isBlank())
        .map(line -> line.strip().split(" ", -1))
        .toList();
  }

  private static long count(TestStore store, String query) throws IOException {
    return Answer.count(
        new Cypher(store.database()),
        Files.readString(folder("lsqb/queries/" + query + ".cypher")));
  }

  private static TestStore lsqb(String data) throws IOException {
    List<String> arguments = Files.readAllLines(folder("lsqb/import-args"));
    Function<String, List<Source>> sources =
        flag ->
            arguments.stream()
                .filter(each -> each.startsWith(flag))
                .map(each -> Source.parse(each.substring(flag.length()), folder("lsqb/" + data)))
                // This one set has only the files that its three queries read.
                .filter(
                    source ->
                        !data.equals("sf0.1-people") || Files.exists(source.files().getFirst()))
                .toList();
    TestStore store = new TestStore();
    ImportTest.importInto(
        store,
        ImportOptions.DEFAULTS.withDelimiter('|').with(ImportOptions.Flag.INTEGER_IDS),
        sources.apply("--nodes="),
        sources.apply("--relationships="));
    return store;
  }

  private static Path folder(String name) {
    return SharedData.unpacked("property-graphs.tar.xz").resolve(name);
  }
}
