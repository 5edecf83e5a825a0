package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.IdRanges;
import dev.kindred.typestats.NeighbourList;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// A large class whose members change between queries.
class ChangedClassTest {
  private static final int STORED = 3000;
  private static final Term CLASS = new Term.Iri("urn:x:Large");

  private final TestStore store =
      TestStore.of(
          IntStream.range(0, STORED)
              .mapToObj(
                  number ->
                      ":m%1$d a %2$s ; :id %1$d ."
                          .formatted(number, number % 3 == 0 ? ":Other" : ":Large"))
              .collect(Collectors.joining("\n")));

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aSmallQueryAfterAWriteDoesNotMergeAllTheMembers() {
    store.update("INSERT DATA { :new a :Large ; :id 1 . :m0 a :Large }");
    assertThat(store.rows("SELECT ?m { ?m a :Large ; :id 1 }")).hasSize(2);
    try (Snapshot snapshot = store.database().snapshot()) {
      Graph graph = snapshot.graph();
      assertThat(members(graph).buildingWork(graph.dictionary().find(CLASS)))
          .isEqualTo(2 * STORED / 3 + 2);
    }
  }

  @Test
  void countsWithoutTheListAreThoseOfTheList() {
    Random random = new Random(1);
    BitSet members = new BitSet();
    IntStream.range(0, STORED).filter(number -> number % 3 != 0).forEach(members::set);
    for (int round = 0; round < 40; round++) {
      // Some leave, some join from the other kind, and some are new terms.
      int changed = STORED - 30 + random.nextInt(45);
      members.flip(changed);
      store.update(
          "%s DATA { :m%d a :Large }"
              .formatted(members.get(changed) ? "INSERT" : "DELETE", changed));
      assertThat(store.rows("SELECT (COUNT(*) AS ?n) { ?m a :Large }"))
          .containsExactly(Integer.toString(members.cardinality()));
      try (Snapshot snapshot = store.database().snapshot()) {
        Graph graph = snapshot.graph();
        long large = graph.dictionary().find(CLASS);
        long from = random.nextLong(graph.dictionary().size());
        long to = round % 2 == 0 ? graph.dictionary().size() : from + random.nextInt(2000);
        assertThat(members(graph).countUnbuilt(large, from, to))
            .hasValue(NeighbourList.of(members(graph), large).countWithin(IdRanges.of(from, to)));
      }
    }
  }

  private static Adjacency members(Graph graph) {
    return graph.adjacency(
        graph.dictionary().find(new Term.Iri(Vocabulary.RDF_TYPE)),
        Direction.BACKWARD,
        GraphScope.DEFAULT);
  }
}
