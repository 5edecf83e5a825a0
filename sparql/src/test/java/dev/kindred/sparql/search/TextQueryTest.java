package dev.kindred.sparql.search;

import static dev.kindred.sparql.search.Searches.PREFIXES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.embedded.Kindred;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.KindredException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.text.EntityDefinition;
import org.apache.jena.query.text.TextDatasetFactory;
import org.apache.jena.query.text.TextIndexConfig;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextQueryTest {
  private static final String DATA =
      """
      :a :label "fox" ; :note "red dog" ; a :T ; :word "dog" .
      :b :label "the quick red fox of old" ; :link :a .
      :c :label "foxes"@en, "Füchse"@de ; a :T .
      :g { :a :label "owl" . :d :label "owl in a tall tree" }
      :h { :a :label "owl" . :e :label "old grey owl" }
      """;

  private static TestStore shared;

  @BeforeAll
  static void open() {
    shared = indexed();
  }

  @AfterAll
  static void close() {
    shared.close();
  }

  private static TestStore indexed() {
    TestStore store = TestStore.of(DATA);
    Searches.index(store, "label", "note");
    return store;
  }

  /// The rows in both the chosen order and the one written.
  private static String rows(TestStore store, String query) {
    List<String> chosen = TestStore.rows(store.sparql().prepare(PREFIXES + query), false);
    QueryRequest written = new QueryRequest(PREFIXES + query, List.of(), List.of(), true);
    assertThat(TestStore.rows(store.sparql().prepare(written), false)).isEqualTo(chosen);
    return String.join(", ", chosen);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          ?s { ?s text:query 'red' } => :a, :b
          ?s { ?s text:query 'fox' } => :a, :b, :c
          ?s { ?s text:query (:label :label 'red') } => :b
          ?l { (?s ?n ?l) text:query 'fox'@en } => "foxes"@en
          ?l { (?s ?n ?l) text:query ('füchsen' 'lang:DE') } => "Füchse"@de
          ?s { ?s text:query ('fox' 'lang:none' 1) } => :a
          ?s { ?s text:query ('fox' 0) } => ``
          ?s { ?s text:query ('red' -1) } => :a, :b
          ?s { ?s :link ?o . ?s text:query ('fox' 1 'lang:none') } => ``
          ?s { ?s :link ?o . ?s text:query ('fox' 2 'lang:none') } => :b
          (DATATYPE(?n) AS ?t) { (:b ?n) text:query 'quick' } => xsd:float
          ?s { (?s ?n 'fox') text:query 'fox' } => :a
          ?s { ?x :label ?l . (?s ?n ?l) text:query 'quick' } => :b
          ?s { (?s ?n ?l ?g :note) text:query 'red' } => :a
          ?s { (?s 1 ?l) text:query 'red' } => ``
          ?s { (?s ?n ?s) text:query 'red' } => ``
          ?s { (?s ?n) text:query 'red' . (?s ?n) text:query 'red' } => :a, :b
          ?n { (:absent ?n) text:query 'red' } => ``
          ?g { (:b ?n ?l ?g) text:query 'red' } => <urn:x-arq:DefaultGraphNode>
          ?s { (?s ?n ?l <urn:x-arq:DefaultGraphNode>) text:query 'quick' } => :b
          ?s { ?s text:query 'owl' } => ``
          ?s FROM :g FROM :h { ?s text:query 'owl' } => :a, :d, :e
          ?s FROM :g FROM :h { ?s text:query ('owl' 2) } => :a, :e
          ?g FROM :g FROM :h { (:a ?n ?l ?g) text:query 'owl' } => :g, :h
          ?s FROM :absent { ?s text:query 'owl' } => ``
          ?s { GRAPH <urn:x-arq:UnionGraph> { ?s text:query 'owl' } } => :a, :d, :e
          ?g ?s { GRAPH ?g { ?s text:query ('owl' 1) } } => :g :a, :h :a
          ?g ?s FROM NAMED :h { GRAPH ?g { ?s text:query 'owl' } } => :h :a, :h :e
          ?g ?s { GRAPH ?g { (?s ?n ?l ?g) text:query 'tree' } } => :g :d
          ?g ?s { GRAPH ?g { BIND('tree' AS ?q) ?s text:query ?q } } => :g :d
          ?s { ?s text:query ?q } VALUES ?q { 'quick' 'dog' } => :a, :b
          ?s { ?s text:query ?q . :a :word ?q } => :a
          ?s { VALUES ?q { 'quick' UNDEF } ?s text:query ?q } => :b
          ?s { VALUES (?p ?n) { (:note 1) } ?s text:query (?p 'red' ?n) } => :a
          ?s { (?x ?n ?q) text:query 'dog' . ?s text:query (:label ?q) } => :b
          ?s { ?x :word ?q { ?s text:query ?q FILTER(!BOUND(?x)) } } => :a
          ?s { ?s :word ?q { ?s text:query ?q FILTER(?s != :b) } } => :a
          ?s { ?s :link ?q { ?s text:query ('red') OPTIONAL { ?s :word ?q } } } => :b
          ?s { ?s :link+ ?o ; text:query 'red' } => :b
          """)
  void answers(String query, String expected) {
    assertThat(rows(shared, "SELECT " + query)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          ?s text:query (:word 'dog') => kindred text
          ?s :absent ?o . ?s text:query (:word 'dog') => kindred text
          VALUES ?p { :word } ?s text:query (?p 'dog') => kindred text
          ?s text:query 'red AND (fox' => red AND (fox
          ?s :absent ?o FILTER EXISTS { ?s text:query 'red AND (fox' } => red AND (fox
          ?s text:query ('red' 'highlight:') => highlight: of text:query is not supported
          ?s text:query ('red' 'graph:urn:x:g') => inside GRAPH
          ?s text:query ('red' '10') => does not expect "10"
          ?s text:query ('red' 1 2) => does not expect
          ?s text:query ('red' 'lang:') => names no language
          ?s text:query (:label) => has no search string
          ?s text:query () => has no search string
          ?s text:query 12 => searches for a string
          ?s text:query (('red')) => another list
          (?a ?b ?c ?d ?e ?f) text:query 'red' => has 6 members
          ?s text:query ?q => Nothing binds ?q
          VALUES ?q { 'red' } { SELECT ?s { ?s text:query ?q } } => Nothing binds ?q for
          ?s :link/text:query 'red' => inside a property path
          """)
  void refuses(String pattern, String message) {
    assertThatThrownBy(() -> rows(shared, "SELECT * { " + pattern + " }"))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining(message);
  }

  @Test
  void limitCountsOnlyWhatTheSnapshotHas() {
    try (TestStore store = indexed()) {
      store.update("DELETE DATA { :a :label 'fox' }");
      assertThat(rows(store, "SELECT ?s { ?s text:query ('fox' 1 'lang:none') }")).isEqualTo(":b");
    }
  }

  @Test
  void updateSeesItsOwnWrites() {
    try (TestStore store = indexed()) {
      store.update(
          PREFIXES
              + "INSERT DATA { :z :label 'red kite' }; DELETE DATA { :a :note 'red dog' };"
              + "INSERT { ?s a :Red } WHERE { ?s text:query 'red' }");
      assertThat(rows(store, "SELECT ?s { ?s a :Red }")).isEqualTo(":b, :z");
    }
  }

  @Test
  void preparedQueryFollowsTheIndex() {
    try (TestStore store = TestStore.of(DATA)) {
      SparqlQuery query = store.prepare(PREFIXES + "SELECT ?s { ?s text:query 'red' }");
      assertThatThrownBy(() -> TestStore.rows(query, false)).hasMessageContaining("kindred text");
      Searches.index(store, "label");
      assertThat(TestStore.rows(query, false)).containsExactly(":b");
      Searches.index(store, "note");
      assertThat(TestStore.rows(query, false)).containsExactly(":a", ":b");
      Searches.drop(store, "label", "note");
      assertThatThrownBy(() -> TestStore.rows(query, false)).hasMessageContaining("kindred text");
    }
  }

  @Test
  void queryThatMayNotWaitStopsUntilTheIndexIsReady() {
    try (TestStore store = indexed()) {
      SparqlQuery query = store.prepare(PREFIXES + "SELECT ?s { ?s text:query 'kite' }");
      Runnable hurried =
          () ->
              query.run(
                  ResultFormat.JSON,
                  new QueryControl().withoutWaiting(),
                  OutputStream.nullOutputStream());
      List<Runnable> changes =
          List.of(
              () -> {},
              () -> store.update("INSERT DATA { :z :label 'kite' }"),
              () -> store.database().store().compact());
      for (Runnable change : changes) {
        change.run();
        assertThatThrownBy(hurried::run).hasMessageContaining("wait for an index");
        assertThat(TestStore.rows(query, false)).isSubsetOf(":z");
        hurried.run();
      }
    }
  }

  @Test
  void newWordsShareAPlan() {
    try (TestStore store = indexed()) {
      Sparql sparql = store.sparql();
      for (String word : List.of("quick", "old")) {
        sparql.learnShape(linked(word), sparql.prepare(linked(word)));
      }
      assertThat(TestStore.rows(sparql.byShape(linked("red")), false)).containsExactly(":b :a");
      store.update("INSERT DATA { :z :label 'kite' ; :link :c }");
      assertThat(TestStore.rows(sparql.byShape(linked("kite")), false)).containsExactly(":z :c");
      store.database().store().compact();
      assertThat(TestStore.rows(sparql.byShape(linked("kit*")), false)).containsExactly(":z :c");
      assertThatThrownBy(() -> TestStore.rows(sparql.byShape(linked("(kite")), false))
          .hasMessageContaining("(kite");
      Searches.drop(store, "label");
      assertThatThrownBy(() -> TestStore.rows(sparql.byShape(linked("fox")), false))
          .hasMessageContaining("kindred text");
    }
  }

  private static QueryRequest linked(String word) {
    return QueryRequest.of(
        PREFIXES + "SELECT ?s ?o { ?s text:query (:label '" + word + "') . ?s :link ?o }");
  }

  @Test
  void rareWordStartsAndCommonWordIsTested() {
    StringBuilder data = new StringBuilder(":s7 :label 'rare' . :s7 a :Few . :s8 a :Few . ");
    for (int number = 0; number < 3000; number++) {
      data.append(":s%d a :Many ; :label 'common w%d' . ".formatted(number, number));
    }
    try (TestStore store = TestStore.of(data.toString())) {
      Searches.index(store, "label");
      String common = "(?s ?n) text:query 'common' . ";
      String rare = "(?s ?n) text:query 'rare' . ";
      assertThat(steps(store, common + "?s a :Few", false)).endsWith("text-test");
      assertThat(steps(store, "?s a :Few . " + common, false)).endsWith("text-test");
      assertThat(steps(store, rare + "?s a :Many", false)).startsWith("text-search");
      assertThat(steps(store, "?s a :Many . " + rare, false)).startsWith("text-search");
      assertThat(steps(store, "?s a :Many OPTIONAL { ?s :label ?l } " + rare, false))
          .startsWith("text-search");

      // The order written forces each plan, and both give the same scores.
      String starting = common + "?s a :Few";
      String testing = "?s a :Few . " + common;
      assertThat(steps(store, starting, true)).startsWith("text-search");
      assertThat(steps(store, testing, true)).endsWith("text-test");
      assertThat(rows(store, "SELECT ?s ?n { " + starting + " }"))
          .matches(":s7 \\S+, :s8 \\S+")
          .isEqualTo(rows(store, "SELECT ?s ?n { " + testing + " }"));
    }
  }

  private static List<String> steps(TestStore store, String pattern, boolean written) {
    String text = PREFIXES + "SELECT * { " + pattern + " }";
    return store
        .sparql()
        .prepare(new QueryRequest(text, List.of(), List.of(), written))
        .explain(new QueryControl(), false)
        .steps()
        .stream()
        .map(step -> step.operator())
        .toList();
  }

  @Test
  void embeddedDatasetSearchesItsTransaction() {
    try (TestStore store = indexed()) {
      // That lets go of the writer's lock.
      store.reopen(1000);
      Dataset dataset = Kindred.open(store.database().store().directory());
      try {
        dataset.executeWrite(
            () -> {
              update(dataset, "INSERT DATA { :z :label 'red kite' }");
              assertThat(select(dataset, "?s text:query (:label 'red')"))
                  .containsExactly(":b", ":z");
              assertThat(
                      select(
                          dataset,
                          "?q <http://jena.apache.org/ARQ/property#strSplit> ('kite,dog' ',') ."
                              + " ?s text:query ?q"))
                  .containsExactly(":a", ":z");
            });
      } finally {
        dataset.close();
      }
    }
  }

  @Test
  void jenaTextsOwnIndexStillAnswers(@TempDir Path folder) {
    Dataset dataset =
        TextDatasetFactory.createLucene(
            Kindred.open(folder),
            new ByteBuffersDirectory(),
            new TextIndexConfig(
                new EntityDefinition("uri", "label", NodeFactory.createURI("urn:x:label"))));
    try {
      dataset.executeWrite(() -> update(dataset, "INSERT DATA { :z :label 'red kite' }"));
      assertThat(dataset.calculateRead(() -> select(dataset, "?s text:query 'kite'")))
          .containsExactly(":z");
    } finally {
      dataset.close();
    }
  }

  private static void update(Dataset dataset, String text) {
    UpdateExec.dataset(dataset.asDatasetGraph()).update(PREFIXES + text).execute();
  }

  private static List<String> select(Dataset dataset, String pattern) {
    String query = PREFIXES + "SELECT ?s { " + pattern + " }";
    try (QueryExec execution = QueryExec.dataset(dataset.asDatasetGraph()).query(query).build()) {
      return Oracle.rows(execution.select(), false);
    }
  }
}
