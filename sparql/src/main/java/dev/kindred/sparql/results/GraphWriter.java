package dev.kindred.sparql.results;

import dev.kindred.store.QuadSink;

/// Writes quads as they come. A format without graphs leaves the graph's name out.
public interface GraphWriter extends QuadSink {
  /// Writes what closes the document. It is called only after the last quad.
  void finish();
}
