package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cypher.function.Functions;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// Functions and operators against Neo4j's answers, and values on their way through the store.
class ValuesTest {
  private final TestStore store = new TestStore();
  private final Cypher cypher = new Cypher(store.database());

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void expressionsGiveWhatNeo4jGives() throws IOException {
    List<String> expected;
    try (InputStream answers = getClass().getResourceAsStream("/neo4j-expressions.tsv")) {
      expected = new String(answers.readAllBytes(), UTF_8).lines().skip(1).toList();
    }
    List<String> differences = new ArrayList<>();
    for (String line : expected) {
      String text = line.substring(0, line.indexOf('\t'));
      String found = answer(text.contains("RETURN") ? text : "RETURN " + text);
      if (!line.endsWith("\t" + found)) {
        differences.add(line + "\tbut here\t" + found);
      }
    }
    assertThat(expected).isNotEmpty();
    assertThat(String.join("\n", differences)).isEmpty();
  }

  private String answer(String statement) {
    try {
      return String.join(" ; ", Answer.rows(cypher, statement));
    } catch (StatementException e) {
      return "!" + e.reason().code().replaceFirst(".*\\.", "");
    }
  }

  @Test
  void eachValueIsStoredReadAndFound() {
    List<Object> values =
        List.of(
            LocalDate.of(1984, 5, 1),
            LocalDate.of(12345, 5, 1),
            LocalDate.of(-1, 5, 1),
            LocalDate.of(0, 5, 1),
            LocalTime.of(12, 0),
            OffsetTime.parse("12:00:00.5-03:30"),
            OffsetTime.parse("12:00+01:02:03"),
            LocalDateTime.parse("1984-05-01T00:00"),
            ZonedDateTime.parse("1984-05-01T00:00Z"),
            ZonedDateTime.parse("1984-05-01T01:00:00.000000001+01:00"),
            ZonedDateTime.parse("1984-05-01T00:00+18:00"),
            ZonedDateTime.parse("2020-10-25T02:30+02:00[Europe/Oslo]"),
            ZonedDateTime.parse("2020-10-25T02:30+02:00[Europe/Oslo]").withLaterOffsetAtOverlap(),
            new Value.Duration(0, 0, 0, 0),
            new Value.Duration(0, 1, 0, 0),
            new Value.Duration(0, 0, 86_400, 0),
            new Value.Duration(-14, -1, -2, 5),
            new Value.Duration(1, -1, 0, 1),
            new Value.Duration(Long.MAX_VALUE, Long.MIN_VALUE, Long.MIN_VALUE, 1),
            new Value.Point(7203, List.of(1e-9, -2.5e30)),
            new Value.Point(4979, List.of(10.7, 59.9, 12.0)),
            new byte[] {0, -1, 7},
            List.of(LocalDate.of(1984, 5, 1), LocalDate.of(1985, 5, 1)),
            "1984-05-01");
    Answer.of(
        cypher,
        "UNWIND range(0, size($all) - 1) AS i CREATE (n:V {i: i, v: $all[i]})-[:R {v: $all[i]}]->(n)",
        Map.of("all", values));
    for (int round = 0; round < 2; round++) {
      for (int place = 0; place < values.size(); place++) {
        for (String pattern : List.of("(n {v: $v})-[r]->()", "(n)-[r {v: $v}]->()")) {
          Map<String, Object> given = Map.of("v", values.get(place));
          List<List<Object>> rows =
              Answer.of(cypher, "MATCH " + pattern + " RETURN n.i, n.v, r.v", given).rows;
          assertThat(rows).as("%s", given).hasSize(1);
          assertThat(rows.getFirst().toArray())
              .containsExactly((long) place, values.get(place), values.get(place));
        }
      }
      assertThat(Answer.count(cypher, "MATCH (n) RETURN count(DISTINCT n.v)"))
          .isEqualTo(values.size());
      store.database().store().compact();
    }
  }

  @Test
  void sparqlComparesWhatCypherWrote() {
    Answer.rows(
        cypher,
        """
        CREATE ({v: date('1984-05-01')}), ({v: datetime('1984-05-01T12:00+02:00')}),
          ({v: localtime('12:00')}), ({v: duration('-PT90M')})""");
    for (String condition :
        List.of(
            "?v > '1984-04-30'^^xsd:date && DATATYPE(?v) = xsd:date",
            "?v = '1984-05-01T10:00:00Z'^^xsd:dateTime",
            "?v < '12:00:01'^^xsd:time",
            "?v = '-PT5400S'^^xsd:duration")) {
      assertThat(
              store.rows("SELECT ?v { ?n <urn:kindred:property:v> ?v FILTER(" + condition + ") }"))
          .as(condition)
          .hasSize(1);
    }
  }

  @Test
  void otherSpellingsOfAValueAreFound() {
    store.update(
        """
        INSERT DATA {
          :a <urn:kindred:property:v> '2020-01-01T12:00:00.500+00:00'^^xsd:dateTime .
          :b <urn:kindred:property:v> '2020-01-01T12:00:00.5Z'^^xsd:dateTime .
          :c <urn:kindred:property:v> 'PT60S'^^xsd:duration .
          :d <urn:kindred:property:v> 'PT1M'^^xsd:duration .
          :e <urn:kindred:property:v> '12:00:00.0'^^xsd:time .
          :f <urn:kindred:property:v> '12:00:00'^^xsd:time }""");
    for (String value :
        List.of("datetime('2020-01-01T12:00:00.5')", "duration('PT1M')", "localtime('12')")) {
      assertThat(Answer.count(cypher, "MATCH (n {v: " + value + "}) RETURN count(*)")).isEqualTo(2);
    }
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(DISTINCT n.v)")).isEqualTo(3);
  }

  @Test
  void durationsAreSummedAndAveraged() {
    Answer.rows(cypher, "UNWIND range(1, 3000) AS i CREATE ({d: duration({seconds: i % 3})})");
    assertThat(
            Answer.rows(cypher, "MATCH (n) RETURN sum(n.d), avg(n.d), sum(DISTINCT n.d), max(n.d)"))
        .containsExactly("'PT50M' | 'PT1S' | 'PT3S' | 'PT2S'");
  }

  @Test
  void eachClockKeepsItsOwnTime() {
    String clocks =
        "RETURN datetime.transaction(), datetime(), datetime({timezone: 'Z'}), datetime.realtime()";
    List<List<Instant>> readings = new ArrayList<>();
    try (CypherTransaction transaction = cypher.begin(true)) {
      for (int run = 0; run < 2; run++) {
        Answer answer = new Answer();
        transaction.run(cypher.prepare(clocks), Map.of(), new QueryControl(), answer);
        readings.add(
            answer.rows.getFirst().stream()
                .map(each -> ((ZonedDateTime) each).toInstant())
                .toList());
      }
    }
    assertThat(readings.getLast().get(0)).isEqualTo(readings.getFirst().get(0));
    assertThat(readings.getLast().get(1)).isAfter(readings.getFirst().get(1));
    assertThat(readings.getLast().get(2)).isEqualTo(readings.getLast().get(1));
    assertThat(readings.getLast()).isSorted();
  }

  @Test
  void aCaseMayTestThePartsOfAParameter() {
    assertThat(
            Answer.of(
                    cypher,
                    """
                    RETURN CASE WHEN $m.v IS :: STRING THEN toUpper($m.v) ELSE $m.v END,
                      [x IN $m.all | CASE x WHEN IS TYPED STRING THEN toUpper(x) ELSE x END]""",
                    Map.of("m", Map.of("v", 1, "all", List.of(2))))
                .rows)
        .containsExactly(List.of(1L, List.of(2L)));
  }

  @Test
  void aRandomSubjectOfCaseIsDrawnOnce() {
    assertThat(
            Answer.count(
                cypher,
                "UNWIND range(1, 200) AS i WITH CASE rand() WHEN < 0.5 THEN 1 WHEN >= 0.5 THEN 1 END AS one RETURN count(one)"))
        .isEqualTo(200);
  }

  @Test
  void functionsAreListedOnce() {
    assertThat(Functions.listings().stream().map(Functions.Listing::name))
        .doesNotHaveDuplicates()
        .contains("toUpper", "count", "reduce", "date.truncate", "point.distance");
  }
}
