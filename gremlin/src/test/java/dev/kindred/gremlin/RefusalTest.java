package dev.kindred.gremlin;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.propertygraph.value.StatementException;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.configuration2.MapConfiguration;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.NotP;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.TraversalStrategyProxy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.finalization.MatchAlgorithmStrategy;
import org.apache.tinkerpop.gremlin.structure.util.empty.EmptyGraph;
import org.apache.tinkerpop.gremlin.util.function.Lambda;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalTest {
  private static final GraphTraversalSource G = EmptyGraph.instance().traversal();

  private static Requests store;

  @BeforeAll
  static void open(@TempDir Path folder) {
    store = new Requests(folder);
  }

  @AfterAll
  static void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          g.V().outt('knows')                  | line 1, column 7: there is no step 'outt'
          g.V().has('name', 'Ada'              | column 24: has( has no closing bracket
          g.V().has('name, 1)                  | column 11: this string has no end
          g.V().                               | the text ends too soon
          g.V() /* and                         | column 7: this comment has no end
          g.V().limit('two')                   | column 13: 'two' was not expected in the arguments of limit()
          g.V().repeat(out()).times(n)         | column 27: times() takes no parameter here
          g.V().has('a', regex('\\d'))         | column 22: this string has a backslash
          g.V().has('a', regex('('))           | Unclosed group
          g.V().count() ? 1                    | column 15: '?' was not expected
          MATCH (n) RETURN n                   | A traversal starts with g
          g                                    | needs a first step
          g.V().map{ it.get() }                | A closure (lambda) is Groovy, which is not supported (line 1, column 9)
          g.V().filter({ it.get() })           | A closure (lambda) is Groovy
          g.V().map(x -> x)                    | A closure (lambda) is Groovy
          ada = g.V('a').next()                | A variable is Groovy
          def ada = 1                          | 'def' is Groovy
          for (i in 1..3) g.addV()             | A loop or a condition is Groovy
          g.io('graph.json').read()            | io() is not supported: a request cannot read or write files
          g.call('search')                     | call() is not supported
          g.V().where(not(call('search')))     | call() is not supported: the graph has no services (line 1, column 17)
          g.V().local(pageRank())              | pageRank() is not supported
          g.withComputer().V()                 | withComputer() is not supported
          g.E().subgraph('s').cap('s')         | subgraph() is not supported
          g.tx().commit()                      | tx() is not supported here
          g.V(g.V().id().next())               | starts with g is not supported inside another
          g.inject(out()).unfold()             | A traversal as a value in inject()
          g.withStrategies(Mine).V()           | The strategy Mine
          g.withoutStrategies(TurnStrategy).V()| The strategy TurnStrategy
          g.withStrategies(VertexProgramStrategy).V() | withComputer()
          g.withStrategies(MatchAlgorithmStrategy(matchAlgorithm: 'java.io.File')).V() | The matchAlgorithm 'java.io.File'
          g.inject(2147483646..2147483647)     | goes too far
          g.inject(1e99999999m).sum()          | more than 10000 digits
          g.inject(1).out()                    | needs a value of type Vertex, and was given one of type Integer
          g.V().by('name')                     | by() cannot follow GraphStep
          """)
  void textIsRefusedWithItsCause(String text, String message) {
    assertThatThrownBy(() -> store.run(text))
        .isInstanceOf(StatementException.class)
        .hasMessageContaining(message);
  }

  @Test
  void bytecodeIsRefusedByNameAtAnyDepth() {
    assertRefused(
        G.V().where(__.not(__.map(Lambda.function("it.get()")))), "A lambda, as in map()");
    assertRefused(G.V().filter(_ -> true), "A lambda");
    assertRefused(G.V().has("name", P.test((_, _) -> true, 1).negate()), "A lambda");
    assertRefused(G.withSack(Lambda.supplier("1")).V(), "A lambda");
    assertRefused(G.V().constant(List.of(Map.of("key", Lambda.supplier("1")))), "A lambda");
    assertRefused(G.io("graph.json").read(), "io()");
    assertRefused(G.V().local(__.out().map(__.call("search"))), "call()");
    assertRefused(G.withComputer().V(), "withComputer()");
    assertRefused(G.V().connectedComponent(), "connectedComponent()");
    assertRefused(G.inject(new File("x")), "A File in inject()");
    assertThatThrownBy(() -> store.run("g.V().property('a', x)", Map.of("x", __.drop())))
        .hasMessageContaining("A traversal as a value in the parameter x");
  }

  @ParameterizedTest
  @ValueSource(strings = {"iterate", "asAdmin", "getClass", "clone", "withRemote", "tx", "close"})
  void bytecodeCallsOnlySteps(String method) {
    Bytecode step = G.V().asAdmin().getBytecode();
    step.addStep(method);
    Bytecode source = G.V().asAdmin().getBytecode();
    source.addSource(method);
    assertRefused(step, method + "()");
    assertRefused(source, method + "()");
    assertRefused(G.V().asAdmin().getBytecode(), source, method + "()");
  }

  @Test
  void bytecodeLoadsNoClass() {
    assertRefused(with(Foreign.class, Map.of()), "The strategy Foreign");
    assertRefused(
        with(MatchAlgorithmStrategy.class, Map.of("matchAlgorithm", "java.io.File")),
        "The matchAlgorithm 'java.io.File'");
  }

  @Test
  void nestingHasALimit() {
    String limit = "deeper than the limit of 256 levels (--max-nesting)";
    for (String open : List.of("not(", "[", "[a: ")) {
      assertThatThrownBy(() -> store.run("g.inject(" + open.repeat(100_000)))
          .hasMessageContaining(limit);
    }
    Bytecode deep = __.identity().asAdmin().getBytecode();
    P<Object> predicate = P.eq(1);
    for (int level = 0; level < 20_000; level++) {
      Bytecode outer = new Bytecode();
      outer.addStep("not", deep);
      deep = outer;
      predicate = new NotP<>(predicate);
    }
    assertRefused(deep, limit);
    assertRefused(G.inject(1).is(predicate), limit);
    assertThatThrownBy(() -> store.run("g.inject(1).repeat(map(fold()))"))
        .hasMessageContaining(limit);
    assertThatThrownBy(() -> store.run("g.V()" + ".out()".repeat(10_000)))
        .hasMessageContaining("more than 10000 steps");
  }

  private abstract static class Foreign
      implements TraversalStrategy<TraversalStrategy.DecorationStrategy> {
    private static final long serialVersionUID = 1;
  }

  private static <S extends TraversalStrategy<?>> Bytecode with(
      Class<S> strategy, Map<String, Object> settings) {
    Bytecode bytecode = G.V().asAdmin().getBytecode();
    bytecode.addSource(
        "withStrategies", new TraversalStrategyProxy<>(strategy, new MapConfiguration(settings)));
    return bytecode;
  }

  private static void assertRefused(Bytecode outer, Bytecode child, String message) {
    outer.addStep("map", child);
    assertRefused(outer, message);
  }

  private static void assertRefused(Traversal<?, ?> traversal, String message) {
    assertRefused(traversal.asAdmin().getBytecode(), message);
  }

  private static void assertRefused(Bytecode bytecode, String message) {
    assertThatThrownBy(() -> store.gremlin.prepare(bytecode))
        .isInstanceOf(StatementException.class)
        .hasMessageContaining(message);
  }
}
