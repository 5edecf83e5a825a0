package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/// Stored dates and times, on which the engine takes shortcuts by ids and by typed columns.
class StoredTimesTest {
  private static final List<String> MAKERS =
      List.of(
          "date('2020-01-0#')",
          "localdatetime('2020-01-0#')",
          "datetime('2020-01-0#T00:00Z')",
          "datetime('2020-01-0#T01:00+01:00')",
          "datetime('2020-01-0#T00:00:00.000000001Z')",
          "datetime('2020-01-0#T00:00[UTC]')",
          "time('0#:00')",
          "'2020-01-0#'",
          "#");

  /// The answers must be those for the same values in a list, which go one by one.
  @Test
  void shortcutsGiveWhatRowsGive() {
    Random random = new Random(1);
    for (List<String> makers : List.of(MAKERS, MAKERS.subList(0, 1), MAKERS.subList(2, 4))) {
      List<String> values = new ArrayList<>();
      for (int node = 0; node < 40; node++) {
        values.add(pick(makers, random));
      }
      try (TestStore store = new TestStore()) {
        Cypher cypher = new Cypher(store.database());
        String list = "WITH " + values + " AS all UNWIND range(0, 39) AS i ";
        Answer.rows(cypher, list + "CREATE (:N {i: i, v: all[i]})");
        for (int round = 0; round < 2; round++) {
          List<String> rests =
              new ArrayList<>(
                  List.of(
                      "RETURN n.i ORDER BY n.v, n.i",
                      "RETURN n.i ORDER BY n.v DESC, n.i LIMIT 7",
                      "RETURN min(n.v), max(n.v), count(DISTINCT n.v), max(coalesce(n.v, 0))",
                      "RETURN n.v, count(*) ORDER BY n.v"));
          for (String operator : List.of("<", "<=", "=", "<>", ">=", ">")) {
            String other = pick(makers, random);
            rests.add("WHERE n.v " + operator + " " + other + " RETURN n.i ORDER BY n.i");
            rests.add(
                "RETURN n.v "
                    + operator
                    + " "
                    + other
                    + ", n.v IN [1, "
                    + other
                    + "] ORDER BY n.i");
          }
          for (String rest : rests) {
            assertThat(Answer.of(cypher, "MATCH (n:N) " + rest, Map.of()).rows)
                .as(rest)
                .isEqualTo(
                    Answer.of(
                            cypher,
                            list + "WITH {i: i, v: [all[i]]} AS n " + rest.replace("n.v", "n.v[0]"),
                            Map.of())
                        .rows);
          }
          store.database().store().compact();
        }
      }
    }
  }

  @Test
  void aRangeUpToNowMovesWithTheClock() {
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      for (int made = 1; made <= 3; made++) {
        Answer.rows(
            cypher, "CREATE (:N {at: datetime()}), (:N {at: datetime() + duration('P1D')})");
        assertThat(Answer.count(cypher, "MATCH (n:N) WHERE n.at <= datetime() RETURN count(*)"))
            .isEqualTo(made);
        assertThat(
                Answer.count(
                    cypher,
                    "MATCH (n:N) WHERE n.at <= datetime() SET n.past = true RETURN count(*)"))
            .isEqualTo(made);
      }
    }
  }

  private static String pick(List<String> makers, Random random) {
    return makers.get(random.nextInt(makers.size())).replace("#", "" + (1 + random.nextInt(4)));
  }

  @Test
  void datesOfLoadedRdfAreText() {
    try (TestStore store =
        TestStore.of(
            """
            :ada a :P ; :born '1984-05-01'^^xsd:date ; :seen '2020-01-01T12:00:00.0Z'^^xsd:dateTime ;
              :age 'P3Y'^^xsd:duration ; :knows :bo {| :since '2001-01-01'^^xsd:date |} .
            :bo a :P ; :born '1990-02-03+01:00'^^xsd:date .""")) {
      store.update("INSERT DATA { :cy a :P ; :born '1984-05-01'^^xsd:date }");
      Cypher cypher = new Cypher(store.database());
      for (String condition :
          List.of(
              "n.born = '1984-05-01'",
              "n.born IN ['1984-05-01']",
              "n.born < '1985'",
              "n.born STARTS WITH '1984'",
              "substring(n.born, 0, 4) = '1984'",
              "n['born'] = '1984-05-01'",
              "properties(n).born = '1984-05-01'",
              "date(n.born) < date('1990-02-03')")) {
        assertThat(Answer.count(cypher, "MATCH (n:P) WHERE " + condition + " RETURN count(*)"))
            .as(condition)
            .isEqualTo(2);
      }
      assertThat(
              Answer.rows(
                  cypher,
                  "MATCH (n:P) RETURN DISTINCT n.born, valueType(n.born), date(n.born).day"))
          .containsExactly(
              "'1984-05-01' | 'STRING NOT NULL' | 1", "'1990-02-03+01:00' | 'STRING NOT NULL' | 3");
      assertThat(
              Answer.rows(
                  cypher,
                  """
                  MATCH (n {born: '1984-05-01'})-[r {since: '2001-01-01'}]->()
                  WITH n, r.since AS since, n.age AS age WHERE size(since + age) = 13
                  RETURN n.seen, datetime(n.seen).hour, duration(age).years"""))
          .containsExactly("'2020-01-01T12:00:00.0Z' | 12 | 3");

      Answer.rows(cypher, "MATCH (n:P) WHERE n.born > '1985' SET n.born = date(n.born)");
      assertThat(Answer.rows(cypher, "MATCH (n {born: date('1990-02-03')}) RETURN n.born.year"))
          .containsExactly("1990");
      assertThat(Answer.count(cypher, "MATCH (n:P) WHERE n.born > date('1900') RETURN count(*)"))
          .isEqualTo(1);
    }
  }
}
