package dev.kindred.gremlin.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.KindredException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty.Cardinality;
import org.apache.tinkerpop.gremlin.structure.util.TransactionException;
import org.junit.jupiter.api.Test;

class ValuesTest extends OnStore {
  private static final UUID TOKEN = UUID.fromString("f47af10b-58cc-4372-a567-0f02b2f3d479");

  @Test
  void aValueComesBackAsItWasWritten() {
    List<Object> scalars =
        List.of(
            true,
            "",
            "naïve \"\n😀",
            (byte) -7,
            (short) 300,
            29,
            29L,
            Long.MIN_VALUE,
            0.4f,
            -0.0f,
            Float.NaN,
            Float.NEGATIVE_INFINITY,
            0.4,
            Double.NaN,
            new BigDecimal("1.50"),
            BigInteger.TEN,
            BigInteger.TEN.pow(40).negate(),
            TOKEN,
            OffsetDateTime.parse("2023-08-08T01:02:03.000000004-05:30"),
            ZonedDateTime.parse("2023-08-08T01:02:03+02:00[Europe/Paris]"),
            LocalDate.of(2020, 2, 29),
            LocalTime.NOON,
            Duration.ofMillis(-1500),
            Period.of(1, 2, 3),
            ByteBuffer.wrap(new byte[] {0, -1}));
    List<Object> values = new ArrayList<>(scalars);
    values.addAll(
        List.of(
            scalars,
            List.of(),
            Arrays.asList(1, null),
            Set.of(1, 1L),
            Map.of("set", List.of(Set.of(2f)), "xsd:int", Map.of("map", 1))));
    for (int index = 0; index < values.size(); index++) {
      Vertex vertex = graph.addVertex(T.id, index, "v", values.get(index));
      vertex.addEdge("self", vertex, "v", values.get(index));
    }
    inEachState(
        () -> {
          for (int index = 0; index < values.size(); index++) {
            assertThat(g.V(index).values("v").toList()).containsExactly(values.get(index));
            assertThat(g.V(index).outE().values("v").toList()).containsExactly(values.get(index));
          }
        });
  }

  @Test
  void cypherMatchesNumbersOfEverySizeByValue() {
    List<Object> sevens =
        List.of((byte) 7, (short) 7, 7, 7L, 7f, 7.0, new BigDecimal("7.00"), BigInteger.valueOf(7));
    for (int index = 0; index < sevens.size(); index++) {
      Object seven = sevens.get(index);
      Vertex vertex =
          graph.addVertex(
              T.label, "N", "mixed", seven, "own" + index, seven, "list", List.of(seven));
      vertex.addEdge("R", vertex, "weight", seven);
    }
    graph.addVertex(
        T.label, "N", "mixed", 0.1f, "own2", 8, "own4", 0.1f, "own6", new BigDecimal("0.10"));
    inEachState(
        () -> {
          for (String pattern :
              List.of(
                  "(n {mixed: 7})",
                  "(n:N {mixed: 7.0})",
                  "(n {list: [7]})",
                  "(n)-[{weight: 7}]->()",
                  "(n) WHERE n.mixed IN [6, 7]",
                  "(n:N) WHERE n.mixed > 6.5",
                  "(n), (m {own0: 7}) WHERE n.mixed = m.mixed")) {
            assertThat(cypher("MATCH " + pattern + " RETURN count(n)"))
                .as(pattern)
                .containsExactly(8L);
          }
          for (int index = 0; index < sevens.size(); index++) {
            assertThat(
                    cypher(
                        "UNWIND $all AS x MERGE (n:N {own" + index + ": x}) RETURN n.mixed = 7",
                        Map.of("all", List.of(7, 7.0))))
                .containsExactly(true, true);
            assertThat(g.V().has("mixed", sevens.get(index)).count().next()).isEqualTo(8);
          }
          assertThat(cypher("MATCH (n {own4: 0.1, own6: 0.1}) WHERE n.mixed <= 0.1 RETURN n.mixed"))
              .containsExactly(0.1);
          assertThat(cypher("MATCH (n:N) WHERE n.own4 <= 0.1 RETURN n.own4")).containsExactly(0.1);
          assertThat(cypher("MATCH (n:N) RETURN count(DISTINCT n.mixed)")).containsExactly(2L);
          assertThat(store.rows("SELECT ?n { ?n <urn:kindred:property:mixed> ?x FILTER(?x = 7) }"))
              .hasSize(8);
        });
  }

  @Test
  void cypherReadsWhatItHasNoTypeFor() {
    graph.addVertex("token", TOKEN, "set", Set.of(1), "map", Map.of("a", 1));
    inEachState(
        () -> {
          for (String condition :
              List.of(
                  "n.token = '" + TOKEN + "'",
                  "n.token STARTS WITH 'f47'",
                  "n.token > 'f'",
                  "n.set = [1]",
                  "n.map = {a: 1}")) {
            assertThat(cypher("MATCH (n) WHERE " + condition + " RETURN [n.token, n.set, n.map]"))
                .as(condition)
                .containsExactly(List.of(TOKEN.toString(), List.of(1L), Map.of("a", 1L)));
          }
        });
  }

  @Test
  void gremlinReadsWhatCypherWrites() {
    cypher(
        "CREATE ({n: 1, x: 1.5, l: [1, 2], at: datetime('2020-01-01T00:00Z'), d: duration('P1DT1S')})");
    assertThat(g.V().valueMap().by(__.unfold()).next())
        .isEqualTo(
            Map.of(
                "n",
                1L,
                "x",
                1.5,
                "l",
                List.of(1L, 2L),
                "at",
                OffsetDateTime.parse("2020-01-01T00:00Z"),
                "d",
                "P1DT1S"));
  }

  @Test
  void aUniqueValueIsTakenInEverySize() {
    cypher("CREATE CONSTRAINT FOR (n:N) REQUIRE n.k IS UNIQUE");
    cypher("CREATE (:N {k: 7}), (:N {k: [1, 2.5]}), (:N {k: '" + TOKEN + "'})");
    for (Object taken :
        List.of(
            7,
            7f,
            new BigDecimal("7.0"),
            List.of(1, 2.5f),
            new LinkedHashSet<>(List.of(1, 2.5)),
            TOKEN)) {
      g.addV("N").property("k", taken).iterate();
      assertThatThrownBy(() -> g.tx().commit(), "%s", taken)
          .isInstanceOf(TransactionException.class);
    }
    assertThat(g.V().count().next()).isEqualTo(3);
  }

  @Test
  void aRefusedValueChangesNothing() {
    Vertex vertex = graph.addVertex("k", 1);
    for (Object refused :
        List.of(
            new Object(),
            'c',
            new int[1],
            vertex,
            Map.of(1, 2),
            "\ud800",
            List.of("\ud800"),
            new BigDecimal("1e999999999"),
            "x".repeat(17 << 20))) {
      assertThatThrownBy(() -> vertex.property("k", refused))
          .isInstanceOfAny(IllegalArgumentException.class, KindredException.class);
      assertThatThrownBy(() -> graph.addVertex("k", refused))
          .isInstanceOfAny(IllegalArgumentException.class, KindredException.class);
    }
    assertThat(g.V().valueMap().toList()).containsExactly(Map.of("k", List.of(1)));
  }

  @Test
  void severalValuesAreAListInCypher() {
    Vertex vertex =
        g.addV()
            .property(Cardinality.set, "k", 2)
            .property(Cardinality.set, "k", 2)
            .property(Cardinality.list, "k", 1)
            .next();
    assertThatThrownBy(() -> vertex.property(Cardinality.list, "k", 1))
        .hasMessageContaining("same value more than once");
    assertThat(g.V().values("k").toList()).containsExactlyInAnyOrder(1, 2);
    assertThat(cypher("MATCH (n {k: [1, 2]}) RETURN n.k")).containsExactly(List.of(1L, 2L));
    g.V().properties("k").hasValue(1).drop().iterate();
    assertThat(cypher("MATCH (n {k: 2}) RETURN n.k")).containsExactly(2L);
  }

  @Test
  void aPropertysPropertiesAreAnnotationsThatGoWithIt() {
    for (String removal :
        List.of("SET n.city = 'Rome'", "REMOVE n.city", "SET n = {}", "DELETE n")) {
      g.addV("Person")
          .property(T.id, 1)
          .property("city", "Oslo", "since", 2020, "city", "old")
          .iterate();
      inEachState(
          () ->
              assertThat(g.V().properties("city").values("since").toList()).containsExactly(2020));
      assertThat(
              store.rows(
                  "PREFIX k: <urn:kindred:property:> SELECT ?y { ?n k:city 'Oslo' {| k:since ?y |} }"))
          .hasSize(1);
      assertThat(cypher("MATCH (n) RETURN properties(n)")).containsExactly(Map.of("city", "Oslo"));
      for (String pattern : List.of("(n {since: 2020})", "(n)-[{since: 2020}]-()", "(n)--()")) {
        assertThat(cypher("MATCH " + pattern + " RETURN n")).isEmpty();
      }
      assertThat(g.V().has("since", 2020).toList()).isEmpty();
      assertThat(g.E().has("since", 2020).toList()).isEmpty();
      assertThat(cypher("CALL db.schema.relTypeProperties()")).isEmpty();
      assertThat(cypher("CALL db.schema.nodeTypeProperties() YIELD propertyName"))
          .containsExactly("city");
      cypher("MATCH (n) " + removal);
      assertThat(store.rows("SELECT * { ?holder <urn:kindred:property:since> ?y }")).isEmpty();
      cypher("MATCH (n) DELETE n");
    }
  }
}
