package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Full-text indexes. The tables hold what Neo4j 2026.07 answered on the same graph.
class FullTextTest {
  private static final String SEARCH =
      "CALL db.index.fulltext.queryNodes('works', $words) YIELD node RETURN node.id";

  private static TestStore store;
  private static Cypher films;

  @BeforeAll
  static void open() {
    store = new TestStore();
    films = filled(store);
  }

  @AfterAll
  static void close() {
    store.close();
  }

  private static Cypher filled(TestStore empty) {
    Cypher cypher = new Cypher(empty.database());
    run(
        cypher,
        """
        CREATE (a:Film {id: 1, title: 'The Matrix', plot: 'A hacker learns the truth about reality'}),
          (b:Film {id: 2, title: 'The Matrix Reloaded', plot: 'Neo fights machines in the matrix again'}),
          (c:Book {id: 3, title: 'Neuromancer', plot: ['A hacker for hire', 'cyberspace cowboys']}),
          (d:Person {id: 4, title: 'Matrix hacker'}),
          (:Film:Book {id: 5, title: 'Running Dogs', plot: 42}),
          (:Film {id: 6, title: 'Café society', note: 'matrix'}),
          (a)-[:REVIEW {id: 7, text: 'great sequel'}]->(b), (a)-[:REVIEW {id: 8, text: 'poor sequel'}]->(b),
          (d)-[:NOTE {id: 9, text: 'great book'}]->(c), (d)-[:OTHER {id: 10, text: 'great'}]->(c)""");
    run(cypher, "CREATE FULLTEXT INDEX works FOR (n:Film|Book) ON EACH [n.title, n.plot]");
    run(cypher, "CREATE FULLTEXT INDEX said FOR ()-[r:REVIEW|NOTE]-() ON EACH [r.text]");
    run(cypher, "CREATE INDEX plain FOR (n:Film) ON (n.title)");
    return cypher;
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          matrix => [1, 2]
          MATRIX hacker => [1, 2, 3]
          matrix AND hacker => [1]
          matrix NOT hacker => [2]
          +matrix -reloaded => [1]
          title:matrix AND plot:neo => [2]
          plot:matrix => [2]
          note:matrix => []
          title:(neuromancer OR dogs) => [3, 5]
          hacker AND cowboys => [3]
          "hire cyberspace" => [3]
          "hacker learns" => [1]
          "hacker truth"~3 => [1]
          the => [1, 2]
          neur* => [3]
          *mancer => [3]
          matrx~ => [1, 2]
          m?trix => [1, 2]
          /ma.rix/ => [1, 2]
          run => []
          running => [5]
          cafe => []
          café => [6]
          42 => []
          * => [1, 2, 3, 5, 6]
          *:* => [1, 2, 3, 5, 6]
          title:* => [1, 2, 3, 5, 6]
          NOT matrix => []
          *:* NOT matrix => [3, 5, 6]
          title:[a TO d] => [6]
          hacker^10 reloaded => [1, 2, 3]
          """)
  void searchesFindNeo4jsNodes(String words, String ids) {
    assertThat(found(films, words).stream().sorted().toList()).hasToString(ids);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          queryNodes('works', 'matrix') YIELD node AS e => [2, 1]
          queryNodes('works', 'title:(neuromancer OR dogs)') YIELD node AS e => [3, 5]
          queryNodes('works', 'm?trix') YIELD node AS e => [2, 1]
          queryNodes('works', 'matrix', {skip: 1}) YIELD node AS e => [1]
          queryNodes('works', 'matrix', {limit: 1}) YIELD node AS e => [2]
          queryNodes('works', 'matrix', {limit: 0}) YIELD node AS e => []
          queryRelationships('said', 'great') YIELD relationship AS e ORDER BY e.id => [7, 9]
          queryRelationships('said', 'sequel -great') YIELD relationship AS e => [8]
          """)
  void rowsComeInNeo4jsOrder(String call, String ids) {
    assertThat(column(run(films, "CALL db.index.fulltext." + call + " RETURN e.id")))
        .hasToString(ids);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          works FOR (n:Film|Book) ON EACH [n.title, n.plot] => EquivalentSchemaRuleAlreadyExists => works
          other FOR (n:Film|Book) ON EACH [n.title, n.plot] => IndexAlreadyExists => works
          works FOR (n:X) ON EACH [n.title] => IndexWithNameAlreadyExists => works
          FOR (n:X|X) ON EACH [n.title] => RepeatedLabelInSchema => X
          FOR ()-[n:X|X]-() ON EACH [n.title] => RepeatedRelationshipTypeInSchema => X
          FOR (n:X) ON EACH [n.title, n.title] => RepeatedPropertyInCompositeSchema => title
          FOR (n:X) ON EACH [m.title] => SyntaxError => m
          FOR (n:X) ON EACH [n.a] OPTIONS {indexConfig: {`fulltext.analyzer`: 'klingon'}} => ArgumentError => klingon
          FOR (n:X) ON EACH [n.a] OPTIONS {indexConfig: {`fulltext.foo`: 1}} => ArgumentError => fulltext.foo
          FOR (n:X) ON EACH [n.a] OPTIONS {foo: 1} => SyntaxError => foo
          """)
  void indexesAreRefusedWithNeo4jsCodes(String definition, String code, String named) {
    assertRefused(films, "CREATE FULLTEXT INDEX " + definition, code, named);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          queryNodes('nope', 'a') => nope
          queryNodes('plain', 'a') => plain
          queryNodes('said', 'a') => queryRelationships
          queryRelationships('works', 'a') => queryNodes
          queryNodes('works', null) => queryString
          queryNodes(null, 'a') => indexName
          queryNodes('works', 'a', {limit: -1}) => limit
          queryNodes('works', '') => search
          queryNodes('works', '(matrix') => search
          queryNodes('works', 'matrix AND') => search
          """)
  void callsAreRefusedWithNeo4jsCode(String call, String named) {
    assertRefused(films, "CALL db.index.fulltext." + call, "ProcedureCallFailed", named);
  }

  @Test
  void indexesAreListedAsInNeo4j() {
    assertThat(
            Answer.rows(
                films,
                "SHOW FULLTEXT INDEXES YIELD name, type, entityType, labelsOrTypes, properties, indexProvider"))
        .containsExactly(
            "'said' | 'FULLTEXT' | 'RELATIONSHIP' | ['REVIEW', 'NOTE'] | ['text'] | 'fulltext-2.0'",
            "'works' | 'FULLTEXT' | 'NODE' | ['Film', 'Book'] | ['title', 'plot'] | 'fulltext-2.0'");
    assertThat(
            column(
                run(
                    films,
                    "SHOW PROCEDURES YIELD name, signature WHERE name CONTAINS 'fulltext' RETURN signature")))
        .containsExactlyInAnyOrder(
            "db.index.fulltext.awaitEventuallyConsistentIndexRefresh()",
            "db.index.fulltext.listAvailableAnalyzers() :: (analyzer :: STRING, description :: STRING, stopwords :: LIST<STRING>)",
            "db.index.fulltext.queryNodes(indexName :: STRING, queryString :: STRING, options = {} :: MAP) :: (node :: NODE, score :: FLOAT)",
            "db.index.fulltext.queryRelationships(indexName :: STRING, queryString :: STRING, options = {} :: MAP) :: (relationship :: RELATIONSHIP, score :: FLOAT)");
  }

  @Test
  void aKeptStatementFollowsWritesAndADroppedIndex() {
    try (TestStore own = new TestStore()) {
      Cypher cypher = filled(own);
      assertThat(found(cypher, "hacker")).containsExactlyInAnyOrder(1L, 3L);
      run(cypher, "MATCH (n {id: 4}) SET n:Book");
      run(cypher, "MATCH (n {id: 1}) SET n.plot = 'Pills'");
      assertThat(found(cypher, "hacker")).containsExactlyInAnyOrder(3L, 4L);
      run(cypher, "MATCH (n {id: 3}) DETACH DELETE n");
      assertThat(found(cypher, "hacker")).containsExactly(4L);
      run(cypher, "DROP INDEX works");
      assertThatThrownBy(() -> found(cypher, "hacker"))
          .hasMessageContaining("no full-text index `works`");
      run(cypher, "CREATE FULLTEXT INDEX works FOR (n:Film) ON EACH [n.note]");
      assertThat(found(cypher, "hacker matrix")).containsExactly(6L);
    }
  }

  @Test
  void aSearchSeesEarlierClausesAndItsOwnTransactionOnly() {
    try (TestStore own = new TestStore()) {
      Cypher cypher = filled(own);
      try (CypherTransaction transaction = cypher.begin(false)) {
        for (String statement :
            List.of("CREATE (:Film {id: 11, title: 'Solaris'}) WITH 1 AS one " + SEARCH, SEARCH)) {
          Answer answer = new Answer();
          transaction.run(
              cypher.prepare(statement), Map.of("words", "solaris"), new QueryControl(), answer);
          assertThat(column(answer)).containsExactly(11L);
        }
        assertThat(found(cypher, "solaris")).isEmpty();
      }
      assertThat(found(cypher, "solaris")).isEmpty();
      assertThat(
              column(
                  run(
                      cypher,
                      "MATCH (n {id: 2}) DETACH DELETE n WITH 1 AS one "
                          + SEARCH.replace("$words", "'matrix'"))))
          .containsExactly(1L);
    }
  }

  @Test
  void loadedRdfIsSearchedByItsCypherNames() {
    try (TestStore own =
        TestStore.of(
            ":a a :City ; :id 1 ; :label 'Old Town', 'Vieille Ville'@fr . :b :id 2 ; :label 'Old' .")) {
      Cypher cypher = new Cypher(own.database());
      run(cypher, "CREATE FULLTEXT INDEX works FOR (n:City) ON EACH [n.label]");
      assertThat(found(cypher, "old")).containsExactly(1L);
      assertThat(found(cypher, "label:town AND vieille")).containsExactly(1L);
    }
  }

  @Test
  void theStringsOfAListAreSearchedAsTheyAre() {
    try (TestStore own = new TestStore()) {
      Cypher cypher = new Cypher(own.database());
      run(cypher, "CREATE FULLTEXT INDEX works FOR (n:Note) ON EACH [n.lines]");
      assertThat(found(cypher, "two")).isEmpty();
      run(
          cypher,
          "CREATE (:Note {id: 1, lines: ['one\\ntwo', 'c:\\\\new']}), (:Note {id: 2, lines: [date()]})");
      assertThat(found(cypher, "two AND new")).containsExactly(1L);
      assertThat(found(cypher, "ntwo date")).isEmpty();
    }
  }

  private static void assertRefused(Cypher cypher, String statement, String code, String named) {
    assertThatThrownBy(() -> run(cypher, statement))
        .hasMessageContaining(named)
        .isInstanceOfSatisfying(
            StatementException.class, e -> assertThat(e.reason().code()).endsWith("." + code));
  }

  private static List<Object> found(Cypher cypher, String words) {
    return column(Answer.of(cypher, SEARCH, Map.of("words", words)));
  }

  private static List<Object> column(Answer answer) {
    return answer.rows.stream().map(List::getFirst).toList();
  }

  private static Answer run(Cypher cypher, String text) {
    return Answer.of(cypher, text, Map.of());
  }
}
