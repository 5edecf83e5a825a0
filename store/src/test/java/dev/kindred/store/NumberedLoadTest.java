package dev.kindred.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.load.TripleBag;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NumberedLoadTest {
  @TempDir Path folder;

  @Test
  void numberedTripleTermsAreStoredAsSpelledOnesAre() {
    Random random = new Random(1);
    Set<Term.TripleTerm> triples = new HashSet<>();
    while (triples.size() < 10_000) {
      int object = random.nextInt(300);
      triples.add(
          new Term.TripleTerm(
              Quad.iri("n" + random.nextInt(120)),
              Quad.iri("p" + random.nextInt(12)),
              object % 2 == 0 ? Quad.iri("n" + object) : Term.Literal.integer(object - 150)));
    }
    try (Store store = Store.openOrCreate(folder)) {
      try (BulkLoad load = store.beginLoad(Quad.quickOptions())) {
        NumberedLoad.Sink sink = load.numbered(false).sink();
        int about = sink.intern(buffer(Quad.iri("about")));
        for (Term.TripleTerm triple : triples) {
          int subject = sink.intern(buffer(triple.subject()));
          int predicate = sink.intern(buffer(triple.predicate()));
          int object = sink.intern(buffer(triple.object()));
          sink.add(
              subject, about, sink.addUniqueTriple(subject, predicate, object, buffer(triple)));
        }
        load.commit();
      }
      store.check();
      assertThat(triples).allMatch(triple -> store.newest().graph().dictionary().find(triple) >= 0);
    }
  }

  @Test
  void aTermThatWasNotUniqueFailsTheLoad() {
    try (Store store = Store.openOrCreate(folder);
        BulkLoad load = store.beginLoad(Quad.quickOptions())) {
      NumberedLoad.Sink sink = load.numbered(false).sink();
      int predicate = sink.intern(buffer(Quad.iri("p")));
      for (int times = 0; times < 2; times++) {
        sink.add(sink.addUnique(buffer(Quad.iri("s"))), predicate, predicate);
      }
      assertThatThrownBy(load::commit).hasMessageContaining("came twice");
    }
  }

  @Test
  void termsAreFoundBeyondTheHeapsBudget() {
    try (Store store = Store.openOrCreate(folder);
        BulkLoad load = store.beginLoad(Quad.quickOptions().withMemoryBytes(0))) {
      NumberedLoad.Sink sink = load.numbered(false).sink();
      int[] found = new int[2];
      for (int index = 0; index < 16_000; index++) {
        TermBuffer[] terms = {buffer(Quad.iri("s" + index)), buffer(Quad.iri("absent" + index))};
        int number = sink.intern(terms[0]);
        sink.find(terms, 2, found);
        assertThat(new int[] {found[0], Integer.signum(found[1])}).containsExactly(number, -1);
      }
    }
  }

  @Test
  void aBagGivesEqualTriplesTogetherAndInOrder() {
    Random random = new Random(2);
    Map<List<Integer>, List<String>> expected = new HashMap<>();
    Map<List<Integer>, List<String>> visited = new ConcurrentHashMap<>();
    try (Store store = Store.openOrCreate(folder);
        BulkLoad load = store.beginLoad(Quad.quickOptions().withMemoryBytes(0))) {
      TripleBag bag = load.numbered(false).newBag();
      for (int index = 0; index < 30_000; index++) {
        int further = index == 777 ? 70_000 : random.nextInt(4);
        int[] row = random.ints(TripleBag.FURTHER + further, 0, 9).toArray();
        row[TripleBag.SUBJECT] *= index % 5 == 0 ? 100 : 1;
        row[TripleBag.COUNT] = further;
        bag.add(row);
        List<String> equal =
            expected.computeIfAbsent(List.of(row[0], row[1], row[2]), _ -> new ArrayList<>());
        equal.add(equal.size() + Arrays.toString(row));
      }
      bag.forEach(
          2,
          () ->
              (row, repeat, count, _) -> {
                List<Integer> triple = List.of(row[0], row[1], row[2]);
                assertThat(count).isEqualTo(expected.get(triple).size());
                visited
                    .computeIfAbsent(triple, _ -> new ArrayList<>())
                    .add(
                        repeat
                            + Arrays.toString(
                                Arrays.copyOf(row, TripleBag.FURTHER + row[TripleBag.COUNT])));
              });
    }
    assertThat(visited).isEqualTo(expected);
  }

  private static TermBuffer buffer(Term term) {
    return new TermBuffer().set(term);
  }
}
