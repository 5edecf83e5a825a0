package dev.kindred.sparql.search;

import static dev.kindred.sparql.search.Searches.PREFIXES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;

/// Random searches give jena-text's rows, through writes and compactions. The words are ones that
/// no analyser changes, and scores are left out, since each index has its own statistics.
class JenaTextComparisonTest {
  private static final List<String> WORDS =
      List.of("fox", "red", "dog", "cat", "owl", "elk", "yak");

  private static final List<String> PATTERNS =
      List.of(
          "?s text:query @",
          "(?s ?score ?l ?g ?p) text:query @",
          ":s1 text:query @",
          "(:s2 ?score ?l) text:query @",
          "?s a :T . (?s ?score ?l) text:query @",
          "(?s ?score ?l) text:query @ . ?s :link ?o",
          "?o :link ?s . ?s text:query @",
          "?s text:query @ . ?o text:query @ . ?s :link ?o",
          "?s a :T OPTIONAL { (?s ?score ?l) text:query @ }",
          "?o a :T OPTIONAL { ?o :link ?s } ?s text:query @",
          "?s a :T FILTER EXISTS { ?s text:query @ }",
          "?s a :T FILTER NOT EXISTS { ?s text:query @ }",
          "?s a :T MINUS { ?s text:query @ }",
          "{ ?s text:query @ } UNION { ?s a :T }",
          "?s a :T { SELECT ?s (COUNT(*) AS ?o) { ?s text:query @ } GROUP BY ?s }",
          "GRAPH ?g { (?s ?score ?l) text:query @ }",
          "GRAPH ?g { (?s ?score ?l ?o) text:query @ OPTIONAL { ?s :link ?p } }",
          "?s a :T GRAPH :g1 { (?s ?score ?l ?g) text:query @ }",
          "VALUES ?s { :s1 :s3 :absent } (?s ?score ?l) text:query @",
          "VALUES ?o { 'fox' 'red OR owl' } ?s text:query (:label ?o) . ?s a :T",
          "BIND(CONCAT('c', 'at') AS ?o) (?s ?score ?l) text:query (:note ?o)",
          "?p :word ?o . (?s ?score ?l) text:query (:label ?o)",
          "?s :word ?o . (?s ?score ?l) text:query (:label ?o)",
          "?p :word ?o OPTIONAL { ?s text:query (:note ?o) . ?s a :T }",
          "?s :word ?o FILTER EXISTS { ?s text:query (:label :note ?o) }",
          "?p :word ?o GRAPH ?g { ?s text:query (:label ?o) }");

  private final Random random = new Random(Long.getLong("kindred.seed", 1));

  @Test
  void givesTheSameRows() {
    int answered = 0;
    for (int graph = 0; graph < Integer.getInteger("kindred.graphs", 1); graph++) {
      answered += compareOnOneStore();
    }
    assertThat(answered).as("queries that have rows").isGreaterThan(50);
  }

  private int compareOnOneStore() {
    int answered = 0;
    DatasetGraph jena = jenaText();
    List<String> quads = new ArrayList<>();
    List<String> queries = new ArrayList<>();
    try (TestStore store = new TestStore()) {
      Sparql sparql = store.sparql();
      for (int round = 0; round < 4; round++) {
        String update = PREFIXES + change(quads, round == 0 ? 150 : 30);
        jena.executeWrite(() -> UpdateExec.dataset(jena).update(update).execute());
        sparql.update(QueryRequest.of(update), new QueryControl());
        if (round % 2 == 0) {
          store.database().store().compact();
        }
        if (round == 0) {
          Searches.index(store, "label", "note");
        }
        // The last round's queries come again, with the plans that they had before the change.
        queries.subList(0, Math.max(0, queries.size() - PATTERNS.size())).clear();
        PATTERNS.forEach(pattern -> queries.add(query(pattern)));
        for (String query : queries) {
          List<String> expected = jena.calculateRead(() -> rows(jena, query));
          answered += expected.isEmpty() ? 0 : 1;
          for (boolean written : List.of(false, true)) {
            QueryRequest request = new QueryRequest(query, List.of(), List.of(), written);
            assertThat(TestStore.rows(sparql.prepare(request), false))
                .as(query)
                .isEqualTo(expected);
          }
        }
      }
    } finally {
      jena.close();
    }
    return answered;
  }

  private static DatasetGraph jenaText() {
    EntityDefinition entities =
        new EntityDefinition("uri", "label", "graph", NodeFactory.createURI("urn:x:label"));
    entities.set("note", NodeFactory.createURI("urn:x:note"));
    entities.setLangField("lang");
    entities.setUidField("uid");
    TextIndexConfig config = new TextIndexConfig(entities);
    config.setValueStored(true);
    return TextDatasetFactory.createLucene(
        DatasetGraphFactory.createTxnMem(), new ByteBuffersDirectory(), config);
  }

  private static List<String> rows(DatasetGraph jena, String query) {
    try (QueryExec execution = QueryExec.dataset(jena).query(query).build()) {
      return Oracle.rows(execution.select(), false);
    }
  }

  /// An update that deletes some of the quads and adds others, and does the same to the list.
  private String change(List<String> quads, int added) {
    StringBuilder update = new StringBuilder("DELETE DATA { ");
    for (int count = quads.size() / 8; count > 0; count--) {
      update.append(quads.remove(random.nextInt(quads.size())));
    }
    update.append("}; INSERT DATA { ");
    for (int count = 0; count < added; count++) {
      String triple = ":s" + random.nextInt(12) + " " + predicateAndObject() + " . ";
      String quad =
          random.nextInt(3) > 0 ? triple : "GRAPH :g" + random.nextInt(2) + " { " + triple + "} ";
      if (!quads.contains(quad)) {
        quads.add(quad);
        update.append(quad);
      }
    }
    return update + "}";
  }

  private String predicateAndObject() {
    String text =
        Stream.generate(this::word).limit(1 + random.nextInt(3)).collect(Collectors.joining(" "));
    return switch (random.nextInt(12)) {
      case 0 -> "a :T";
      case 1, 2 -> ":link :s" + random.nextInt(12);
      case 3 -> ":word '" + word() + "'";
      default -> pick(":label", ":label", ":note") + " '" + text + "'" + pick("", "", "@en", "@de");
    };
  }

  private String query(String pattern) {
    String text = pattern;
    while (text.contains("@ ") || text.endsWith("@")) {
      text = text.replaceFirst("@(?= |$)", request());
    }
    return PREFIXES + "SELECT ?s ?l ?g ?p ?o { " + text + " }";
  }

  private String request() {
    String search =
        pick(
            word(),
            word().toUpperCase(Locale.ROOT),
            word() + " " + word(),
            word() + " AND " + word(),
            "\"" + word() + " " + word() + "\"",
            "+" + word() + " -" + word(),
            word().substring(0, 2) + "*",
            "?" + word().substring(1),
            "(" + word() + " OR " + word() + ") AND NOT " + word());
    return "("
        + pick(":label", ":note", ":label :note")
        + " '"
        + search
        + "'"
        + pick("", "", "", " 1000", "@en", " 'lang:de'", " 1000 'lang:none'")
        + ")";
  }

  private String word() {
    return WORDS.get(random.nextInt(WORDS.size()));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
