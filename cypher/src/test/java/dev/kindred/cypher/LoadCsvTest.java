package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.kindred.engine.QueryControl;
import dev.kindred.formats.remote.Fetcher;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoadCsvTest {
  private final TestStore store = new TestStore();
  @TempDir private Path outside;
  private Path folder;
  private Cypher cypher;

  @BeforeEach
  void allowFiles() throws IOException {
    folder = Files.createDirectory(outside.resolve("import"));
    cypher = with(folder, Fetcher.NONE);
  }

  @AfterEach
  void close() {
    store.close();
  }

  /// The expected rows are those that Neo4j gave.
  @Test
  void readsFieldsAsNeo4jDoes() throws IOException {
    write(
        "a.csv",
        "a,b,c\r\n1,,\"\"\n\n x , \"y\" ,\"z\"\r4\n5,6,7,8\n\"a\\\"b\",\"c\\\\d\",\"e\\nf\"\n\"l1\nl2\",a\"b,c\\\"d\n,,\n\"q\"\"r\",\\,\"\\x\"");
    assertThat(
            Answer.rows(
                cypher, "LOAD CSV WITH HEADERS FROM 'file:///a.csv' AS r RETURN linenumber(), r"))
        .containsExactly(
            "2 | {a: '1', b: null, c: ''}",
            "3 | {a: ' x ', b: ' \"y\" ', c: 'z'}",
            "4 | {a: '4', b: null, c: null}",
            "5 | {a: '5', b: '6', c: '7'}",
            "6 | {a: 'a\"b', b: 'c\\d', c: 'e\\nf'}",
            "7 | {a: 'l1\nl2', b: 'a\"b', c: 'c\\\"d'}",
            "8 | {a: null, b: null, c: null}",
            "9 | {a: 'q\"r', b: '\\', c: '\\x'}");
    assertThat(
            Answer.rows(
                cypher,
                "LOAD CSV FROM 'file:///a.csv' AS r WITH r SKIP 3 LIMIT 2 RETURN r, file()"))
        .containsExactly("['4'] | '///a.csv'", "['5', '6', '7', '8'] | '///a.csv'");
    assertThat(
            Answer.rows(
                cypher,
                "LOAD CSV FROM 'file:/a.csv' AS r WITH r ORDER BY size(r) DESC LIMIT 1 CALL () { RETURN linenumber() AS l } RETURN *"))
        .containsExactly("5 | ['5', '6', '7', '8']");
    assertThat(
            Answer.rows(
                cypher,
                "LOAD CSV FROM 'file:///a.csv' AS r WITH count(*) AS c RETURN c, linenumber()"))
        .containsExactly("9 | null");
  }

  @Test
  void readsCompressedUtf16WithAnotherSeparator() throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("a b+.csv.gz")))) {
      out.write("name\tage\nZoë\t3\n".getBytes(StandardCharsets.UTF_16));
    }
    assertThat(
            Answer.rows(
                cypher,
                "LOAD CSV WITH HEADERS FROM 'file:///a%20b+.csv.gz' AS r FIELDTERMINATOR '\\t' RETURN r"))
        .containsExactly("{age: '3', name: 'Zoë'}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
          a,b/1,2/"x"y,2  => line 3: more follows a field's closing quote
          a,b/"x,2/3,4    => line 2: a quoted field is not closed
          sep=;/a;b/1;2   => line 1: a spreadsheet has put 'sep='
          a;b/1;2         => FIELDTERMINATOR ';'
          a,b/1,é         => line 2, column 3: the byte 0xE9 is not UTF-8
          """)
  void aBadFileIsNamedWithItsLineAndChangesNothing(String lines, String message)
      throws IOException {
    Files.write(
        folder.resolve("a.csv"), lines.replace('/', '\n').getBytes(StandardCharsets.ISO_8859_1));
    assertThatThrownBy(
            () -> run("LOAD CSV WITH HEADERS FROM 'file:///a.csv' AS r CREATE ({a: r.a})"))
        .hasMessageContainingAll("file:///a.csv", message);
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(*)")).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../other.csv",
        "%2e%2e/other.csv",
        "x/..%2F..%2Fother.csv",
        "link.csv",
        "up/other.csv",
        "../none.csv",
        "%2F{}"
      })
  void readsNothingOutsideItsFolder(String path) throws IOException {
    Path other = Files.writeString(outside.resolve("other.csv"), "a");
    Files.createSymbolicLink(folder.resolve("link.csv"), other);
    Files.createSymbolicLink(folder.resolve("up"), outside);
    assertThatThrownBy(
            () ->
                run(
                    "LOAD CSV FROM 'file:///"
                        + path.replace("{}", other.toString())
                        + "' AS r RETURN r"))
        .hasMessageEndingWith("it lies outside the folder of --allow-files");
  }

  @Test
  void fetchesOnlyWhatIsAllowed() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("1,2\n".getBytes(UTF_8));
          }
        });
    server.start();
    try {
      String base = "http://127.0.0.1:" + server.getAddress().getPort() + "/";
      String text = "LOAD CSV FROM '" + base + "a.csv' AS r RETURN r";
      assertThatThrownBy(() -> run(text)).hasMessageContaining("--allow-remote");
      cypher = with(null, new Fetcher(List.of(base)));
      assertThat(Answer.rows(cypher, text)).containsExactly("['1', '2']");
      assertThatThrownBy(() -> run("LOAD CSV FROM 'file:///a.csv' AS r RETURN r"))
          .hasMessageContaining("--allow-files");
    } finally {
      server.stop(0);
    }
  }

  @Test
  void holdsOnlyOneBatchOfAFileAndReadsItAfreshEachTime() throws IOException {
    write("a.csv", ("x".repeat(1000) + "\n").repeat(2000));
    String text =
        "LOAD CSV FROM 'file:///a.csv' AS r CALL (r) { MERGE (n:T) SET n.size = size(r[0]) }";
    String batched = text + " IN TRANSACTIONS OF 200 ROWS RETURN count(*)";
    assertThatThrownBy(
            () -> cypher.prepare(text).run(Map.of(), new QueryControl(null, 1 << 20), new Answer()))
        .hasMessageContaining("--query-memory");
    Answer answer = new Answer();
    cypher.prepare(batched).run(Map.of(), new QueryControl(null, 1 << 20), answer);
    assertThat(answer.sortedRows()).containsExactly("2000");
    write("a.csv", "x\n\"y\"z");
    assertThat(Answer.rows(cypher, "LOAD CSV FROM 'file:///a.csv' AS r RETURN r LIMIT 1"))
        .containsExactly("['x']");
    assertThatThrownBy(() -> run(batched)).hasMessageEndingWith("(Transactions committed: 0)");
  }

  @Test
  void loadsTablesAndJoinsThemAsAGuideWould() throws IOException {
    write(
        "teas.csv",
        "teaID,name,shelfID,price,gone\n1,Sencha,10,4.5,0\n2,\"Assam, strong\",11,3,1\n3,Mate,10,2,0\n");
    write("shelves.csv", "shelfID,title\n10,Green\n11,Black\n");
    write("sales.csv", "saleID,teaID,cups\n7,1,2\n7,2,1\n8,1,5\n");
    run(
        "LOAD CSV WITH HEADERS FROM 'file:///teas.csv' AS row CREATE (n:Tea) SET n = row, n.price = toFloat(row.price), n.gone = (row.gone <> '0')");
    run(
        "LOAD CSV WITH HEADERS FROM 'file:///shelves.csv' AS row MERGE (n:Shelf {shelfID: row.shelfID}) ON CREATE SET n += row");
    run("MATCH (t:Tea), (s:Shelf) WHERE t.shelfID = s.shelfID CREATE (t)-[:ON]->(s)");
    run("LOAD CSV WITH HEADERS FROM 'file:///sales.csv' AS row MERGE (:Sale {saleID: row.saleID})");
    run(
        """
        LOAD CSV WITH HEADERS FROM 'file:///sales.csv' AS row
        MATCH (t:Tea), (s:Sale) WHERE t.teaID = row.teaID AND s.saleID = row.saleID
        CREATE (s)-[d:HAS]->(t) SET d = row, d.cups = toInteger(row.cups)""");
    assertThat(
            Answer.rows(
                cypher,
                "MATCH (:Sale)-[d]->(t)-[:ON]->(s) RETURN s.title, t.gone, sum(d.cups * t.price)"))
        .containsExactly("'Black' | true | 3.0", "'Green' | false | 31.5");
  }

  private Cypher with(Path files, Fetcher fetcher) {
    CypherOptions defaults = CypherOptions.DEFAULTS;
    return new Cypher(
        store.database(),
        new CypherOptions(defaults.maxTermBytes(), defaults.maxNesting(), files, fetcher));
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private void run(String text) {
    Answer.of(cypher, text, Map.of());
  }
}
