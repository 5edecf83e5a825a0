package dev.kindred.gremlin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.ResultWriter;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.StatementException.Reason;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.SubgraphStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalMetrics;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.empty.EmptyGraph;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GremlinTest {
  private static final GraphTraversalSource G = EmptyGraph.instance().traversal();

  private Requests store;

  @BeforeEach
  void open(@TempDir Path folder) {
    store = new Requests(folder);
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void terminalStepsChooseTheResults() {
    String names = "g.V().values('name').order()";
    assertThat(store.run(names)).containsExactly("Ada", "Bo", "Cy", "Di");
    assertThat(store.run(names + ".toList()")).hasSize(4);
    assertThat(store.run(names + ".next()")).containsExactly("Ada");
    assertThat(store.run(names + ".next(2)")).containsExactly("Ada", "Bo");
    assertThat(store.run(names + ".hasNext()")).containsExactly(true);
    assertThat(store.run(names + ".iterate()")).isEmpty();
    assertThat(store.run("g.V().label().toSet()")).containsExactly("person");
    assertThat(store.run("g.V().label().barrier().next(3)")).hasSize(3);
    assertThat(store.run("g.V('none').tryNext()")).isEmpty();
    assertThatThrownBy(() -> store.run("g.V('none').next()")).hasMessageContaining("no result");
    assertThat(store.run("g.V().drop().explain()").toString()).contains("KindredStrategy");
    assertThat(store.run("g.V().count()")).containsExactly(4L);
    assertThat(store.run("g.inject(1).repeat(math('_ + 1')).times(3).profile()"))
        .singleElement()
        .isInstanceOf(TraversalMetrics.class)
        .asString()
        .contains("MathStep")
        .doesNotContain("Guard");
    assertThat(store.run("''")).containsExactly("");
  }

  @Test
  void parametersAreValuesAndNeverText() {
    String text =
        "g.V().has('name', within(names)).has('age', gt(least)).limit(most).values('name')";
    assertThat(store.run(text, Map.of("names", List.of("Ada", "Cy"), "least", 10L, "most", 5L)))
        .containsExactly("Ada");
    assertThat(store.run("g.inject(1).constant(x)", Map.of("x", "1).V().drop(")))
        .containsExactly("1).V().drop(");
    store.run(
        "g.inject(rows).unfold().as('row').addV('city').property(field, select('row').select('name'))",
        Map.of("rows", List.of(Map.of("name", "Oslo")), "field", "name"));
    assertThat(store.run("g.mergeV([name: city]).label()", Map.of("city", "Oslo")))
        .containsExactly("city");
    assertThatThrownBy(() -> store.run("g.V().\n has('name', who)"))
        .hasMessage("The parameter who is missing (line 2, column 14)");
  }

  @Test
  void aScriptRunsEachTraversalAndGivesTheLast() {
    String script =
        """
        // Two more.
        g.addV('city').property('name', 'http://a /* b */'); /* no terminal step,
        and no semicolon */ g.addV('city')
        g.V().hasLabel('city').values('name');
        """;
    assertThat(store.run(script)).containsExactly("http://a /* b */");
    assertThat(store.run("g.V().count()")).containsExactly(6L);
    assertThat(store.run("// nothing")).isEmpty();
  }

  @Test
  void aRequestIsAllOrNothing() {
    List<Object> seen = new ArrayList<>();
    GremlinQuery failing =
        store.gremlin.prepare("g.addV('x')\ng.V().drop()\n g.inject(1).fail('no')");
    assertThatThrownBy(() -> failing.runAll(Map.of(), new QueryControl(), Requests.into(seen)))
        .isInstanceOf(FailStepException.class)
        .hasMessage("no (in the statement at line 3, column 2)");
    assertThat(seen).isEmpty();
    assertThat(store.run("g.V().count()")).containsExactly(4L);
  }

  @Test
  void aWriteObeysConstraintsAndAnswersAfterItsCommit() {
    new Cypher(store.database)
        .prepare("CREATE CONSTRAINT FOR (p:person) REQUIRE p.name IS UNIQUE")
        .run(
            Map.of(),
            new QueryControl(),
            new ResultWriter(ResultWriter.Format.CSV, OutputStream.nullOutputStream(), false));
    List<Object> counts = new ArrayList<>();
    Results counting = (_, _) -> counts.addAll(store.run("g.V().count()"));
    GremlinQuery add = store.gremlin.prepare("g.addV('person').property('name', name)");

    StatementException failure =
        catchThrowableOfType(
            StatementException.class,
            () -> add.run(Map.of("name", "Ada"), new QueryControl(), counting));
    add.run(Map.of("name", "Ed"), new QueryControl(), counting);

    assertThat(failure.reason()).isEqualTo(Reason.CONSTRAINT);
    assertThat(counts).containsExactly(5L);
  }

  @Test
  void aTransactionSpansRequestsAndReadsNeverWaitForIt() {
    GremlinQuery count = store.gremlin.prepare("g.V().count()");
    GremlinQuery add = store.gremlin.prepare(G.addV("x").discard().asAdmin().getBytecode());
    List<Object> seen = new ArrayList<>();
    try (GremlinTransaction transaction = store.gremlin.begin(false)) {
      transaction.run(count, Map.of(), new QueryControl(), Requests.into(seen));
      assertThat(transaction.holdsTurn()).isFalse();
      transaction.run(add, Map.of(), new QueryControl(), Requests.into(seen));
      transaction.run(count, Map.of(), new QueryControl(), Requests.into(seen));
      assertThat(transaction.holdsTurn()).isTrue();
      seen.addAll(Requests.run(count, Map.of(), new QueryControl(Duration.ofSeconds(20), 1 << 26)));
      transaction.commit();
    }
    try (GremlinTransaction abandoned = store.gremlin.begin(false)) {
      abandoned.run(add, Map.of(), new QueryControl(), Requests.into(seen));
    }
    try (GremlinTransaction reading = store.gremlin.begin(true)) {
      assertThatThrownBy(() -> reading.run(add, Map.of(), new QueryControl(), (_, _) -> {}))
          .hasMessageContaining("read access mode");
    }
    seen.addAll(store.run("g.V().count()"));
    assertThat(seen).containsExactly(4L, 5L, 4L, 5L);
  }

  @Test
  void aWriteIsKnownBeforehandAtAnyDepth() {
    assertThat(store.gremlin.prepare("g.V().has('drop', 'addV').properties()").writes()).isFalse();
    assertThat(store.gremlin.prepare("g.V(); g.V().order().by(not(drop()).count())").writes())
        .isTrue();
    Bytecode hidden =
        G.withStrategies(SubgraphStrategy.build().vertices(__.sideEffect(__.drop())).create())
            .V()
            .asAdmin()
            .getBytecode();
    assertThat(store.gremlin.prepare(hidden).writes()).isTrue();
  }

  @Test
  void resultsOutliveTheRequest() {
    List<Object> entries = store.run("g.V('a').group().by(constant(1)).unfold()");
    store.run("g.V().drop()");
    Vertex ada = (Vertex) ((List<?>) ((Map.Entry<?, ?>) entries.getFirst()).getValue()).getFirst();
    assertThat(ada.<String>value("name")).isEqualTo("Ada");
  }

  @Test
  void bytecodeKeepsItsPredicatesAndStrategies() {
    GraphTraversalSource adults =
        G.withStrategies(SubgraphStrategy.build().vertices(__.has("age", P.gt(17))).create());
    assertThat(
            store.run(
                adults.V().has("name", TextP.regex("^A").negate().or(P.eq("Cy"))).values("name")))
        .containsExactly("Bo");
    assertThat(store.run(G.with("materializeProperties", "tokens").V("a")))
        .singleElement()
        .matches(vertex -> ((Vertex) vertex).keys().isEmpty());
  }

  @Test
  void longChainsAndDeepNestingRun() {
    assertThat(store.run("g.inject(1)" + ".math('_ + 1')".repeat(3000))).containsExactly(3001.0);
    assertThat(store.run("g.inject(1)." + "map(".repeat(255) + "constant(2)" + ")".repeat(255)))
        .containsExactly(2);
  }

  @Test
  void anExplanationNamesTheStepsThatAreLeftToTinkerPop() {
    Explanation explanation =
        store
            .gremlin
            .prepare("g.V().out('knows').values('name').toUpper().map(length()).is(2)")
            .explain(Map.of(), new QueryControl(), true);
    assertThat(explanation.steps())
        .filteredOn(step -> step.operator().equals("tinkerpop"))
        .extracting(step -> step.depth() + " " + step.pattern() + " " + step.actualRows())
        .endsWith(
            "0 ToUpperGlobalStep 4",
            "1 LengthGlobalStep null",
            "0 TraversalMapStep 4",
            "0 IsStep(eq(2)) 3");
    assertThatThrownBy(
            () -> store.gremlin.prepare("g.V().drop()").explain(Map.of(), new QueryControl(), true))
        .hasMessageContaining("changes the graph");
  }
}
