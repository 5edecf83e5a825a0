package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.constraint.ViolationException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// The columns, counters and codes are those that Neo4j gives. Its free edition has no key or
/// existence constraints, so theirs were not compared with it.
class SchemaCommandsTest {
  private final TestStore store = new TestStore();
  private final Cypher cypher = new Cypher(store.database());

  @BeforeEach
  void fill() {
    run("CREATE (:A {x: 1, y: 'a'})-[:R {w: 1, v: 1}]->(:A {x: 2.0}), (:D {x: 1}), (:D {x: 1})");
    run("CREATE CONSTRAINT c FOR (n:A) REQUIRE n.x IS UNIQUE");
    run("CREATE CONSTRAINT k FOR ()-[r:R]-() REQUIRE (r.w, r.v) IS REL KEY");
    run("CREATE CONSTRAINT e FOR (n:D) REQUIRE n.x IS NOT NULL");
    run("CREATE INDEX i FOR (n:A) ON (n.y)");
  }

  @AfterEach
  void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          CREATE CONSTRAINT FOR (n:A) REQUIRE (n.x, n.y) IS UNIQUE => constraintsAdded
          CREATE CONSTRAINT ON (n:A) ASSERT exists(n.x) => constraintsAdded
          CREATE CONSTRAINT ON (n:A) ASSERT n.x IS UNIQUE => nothing
          CREATE CONSTRAINT c IF NOT EXISTS FOR (n:B) REQUIRE n.y IS UNIQUE => nothing
          CREATE CONSTRAINT d IF NOT EXISTS FOR (n:A) REQUIRE n.x IS UNIQUE => nothing
          CREATE CONSTRAINT c FOR (n:A) REQUIRE n.x IS UNIQUE => EquivalentSchemaRuleAlreadyExists
          CREATE CONSTRAINT d FOR (n:A) REQUIRE n.x IS UNIQUE => ConstraintAlreadyExists
          CREATE CONSTRAINT c FOR (n:B) REQUIRE n.y IS UNIQUE => ConstraintWithNameAlreadyExists
          CREATE CONSTRAINT IF NOT EXISTS FOR (n:A) REQUIRE n.y IS UNIQUE => IndexAlreadyExists
          CREATE CONSTRAINT i IF NOT EXISTS FOR (n:A) REQUIRE n.q IS UNIQUE => IndexWithNameAlreadyExists
          CREATE CONSTRAINT FOR (n:D) REQUIRE n.x IS UNIQUE => ConstraintCreationFailed
          CREATE CONSTRAINT FOR (n:D) REQUIRE n.y IS NODE KEY => ConstraintCreationFailed
          CREATE CONSTRAINT FOR (n:D) REQUIRE n.y IS REL KEY => SyntaxError
          CREATE CONSTRAINT FOR (n:D) REQUIRE n.y IS :: STRING => UnsupportedOperationError
          CREATE CONSTRAINT $name FOR (n:B) REQUIRE n.y IS UNIQUE => ParameterMissing
          CREATE INDEX ON :A(z, y) => indexesAdded
          CREATE TEXT INDEX FOR (n:A) ON (n.y) OPTIONS {indexProvider: 'text-2.0'} => indexesAdded
          CREATE POINT INDEX FOR ()-[r:R]->() ON r.y => indexesAdded
          CREATE LOOKUP INDEX FOR (n) ON EACH labels(n) => indexesAdded
          CREATE INDEX IF NOT EXISTS FOR (n:A) ON (n.x) => nothing
          CREATE INDEX FOR (n:A) ON (n.x) => ConstraintAlreadyExists
          CREATE INDEX c FOR (n:A) ON (n.z) => ConstraintWithNameAlreadyExists
          CREATE INDEX j FOR (n:A) ON (n.y) => IndexAlreadyExists
          CREATE INDEX FOR (n:A) ON (n.y, n.y) => RepeatedPropertyInCompositeSchema
          CREATE INDEX FOR (n:A) ON (m.y) => SyntaxError
          CREATE TEXT INDEX FOR (n:A) ON (n.y, n.z) => SyntaxError
          CREATE FULLTEXT INDEX FOR (n:A) ON EACH [n.y] => indexesAdded
          CREATE VECTOR INDEX FOR (n:A) ON n.y => UnsupportedOperationError
          EXPLAIN CREATE INDEX FOR (n:Z) ON n.z => nothing
          DROP CONSTRAINT c => constraintsRemoved
          DROP CONSTRAINT ON (n:A) ASSERT n.x IS UNIQUE => constraintsRemoved
          DROP CONSTRAINT i => ConstraintDropFailed
          DROP CONSTRAINT i IF EXISTS => nothing
          DROP INDEX i => indexesRemoved
          DROP INDEX ON :A(y) => indexesRemoved
          DROP INDEX c => IndexDropFailed
          DROP INDEX nope => IndexDropFailed
          CALL db.awaitIndex('c') => nothing
          CALL db.awaitIndex('e') => IndexNotFound
          CREATE (:A {x: 2}) => ConstraintValidationFailed
          CREATE (:A {x: [1]}), (:A {x: [1.0]}) => ConstraintValidationFailed
          MATCH (n:D) SET n:A => ConstraintValidationFailed
          MATCH (n:D) REMOVE n.x => ConstraintValidationFailed
          MATCH (a)-[:R]->(b) CREATE (a)-[:R {w: 1.0, v: 1}]->(b) => ConstraintValidationFailed
          MATCH (a)-[:R]->(b) CREATE (a)-[:R]->(b) => ConstraintValidationFailed
          MATCH (a)-[:R]->(b) CREATE (a)-[:R {w: 1, v: 2}]->(b) => propertiesSet relationshipsCreated
          CREATE (:A {x: 0.0 / 0.0}), (:A {x: 0.0 / 0.0}), (:A {x: '1'}) => labelsAdded nodesCreated propertiesSet
          SHOW USERS => UnsupportedOperationError
          GRANT ROLE a TO b => UnsupportedOperationError
          """)
  void statementsEndAsInNeo4j(String statement, String outcome) {
    List<String> before = rows("SHOW CONSTRAINTS");
    String found;
    try {
      found =
          run(statement).changes.entrySet().stream()
              .filter(change -> change.getValue() > 0)
              .map(Map.Entry::getKey)
              .sorted()
              .collect(Collectors.joining(" "));
    } catch (StatementException e) {
      found = e.reason().code().replaceFirst(".*\\.", "");
      assertThat(rows("SHOW CONSTRAINTS")).isEqualTo(before);
      assertThat(Answer.count(cypher, "MATCH (n) WHERE n.x > 0 RETURN count(n)")).isEqualTo(4);
    }
    assertThat(found.isEmpty() ? "nothing" : found).isEqualTo(outcome);
  }

  @Test
  void uniquenessIsCheckedAfterEachStatementAndExistenceAtTheCommit() {
    try (CypherTransaction transaction = cypher.begin(false)) {
      run(transaction, "CREATE (:D {late: true})");
      run(transaction, "MATCH (n:D {late: true}) SET n.x = 3");
      transaction.commit();
    }
    try (CypherTransaction transaction = cypher.begin(false)) {
      run(transaction, "CREATE (:D)");
      assertThatThrownBy(transaction::commit)
          .isInstanceOf(StatementException.class)
          .hasMessageContainingAll("`e`", "label `D` must have the property `x`");
    }
    try (CypherTransaction transaction = cypher.begin(false)) {
      assertThatThrownBy(() -> run(transaction, "CREATE (:A {x: 1})"))
          .isInstanceOf(StatementException.class)
          .hasMessageContainingAll("`c`", "already exists with label `A` and property `x` = 1");
    }
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(n)")).isEqualTo(5);
  }

  @Test
  void aConstraintHoldsForTheIrisThatCypherReadsByItsNames() {
    run("CREATE CONSTRAINT FOR (n:Person) REQUIRE n.name IS UNIQUE");
    store.update("INSERT DATA { :ada a :Person; :name 'Ada'@en }");
    assertThatThrownBy(() -> store.update("INSERT DATA { :twin a :Person; :name 'Ada' }"))
        .isInstanceOf(ViolationException.class);
    assertThatThrownBy(() -> run("CREATE (:Person {name: 'Ada'})"))
        .hasMessageContaining("`name` = 'Ada'");
    store.update("INSERT DATA { GRAPH :elsewhere { :twin a :Person; :name 'Ada' } }");
  }

  @Test
  void showListsFiltersAndProjects() {
    assertThat(run("SHOW CONSTRAINTS").columns)
        .containsExactly(
            "id",
            "name",
            "type",
            "entityType",
            "labelsOrTypes",
            "properties",
            "ownedIndex",
            "propertyType");
    assertThat(rows("SHOW CONSTRAINTS YIELD name, type, labelsOrTypes, properties, ownedIndex"))
        .containsExactly(
            "'c' | 'UNIQUENESS' | ['A'] | ['x'] | 'c'",
            "'e' | 'NODE_PROPERTY_EXISTENCE' | ['D'] | ['x'] | null",
            "'k' | 'RELATIONSHIP_KEY' | ['R'] | ['w', 'v'] | 'k'");
    assertThat(rows("SHOW NODE UNIQUENESS CONSTRAINTS YIELD name")).containsExactly("'c'");
    assertThat(rows("SHOW REL KEY CONSTRAINTS YIELD name")).containsExactly("'k'");
    assertThat(rows("SHOW NODE KEY CONSTRAINTS")).isEmpty();
    assertThat(rows("SHOW PROPERTY EXISTENCE CONSTRAINT YIELD name")).containsExactly("'e'");
    assertThat(rows("SHOW TEXT INDEXES")).isEmpty();
    assertThat(run("SHOW RANGE INDEXES WHERE owningConstraint IS NULL").rows)
        .singleElement()
        .satisfies(row -> assertThat(row).hasSize(12).contains("i"));
    assertThat(
            run("SHOW INDEXES YIELD name AS n ORDER BY n DESC SKIP 1 LIMIT 2 RETURN collect(n)")
                .rows)
        .containsExactly(List.of(List.of("i", "c")));
    assertThat(run("SHOW INDEXES YIELD *").columns).hasSize(16).startsWith("id", "name", "state");
    assertThatThrownBy(() -> run("SHOW INDEXES WHERE options IS NULL"))
        .hasMessageContaining("options");
    assertThat(rows("USE system SHOW DATABASES YIELD name, default, home"))
        .containsExactly("'neo4j' | true | true");
    assertThat(run("SHOW HOME DATABASE").columns).hasSize(11).doesNotContain("home");
    assertThat(rows("SHOW DATABASE kindred")).hasSize(1);
    assertThat(rows("SHOW DATABASE other")).isEmpty();
    assertThat(
            rows(
                "SHOW PROCEDURES YIELD name, signature WHERE name = 'db.awaitIndex' RETURN signature"))
        .containsExactly("'db.awaitIndex(indexName :: STRING, timeOutSeconds = 300 :: INTEGER)'");
    assertThat(
            rows(
                "SHOW FUNCTIONS YIELD * WHERE name IN ['abs', 'count'] RETURN name, aggregating, size(argumentDescription)"))
        .containsExactly("'abs' | false | 1", "'count' | true | 1");
    assertThat(rows("SHOW USER DEFINED FUNCTIONS")).isEmpty();
    assertThatThrownBy(() -> run("SHOW CURRENT USER"))
        .hasMessageContaining("SHOW CURRENT USER (line 1");
  }

  @Test
  void theListedStatementsCreateTheSameAgain() {
    run("CREATE LOOKUP INDEX FOR ()-[r]-() ON EACH type(r)");
    run("CREATE FULLTEXT INDEX FOR ()-[r:R|S]-() ON EACH [r.a, r.b]");
    Answer.of(
        cypher, "CREATE TEXT INDEX $name FOR (n:`a ``b`) ON n.`é %`", Map.of("name", "a/ `\n"));
    try (TestStore other = new TestStore()) {
      Cypher copy = new Cypher(other.database());
      for (String table :
          List.of("CONSTRAINTS YIELD *", "INDEXES YIELD * WHERE owningConstraint IS NULL")) {
        run("SHOW " + table + " RETURN createStatement")
            .rows
            .forEach(row -> Answer.of(copy, (String) row.getFirst(), Map.of()));
      }
      assertThat(Answer.rows(copy, "SHOW INDEXES")).hasSize(6).isEqualTo(rows("SHOW INDEXES"));
      assertThat(Answer.rows(copy, "SHOW CONSTRAINTS")).isEqualTo(rows("SHOW CONSTRAINTS"));
    }
  }

  private Answer run(String text) {
    return Answer.of(cypher, text, Map.of());
  }

  private void run(CypherTransaction transaction, String text) {
    transaction.run(cypher.prepare(text), Map.of(), new QueryControl(), new Answer());
  }

  private List<String> rows(String text) {
    return Answer.rows(cypher, text);
  }
}
