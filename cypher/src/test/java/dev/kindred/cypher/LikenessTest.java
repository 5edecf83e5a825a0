package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.constraint.Likeness;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/// The store, which knows no Cypher, must take the same values to be equal as Cypher does.
class LikenessTest {
  private static final String LITERALS =
      """
      string 1|a|true|2020-01-01|12:00:00|P1Y|NaN
      integer 1|+01|0|-0|a|1.0|9007199254740993|9223372036854775807|9223372036854775808
      unsignedByte 1|300
      decimal 1.0|0.1|1e0|x
      float 0.1|1|INF|NaN
      double 1e0|-0.0|0.1|INF|+INF|NaN|9007199254740992|9223372036854775808
      boolean true|1|0|yes
      date 2020|2020-01-01|2020-01-01Z|2020-02-30|12020-01-01|-0044-03-15
      time 12:00|12:00:00|12:00:00.000|12:00:00Z|12:00:00+00:00|13:00:00+01:00
      dateTime 2020-01-01T00:00:00|2020-01-01T00:00:00.0|2020-01-01T00:00:00Z|2020-01-01T00:00:00-00:00|2020-01-01T01:00:00+01:00
      duration P1Y|P12M|-P1Y|P1D|PT24H|PT86400.0S|PT0S|-P0D|P
      base64Binary YQ==|YQ|a|Yg==
      gYear 1
      """;
  private static final String COMPOSITES =
      """
      [] [1] [1.0] [1,2] [2,1] ["1"] ["a",true] ["\\u0061",true] ["a\\"]","\\n"] ["a\\"]","n"] [1e0,2.0]
      [{"float":"NaN"}] [{"float":"Infinity"},1] [{"float":"Infinity"},1.0] {"date":"2021-01-01"}
      [{"date":"2020-01-01"}] [{"date":"2020-01-02"}] {"zoned_datetime":"2020-01-01T01:00:00+01:00[Europe/Oslo]"}
      """;

  @Test
  void termsAreAlikeExactlyIfTheirValuesAreEqual() {
    List<Term> terms = new ArrayList<>(List.of(Term.Literal.tagged("a", "en")));
    LITERALS
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(
            line ->
                Arrays.stream(line[1].split("\\|"))
                    .forEach(
                        text -> terms.add(Term.Literal.typed(text, Vocabulary.XSD + line[0]))));
    Arrays.stream(COMPOSITES.split("\\s"))
        .forEach(json -> terms.add(Term.Literal.typed(json, Vocabulary.COMPOSITE)));
    for (boolean own : List.of(true, false)) {
      Term key = own ? Namespace.KEY.iri("key") : new Term.Iri("http://example.org/key");
      for (Term left : terms) {
        for (Term right : terms) {
          assertThat(Likeness.of(left, own).equals(Likeness.of(right, own)))
              .as("%s and %s under %s", left, right, key)
              .isEqualTo(
                  Values.equal(Mapping.propertyValue(key, left), Mapping.propertyValue(key, right))
                      .isTrue());
        }
      }
    }
  }
}
