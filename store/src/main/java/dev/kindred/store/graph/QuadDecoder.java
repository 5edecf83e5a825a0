package dev.kindred.store.graph;

import dev.kindred.store.QuadSink;

/// Turns quads of ids into terms, on one thread.
public final class QuadDecoder {
  private final Dictionary.Decoder subjects;
  private final Dictionary.Decoder predicates;
  private final Dictionary.Decoder objects;
  private final Dictionary.Decoder graphs;

  public QuadDecoder(Dictionary dictionary) {
    subjects = dictionary.decoder();
    predicates = dictionary.decoder();
    objects = dictionary.decoder();
    graphs = dictionary.decoder();
  }

  public void decode(IdQuad quad, QuadSink sink) {
    sink.add(
        subjects.decode(quad.subject()),
        predicates.decode(quad.predicate()),
        objects.decode(quad.object()),
        quad.graph() == Dictionary.NONE ? null : graphs.decode(quad.graph()));
  }
}
