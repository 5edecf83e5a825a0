package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cli.CommandsTest.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Scripts of Cypher on the command line.
class ScriptsTest {
  @TempDir Path folder;

  @Test
  void aSemicolonEndsAStatementOnlyOutsideStringsNamesAndComments() {
    String script =
        """
        // It's the first; really
        CREATE (:`a;``b\\` {x: 'c;\\';//', y: "\\\\"});;
        /* "; */ CREATE (:B {url: 'http://e/*'}) // ;
        ;
        MATCH (n
        :B) RETURN n.url;MATCH (n:`a;``b\\`) RETURN n.x, n.y; // The end
        """;
    assertThat(run(script, "update"))
        .isEqualTo(
            new Outcome(
                0,
                """
                n.url
                ------------
                "http://e/*"
                (1 row)

                n.x       n.y
                --------  ----
                "c;';//"  "\\\\"
                (1 row)
                nodesCreated: 2
                propertiesSet: 3
                labelsAdded: 2
                """,
                ""));
    assertThat(run("// Nothing yet\n", "update")).isEqualTo(new Outcome(0, "", ""));
    assertThat(run("RETURN 1 AS a; RETURN 2 AS b", "query", "--format", "json").out().lines())
        .containsExactly(
            "{\"data\":{\"fields\":[\"a\"],\"values\":[[1]]}}",
            "{\"data\":{\"fields\":[\"b\"],\"values\":[[2]]}}");
  }

  @Test
  void commandsGroupStatementsAndSetParameters() {
    String script =
        """
        :use neo4j
        :param rows => [{id: 1}, {id: 2}] // As exports have it
        :begin
        UNWIND $rows AS row CREATE (:A {id: row.id});
        :commit
        :begin;
        MATCH (a:A) DELETE a;
        :rollback
        :param {a: $given + 1,
                `b c`: ';'};
        :param `d e`: $a * 2
        MATCH (a:A) RETURN sum(a.id) AS ids, $a AS a, $`b c` AS b, $`d e` AS d;
        :param clear
        :param x => 1
        :params
        """;
    run("", "update");
    assertThat(run(script, "query", "--format", "tsv", "--parameters", "{\"given\": 4}"))
        .isEqualTo(new Outcome(0, "ids\ta\tb\td\n3\t5\t;\t10\n\nparameter\tvalue\nx\t1\n", ""));
  }

  @Test
  void nothingRunsUnlessAllOfItParses() {
    for (String end : List.of("\n", "\r\n", "\r")) {
      assertFails("CREATE ();" + end + end + " CREATE ();  RETURN 1 1;", "line 3, column 23");
      assertFails("CREATE ();" + end + "RETURN" + end + "  )", "line 3, column 3");
    }
    assertFails("CREATE ();\n:param x => [1 2]", "line 2, column 16");
    assertFails("CREATE ();\nRETURN 'open; CREATE ();", "line 2");
    assertFails("CREATE ();\n/* open; CREATE ();", "line 2");
    assertFails("CREATE ();\n:source other.cypher", ":source is not supported", "Nothing was run");
    assertFails("CREATE ();\n:use movies", "no database movies");
    assertFails("CREATE ();\n:commit", ":commit has no :begin");
    assertFails("CREATE ();\n:begin\n:begin", "line 3", "open transaction");
    assertFails("CREATE ();\n:begin CREATE ();\n:commit", "a line of its own");
    assertThat(count()).isEqualTo("0");
  }

  @Test
  void aFailureSaysWhereItWasAndWhatStays() {
    assertFails(
        "CREATE ();\nCREATE ();\n  CREATE ({x: 1 / 0});\nCREATE ()",
        "line 3, column 3",
        "2 statements were committed.");
    assertFails(
        "CREATE ();\n:begin\nCREATE ();\nRETURN $absent;\n:commit",
        "line 4, column 1",
        "1 statement was committed, and the open transaction was rolled back.");
    assertFails(":begin\nCREATE ();", "has no :commit", "0 statements were committed");
    assertThat(count()).isEqualTo("3");
  }

  @Test
  void aFileIsKnownByItsNameAndNeverMisread() throws IOException {
    String script = "CREATE ({name: 'Zoë'});\r\nMATCH (n) RETURN n.name;\r\n";
    Path wide = Files.writeString(folder.resolve("wide.CQL"), script, UTF_16);
    assertThat(CommandsTest.run("", "update", store(), "--file", wide.toString()).out())
        .contains("\"Zoë\"");
    Path legacy = Files.writeString(folder.resolve("legacy.cypher"), script, ISO_8859_1);
    assertThat(CommandsTest.run("", "update", store(), "--file", legacy.toString()).err())
        .contains("legacy.cypher, line 1, column 19", "not UTF-8");
    assertThat(count()).isEqualTo("1");
  }

  @Test
  void aPlanIsOneMoreTable() {
    run("UNWIND [7, 7] AS x CREATE (:A {x: x})", "update");
    assertThat(run("EXPLAIN MATCH (a:A) RETURN a.x", "query", "--format", "csv").out())
        .startsWith("operator,details,estimatedRows\r\n");
    assertThat(run("PROFILE MATCH (a:A) RETURN a.x", "query", "--format", "tsv").out())
        .matches("(?s)a.x\n7\n7\n\noperator\tdetails\testimatedRows\trows\n[^\n]*\t2\n.*");
  }

  @Test
  void datesAndPointsAreWrittenWithoutQuotes() {
    String script =
        """
        :param day => date('2020-02-29')
        RETURN [$day, toString($day), duration('P1D'), point({x: 1, y: 2})] AS all, $day AS day
        """;
    assertThat(run(script, "update").out())
        .contains(
            "[2020-02-29, \"2020-02-29\", P1D, point({x: 1.0, y: 2.0, crs: 'cartesian'})]  2020-02-29");
    assertThat(run(script, "query", "--format", "csv").out()).endsWith("]\",2020-02-29\r\n");
  }

  @Test
  void filesAreAllowedOnlyInAFolderThatExists() {
    Outcome outcome = run("RETURN 1", "update", "--allow-files", store() + "/absent");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("is not a folder");
  }

  private void assertFails(String script, String... causes) {
    Outcome outcome = run(script, "update");
    assertThat(outcome.err()).contains(causes).doesNotContain("\tat ");
    assertThat(outcome.status()).isOne();
  }

  private String count() {
    return run("MATCH (n) RETURN count(n)", "query", "--format", "tsv")
        .out()
        .lines()
        .toList()
        .getLast();
  }

  private Outcome run(String script, String command, String... flags) {
    return CommandsTest.run(
        script,
        Stream.concat(
                Stream.of(command, store(), "--lang", "cypher", "--file", "-"), Stream.of(flags))
            .toArray(String[]::new));
  }

  private String store() {
    return folder.resolve("db").toString();
  }
}
