package dev.kindred.datasets;

import dev.kindred.sparql.input.RdfFormat;
import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.store.QuadSink;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/// The axioms of LUBM's ontology, `univ-bench`, which are the same at every scale and seed.
public final class LubmOntology implements Generator {
  private static final String FILE = "univ-bench.ttl";

  @Override
  public void generate(int scale, long seed, QuadSink sink) {
    try (InputStream text = Objects.requireNonNull(LubmOntology.class.getResourceAsStream(FILE))) {
      new RdfReader(ReadOptions.defaults(), () -> sink).read(text, FILE, RdfFormat.TURTLE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
