package dev.kindred.engine;

import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Store;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/// A seeded graph in which some classes have a schema, so that inference has something to prove,
/// and some vertices break it, so that a careless proof is wrong.
final class RandomGraph {
  static final Term TYPE = new Term.Iri(Vocabulary.RDF_TYPE);

  record Quad(Term subject, Term predicate, Term object, Term graph) {}

  private static final int CLASSES = 4;
  private static final int PREDICATES = 5;

  final List<Quad> quads;
  private final Random random;
  private final int vertices;

  RandomGraph(Random random, int vertices, int edges) {
    this.random = random;
    this.vertices = vertices;
    boolean named = random.nextBoolean();
    double noise = random.nextInt(3) * 0.08;
    Set<Quad> all = new LinkedHashSet<>();
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (vertex % CLASSES != 0 && random.nextDouble() >= noise) {
        all.add(
            new Quad(
                iri("v", vertex),
                TYPE,
                iri("C", vertex % CLASSES),
                named && random.nextDouble() < noise ? graph() : null));
      }
      if (random.nextDouble() < noise) {
        all.add(new Quad(iri("v", vertex), TYPE, type(), null));
      }
    }
    for (int edge = 0; edge < edges; edge++) {
      int subject = random.nextInt(1 + random.nextInt(vertices));
      int predicate =
          random.nextDouble() < noise
              ? random.nextInt(PREDICATES)
              : (subject % CLASSES + random.nextInt(3)) % PREDICATES;
      int object = random.nextInt(vertices);
      object -=
          random.nextDouble() < noise
              ? 0
              : object % CLASSES - (predicate + random.nextInt(2)) % CLASSES;
      all.add(
          new Quad(
              iri("v", subject),
              iri("p", predicate),
              predicate == 0 ? literal() : iri("v", object),
              named && random.nextInt(3) == 0 ? graph() : null));
    }
    this.quads = List.copyOf(all);
  }

  Database load(Path directory, int maxKinds) {
    return load(quads, directory, maxKinds);
  }

  static Database load(Collection<Quad> quads, Path directory, int maxKinds) {
    Store store = Store.openOrCreate(directory);
    try (BulkLoad load =
        store.beginLoad(LoadOptions.defaults().withMaxKinds(maxKinds).withSync(false))) {
      QuadSink sink = load.newSink();
      for (Quad quad : quads) {
        sink.add(
            new TermBuffer().set(quad.subject()),
            new TermBuffer().set(quad.predicate()),
            new TermBuffer().set(quad.object()),
            quad.graph() == null ? null : new TermBuffer().set(quad.graph()));
      }
      load.commit();
    }
    return Database.open(
        store,
        EngineOptions.defaults().withThreads(3).withTemporaryDirectory(directory.getParent()));
  }

  Term vertex() {
    return iri("v", random.nextInt(1 + random.nextInt(vertices + 1)));
  }

  Term predicate() {
    return iri("p", random.nextInt(PREDICATES));
  }

  Term type() {
    return iri("C", random.nextInt(CLASSES));
  }

  Term graph() {
    return iri("v", random.nextInt(3));
  }

  Term literal() {
    return random.nextBoolean()
        ? Term.Literal.integer(random.nextInt(12) - 2)
        : Term.Literal.string(Integer.toString(random.nextInt(40), 3));
  }

  static Term iri(String stem, int number) {
    return new Term.Iri("urn:" + stem + number);
  }
}
