package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Cypher's rules for null, overflow and errors, over several batches of stored values.
class ExpressionTest {
  private static TestStore store;
  private static Cypher cypher;

  @BeforeAll
  static void create() {
    store = new TestStore();
    cypher = new Cypher(store.database());
    Answer.rows(
        cypher,
        """
        UNWIND range(0, 2999) AS i
        CREATE (:N {i: i, half: i / 2.0, name: 'Né' + i, even: CASE WHEN i % 2 = 0 THEN i END,
                    mixed: CASE i % 3 WHEN 0 THEN i WHEN 1 THEN 'a' ELSE [i] END})""");
  }

  @AfterAll
  static void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      RETURN sum(n.i / 1000), sum(-n.i % 2), max(n.half * 4), max(floor(n.i))  => 3000 | -1500 | 5998.0 | 2999.0
      RETURN count(n.even + 1), sum(coalesce(n.even, 1) % 2)                   => 1500 | 1500
      WHERE n.even IS NULL OR n.even < 10 RETURN count(*)                      => 1505
      WHERE NOT n.even IN [2, 4.0, 'a'] RETURN count(*)                        => 1498
      WHERE NOT n.even IN [2, null] RETURN count(*)                            => 0
      WHERE n.i <> 0 AND 10 / n.i > 1 RETURN count(*)                          => 5
      WHERE n.i = 0 OR 10 / n.i > 1 RETURN count(*)                            => 6
      RETURN sum(CASE WHEN n.i = 0 THEN 0 ELSE 4 / n.i END)                    => 8
      RETURN sum(CASE n.i % 3 WHEN 0 THEN n.mixed - n.i ELSE size(n.mixed) END) => 2000
      WHERE toUpper(n.name) =~ 'NÉ2.' RETURN count(*), min(n.name + n.half)    => 10 | 'Né2010.0'
      RETURN sum(toInteger(substring(n.name, 2)) - n.i), max(size(n.name))     => 0 | 6
      RETURN count(DISTINCT CASE WHEN n.i < 1500 THEN n.i ELSE n.half - 750 END) => 2250
      """)
  void computes(String rest, String row) {
    assertThat(Answer.rows(cypher, "MATCH (n:N) " + rest)).containsExactly(row);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      1 / (n.i - 2500)                     => divides by zero
      coalesce(n.i, 1 % (n.i - 2500))      => divides by zero
      9223372036854773000 + n.i            => too large for an integer
      n.mixed * 2                          => *
      size(substring(n.name, 2500 - n.i))  => cannot be -
      n.name =~ '('                        => not a regular expression
      """)
  void oneRowsErrorFailsTheQuery(String expression, String message) {
    assertThatThrownBy(() -> Answer.rows(cypher, "MATCH (n:N) RETURN max(" + expression + ")"))
        .isInstanceOf(StatementException.class)
        .hasMessageContaining(message);
  }
}
