package dev.kindred.profiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.algebra.Edge;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.FirstRun;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.Transaction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfilerTest {
  @TempDir Path folder;

  @Test
  void everyDrawnPatternHasAMatch() {
    try (Database database = filled();
        Snapshot snapshot = database.snapshot()) {
      Probes probes = new Probes(snapshot.graph(), 7);
      for (int draw = 0; draw < 60; draw++) {
        Statement statement =
            new Statement(probes.nextPattern().orElseThrow(), SearchOptions.DEFAULTS);
        AtomicLong found = new AtomicLong();
        database.run(statement, new QueryControl(), rows -> found.addAndGet(rows.size()));
        assertThat(found).as("%s", statement.query().plan()).hasPositiveValue();
      }
    }
  }

  @Test
  void aSeedGivesTheSamePatternsAndCyclesCanBeAskedFor() {
    try (Database database = filled();
        Snapshot snapshot = database.snapshot()) {
      List<Edge> cyclic = new RandomPatterns(snapshot.graph(), 1).nextCyclic();
      assertThat(RandomPatterns.hasCycle(cyclic)).isTrue();
      assertThat(new RandomPatterns(snapshot.graph(), 1).nextCyclic()).isEqualTo(cyclic);
      assertThat(new RandomPatterns(snapshot.graph(), 2).nextCyclic()).isNotEqualTo(cyclic);
    }
  }

  @Test
  void allThatIsFittedIsThereWhenTheStoreIsOpenedAgain() {
    Coefficients fitted;
    try (Database database = filled()) {
      Profile profile = Profiler.profile(database, Duration.ofMillis(100));
      assertThat(profile.plans()).isPositive();
      assertThat(profile.firstRuns().count()).isPositive();
      fitted = profile.coefficients();
      assertThat(fitted.firstRun().price(FirstRun.Term.QUERY)).isPositive().isFinite();
      database.save(fitted);
    }
    try (Database database = Database.open(Store.open(folder))) {
      assertThat(database.coefficients()).usingRecursiveComparison().isEqualTo(fitted);
    }
  }

  @Test
  void anEmptyStoreIsRefused() {
    try (Database database = Database.open(Store.openOrCreate(folder))) {
      assertThatThrownBy(() -> Profiler.profile(database, Duration.ofMillis(10)))
          .isInstanceOf(KindredException.class)
          .hasMessageContaining("no triples");
    }
  }

  private Database filled() {
    Store store = Store.openOrCreate(folder);
    Random random = new Random(1);
    try (Transaction filling = store.begin()) {
      for (int edge = 0; edge < 60; edge++) {
        filling.add(
            term("v", random.nextInt(20)),
            term("p", random.nextInt(3)),
            term("v", random.nextInt(20)),
            null);
      }
      filling.commit();
    }
    store.compact();
    return Database.open(store);
  }

  private static TermBuffer term(String stem, int number) {
    return new TermBuffer().set(new Term.Iri("urn:" + stem + number));
  }
}
