package dev.kindred.datasets;

import dev.kindred.store.QuadSink;

/// Makes a graph. The same scale and seed always give the same triples.
public interface Generator {
  void generate(int scale, long seed, QuadSink sink);
}
