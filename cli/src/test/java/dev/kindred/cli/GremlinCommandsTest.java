package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.kindred.cli.CommandsTest.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GremlinCommandsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void fill() {
    assertThat(
            run(
                "update",
                """
                g.addV('person').property(id, 1).property('name', 'Ada').as('a').
                  addV('person').property(id, 2).property('name', 'Bo, Jr.').property('age', 41).
                  addE('knows').from('a').property(id, 3).property('since', 1833)
                """))
        .isEqualTo(
            new Outcome(
                0,
                """
                result
                ------------------------------
                e[3][1-knows->2] {since: 1833}
                (1 row)
                nodesCreated: 2
                relationshipsCreated: 1
                propertiesSet: 4
                labelsAdded: 2
                """,
                ""));
  }

  @Test
  void eachTraversalHasATableAndProjectionsHaveColumns() {
    String script =
        "g.V(1); g.V().iterate(); g.V().order().by(id).project('name', 'age').by('name').by('age')";
    assertThat(run("query", script).out())
        .isEqualTo(
            """
            result
            -------------------------
            v[1] person {name: "Ada"}
            (1 row)

            name       age
            ---------  ----
            "Ada"      null
            "Bo, Jr."  41
            (2 rows)
            """);
    assertThat(run("query", script, "--format", "csv").out())
        .endsWith("\r\nname,age\r\nAda,\r\n\"Bo, Jr.\",41\r\n");
  }

  @Test
  void jsonHasALineForEachTraversal() {
    String script =
        "g.V().has('age', gt(least)).values('name', 'age').order(); g.V(1).elementMap()";
    assertThat(run("query", script, "--format", "json", "--parameters", "{\"least\": 40}").out())
        .isEqualTo(
            """
            {"result":{"data":[41,"Bo, Jr."]}}
            {"result":{"data":[{"id":1,"label":"person","name":"Ada"}]}}
            """);
  }

  @Test
  void everySortOfResultCanBeWritten() {
    String script =
        """
        g.V().outE().inV().path(); g.V().out().tree(); g.V().properties(); g.E().properties()
        g.E().elementMap(); g.V().group().by(identity()).unfold(); g.V().groupCount().by(constant(null))
        g.V().aggregate('x').cap('x'); g.V().out().profile(); g.V().explain()
        g.inject(null, NaN, 1n, 1.5m, datetime('2020-01-02'), UUID(), {1}, [[1]: 2], T.id)
        """;
    assertThat(run("query", script).err()).isEmpty();
    Outcome json = run("query", script, "--format", "json");
    assertThat(json.err()).isEmpty();
    assertThat(json.out().lines().map(JsonParser::parseString)).hasSize(11);
    assertThat(json.out()).contains("[{\"null\":2}]", "\"2020-01-02T00:00Z\"");
  }

  @Test
  void aFileIsKnownByItsEndingAndItsMark() throws IOException {
    Path file = folder.resolve("names.gremlin");
    Files.writeString(file, "// Zoë\r\ng.inject('Zoë').\r\n  toUpper();\r\n", UTF_16);
    assertThat(CommandsTest.run("", "query", store(), "--file", file.toString(), "--format", "tsv"))
        .isEqualTo(new Outcome(0, "result\nZOË\n", ""));
  }

  @Test
  void anExplanationHasTheFieldsOfTheOtherLanguages() {
    JsonObject plan =
        JsonParser.parseString(
                run("explain", "g.V().out().values('name').toUpper()", "--json", "--analyze").out())
            .getAsJsonObject();
    assertThat(plan.keySet())
        .contains(
            "provedEmpty",
            "plansConsidered",
            "planMicros",
            "predictedMicros",
            "actualMicros",
            "rules");
    assertThat(plan.getAsJsonArray("steps").asList().getLast().toString())
        .contains("\"operator\":\"tinkerpop\"", "ToUpperGlobalStep", "\"actualRows\":1");
  }

  @Test
  void mistakesGetAMessageAndChangeNothing() throws IOException {
    Path data = Files.writeString(folder.resolve("data.nt"), "<urn:a> <urn:p> <urn:b> .\n");
    assertThat(
            CommandsTest.run("", "query", data.toString(), "--lang", "gremlin", "g.addV()").err())
        .contains("only a store can be changed");
    assertThat(run("query", "g.V()", "--format", "xml").err()).contains("table, json, csv or tsv");
    assertThat(run("query", "g.V().repeat(both())", "--timeout", "0.1").err())
        .contains("--timeout");
    Outcome failed = run("update", "g.V().drop()\ng.inject(1).out()");
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.out()).isEmpty();
    assertThat(failed.err()).contains("line 2, column 1").doesNotContain("\tat ");
    assertThat(run("query", "g.V().count()", "--format", "tsv").out()).isEqualTo("result\n2\n");
  }

  private static Outcome run(String command, String text, String... flags) {
    return CommandsTest.run(
        "",
        Stream.concat(Stream.of(command, store(), "--lang", "gremlin", text), Stream.of(flags))
            .toArray(String[]::new));
  }

  private static String store() {
    return folder.resolve("db").toString();
  }
}
