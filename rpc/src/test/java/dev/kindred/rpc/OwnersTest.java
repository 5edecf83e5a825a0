package dev.kindred.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.ResultWriter;
import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Work that goes to the owners gives one machine's answers and errors in a few rounds, and a
/// cluster's sample gives one machine's estimates. Both hold on a delta.
class OwnersTest {
  private static final int STUDENTS = 6000;
  private static final int PROFESSORS = 300;
  private static final int COURSES = 3 * PROFESSORS;
  private static final int FEW_ROUNDS = 24;
  private static final Map<String, Object> PARAMETERS = Map.of("least", 60L);

  /// Statistics expect 40 rows, since few students take any given course.
  private static final String CYCLE =
      "SELECT * { ?student :advisor ?professor . ?professor :teaches ?course . ?student :takes ?course }";

  private static TestStore store;
  private static TestCluster cluster;
  private static ClusterWriter writer;

  /// The first node, with every step moved that can be. Closing the cluster closes it.
  private static Database migrating;

  @BeforeAll
  static void publish(@TempDir Path folder) throws Exception {
    Random random = new Random(1);
    StringBuilder data = new StringBuilder();
    for (int course = 0; course < COURSES; course++) {
      data.append(
          ":p%d a :Professor ; :teaches :c%d . :c%2$d a :Course .\n".formatted(course / 3, course));
    }
    for (int student = 0; student < STUDENTS; student++) {
      int advisor = random.nextInt(PROFESSORS);
      data.append(
          ":s%d a :Student ; :age %d ; :mark %d.%d ; :name 'student %1$d' ; :motto 'go %1$d'@%s ; :takes :c%d, :c%d %s %s .\n"
              .formatted(
                  student,
                  18 + student % 40,
                  student % 7,
                  student % 100,
                  List.of("en", "de", "cy").get(student % 3),
                  student % 3 == 0 ? 3 * advisor : random.nextInt(COURSES),
                  random.nextInt(COURSES),
                  student % 5 == 0 ? "" : "; :advisor :p" + advisor,
                  student % 100 > 0
                      ? ""
                      : "; :huge 9000000000000000000, 1e%d, %d0000000000000000000000.5"
                          .formatted(student % 3, student + 1)));
    }
    store = TestStore.of(data.toString());
    cluster = new TestCluster(folder, 3);
    cluster.publish(store, 6, 0);
    writer = cluster.startWriter(store.database());
    store.update(
        """
        INSERT DATA {
          :late a :Student ; :age 99 ; :mark 0.125 ; :name 'student 333' ; :motto 'on'@fr ; :advisor :p1 ; :takes :c3 .
          :s1 :huge 3 . :c1 :name 'first course'
        } ;
        DELETE DATA { :s2 :motto 'go 2'@cy ; :mark 2.2 . :s0 :huge 1e0 }
        """);
    migrating =
        Database.open(
            cluster.node(0),
            EngineOptions.defaults()
                .withSearch(
                    SearchOptions.DEFAULTS.withMigration(SearchOptions.Migration.EXECUTION)));
  }

  @AfterAll
  static void stop() {
    writer.close();
    cluster.close();
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          aggregate | SELECT (SUM(STRLEN(?o)) AS ?n) (MAX(UCASE(?o)) AS ?m) { ?s :name ?o }
          aggregate | SELECT ?l (COUNT(*) AS ?n) { ?s :motto ?o } GROUP BY (LANG(?o) AS ?l)
          aggregate | SELECT ?a (AVG(?m) AS ?x) (MIN(?m) AS ?y) (SUM(?m * ?a) AS ?z) { ?s :age ?a ; :mark ?m } GROUP BY ?a
          aggregate | SELECT (SUM(?h) AS ?x) (AVG(?h) AS ?y) { ?s :huge ?h FILTER(DATATYPE(?h) != xsd:double) }
          aggregate | SELECT (SUM(?h) AS ?x) (AVG(?h) AS ?y) { ?s :huge ?h FILTER(?h < 1000) }
          aggregate | SELECT (SUM(?o) AS ?failed) (COUNT(?o + 1) AS ?none) (MIN(?o + 1) AS ?also) { ?s :name ?o }
          aggregate | SELECT (COUNT(*) AS ?n) (SUM(?a) AS ?zero) (MAX(?a) AS ?none) { ?s :age ?a FILTER(?a * ?a = 2) }
          aggregate | SELECT (MIN(?b) AS ?x) (MAX(?b) AS ?y) (COUNT(?b) AS ?n) { ?s :age ?a BIND(CONCAT('age ', STR(?a)) AS ?b) }
          aggregate | SELECT ?t { { SELECT (MAX(?a * 1) AS ?oldest) { ?s :age ?a } } ?t :age ?oldest }
          optional  | SELECT (COUNT(?p) AS ?n) { ?s :huge ?h OPTIONAL { ?s :advisor ?p } }
          filter    | SELECT ?s { ?s :name ?o FILTER(REGEX(?o, 'T [1-3]+$', 'i') && YEAR(NOW()) > 2000) }
          filter    | SELECT ?s { VALUES (?s ?end) { (:s77 '77') (:s1 'not stored') (:s2000 't 2000') (:s5999 '999') (:none '') } ?s :name ?o FILTER STRENDS(?o, ?end) }
          """)
  void sparqlRunsAtTheOwners(String operator, String query) {
    SparqlQuery prepared = cluster.prepare(0, query, SearchOptions.Migration.EXECUTION);
    assertThat(Migrated.steps(prepared.explain(new QueryControl(), false)))
        .anyMatch(step -> step.startsWith(operator));
    List<String> expected = store.rows(query);
    assertThat(TestStore.rows(prepared, false)).isNotEmpty().isEqualTo(expected);
    assertThat(roundsOf(() -> TestStore.rows(prepared, false))).isBetween(1L, (long) FEW_ROUNDS);
    assertThat(cluster.rows(1, query, SearchOptions.Migration.DATA)).isEqualTo(expected);
  }

  @Test
  void chanceStaysAtTheNodeThatWasAskedAndTheTimeIsTheSameEverywhere() {
    String chance = "SELECT (COUNT(*) AS ?n) { ?s :age ?a FILTER(RAND() < ?a) }";
    assertThat(
            Migrated.steps(
                cluster
                    .prepare(0, chance, SearchOptions.Migration.EXECUTION)
                    .explain(new QueryControl(), false)))
        .isNotEmpty()
        .noneMatch(step -> step.contains("RAND"));
    SparqlQuery times =
        cluster.prepare(
            0,
            "SELECT ?t (COUNT(*) AS ?n) { ?s :age ?a BIND(IF(?a > 0, NOW(), 0) AS ?t) } GROUP BY ?t",
            SearchOptions.Migration.EXECUTION);
    assertThat(Migrated.steps(times.explain(new QueryControl(), false)))
        .anyMatch(step -> step.contains("NOW"));
    assertThat(TestStore.rows(times, false)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (s:Student) WHERE s.age * 2 > $least AND toUpper(s.name) ENDS WITH '7' RETURN count(*)",
        "MATCH (s:Student) RETURN s.age % 3 AS rest, sum(s.age), avg(s.age), min(s.name), max(size(s.name) + s.age)",
        "MATCH (s:Student) WHERE any(word IN split(s.name, ' ') WHERE word IN ['5', '50']) RETURN sum(s.age)",
        "MATCH (s:Student) RETURN count(s.huge), sum(reduce(all = 0, each IN range(1, s.age) | all + each))"
      })
  void cypherRunsAtTheOwners(String statement) {
    CypherQuery query = forced(statement);
    assertThat(Migrated.steps(query.explain(PARAMETERS, new QueryControl(), false)))
        .anyMatch(step -> step.startsWith("aggregate"));
    assertThat(rows(query))
        .hasSizeGreaterThan(1)
        .isEqualTo(rows(new Cypher(store.database()).prepare(statement)));
    assertThat(roundsOf(() -> rows(query))).isBetween(1L, (long) FEW_ROUNDS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(s.name)",
        "sum(1 / (size(s.name) + s.age - 27))",
        "max(s.age * 9000000000000000000)"
      })
  void anOwnersErrorIsOneMachines(String aggregate) {
    String statement = "MATCH (s:Student) RETURN " + aggregate;
    StatementException expected =
        catchThrowableOfType(
            StatementException.class, () -> rows(new Cypher(store.database()).prepare(statement)));
    assertThatThrownBy(() -> rows(forced(statement)))
        .isInstanceOfSatisfying(
            StatementException.class,
            found -> assertThat(found.reason()).isEqualTo(expected.reason()));
  }

  @Test
  void aCycleIsEstimatedAndPlannedAsOnOneMachine() {
    SearchOptions search =
        SearchOptions.DEFAULTS.withBudgetShare(20).withMigration(SearchOptions.Migration.DATA);
    // The network has prices of its own, which could rightly lead to another order.
    double[][] prices = new double[Operator.values().length][CostTerm.values().length];
    Coefficients usual = store.database().coefficients();
    for (Operator operator : EnumSet.complementOf(EnumSet.of(Operator.FETCH))) {
      Arrays.setAll(
          prices[operator.ordinal()], term -> usual.price(operator, CostTerm.values()[term]));
    }
    Coefficients free = new Coefficients(prices, usual.threadGain(), usual.handOffNanos());
    PhysicalPlan alone = plan(store.database(), CYCLE, search, free);
    PhysicalPlan spread = plan(cluster.node(0).database(), CYCLE, search, free);
    double rows = store.rows(CYCLE).size();
    assertThat(alone.rows()).isBetween(rows / 1.5, rows * 1.5);
    assertThat(spread.rows()).isBetween(rows / 1.5, rows * 1.5);
    assertThat(operations(spread)).isEqualTo(operations(alone));
    assertThat(
            plan(
                    cluster.node(0).database(),
                    CYCLE,
                    search.withEstimation(SearchOptions.Estimation.KINDS),
                    free)
                .rows())
        .isLessThan(rows / 20);
  }

  @Test
  void aSampleIsSeededTakesFewRoundsAndIsOnlyDrawnWhereItPays() {
    Database node = cluster.node(0).database();
    // The budget of a query that has come eight times.
    SearchOptions search =
        SearchOptions.DEFAULTS.withBudgetShare(8 * SearchOptions.DEFAULTS.budgetShare());
    Function<String, PhysicalPlan> planned =
        query -> plan(node, query, search, node.coefficients());
    double rows = store.rows(CYCLE).size();
    assertThat(planned.apply(CYCLE).rows()).isBetween(rows / 2, rows * 2);
    assertThat(roundsOf(() -> planned.apply(CYCLE))).isBetween(2L, (long) FEW_ROUNDS);
    SearchOptions written = SearchOptions.DEFAULTS.withWritten(true).withBudgetShare(1);
    assertThat(plan(cluster.node(1).database(), CYCLE, written, node.coefficients()).rows())
        .isGreaterThan(rows / 2)
        .isEqualTo(plan(node, CYCLE, written, node.coefficients()).rows());

    String small = "SELECT * { :s1 :advisor ?professor . ?professor :teaches ?course }";
    assertThat(planned.apply(small).rows()).isPositive();
    SearchOptions unsampled = search.withEstimation(SearchOptions.Estimation.KINDS);
    assertThat(roundsOf(() -> planned.apply(small)))
        .isEqualTo(roundsOf(() -> plan(node, small, unsampled, node.coefficients())));
  }

  private static PhysicalPlan plan(
      Database database, String query, SearchOptions search, Coefficients prices) {
    Statement statement = new Statement(store.prepare(query).statement().query(), search, null);
    try (Snapshot snapshot = database.snapshot()) {
      return database.analyze(snapshot, statement, prices, new QueryControl(), false).plan();
    }
  }

  private static List<Operation> operations(PhysicalPlan plan) {
    return plan.pipeline().steps().stream().map(Step::operation).toList();
  }

  private static long roundsOf(Supplier<?> work) {
    long before = cluster.node(0).router().rounds();
    assertThat(work.get()).isNotNull();
    return cluster.node(0).router().rounds() - before;
  }

  private static CypherQuery forced(String statement) {
    return new Cypher(migrating).prepare(statement);
  }

  private static List<String> rows(CypherQuery query) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    query.run(
        PARAMETERS, new QueryControl(), new ResultWriter(ResultWriter.Format.TSV, out, false));
    return out.toString(UTF_8).lines().sorted().toList();
  }
}
