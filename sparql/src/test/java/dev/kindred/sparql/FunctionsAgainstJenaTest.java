package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.RowSet;
import org.apache.jena.sparql.expr.NodeValue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Compares functions with Jena's on random arguments, by datatype and value. The arguments keep
/// clear of where Jena strays from XPath: negative zero, large floats, times without zones, and
/// positions outside a string.
class FunctionsAgainstJenaTest {
  private static final int ROWS = 150;

  private final Random random = new Random(14);

  /// What the letters in a call stand for. `?n1` and `?n2` are two numbers.
  private final Map<Character, Supplier<String>> sorts =
      Map.of(
          'n', this::number,
          's', this::string,
          't', this::dateTime,
          'd', () -> "'P%dDT%dM'^^xsd:dayTimeDuration".formatted(upTo(900), upTo(3000)),
          'm', () -> "'P%dM'^^xsd:yearMonthDuration".formatted(upTo(40)),
          'p', () -> Integer.toString(upTo(3)),
          'a', this::any);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?n1 + ?n2",
        "?n1 - ?n2",
        "?n1 * ?n2",
        "xsd:float(?n1 / ?n2)",
        "-?n1",
        "ABS(?a1)",
        "CEIL(?n1)",
        "FLOOR(?n1)",
        "ROUND(?n1)",
        "?a1 * ?a2 > 0",
        "?a1 = ?a2",
        "?a1 != ?a2",
        "?n1 < ?n2",
        "?t1 <= ?t2",
        "?d1 > ?d2",
        "?a1 IN (?a2, ?a3)",
        "!?a1",
        "IF(?a1, ?a2, ?a3)",
        "sameTerm(?a1, ?a2)",
        "isNumeric(?a1)",
        "STR(?a1)",
        "LANG(?a1)",
        "DATATYPE(?a1)",
        "STRLEN(?a1)",
        "UCASE(?a1)",
        "LCASE(?s1)",
        "SUBSTR(CONCAT(?s1, ?s1, 'abcdef'), ?p1, ?p2)",
        "CONTAINS(?s1, ?s2)",
        "STRSTARTS(?s1, ?s2)",
        "STRENDS(?s1, ?s2)",
        "STRBEFORE(?s1, ?s2)",
        "STRAFTER(?s1, ?s2)",
        "CONCAT(?s1, ?a1)",
        "ENCODE_FOR_URI(?s1)",
        "LANGMATCHES(LANG(?s1), LANG(?s2))",
        "STRLANG(?a1, 'EN-gb')",
        "STRDT(?a1, :own)",
        "SHA384(?a1)",
        "SHA512(?s1)",
        "YEAR(?a1)",
        "MONTH(?t1)",
        "DAY(?t1)",
        "HOURS(?t1)",
        "MINUTES(?t1)",
        "SECONDS(?t1)",
        "TZ(?t1)",
        "TIMEZONE(?t1)",
        "?t1 + ?d1",
        "?t1 - ?m1",
        "?d1 + ?d2",
        "?t1 - ?t2 > ?d1",
        "xsd:integer(?a1)",
        "xsd:decimal(?a1)",
        "xsd:float(?a1)",
        "xsd:double(STR(?a1))",
        "xsd:boolean(?a1)",
        "xsd:short(?n1)",
        "STR(xsd:date(?t1))",
        "xsd:dateTime(STR(?a1))"
      })
  void aFunctionGivesWhatJenasGives(String call) {
    List<String> variables =
        Pattern.compile("\\?\\w+")
            .matcher(call)
            .results()
            .map(MatchResult::group)
            .distinct()
            .toList();
    StringBuilder rows = new StringBuilder();
    for (int row = 0; row < ROWS; row++) {
      rows.append(" (").append(row);
      variables.forEach(name -> rows.append(' ').append(sorts.get(name.charAt(1)).get()));
      rows.append(')');
    }
    String query =
        "SELECT * { VALUES (?row %s) {%s } BIND(%s AS ?result) } ORDER BY ?row"
            .formatted(String.join(" ", variables), rows, call);
    int results = 0;
    try (TestStore store = new TestStore();
        QueryExec jena =
            QueryExec.dataset(Oracle.parse("")).query(Oracle.PREFIXES + query).build()) {
      byte[] json = TestStore.run(store.prepare(query), ResultFormat.JSON);
      RowSet ours =
          RowSet.adapt(ResultSetMgr.read(new ByteArrayInputStream(json), ResultSetLang.RS_JSON));
      for (RowSet theirs = jena.select(); theirs.hasNext(); ) {
        Binding expected = theirs.next();
        Node found = ours.next().get("result");
        assertThat(agree(found, expected.get("result")))
            .as(() -> call + " gave " + found + " in " + expected)
            .isTrue();
        results += found == null ? 0 : 1;
      }
    }
    assertThat(results).isGreaterThan(5);
  }

  private static boolean agree(Node ours, Node theirs) {
    if (ours == null || theirs == null || ours.equals(theirs) || !ours.isLiteral()) {
      return Objects.equals(ours, theirs);
    }
    NodeValue left = NodeValue.makeNode(ours);
    NodeValue right = NodeValue.makeNode(theirs);
    if (!left.getDatatypeURI().equals(right.getDatatypeURI())) {
      return false;
    }
    return (left.isNumber() && !left.isDecimal())
        ? left.getDouble() == right.getDouble()
        : NodeValue.sameValueAs(left, right);
  }

  private int upTo(int most) {
    return 1 + random.nextInt(most);
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String number() {
    String whole = pick("", "-") + upTo(random.nextBoolean() ? 4 : 100_000);
    String fraction = whole + pick(".0", ".5", "." + upTo(999));
    return pick(whole, fraction, fraction + "e0", "'" + fraction + "'^^xsd:float");
  }

  private String string() {
    StringBuilder text = new StringBuilder("'");
    for (int length = random.nextInt(4); length > 0; length--) {
      text.append(pick("a", "a", "B", "1", " ", "é", "ß", "/", "😀"));
    }
    return text + pick("'", "'", "'@en", "'@en-GB");
  }

  private String dateTime() {
    return "'%04d-%02d-%02dT%02d:%02d:%02d%s%s'^^xsd:dateTime"
        .formatted(
            1890 + upTo(120),
            upTo(12),
            upTo(28),
            upTo(23),
            upTo(59),
            upTo(59),
            pick("", ".25"),
            pick("Z", "+05:30", "-11:00"));
  }

  private String any() {
    return pick(
        number(),
        number(),
        string(),
        string(),
        dateTime(),
        pick("true", "false", ":a", "UNDEF", "'1'^^:own"));
  }
}
