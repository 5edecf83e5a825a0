package dev.kindred.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.testing.RandomStatements;
import dev.kindred.engine.Database;
import dev.kindred.enumerator.search.SearchOptions.Migration;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.gremlin.testing.RandomGraph;
import dev.kindred.gremlin.testing.RandomTraversal;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.InferenceHistory;
import dev.kindred.sparql.testing.InferenceReplay;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.RandomOntology;
import dev.kindred.sparql.testing.RandomSparql;
import dev.kindred.sparql.testing.ReferenceOracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.UpdateExec;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Sends random writes to a cluster's writer, and after each compares the answers of three nodes,
/// in each mode, with Jena's or with the writer's own. No read waits for a node to catch up. A
/// longer run takes `-Dkindred.graphs=N` and `-Dkindred.seed=N`.
class DeltaPropertyTest {
  private static final int STORES = Integer.getInteger("kindred.graphs", 1);
  private static final int FIRST_SEED = Integer.getInteger("kindred.seed", 1);
  private static final int STEPS = 20;
  private static final String ALL_QUADS =
      "SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }";

  /// What reads the statistics or the metadata, and random statements never ask.
  private static final List<String> SURVEYS =
      List.of(
          "CALL db.labels()",
          "CALL db.relationshipTypes()",
          "CALL db.propertyKeys()",
          "CALL db.schema.nodeTypeProperties()",
          "CALL db.schema.relTypeProperties()",
          "CALL db.schema.visualization()",
          "SHOW CONSTRAINTS",
          "SHOW INDEXES YIELD name, type, labelsOrTypes, properties, owningConstraint",
          "MATCH (n) RETURN count(n)",
          "MATCH ()-[r]->() RETURN type(r), count(*)",
          "MATCH (a) OPTIONAL MATCH (a)-[r]->(b) RETURN a, r, b.id",
          "MATCH (a), (b) WHERE a.id < b.id MATCH p = shortestPath((a)-[*]-(b)) RETURN a.id, b.id, length(p)");

  private static TestCluster cluster;
  private static Readers readers;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    cluster = new TestCluster(folder, Readers.NODES);
    readers = new Readers(cluster);
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void updatesAndQueriesAgreeWithJena() throws Exception {
    Readers.Tally tally = new Readers.Tally("SPARQL");
    for (int seed = FIRST_SEED; seed < FIRST_SEED + STORES; seed++) {
      RandomSparql random = new RandomSparql(seed);
      String data = random.data(seed % 4 == 0 ? 0 : seed % 4 == 2 ? 120 : 40);
      DatasetGraph jena = Oracle.parse(data);
      Map<String, String> prefixes = new HashMap<>();
      try (WrittenStore written =
          new WrittenStore(cluster, TestStore.of(data, seed % 3 == 0 ? 2 : 1000), seed)) {
        for (int step = 0; step < STEPS; step++) {
          String place = "seed " + seed + ", step " + step;
          String update = RandomSparql.repeat(1 + random.below(3), random::update, " ; ");
          update(written, jena, update + " ; " + newTerms(random));
          switch (step) {
            // The steps after this one cross the change of generations.
            case 5 -> written.store().database().store().compact();
            case 9 -> written.restart();
            case 12 -> overflow(written, jena);
            case 15 -> written.compact();
            default -> setPrefix(written, prefixes, random);
          }
          for (int node = 0; node < Readers.NODES; node++) {
            try (Snapshot snapshot = cluster.node(node).database().snapshot()) {
              assertThat(snapshot.graph().metadata().prefixes()).as(place).isEqualTo(prefixes);
            }
          }
          for (String query :
              List.of(
                  ALL_QUADS,
                  random.patternQuery(),
                  random.patternQuery(),
                  random.nestedQuery(),
                  "SELECT * " + random.group(1, false),
                  random.countQuery(),
                  tripleTermQuery(random))) {
            if (!written.store().isLarge(query)) {
              compareWithJena(tally, jena, query, place);
            }
          }
        }
      }
    }
    tally.check();
  }

  /// Inserts or deletes terms that a generation lacks until the next compaction.
  private static String newTerms(RandomSparql random) {
    String term = ":new" + random.below(12);
    return switch (random.below(6)) {
      case 0 -> "INSERT DATA { :v1 :p1 %1$s . %1$s a :C1 ; :p0 'a%1$s' }".formatted(term);
      case 1 -> "INSERT DATA { GRAPH %1$s { :v2 %1$s :v3 } }".formatted(term);
      case 2 -> "INSERT DATA { %s :about <<( %s )>> }".formatted(term, random.triple());
      case 3 -> "INSERT DATA { :v3 :about <<( :v1 :p1 %s )>> }".formatted(term);
      case 4 -> "INSERT DATA { :v4 :p0 %d, %<d.5 }".formatted(random.below(40) - 20);
      default -> "DELETE WHERE { %s ?p ?o }".formatted(term);
    };
  }

  private static String tripleTermQuery(RandomSparql random) {
    return random.pick(
        "SELECT * { ?r :about <<( ?s ?p ?o )>> OPTIONAL { ?s ?p ?other } }",
        "SELECT * { ?r :about <<( :v1 :p1 ?o )>> }",
        "SELECT * { ?s :p1 ?o BIND(TRIPLE(?s, :p1, ?o) AS ?t) OPTIONAL { ?r :about ?t } }");
  }

  /// Commits more than the delta takes, and then deletes that in the same way.
  private static void overflow(WrittenStore written, DatasetGraph jena) {
    String many =
        IntStream.rangeClosed(0, WrittenStore.DELTA_QUADS)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(", "));
    for (String update :
        List.of("INSERT DATA { :v0 :many " + many + " }", "DELETE WHERE { :v0 :many ?o }")) {
      List<Long> before = written.generations();
      update(written, jena, update);
      assertThat(written.generations()).doesNotContainAnyElementsOf(before);
      for (int node = 0; node < Readers.NODES; node++) {
        assertThat(cluster.rows(node, ALL_QUADS, Migration.CHOSEN))
            .isEqualTo(Oracle.rows(jena, ALL_QUADS, false));
      }
    }
  }

  private static void update(WrittenStore written, DatasetGraph jena, String update) {
    written.store().update(update);
    UpdateExec.dataset(jena)
        .update(Oracle.PREFIXES + update)
        .set(ARQ.optimization, false)
        .set(ARQ.stageGenerator, Oracle.AS_WRITTEN)
        .execute();
  }

  private static void setPrefix(
      WrittenStore written, Map<String, String> prefixes, RandomSparql random) {
    String prefix = random.pick("a", "b", "c");
    String namespace = random.pick("urn:one:", "urn:two:", null);
    try (Transaction transaction = written.store().database().store().begin()) {
      transaction.setPrefix(prefix, namespace);
      transaction.commit();
    }
    prefixes.compute(prefix, (_, _) -> namespace);
  }

  private static void compareWithJena(
      Readers.Tally tally, DatasetGraph jena, String query, String place) {
    List<String> expected = Oracle.rows(jena, query, false);
    for (Readers.Reader reader : readers.next()) {
      Sparql sparql = new Sparql(reader.database(), SparqlOptions.DEFAULTS);
      List<String> found = TestStore.rows(sparql.prepare(Oracle.PREFIXES + query), false);
      assertThat(found)
          .as("%s, %s: %s", place, reader, query)
          .isEqualTo(found.equals(expected) ? expected : ReferenceOracle.rows(jena, query));
      tally.add(reader, !found.isEmpty());
    }
  }

  @Test
  void inferenceAgreesWithAMaterialisation() throws Exception {
    Readers.Tally tally = new Readers.Tally("inference");
    InferenceReplay.Counts counts = new InferenceReplay.Counts();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + STORES; seed++) {
      boolean union = seed % 7 == 6;
      List<InferenceHistory.Step> steps = InferenceHistory.steps(new RandomOntology(seed), union);
      String trig = InferenceHistory.loaded(steps);
      TestStore store = TestStore.of(RandomOntology.PREFIXES + trig, seed % 3 == 0 ? 2 : 1000);
      try (WrittenStore _ = new WrittenStore(cluster, store, seed)) {
        Inference level = seed % 4 == 0 ? Inference.RDFS : Inference.OWL;
        InferenceReplay replay = new InferenceReplay(store.database(), trig, level, union, counts);
        for (InferenceHistory.Step step : steps) {
          if (step instanceof InferenceHistory.Ask || step instanceof InferenceHistory.AskSchema) {
            for (Readers.Reader reader : readers.next()) {
              int before = counts.withRows();
              try {
                replay.take(step, reader.database());
              } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed %d, %s: %s".formatted(seed, reader, step), e);
              }
              tally.add(reader, counts.withRows() > before);
            }
          } else {
            replay.take(step);
          }
        }
      }
    }
    counts.check();
    tally.check();
  }

  @Test
  void cypherAgreesWithOneMachine() throws Exception {
    Readers.Tally tally = new Readers.Tally("Cypher");
    Map<Database, Cypher> all = new HashMap<>();
    Function<Database, Cypher> cypher = database -> all.computeIfAbsent(database, Cypher::new);
    for (int seed = FIRST_SEED; seed < FIRST_SEED + STORES; seed++) {
      RandomStatements random = new RandomStatements(new Random(seed * 7919L));
      TestStore store = new TestStore();
      CypherAnswer.of(new Cypher(store.database()), random.graph());
      store.database().store().compact();
      try (WrittenStore written = new WrittenStore(cluster, store, seed)) {
        for (int step = 0; step < STEPS; step++) {
          CypherAnswer.of(cypher.apply(store.database()), random.write());
          switch (step) {
            case 1 -> change(store, "CREATE CONSTRAINT one FOR (n:D) REQUIRE n.id IS UNIQUE");
            case 2 -> change(store, "CREATE INDEX two FOR (n:A) ON (n.s)");
            case 3 -> change(store, "CREATE (a:D {id: 20})-[:U {id: 20}]->(a), (a)-[:U]->(a)");
            case 12 -> written.compact();
            case 15 -> change(store, "DROP INDEX two");
            case 16 -> change(store, "MATCH (a:D) DETACH DELETE a");
            default -> {}
          }
          List<String> reads =
              new ArrayList<>(List.of(random.read(), random.read(), random.read()));
          if (step % 7 == 5) {
            reads.addAll(SURVEYS);
          }
          for (String read : reads) {
            List<String> expected = CypherAnswer.of(cypher.apply(store.database()), read);
            for (Readers.Reader reader : readers.next()) {
              assertThat(CypherAnswer.of(cypher.apply(reader.database()), read))
                  .as("seed %d, step %d, %s: %s", seed, step, reader, read)
                  .isEqualTo(expected);
              tally.add(reader, !expected.isEmpty() && !expected.equals(CypherAnswer.FAILS));
            }
          }
        }
      }
    }
    tally.check();
  }

  /// Such a node cannot tell the changes from the generation, whose kinds they have made untrue.
  @Test
  void aStoreThatIsPublishedWithItsChangesIsSurveyedAsOnOneMachine() throws Exception {
    try (TestStore store = new TestStore()) {
      change(
          store, "CREATE (:A {id: 1, s: 'x'})-[:T]->(:B {id: 2}), (:A {id: 3, s: 'y'})-[:T]->(:C)");
      store.database().store().compact();
      change(store, "MATCH (a {id: 1}) SET a:B REMOVE a.s");
      change(store, "MATCH (:A)-[r]->(:C) DELETE r CREATE (:E {id: 4})");
      cluster.publish(store, 3, 0);
      for (String survey : SURVEYS) {
        assertThat(CypherAnswer.of(new Cypher(cluster.node(1).database()), survey))
            .as(survey)
            .isNotEqualTo(CypherAnswer.FAILS)
            .isEqualTo(CypherAnswer.of(new Cypher(store.database()), survey));
      }
    }
  }

  /// A list that is fetched alone is not kept, so a loop over such lists shows in the count.
  @Test
  void aDeltaCostsNoRoundForEachVertex() throws Exception {
    int people = 600;
    TestStore store = new TestStore();
    change(
        store,
        "UNWIND range(1, %d) AS id CREATE (:P {id: id, s: 'p' + id, old: -id})".formatted(people));
    change(
        store,
        "MATCH (a:P) WITH a, a.id + 1 AS next MATCH (b:P {id: next}) CREATE (a)-[:K {since: next, even: next % 2}]->(b)");
    store.database().store().compact();
    SoftAssertions softly = new SoftAssertions();
    try (WrittenStore written = new WrittenStore(cluster, store, 0)) {
      List<Long> generations = written.generations();
      change(store, "MATCH (a:P) REMOVE a.old");
      change(store, "MATCH (a:P) WHERE a.id % 3 = 0 SET a:Q");
      change(
          store,
          "MATCH (a:P)-[:K]->(b) WHERE a.id > 560 CREATE (a)-[:K {since: 0}]->(b), (b)-[:K]->(:P {id: 0})");
      // The others would leave the terms on the node that the first has to look for.
      List<String> reads = new ArrayList<>(List.of("MATCH ()-[r:K {even: 1}]->() RETURN count(r)"));
      reads.addAll(SURVEYS.subList(0, SURVEYS.size() - 1));
      reads.addAll(
          List.of(
              "MATCH (a:P) RETURN a:Q, labels(a), a.s",
              "MATCH (a)-[r:K]->(b) RETURN r, r.since, b:Q, keys(b)",
              "MATCH (a:P) WHERE NOT (a)-[:K]->(:Q) RETURN a.id, COUNT { (a)--() }",
              "MATCH p = (:P {id: 1})-[:K*..400]->(b:Q) RETURN max(length(p)), count(*)",
              "MATCH p = shortestPath((:P {id: 1})-[:K*]-(:P {id: 500})) RETURN p"));
      for (String read : reads) {
        softly
            .assertThat(
                rounds(read, database -> CypherAnswer.of(new Cypher(database), read), store))
            .as(read)
            .isLessThan(people / 4);
      }
      List<Function<GraphTraversalSource, Traversal<?, ?>>> traversals =
          List.of(
              g -> g.V().valueMap("id", "s"),
              g -> g.V().label(),
              g -> g.V().hasLabel("P", "Q").outE("K").values("since"),
              g -> g.E().map(edge -> edge.get().inVertex().label() + edge.get().keys()),
              g -> g.V().map(vertex -> IteratorUtils.count(vertex.get().edges(Direction.BOTH))),
              g -> g.V().has("id", 1).repeat(__.out("K")).times(300).values("id"));
      for (Function<GraphTraversalSource, Traversal<?, ?>> traversal : traversals) {
        String name = "traversal " + traversals.indexOf(traversal);
        softly
            .assertThat(rounds(name, database -> answer(database, traversal), store))
            .as(name)
            .isLessThan(people / 4);
      }
      assertThat(written.generations()).isEqualTo(generations);
    }
    softly.assertAll();
  }

  /// The rounds of messages in which a node gives the writer's answer.
  private static long rounds(String name, Function<Database, List<String>> read, TestStore store) {
    List<String> expected = read.apply(store.database());
    long before = cluster.node(0).router().rounds();
    assertThat(read.apply(cluster.node(0).database()))
        .as(name)
        .isNotEqualTo(CypherAnswer.FAILS)
        .isEqualTo(expected);
    return cluster.node(0).router().rounds() - before;
  }

  private static List<String> answer(
      Database database, Function<GraphTraversalSource, Traversal<?, ?>> traversal) {
    try (KindredGraph graph = KindredGraph.of(database)) {
      return traversal.apply(graph.traversal()).toStream().map(String::valueOf).sorted().toList();
    }
  }

  private static void change(TestStore store, String statement) {
    assertThat(CypherAnswer.of(new Cypher(store.database()), statement)).as(statement).isEmpty();
  }

  @Test
  void gremlinAgreesWithOneMachine() throws Exception {
    Readers.Tally tally = new Readers.Tally("Gremlin");
    Map<Database, KindredGraph> graphs = new HashMap<>();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + STORES; seed++) {
      Random random = new Random(seed * 7919L);
      TestStore store = new TestStore();
      try (KindredGraph graph = KindredGraph.of(store.database())) {
        new RandomGraph(seed, graph).grow(0, RandomGraph.VERTICES);
        graph.tx().commit();
      }
      store.database().store().compact();
      try (WrittenStore written = new WrittenStore(cluster, store, seed);
          KindredGraph own = KindredGraph.of(store.database())) {
        for (int step = 0; step < STEPS; step++) {
          change(store, writeForGremlin(random, step));
          if (step == 12) {
            written.compact();
          }
          for (int number = 0; number < 4; number++) {
            long traversal = random.nextLong();
            List<String> expected = answer(own, traversal);
            for (Readers.Reader reader : readers.next()) {
              assertThat(
                      answer(
                          graphs.computeIfAbsent(reader.database(), KindredGraph::of), traversal))
                  .as(
                      "seed %d, step %d, %s: %s",
                      seed,
                      step,
                      reader,
                      RandomTraversal.on(own.traversal(), traversal).traversal())
                  .isEqualTo(expected);
              tally.add(reader, !expected.isEmpty() && !expected.getFirst().contains("Exception"));
            }
          }
        }
      }
    }
    graphs.values().forEach(KindredGraph::close);
    tally.check();
  }

  private static List<String> answer(KindredGraph graph, long traversal) {
    try {
      // Which traverser fails first is open, so a failure is known by its class.
      return RandomTraversal.on(graph.traversal(), traversal).answer().stream()
          .map(result -> result.replaceFirst("(?s)^([\\w.]+Exception): .*", "$1"))
          .toList();
    } finally {
      graph.tx().rollback();
    }
  }

  /// A statement in the vocabulary of [RandomGraph], which leaves each vertex a rank of its own.
  private static String writeForGremlin(Random random, int step) {
    String one = "MATCH (a {rank: %d}) ".formatted(random.nextInt(11));
    String two = one + "MATCH (b {rank: %d}) ".formatted(random.nextInt(11));
    String type = List.of("x", "y", "z").get(random.nextInt(3));
    int small = 1 + random.nextInt(5);
    return switch (random.nextInt(10)) {
      case 0, 1 -> two + "CREATE (a)-[:%s {small: %d}]->(b)".formatted(type, small);
      case 2 -> two + "CREATE (a)-[:x {name: 'bo'}]->(b), (a)-[:x {n: 2.5}]->(b)";
      case 3 -> one + "CREATE (a)-[:y]->(:b {rank: %d, name: 'anne'})".formatted(20 + step);
      case 4 -> one + "SET a.small = %d, a.n = %<d.5 REMOVE a.name".formatted(small);
      case 5 -> one + List.of("SET a:c", "REMOVE a:a:b", "SET a.name = 'new'").get(small % 3);
      case 6, 7 -> one + "MATCH (a)-[r]-() SET r.small = %d REMOVE r.n".formatted(small);
      case 8 -> one + "MATCH (a)-[r:%s]->() DELETE r".formatted(type);
      default -> one + "DETACH DELETE a";
    };
  }
}
