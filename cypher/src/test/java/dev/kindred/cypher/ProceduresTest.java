package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProceduresTest {
  private static final String OBJECTS =
      "1|2.5|'a'|'b'@en|true|99999999999999999999|'2020-01-01'^^xsd:date";

  /// Each procedure, and a query that finds the same by reading every node or relationship.
  private static final Map<String, String> SAME =
      Map.of(
          "CALL db.labels()",
          "MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label",
          "CALL db.relationshipTypes()",
          "MATCH ()-[r]->() RETURN DISTINCT type(r)",
          "CALL db.propertyKeys()",
          "MATCH (n) UNWIND keys(n) AS key RETURN key UNION MATCH ()-[r]->() UNWIND keys(r) AS key RETURN key",
          "CALL db.schema.visualization() YIELD relationships UNWIND relationships AS r WITH r, endNode(r) AS last RETURN labels(startNode(r))[0], r.name, last.name",
          "MATCH (a)-[r]->(b) UNWIND labels(a) AS from UNWIND labels(b) AS to RETURN DISTINCT from, type(r), to");

  @Test
  void theSchemaIsThatOfTheNodesAndRelationshipsAsTheyChange() {
    for (int seed = 0; seed < Integer.getInteger("kindred.graphs", 12); seed++) {
      Random random = new Random(seed);
      String triples =
          IntStream.range(0, 30).mapToObj(_ -> triple(random)).collect(Collectors.joining());
      String named = seed % 4 == 3 ? ":g { :v1 a :G; :hidden 1; :away :v2 }" : "";
      try (TestStore store = TestStore.of(triples + named, seed % 3 == 2 ? 3 : 1000)) {
        Cypher cypher = new Cypher(store.database());
        for (int step = 0; step < 5; step++) {
          SAME.forEach(
              (call, query) ->
                  assertThat(Answer.rows(cypher, call))
                      .as(call)
                      .isEqualTo(Answer.rows(cypher, query)));
          assertThat(listed(cypher, "node", "nodeLabels"))
              .isEqualTo(read(cypher, "(e) RETURN labels(e)"));
          assertThat(listed(cypher, "rel", "relType"))
              .isEqualTo(read(cypher, "()-[e]->() RETURN ':`' + type(e) + '`'"));
          Answer.of(cypher, change(random), Map.of());
          if (random.nextInt(3) == 0) {
            store.database().store().compact();
          }
        }
      }
    }
  }

  private static String triple(Random random) {
    String[] objects = OBJECTS.split("\\|", -1);
    int key = random.nextInt(objects.length);
    return ":v%d %s .\n"
        .formatted(
            random.nextInt(12),
            switch (random.nextInt(3)) {
              case 0 -> "a :L" + random.nextInt(3);
              case 1 -> ":p%d :v%d".formatted(random.nextInt(3), random.nextInt(14));
              default -> ":p%d %s".formatted(2 + key / 2, objects[key]);
            });
  }

  private static String change(Random random) {
    return List.of(
            "MATCH (n:L#) DETACH DELETE n",
            "MATCH (n:L#) REMOVE n:L# SET n:New",
            "MATCH (n) REMOVE n.p3, n.p2",
            "MATCH (n:L#) SET n.p4 = [#], n.fresh = 'x'",
            "MATCH ()-[r:p#]->() DELETE r",
            "MATCH ()-[r:p#]->() SET r.weight = #",
            "MATCH (a)-[:p#]->(b) CREATE (a)-[:p# {weight: 0.5, more: true}]->(b)",
            "CREATE (:L# {p2: #})-[:T {weight: 1}]->()")
        .get(random.nextInt(8))
        .replace("#", Integer.toString(random.nextInt(3)));
  }

  private static List<String> listed(Cypher cypher, String sort, String owner) {
    return Answer.of(
            cypher,
            "CALL db.schema.%sTypeProperties() YIELD %s, propertyName, propertyTypes, mandatory"
                .formatted(sort, owner),
            Map.of())
        .rows
        .stream()
        .map(Object::toString)
        .sorted()
        .toList();
  }

  private static List<String> read(Cypher cypher, String owners) {
    List<String> rows = new ArrayList<>();
    Answer.of(cypher, "MATCH " + owners + ", collect(properties(e))", Map.of())
        .rows
        .forEach(
            row -> {
              List<?> members = (List<?>) row.getLast();
              Map<Object, List<String>> types = new HashMap<>();
              for (Object member : members) {
                ((Map<?, ?>) member)
                    .forEach(
                        (key, value) ->
                            types
                                .computeIfAbsent(key, _ -> new ArrayList<>())
                                .add(typeName(value)));
              }
              types.forEach(
                  (key, all) ->
                      rows.add(
                          List.of(
                                  row.getFirst(),
                                  key,
                                  new TreeSet<>(all),
                                  all.size() == members.size())
                              .toString()));
              if (types.isEmpty()) {
                rows.add(Arrays.asList(row.getFirst(), null, null, false).toString());
              }
            });
    return rows.stream().sorted().toList();
  }

  private static String typeName(Object value) {
    return value instanceof List<?> list
        ? typeName(list.getFirst()) + "Array"
        : value.getClass().getSimpleName();
  }

  @Test
  void callsFitIntoQueries() {
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      assertThat(Answer.rows(cypher, "OPTIONAL CALL db.labels() YIELD label RETURN label"))
          .containsExactly("null");
      assertThat(
              Answer.rows(
                  cypher,
                  "CREATE (:A), (:B) WITH 1 AS one CALL db.labels() YIELD label AS l WHERE l > 'A' RETURN l"))
          .containsExactly("'B'");
      assertThat(
              Answer.rows(
                  cypher, "OPTIONAL CALL db.labels() YIELD label WHERE label = 'C' RETURN label"))
          .containsExactly("null");
      assertThat(Answer.rows(cypher, "MATCH (n) CALL db.awaitIndexes(3) RETURN count(n)"))
          .containsExactly("2");
      assertThat(Answer.rows(cypher, "MATCH (n) CALL db.awaitIndexes()")).isEmpty();
      assertThat(Answer.rows(cypher, "USE neo4j CALL db.ping")).containsExactly("true");
      assertThat(Answer.rows(cypher, "CALL dbms.components() YIELD versions"))
          .containsExactly("['5.26.0']");
      Answer.of(cypher, "CREATE INDEX FOR (n:A) ON (n.x, n.y)", Map.of());
      assertThat(Answer.rows(cypher, "CALL db.schema.visualization() YIELD nodes RETURN nodes[0]"))
          .containsExactly("(:A {constraints: [], indexes: ['x,y'], name: 'A'})");
      assertThatThrownBy(() -> cypher.prepare("CALL dbms.licenseAgreementDetails()"))
          .isInstanceOfSatisfying(
              StatementException.class,
              e ->
                  assertThat(e.reason().code())
                      .isEqualTo("Neo.ClientError.Procedure.ProcedureNotFound"));
    }
  }
}
