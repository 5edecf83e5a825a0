package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// A small load into a large store goes to the log, and any other writes new files.
class SmallLoadTest {
  private static final int STORED = 20_000;

  @TempDir Path folder;

  @BeforeEach
  void fill() {
    try (Store store = Store.openOrCreate(folder)) {
      Quad.load(store, quads(0, STORED), Quad.quickOptions());
    }
  }

  @Test
  void aSmallLoadIsLoggedWithItsPrefixesAndCountsOnlyWhatIsNew() {
    try (Store store = Store.open(folder);
        BulkLoad load = store.beginLoad(LoadOptions.defaults())) {
      quads(STORED - 100, STORED + 300).forEach(quad -> quad.addTo(load.newSink()));
      quads(STORED, STORED + 50).forEach(quad -> quad.addTo(load.newSink()));
      load.setPrefix("e", "http://example.org/");
      LoadReport report = load.commit();
      assertThat(List.of(report.quadsRead(), report.quadsAdded(), report.quadCount()))
          .containsExactly(450L, 300L, STORED + 300L);
      assertThat(store.newest().graph().quadCount()).isEqualTo(STORED + 300);
    }
    try (Store store = Store.open(folder)) {
      assertThat(store.newest().graph().metadata().prefixes())
          .containsEntry("e", "http://example.org/");
    }
    assertHolds(1, STORED + 300);
  }

  @Test
  void aSmallLoadThatIsNotCommittedLeavesNothing() {
    try (Store store = Store.open(folder);
        BulkLoad load = store.beginLoad(LoadOptions.defaults())) {
      quads(STORED, STORED + 10).forEach(quad -> quad.addTo(load.newSink()));
    }
    assertHolds(1, STORED);
  }

  @Test
  void aLoadThatOutgrowsTheLogKeepsItsFirstQuads() {
    try (Store store = Store.open(folder)) {
      LoadReport report = Quad.load(store, quads(STORED, STORED + 1001), Quad.quickOptions());
      assertThat(report.quadsRead()).isEqualTo(1001);
    }
    assertHolds(2, STORED + 1001);
  }

  @Test
  void theLoadThatWouldOverfillTheDeltaWritesNewFiles() {
    try (Store store = Store.open(folder, new StoreOptions(1000, Quad.quickOptions()))) {
      Quad.load(store, quads(STORED, STORED + 300), Quad.quickOptions());
      assertThat(store.newest().generation().id().number()).isEqualTo(1);
      LoadReport report = Quad.load(store, quads(STORED + 300, STORED + 900), Quad.quickOptions());
      assertThat(report.quadsRead()).isEqualTo(600);
    }
    assertHolds(2, STORED + 900);
  }

  @ParameterizedTest
  @CsvSource({"300,1", "1001,2"})
  void aLoadByNumbersIsLoggedOnlyIfItIsSmall(int count, int generation) {
    try (Store store = Store.open(folder);
        BulkLoad load = store.beginLoad(Quad.quickOptions())) {
      NumberedLoad.Sink sink = load.numbered(false).sink();
      int subject = sink.intern(new TermBuffer().set(Quad.iri("s0")));
      int predicate = sink.intern(new TermBuffer().set(Quad.iri("new")));
      for (int number = 0; number < count; number++) {
        // The store has each of these objects already.
        sink.add(
            subject,
            predicate,
            sink.addUnique(new TermBuffer().set(Term.Literal.string("v" + number))));
      }
      long terms = load.numbered(false).base().dictionary().size();
      assertThat(load.commit().termCount()).isEqualTo(terms + 1);
      store.check();
      assertThat(store.newest().generation().id().number()).isEqualTo(generation);
      assertThat(store.newest().graph().quadCount()).isEqualTo(STORED + count);
    }
  }

  @Test
  void aLoadThatReplacesKeepsNeitherQuadsNorPrefixes() {
    try (Store store = Store.open(folder)) {
      try (BulkLoad load = store.beginLoad(Quad.quickOptions())) {
        load.setPrefix("e", "http://example.org/");
        load.commit();
      }
      try (BulkLoad load = store.beginLoad(Quad.quickOptions())) {
        NumberedLoad.Sink sink = load.numbered(true).sink();
        int only = sink.addUnique(new TermBuffer().set(Quad.iri("s0")));
        sink.add(only, only, only);
        assertThat(load.commit().quadsAdded()).isEqualTo(1);
      }
    }
    try (Store store = Store.open(folder)) {
      assertThat(store.newest().graph().quadCount()).isEqualTo(1);
      assertThat(store.newest().graph().metadata().prefixes()).isEmpty();
    }
  }

  /// Loading the expected quads again must add none.
  private void assertHolds(long generation, int count) {
    try (Store store = Store.open(folder)) {
      store.check();
      assertThat((long) store.newest().generation().id().number()).isEqualTo(generation);
      assertThat(store.newest().graph().quadCount()).isEqualTo(count);
      assertThat(Quad.load(store, quads(0, count), Quad.quickOptions()).quadsAdded()).isZero();
    }
  }

  private static List<Quad> quads(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            number ->
                new Quad(
                    Quad.iri("s" + number / 10),
                    Quad.iri("p" + number % 3),
                    Term.Literal.string("v" + number),
                    number % 7 == 0 ? Quad.iri("g") : null))
        .toList();
  }
}
