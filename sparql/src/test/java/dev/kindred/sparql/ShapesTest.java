package dev.kindred.sparql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.RandomSparql;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.term.Vocabulary;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A text that is answered by its shape gets what a plan of its own gives.
class ShapesTest {
  private static final Pattern CONSTANT =
      Pattern.compile("(?<![\\w?]):[a-z]+\\d+\\b|(?<= )\\d+(?=[ )])|\\?[a-z]\\b");

  @Test
  void randomShapesWithRandomConstantsBetweenRandomWrites() {
    int borrowed = 0;
    int withRows = 0;
    for (int seed = 0; seed < Integer.getInteger("kindred.graphs", 8); seed++) {
      RandomSparql sparql = new RandomSparql(seed);
      Random random = new Random(seed);
      String data = sparql.data(40);
      List<String> terms =
          Pattern.compile(":[a-z]+\\d+").matcher(data).results().map(MatchResult::group).toList();
      try (TestStore store = TestStore.of(data, seed % 3 == 0 ? 2 : 1000)) {
        Sparql cache = store.sparql();
        for (int shape = 0; shape < 60; shape++) {
          String text = shape % 2 == 0 ? sparql.patternQuery() : sparql.nestedQuery();
          if (text.contains("LIMIT") || text.contains("OFFSET") || store.isLarge(text)) {
            continue;
          }
          long varied = random.nextLong();
          for (int round = 0; round < 8; round++) {
            if (random.nextInt(6) == 0) {
              store.update(sparql.pick("INSERT", "DELETE") + " DATA { " + sparql.triple() + " }");
            }
            QueryRequest request =
                QueryRequest.of(Oracle.PREFIXES + vary(text, varied, round, terms, random));
            SparqlQuery own = store.sparql().prepare(request);
            SparqlQuery shared = cache.byShape(request);
            if (shared == null) {
              cache.learnShape(request, own);
              continue;
            }
            List<String> expected = TestStore.rows(own, false);
            assertThat(shared.columns()).as(request.text()).isEqualTo(own.columns());
            assertThat(TestStore.rows(shared, false)).as(request.text()).isEqualTo(expected);
            borrowed += shared.borrowsPlan() ? 1 : 0;
            withRows += shared.borrowsPlan() && !expected.isEmpty() ? 1 : 0;
          }
        }
      }
    }
    assertThat(borrowed).isGreaterThan(200);
    assertThat(withRows).isGreaterThan(50);
  }

  /// Renames the variables, and changes the constants whose bits are set to others of their sort.
  private static String vary(
      String text, long varied, int round, List<String> terms, Random random) {
    int[] place = {0};
    return CONSTANT
        .matcher(text)
        .replaceAll(
            match -> {
              String token = match.group();
              if (token.startsWith("?")) {
                return token + "_" + round;
              }
              if ((varied >>> (place[0]++ % Long.SIZE) & 1) == 0
                  || (token.startsWith(":p") && varied % 4 != 0)) {
                return token;
              }
              List<String> alike =
                  terms.stream().filter(term -> term.regionMatches(0, token, 0, 2)).toList();
              return !token.startsWith(":")
                  ? Integer.toString(random.nextInt(4))
                  : alike.isEmpty() || random.nextInt(8) == 0
                      ? ":absent0"
                      : alike.get(random.nextInt(alike.size()));
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      value = {
        "SELECT * { %s :p ?o } ~ :a :b <urn:x:c> :absent ~ true",
        "SELECT ?s { ?s :p %s } ~ 1 01 1.0 2 ~ true",
        "SELECT ?s { ?s :p %s } ~ 'x' 'x'@en 'y'@de '1'^^xsd:integer ~ true",
        "SELECT ?s { ?s :p ?o FILTER(?o > %s) } ORDER BY DESC(?s) LIMIT 2 ~ 0 1 0.5 ~ true",
        "SELECT ?o { %s :q* ?o } ~ :a :b :absent ~ true",
        "SELECT (COUNT(*) AS ?n) { { SELECT DISTINCT * { %s :p ?o } } } ~ :a :b :absent ~ true",
        "SELECT * { ?s :p ?o MINUS { %s :q ?s } } ~ :b :absent :a ~ true",
        "ASK { :a :p ?o FILTER NOT EXISTS { %s :q ?x } } ~ :a :b :absent ~ true",
        "SELECT * { VALUES ?s { %s } ?s :p ?o } ~ :a :b :absent ~ true",
        "SELECT * { VALUES ?s { :b %s %<s } ?s :p ?o } ~ :a <urn:x:c> :b :absent ~ true",
        "SELECT * { ?s :p ?o } VALUES (?s ?o ?u) { (:a %s UNDEF) (UNDEF %<s UNDEF) } ~ 1 01 2 ~ true",
        "SELECT * { ?s :q ?o MINUS { VALUES ?s { %s } } } ~ :b :absent :a ~ true",
        "CONSTRUCT WHERE { %s ?p ?o } ~ :a :b :absent <urn:x:c> ~ true",
        "CONSTRUCT { %s :r ?p } WHERE { %<s ?p ?o } ~ :absent :b :a ~ true",
        "CONSTRUCT { ?s :r %s, 1 . %<s :r ?s } WHERE { ?s :q ?o } ~ 2 3 1 ~ true",
        "CONSTRUCT { ?s %s ?o } WHERE { ?s :p ?o } ORDER BY ?s ?o LIMIT 2 ~ :r :t :u ~ true",
        "DESCRIBE %s ~ :a :b :absent <urn:x:c> ~ true",
        "DESCRIBE ?o { %s :q ?o } ~ :absent :b :a ~ true",
        "DESCRIBE ?o %s { :a :q ?o } ~ :absent :b :a ~ false",
        "DESCRIBE * { %s :q ?o } ~ :absent :b :a ~ true",
        "SELECT ?s { VALUES ?class { %s } ?s a ?class } ~ :C :D :E ~ false",
        "SELECT * { VALUES (?s ?t) { (%s <urn:x-kindred:\uFDCF0>) } } ~ :a :b :c ~ false",
        "SELECT ?s { ?s :p %s } ~ 'x'@EN 'y'@DE 'x'@en-gb 'a\\tb' ~ false",
        "SELECT ?s { ?s :p %s } ~ -1 -01 +1 1e0 ~ false",
        "SELECT ?s { ?s a %s } ~ :C :D :E ~ false",
        "SELECT ?s { ?s %s ?o } ~ :p :q :r ~ false",
        "SELECT ?s { GRAPH %s { ?s :q ?o } } ~ :a :b <urn:x-arq:DefaultGraph> ~ false",
        "SELECT ?s { ?s :p ?o } ORDER BY ?s LIMIT %s ~ 1 2 3 ~ false",
        "SELECT ?o { ?s :p ?o } ORDER BY %s(?o) ?o ~ xsd:string xsd:integer xsd:double ~ false"
      })
  void onlyFitConstantsBecomeParameters(String shape, String constants, boolean borrows) {
    try (TestStore store =
        TestStore.of(
            ":a :p 1, 'x', -1 ; :q :b ; a :C . :b :p 01, 'x'@en, 'y'@de, 1e0 ; a :D . <urn:x:c> :p 1.0, 'x'@en-GB .")) {
      Sparql cache = store.sparql();
      boolean borrowed = false;
      for (String constant : constants.split(" ", -1)) {
        QueryRequest request = QueryRequest.of(Oracle.PREFIXES + shape.formatted(constant));
        SparqlQuery own = store.sparql().prepare(request);
        SparqlQuery shared = cache.byShape(request);
        if (shared == null) {
          cache.learnShape(request, own);
        } else {
          borrowed |= shared.borrowsPlan();
          assertThat(lines(shared)).as(constant).containsExactlyInAnyOrderElementsOf(lines(own));
        }
      }
      assertThat(borrowed).isEqualTo(borrows);
    }
  }

  @Test
  void aPrefixIsReadAsEachTextDeclaresIt() {
    try (TestStore store =
        TestStore.of("<urn:a:s> <urn:p> 1 . <urn:b:s> <urn:p> 2 . <urn:c:s> <urn:p> 3 .")) {
      Sparql cache = store.sparql();
      for (String name : List.of("a", "b")) {
        QueryRequest request =
            QueryRequest.of("PREFIX x: <urn:" + name + ":> SELECT ?o { x:s <urn:p> ?o }");
        assertThat(cache.byShape(request)).isNull();
        cache.learnShape(request, cache.prepare(request));
      }
      QueryRequest other =
          QueryRequest.of("prefix y:<urn:c:> # third\nSELECT $value {\ty:s <urn:p> ?value }");
      assertThat(
              cache.byShape(other).explain(new QueryControl(), true).steps().getLast().actualRows())
          .isEqualTo(1);
      assertThat(lines(cache.byShape(other)))
          .containsExactly("?value", "\"3\"^^<" + Vocabulary.XSD_INTEGER + ">");
    }
  }

  private static List<String> lines(SparqlQuery query) {
    ResultFormat format =
        switch (query.form()) {
          case ASK -> ResultFormat.JSON;
          case SELECT -> ResultFormat.TSV;
          case CONSTRUCT, DESCRIBE -> ResultFormat.NTRIPLES;
        };
    return new String(TestStore.run(query, format), UTF_8).lines().toList();
  }
}
