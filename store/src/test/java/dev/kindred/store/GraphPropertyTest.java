package dev.kindred.store;

import static dev.kindred.store.Quad.iri;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphPropertyTest {
  private static final Term TYPE = new Term.Iri(Vocabulary.RDF_TYPE);

  @TempDir Path folder;

  @Test
  void randomGraphsMatchTheModel() {
    for (int seed = 0; seed < 120; seed++) {
      Random random = new Random(seed);
      LoadOptions options =
          Quad.quickOptions()
              .withMaxKinds(seed % 3 == 0 ? 1 + random.nextInt(3) : 1000)
              .withMemoryBytes(seed % 4 == 0 ? 0 : 1 << 24);
      List<Quad> all = new ArrayList<>();
      try (Store store = Store.openOrCreate(folder.resolve("store" + seed))) {
        GraphModel.verify(store, all, random);
        for (int loads = 1 + random.nextInt(2); loads > 0; loads--) {
          int size = random.nextInt(seed % 10 == 0 ? 1500 : 80);
          List<Quad> quads = quads(random, size, 1 + random.nextInt(size + 1), seed % 5);
          int before = new HashSet<>(all).size();
          all.addAll(quads);
          LoadReport report = Quad.load(store, quads, options);
          assertThat(report.quadsRead()).isEqualTo(size);
          assertThat(report.quadsAdded()).isEqualTo(new HashSet<>(all).size() - before);
        }
        GraphModel.verify(store, all, random);
        try (Snapshot snapshot = store.snapshot()) {
          assertThat(snapshot.graph().kinds().list())
              .filteredOn(kind -> kind.category().isResource())
              .hasSizeLessThanOrEqualTo(options.maxKinds());
        }
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("Seed " + seed, e);
      }
    }
  }

  @Test
  void aLoadWithNoMemorySpillsItsTermsAndLosesNone() throws IOException {
    Random random = new Random(1);
    List<Quad> quads = new ArrayList<>();
    for (int i = 0; i < 70_000; i++) {
      quads.add(new Quad(iri("v" + i % 25_000), iri("p"), iri("v" + random.nextInt(40_000)), null));
    }
    String huge = "x".repeat(16 << 20);
    for (String text : List.of(huge, huge + "y", huge)) {
      quads.add(new Quad(iri("v0"), iri("p"), Term.Literal.string(text), null));
    }
    try (Store store = Store.openOrCreate(folder);
        BulkLoad load = store.beginLoad(Quad.quickOptions().withMemoryBytes(0))) {
      quads.parallelStream().forEach(quad -> quad.addTo(load.newSink()));
      assertThat(folder.resolve("spill-1.tmp")).exists();
      load.commit();
      GraphModel.verify(store, quads, random);
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).noneMatch(file -> file.toString().endsWith(".tmp"));
    }
  }

  @Test
  void filteredListsLargerThanTheBufferComeInSeveralBatches() {
    List<Quad> quads = new ArrayList<>();
    for (int i = 0; i < 80_000; i++) {
      Term graph = i % 40 == 0 ? iri("g") : null;
      quads.add(new Quad(iri("s" + i % 7), iri("p"), iri("o" + i / 7), graph));
    }
    try (Store store = Store.openOrCreate(folder)) {
      Quad.load(store, quads, Quad.quickOptions());
      GraphModel.verify(store, quads, new Random(2));
    }
  }

  @Test
  void aTypeThatIsAlsoAPredicateKeepsItsKindsApart() {
    List<Quad> quads =
        List.of(
            new Quad(iri("a"), iri("both"), iri("c"), null),
            new Quad(iri("b"), TYPE, iri("both"), null));
    try (Store store = Store.openOrCreate(folder)) {
      Quad.load(store, quads, Quad.quickOptions());
      GraphModel.verify(store, quads, new Random(3));
    }
  }

  private static List<Quad> quads(Random random, int size, int vertices, int graphs) {
    List<Quad> quads = new ArrayList<>();
    while (quads.size() < size) {
      int graph = random.nextInt(graphs + 1);
      Term inGraph = graph == 0 && graphs != 4 ? null : iri("g" + graph);
      Term subject = resource(random, vertices);
      if (!quads.isEmpty() && random.nextInt(6) == 0) {
        Quad old = quads.get(random.nextInt(quads.size()));
        quads.add(new Quad(old.subject(), old.predicate(), old.object(), inGraph));
      } else if (random.nextInt(4) == 0) {
        quads.add(new Quad(subject, TYPE, iri("C" + random.nextInt(4)), inGraph));
      } else {
        Term predicate = iri("v" + Integer.numberOfTrailingZeros(random.nextInt()));
        quads.add(new Quad(subject, predicate, object(random, vertices), inGraph));
      }
    }
    return quads;
  }

  private static Term resource(Random random, int vertices) {
    int vertex = random.nextInt(vertices);
    return vertex % 7 == 6 ? new Term.BlankNode("b" + vertex) : iri("v" + vertex);
  }

  private static Term object(Random random, int vertices) {
    int value = random.nextInt(vertices);
    return switch (random.nextInt(14)) {
      case 0 -> Term.Literal.string("\0".repeat(value % 20));
      case 1 -> Term.Literal.string("é".repeat(value % 150) + value);
      case 2 -> Term.Literal.tagged("t" + value, value % 2 == 0 ? "en" : "ar--rtl");
      case 3 -> Term.Literal.integer(value - 5);
      case 4 -> Term.Literal.typed("x" + value, Vocabulary.XSD_INTEGER);
      case 5 -> Term.Literal.typed("1", "http://example.org/datatype" + value);
      case 6 -> new Term.TripleTerm(iri("s"), iri("p"), Term.Literal.integer(value));
      default -> resource(random, vertices);
    };
  }
}
