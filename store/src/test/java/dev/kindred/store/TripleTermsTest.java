package dev.kindred.store;

import static dev.kindred.store.Quad.iri;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.TripleTerms;
import dev.kindred.store.term.Term;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Compares the ids of triple terms with what the dictionary finds by their text.
class TripleTermsTest {
  @TempDir Path folder;

  @Test
  void theyAreFoundAndSplitBeforeAndAfterTheIndexIsBuiltAndUnderChanges() {
    Random random = new Random(1);
    List<Term.TripleTerm> triples = new ArrayList<>();
    List<Quad> quads = new ArrayList<>();
    for (int number = 0; number < 12_000; number++) {
      // The last few have an object that is no term of its own.
      Term object = iri(number < 11_990 ? "v" + random.nextInt(300) : "only-inside");
      triples.add(new Term.TripleTerm(iri("v" + number % 300), iri("p" + number % 2), object));
      quads.add(new Quad(iri("v" + number % 300), iri("p" + number % 2), triples.getLast(), null));
    }
    Term.TripleTerm later = new Term.TripleTerm(iri("v1"), iri("p0"), iri("p1"));
    triples.add(later);
    try (Store store = Store.openOrCreate(folder)) {
      Quad.load(store, quads, Quad.quickOptions());
      verify(store, triples);
      for (Term object : List.of(iri("only-inside"), later)) {
        try (Transaction transaction = store.begin()) {
          new Quad(iri("v0"), iri("p0"), object, null).addTo(transaction::add);
          transaction.commit();
        }
        verify(store, triples);
      }
    }
  }

  private static void verify(Store store, List<Term.TripleTerm> triples) {
    try (Snapshot snapshot = store.snapshot()) {
      Dictionary dictionary = snapshot.graph().dictionary();
      TripleTerms reader = dictionary.tripleTerms(snapshot.graph().kinds());
      long[] found = new long[3];
      for (Term.TripleTerm triple : triples) {
        long id = dictionary.find(triple);
        long[] parts =
            dictionary.findAll(List.of(triple.subject(), triple.predicate(), triple.object()));
        boolean whole = parts[2] != Dictionary.NONE;
        if (whole) {
          assertThat(reader.find(parts[0], parts[1], parts[2])).isEqualTo(id);
          assertThat(reader.find(parts[1], parts[0], parts[2])).isEqualTo(Dictionary.NONE);
        }
        if (id != Dictionary.NONE) {
          assertThat(reader.split(id, found) ? found : null).isEqualTo(whole ? parts : null);
        }
        assertThat(reader.split(parts[0], found)).isFalse();
      }
    }
  }
}
