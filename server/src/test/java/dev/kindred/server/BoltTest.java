package dev.kindred.server;

import static dev.kindred.server.Drivers.assertFails;
import static dev.kindred.server.Drivers.one;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Bookmark;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.Value;
import org.neo4j.driver.Values;
import org.neo4j.driver.summary.QueryType;
import org.neo4j.driver.summary.ResultSummary;
import org.neo4j.driver.types.Node;
import org.neo4j.driver.types.Relationship;

/// What Neo4j's Java driver sees.
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BoltTest {
  /// Far more rows than anyone could wait for.
  static final String ENDLESS =
      "UNWIND range(1, 10000) AS a UNWIND range(1, 10000) AS b UNWIND range(1, 10000) AS c ";

  private static final String COUNT = "MATCH (n) RETURN count(n)";

  private final TestStore store = TestStore.of("");
  private final Server server = new Server(store.sparql(), ServerOptions.onPort(0));
  private final Driver driver = Drivers.open("neo4j", server, AuthTokens.basic("neo4j", "any"));

  @BeforeEach
  void clear() {
    driver.executableQuery("MATCH (n) DETACH DELETE n").execute();
  }

  @AfterAll
  void close() {
    driver.close();
    server.close();
    store.close();
  }

  @Test
  void theTransactionsClockStandsStill() {
    try (Session session = driver.session();
        Transaction transaction = session.beginTransaction()) {
      assertThat(
              IntStream.range(0, 20)
                  .mapToObj(
                      _ ->
                          transaction
                              .run("RETURN datetime.transaction()")
                              .single()
                              .get(0)
                              .asZonedDateTime())
                  .distinct())
          .hasSize(1);
    }
  }

  @Test
  void aWriteGivesCountersAndANewBookmark() {
    try (Session session = driver.session()) {
      assertThat(session.run("RETURN 1").consume().queryType()).isEqualTo(QueryType.READ_ONLY);
      Set<Bookmark> before = session.lastBookmarks();
      ResultSummary summary = session.run("CREATE (:A {x: 1, y: 2})-[:R]->()").consume();
      assertThat(summary.queryType()).isEqualTo(QueryType.WRITE_ONLY);
      assertThat(summary.counters().nodesCreated()).isEqualTo(2);
      assertThat(summary.counters().relationshipsCreated()).isEqualTo(1);
      assertThat(summary.counters().propertiesSet()).isEqualTo(2);
      assertThat(summary.counters().labelsAdded()).isEqualTo(1);
      assertThat(summary.database().name()).isEqualTo("neo4j");
      assertThat(session.lastBookmarks()).hasSize(1).isNotEqualTo(before);
    }
  }

  @Test
  void othersSeeATransactionOnlyOnceItCommits() {
    try (Session session = driver.session()) {
      try (Transaction transaction = session.beginTransaction()) {
        transaction.run("CREATE ()");
        assertThat(transaction.run(COUNT).single().get(0).asLong()).isEqualTo(1);
        assertThat(one(driver, COUNT)).isEqualTo(0L);
        transaction.rollback();
      }
      try (Transaction transaction = session.beginTransaction()) {
        transaction.run("CREATE ()");
        assertFails(
            () -> transaction.run("RETURN 1 / $x", Map.of("x", 0)).consume(),
            "ClientError.Statement.ArithmeticError",
            "zero");
      }
      assertThat(one(driver, COUNT)).isEqualTo(0L);
      session.executeWriteWithoutResult(
          transaction -> {
            transaction.run("CREATE ()");
            transaction.run("CREATE ()");
          });
      assertThat(one(driver, COUNT)).isEqualTo(2L);
    }
  }

  @Test
  void everyTypeTravelsBothWays() {
    List<Object> values =
        new ArrayList<>(
            List.of(
                true,
                -0.5,
                Double.NaN,
                "grüße \uD83D\uDE00 \uFFFD",
                LocalDate.of(1815, 12, 10),
                LocalTime.of(1, 2, 3, 4),
                OffsetTime.parse("23:59:59.5-03:30"),
                LocalDateTime.parse("1969-12-31T23:59:59.25"),
                ZonedDateTime.parse("2020-01-01T00:00:00.000000001+05:45"),
                ZonedDateTime.parse("2021-10-31T02:30+02:00[Europe/Paris]")
                    .withLaterOffsetAtOverlap(),
                Values.isoDuration(14, -3, -5, 7),
                Values.point(7203, 1.5, -2),
                Values.point(4979, 12, 55, 100),
                Map.of("a", List.of(Values.NULL, Map.of()))));
    for (int shift = 0; shift < 64; shift++) {
      values.addAll(List.of(1L << shift, (1L << shift) - 1, -(1L << shift), -(1L << shift) - 1));
    }
    for (int size : new int[] {0, 15, 16, 255, 256, 65_535, 65_536}) {
      values.add("x".repeat(size));
      values.add(new byte[size]);
      values.add(LongStream.range(0, size).boxed().toList());
    }
    values.add(
        IntStream.range(0, 300).boxed().collect(Collectors.toMap(key -> "k" + key, key -> key)));
    // Around the size at which a reply needs a second chunk.
    IntStream.range(65_525, 65_535).forEach(size -> values.add("y".repeat(size)));
    try (Session session = driver.session()) {
      for (Object value : values) {
        Value given = Values.value(value);
        assertThat(session.run("RETURN $x", Map.of("x", given)).single().get(0)).isEqualTo(given);
      }
      // An echo would hide a fault that reading and writing share.
      Record texts =
          session
              .run("UNWIND $x AS x RETURN collect(toString(x))", Map.of("x", values.subList(4, 10)))
              .single();
      assertThat(texts.get(0).asList())
          .containsExactly(
              "1815-12-10",
              "01:02:03.000000004",
              "23:59:59.5-03:30",
              "1969-12-31T23:59:59.25",
              "2020-01-01T00:00:00.000000001+05:45",
              "2021-10-31T02:30:00+01:00[Europe/Paris]");
    }
  }

  @Test
  @SuppressWarnings("deprecation") // Numeric ids are what is tested.
  void elementsAndPathsKeepTheirIdsAndDirections() {
    driver
        .executableQuery("CREATE (a:A {n: 1})-[:R {w: 2}]->(b:B), (a)-[:S]->(b), (a)-[:T]->(a)")
        .execute();
    Record row =
        driver
            .executableQuery(
                "MATCH p = (a)-[r:R]->(b)<-[:S]-(a)-[:T]->(a) RETURN a, r, b, p, id(a), id(r), elementId(r)")
            .execute()
            .records()
            .getFirst();
    Node a = row.get("a").asNode();
    Node b = row.get("b").asNode();
    Relationship r = row.get("r").asRelationship();
    assertThat(a.labels()).containsExactly("A");
    assertThat(List.of(a.asMap(), r.asMap())).containsExactly(Map.of("n", 1L), Map.of("w", 2L));
    assertThat(List.of(a.id(), r.id(), r.startNodeId(), r.endNodeId()))
        .containsExactly(row.get(4).asLong(), row.get(5).asLong(), a.id(), b.id());
    assertThat(r.elementId()).isEqualTo(row.get(6).asString());
    assertThat(row.get("p").asPath().nodes()).containsExactly(a, b, a, a);
    assertThat(row.get("p").asPath().relationships())
        .extracting(each -> each.type() + each.startNodeElementId() + each.endNodeElementId())
        .containsExactly(
            "R" + a.elementId() + b.elementId(),
            "S" + a.elementId() + b.elementId(),
            "T" + a.elementId() + a.elementId());
  }

  @Test
  void severalResultsOfATransactionAreReadInAnyOrder() {
    String text = "UNWIND range(1, 3000) AS n RETURN n, $padding";
    try (Session session = driver.session(SessionConfig.builder().withFetchSize(7).build());
        Transaction transaction = session.beginTransaction()) {
      // The first is longer than a read may run ahead.
      Result first = transaction.run(text, Map.of("padding", "x".repeat(1000)));
      transaction.run("CREATE ()");
      Result second = transaction.run(text, Map.of("padding", ""));
      for (long expected = 1; expected <= 3000; expected++) {
        assertThat(second.next().get(0).asLong()).isEqualTo(expected);
        assertThat(first.next().get(0).asLong()).isEqualTo(expected);
      }
      assertThat(first.hasNext() || second.hasNext()).isFalse();
      transaction.commit();
    }
    assertThat(one(driver, COUNT)).isEqualTo(1L);
  }

  @Test
  void anEndlessReadStreamsAndStopsWhenItIsDiscarded() {
    try (Session session = driver.session();
        Transaction transaction = session.beginTransaction()) {
      Result rows = transaction.run(ENDLESS + "RETURN a + b + c");
      assertThat(rows.stream().limit(2500).count()).isEqualTo(2500);
      rows.consume();
      transaction.run("CREATE ()");
      transaction.commit();
    }
    assertThat(one(driver, COUNT)).isEqualTo(1L);
  }

  @Test
  void failuresHaveNeo4jsCodesAndLeaveTheSessionUsable() {
    try (Session session = driver.session()) {
      assertFails(() -> session.run("RETURN ("), "ClientError.Statement.SyntaxError", "");
      assertFails(
          () -> session.run("RETURN $x").consume(), "ClientError.Statement.ParameterMissing", "x");
      assertFails(
          () -> session.executeRead(transaction -> transaction.run("CREATE ()").consume()),
          "ClientError.Statement.AccessMode",
          "read access mode");
      TransactionConfig brief =
          TransactionConfig.builder().withTimeout(Duration.ofMillis(50)).build();
      assertFails(
          () -> session.run(ENDLESS + "RETURN sum(a + b + c)", brief).consume(),
          "ClientError.Transaction.TransactionTimedOutClientConfiguration",
          "time limit");
      assertThat(session.run(COUNT).single().get(0).asLong()).isZero();
    }
  }

  @Test
  void theDatabaseHasTwoNames() {
    for (String name : List.of("neo4j", "Kindred", "system")) {
      try (Session session = driver.session(SessionConfig.forDatabase(name))) {
        assertThat(session.run("RETURN 1").single().get(0).asLong()).isEqualTo(1);
      }
    }
    try (Session system = driver.session(SessionConfig.forDatabase("system"));
        Session other = driver.session(SessionConfig.forDatabase("movies"))) {
      assertFails(
          () -> system.run("CREATE ()"),
          "ClientError.Statement.UnsupportedOperationError",
          "system");
      assertFails(() -> other.run("RETURN 1"), "ClientError.Database.DatabaseNotFound", "movies");
    }
  }

  @Test
  @SuppressWarnings("deprecation") // Most programs still ask this way.
  void aPlanComesWithTheSummary() {
    try (Session session = driver.session()) {
      ResultSummary explained = session.run("EXPLAIN MATCH (n:A) RETURN n").consume();
      assertThat(explained.plan().operatorType()).isNotEmpty();
      assertThat(explained.hasProfile()).isFalse();
      ResultSummary profiled = session.run("PROFILE UNWIND range(1, 5000) AS n RETURN n").consume();
      assertThat(profiled.profile().records()).isEqualTo(5000);
    }
  }

  @Test
  void aStatementIsListedCountedAndCancelled() throws Exception {
    Client client = new Client(server);
    try (Session session = driver.session()) {
      Result rows = session.run(ENDLESS + "RETURN a + b + c");
      Client.await(() -> client.get("/queries").body().matches("(?s)[^{]*\\{[^{]*"));
      String listed = client.get("/queries").body();
      assertThat(listed).contains("\"route\":\"bolt\"", "a + b + c");
      client.send("DELETE", "/queries/" + listed.replaceAll("(?s).*\"id\":(\\d+).*", "$1"), "");
      assertFails(
          () -> rows.forEachRemaining(_ -> {}), "ClientError.Transaction.Terminated", "cancelled");
    }
    assertThat(client.get("/metrics").body())
        .contains("kindred_requests_seconds_count{route=\"bolt\",status=\"200\"}")
        .containsPattern("kindred_bolt_connections [1-9]");
  }
}
