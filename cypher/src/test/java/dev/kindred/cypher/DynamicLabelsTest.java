package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DynamicLabelsTest {
  @Test
  void dynamicLabelsAndTypesMatchAsWrittenOnesDo() {
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      Answer.rows(
          cypher, "CREATE (:A {i: 1})-[:S]->(:A:B {i: 2})-[:T]->(:B {i: 3})-[:T]->({i: 4})");
      Map<String, String> cases =
          Map.of(
              "(n:$(%s))",
              "2",
              "(n:$all(%s))",
              "2",
              "(n IS $any(%s))",
              "123",
              "(n:!$any(%s))",
              "4",
              "(n) WHERE n:$any(%s)&!B",
              "1");
      cases.forEach((pattern, rows) -> check(cypher, pattern, "['A', 'B']", rows));
      check(cypher, "(n:$(%s))", "'A'", "12");
      check(cypher, "(n:$(%s))", "[]", "1234");
      check(cypher, "(n:$any(%s))", "[]", "");
      check(cypher, "()-[:$(%s)]->(n)", "'T'", "34");
      check(cypher, "()-[:$(%s)]->(n)", "['S', 'T']", "");
      check(cypher, "()-[:$any(%s)]->(n)", "['S', 'T']", "234");
      check(cypher, "()-[:$(%s)*]->(n)", "'T'", "344");
      for (String wrong : List.of("null", "1", "['A', null]", "''")) {
        assertThatThrownBy(() -> Answer.rows(cypher, "MATCH (n:$(" + wrong + ")) RETURN n"))
            .isInstanceOf(StatementException.class)
            .hasMessageContaining("label");
      }
    }
  }

  /// Tries the names as a constant, and as a value of the row.
  private static void check(Cypher cypher, String pattern, String names, String expected) {
    for (String match :
        List.of(
            "MATCH " + pattern.formatted(names),
            "UNWIND [" + names + "] AS names MATCH " + pattern.formatted("names"))) {
      assertThat(String.join("", Answer.rows(cypher, match + " RETURN n.i")))
          .as(match)
          .isEqualTo(expected);
    }
  }
}
