package dev.kindred.gremlin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Each traversal here would run for ever or fill any heap, if it were not stopped.
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsTest {
  private static final long MEMORY = 1 << 20;

  /// Gives numbers for ever.
  private static final String NUMBERS =
      "g.withSack(0).inject(0).repeat(sack(sum).by(constant(1))).emit().sack()";

  /// Gives one traverser whose bulk is 2 to the 40th.
  private static final String BULKY =
      "g.inject(1).repeat(union(identity(), identity()).barrier()).times(40)";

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
  @ValueSource(
      strings = {
        "g.V().repeat(both())",
        "g.V().repeat(both()).times(2000000000)",
        "g.inject(1).repeat(identity())",
        "g.inject(1).where(until(is(2)).repeat(is(1)))",
        "g.withoutStrategies(KindredStrategy, StandardVerificationStrategy).inject(1).repeat(is(1))",
        "g.inject('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!').is(regex('(.*a){24}$'))",
        "g.inject(['aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!']).all(not(regex('(.*a){24}$')))",
        "g.inject(1, 2).sample(1).by(constant(0))",
        BULKY + ".local(is(2))",
        NUMBERS + ".count()",
        NUMBERS + ".iterate()"
      })
  void timeRunsOut(String text) {
    GremlinQuery query = store.gremlin.prepare(text);
    assertThatThrownBy(
            () ->
                query.run(Map.of(), new QueryControl(Duration.ofMillis(50), 1 << 28), (_, _) -> {}))
        .isInstanceOf(QueryStoppedException.class)
        .hasMessageContaining("time limit of 0.05 s (--timeout)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        NUMBERS + ".fold()",
        NUMBERS + ".aggregate('x')",
        NUMBERS + ".local(aggregate('x')).count()",
        NUMBERS + ".order()",
        NUMBERS + ".barrier(2000000000)",
        NUMBERS + ".tail(2000000000)",
        NUMBERS + ".tail(100000)",
        NUMBERS + ".group()",
        NUMBERS + ".group().by(constant(1))",
        NUMBERS + ".groupCount('x').count()",
        NUMBERS + ".dedup().count()",
        NUMBERS + ".toSet()",
        NUMBERS + ".sideEffect(V('none').drop())",
        "g.V().repeat(both().order().by(id)).path()",
        "g.inject(1..1000).unfold().flatMap(constant(1..1000).unfold()).tree()",
        "g.inject('ab').repeat(concat(identity()))",
        "g.inject('ab').repeat(format('%{_}%{_}'))",
        "g.inject('a').repeat(replace('a', 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'))",
        "g.inject('ab').repeat(split('').conjoin('aaaaaaaaaaaaaaaa'))",
        "g.inject([1]).repeat(combine(identity()))",
        "g.inject([1, 2]).repeat(product(identity()))",
        "g.inject(1).repeat(project('a', 'b'))",
        "g.inject(1).repeat(path())",
        "g.inject(1).repeat(identity().as('a').select(all, 'a'))",
        "g.inject(1).repeat(map(union(identity(), identity()).fold()))",
        "g.withSack([1]).inject(1).repeat(sack(addAll).by(sack()))",
        BULKY + ".fold()",
        BULKY + ".group()",
        BULKY + ".aggregate('x').cap('x').order(local)",
        "g.withSideEffect('x', [], addAll).inject(1).repeat(union(identity(), identity()).barrier()).times(40).aggregate('x')"
      })
  void memoryRunsOut(String text) {
    QueryControl control = new QueryControl(null, MEMORY);
    assertThatThrownBy(
            () -> store.gremlin.prepare(text, control).run(Map.of(), control, (_, _) -> {}))
        .isInstanceOf(QueryStoppedException.class)
        .hasMessageContaining("memory limit of 1 MiB (--query-memory)")
        .hasNoSuppressedExceptions();
    assertThat(control.room()).isEqualTo(MEMORY);
  }

  @Test
  void aNumberCannotGrowForEver() {
    assertThatThrownBy(() -> store.run("g.withSack(3n).inject(1).repeat(sack(mult).by(sack()))"))
        .hasMessageContaining("more than 10000 digits");
  }

  @Test
  void whatIsNotHeldIsNotCharged() {
    GremlinQuery query =
        store.gremlin.prepare(
            NUMBERS + ".limit(50000).groupCount().by(is(gt(9)).count()).count(local)");
    assertThat(Requests.run(query, Map.of(), new QueryControl(null, MEMORY))).containsExactly(2L);
    assertThat(
            Requests.run(
                store.gremlin.prepare(BULKY + ".count()"),
                Map.of(),
                new QueryControl(null, MEMORY)))
        .containsExactly(1L << 40);
  }

  @Test
  void aCancelledWriteLeavesNothing() {
    QueryControl control = new QueryControl();
    GremlinQuery query = store.gremlin.prepare("g.addV('x').repeat(identity())");
    CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(control::cancel);
    assertThatThrownBy(() -> Requests.run(query, Map.of(), control))
        .hasMessageContaining("cancelled");
    assertThat(store.run("g.V('none').drop(); g.V().count()")).containsExactly(4L);
  }
}
