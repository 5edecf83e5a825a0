package dev.kindred.functions.xpath;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.algebra.TableFunction;
import dev.kindred.algebra.TermOrder;
import dev.kindred.functions.value.Text;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// The order, the comparisons and the join keys, on every pair of some random terms. The terms come
/// from narrow ranges, so that many are equal or nearly so.
class OrderPropertyTest {
  private static final SparqlOrder ORDER = new SparqlOrder();

  private final Random random = new Random(7);
  private final List<Term> terms = Stream.generate(this::term).limit(700).distinct().toList();

  @Test
  void theOrderIsTotal() {
    List<TermOrder.Key> keys = terms.stream().map(ORDER::key).sorted().toList();
    // Keys that tie share a place. All pairs must compare as their places do.
    int[] places = new int[keys.size()];
    for (int index = 1; index < places.length; index++) {
      places[index] =
          places[index - 1] + (keys.get(index).compareTo(keys.get(index - 1)) > 0 ? 1 : 0);
    }
    for (int left = 0; left < places.length; left++) {
      for (int right = 0; right < places.length; right++) {
        int order = Integer.signum(keys.get(left).compareTo(keys.get(right)));
        if (order != Integer.compare(places[left], places[right])) {
          throw new AssertionError(keys.get(left) + " is out of order with " + keys.get(right));
        }
      }
    }
  }

  @Test
  void whatIsLessSortsFirst() {
    assertThat(pairs(Comparison.LESS))
        .hasSizeGreaterThan(5000)
        .allMatch(pair -> ORDER.key(pair.getFirst()).compareTo(ORDER.key(pair.getLast())) < 0);
  }

  @Test
  void equalValuesShareExactlyOneJoinKey() {
    assertThat(pairs(Comparison.EQUAL))
        .hasSizeGreaterThan(terms.size() + 200)
        .allMatch(
            pair ->
                keys(pair.getFirst(), true).stream()
                        .filter(keys(pair.getLast(), false)::contains)
                        .count()
                    == 1);
  }

  @Test
  void timesDurationsAndBooleansThatDifferHaveKeysOfTheirOwn() {
    List<Term> different =
        List.of(
            typed("2020-01-01T00:00:00Z", "dateTime"),
            typed("2020-01-01T00:00:00.001Z", "dateTime"),
            typed("2020-01-02", "date"),
            typed("00:00:01", "time"),
            typed("P1D", "duration"),
            typed("P1M", "duration"),
            Term.TRUE,
            Term.FALSE);
    assertThat(different.stream().flatMap(term -> keys(term, true).stream()))
        .doesNotHaveDuplicates();
  }

  private List<List<Term>> pairs(Comparison comparison) {
    return terms.stream()
        .flatMap(left -> terms.stream().map(right -> List.of(left, right)))
        .filter(
            pair -> Term.TRUE.equals(Comparisons.test(comparison, pair.getFirst(), pair.getLast())))
        .toList();
  }

  private static List<Term> keys(Term term, boolean triesNeighbours) {
    List<Term> keys = new ArrayList<>();
    TableFunction.Table table =
        new TableFunction.Table() {
          @Override
          public boolean isRead(int column) {
            return true;
          }

          @Override
          public void set(int column, Term value) {
            keys.add(value);
          }

          @Override
          public void setStored(int column, long id) {
            throw new AssertionError("A key is never a stored id");
          }

          @Override
          public boolean emit() {
            return true;
          }
        };
    new EqualityKeys(triesNeighbours).apply(new Term[] {term}, null, table);
    return keys;
  }

  private Term term() {
    String zone = pick("", "Z", "+01:00", "-14:00", "+10:00");
    String year = pick("2020", "2020", "0000", "-66000000", "-1000000000", "99999999999999999999");
    String day = pick("-01-01", "-01-02", "-12-31");
    String time = pick("00", "01", "23", "24") + pick(":00:00", ":00:00.0", ":00:00.0000000001");
    String whole =
        pick(
            "0",
            "-0",
            "1",
            "01",
            "-1",
            "16777217",
            "16777216",
            "9007199791611905",
            "9007200328482816");
    return switch (random.nextInt(14)) {
      case 0 -> typed(whole, pick("integer", "long", "byte"));
      case 1, 2 -> typed(whole + pick("", ".0", ".1"), pick("decimal", "float", "double"));
      case 3 ->
          typed(
              pick("INF", "-INF", "NaN", "1e39", "1" + "0".repeat(400)),
              pick("float", "double", "integer"));
      case 4, 5 -> typed(year + day + "T" + time + zone, pick("dateTime", "dateTimeStamp"));
      case 6 -> typed(year + day + zone, "date");
      case 7 -> random.nextBoolean() ? typed(time + zone, "time") : typed(year + zone, "gYear");
      case 8, 9 ->
          typed(
              pick("P", "P", "-P")
                  + pick("", "", "1M", "12M", "1Y")
                  + pick("", "1D", "T24H", "30D", "32D", "365D"),
              pick("duration", "duration", "dayTimeDuration", "yearMonthDuration"));
      case 10 ->
          typed(pick("true", "1", "false", "0", "a"), pick("boolean", "normalizedString", "token"));
      case 11 ->
          new Text(pick("", "a", "b", "\uFFFD", "😀"), pick("", "en", "en--ltr")).toLiteral();
      case 12 -> random.nextBoolean() ? new Term.Iri("urn:" + whole) : new Term.BlankNode(whole);
      default ->
          new Term.TripleTerm(new Term.Iri(pick("urn:a", "urn:b")), new Term.Iri("urn:p"), term());
    };
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static Term typed(String form, String name) {
    return Term.Literal.typed(form, Vocabulary.XSD + name);
  }
}
