package dev.kindred.store.log;

import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.graph.QuadDecoder;
import java.util.function.Consumer;

/// What a new log starts with: all of a store's metadata, and some toggled quads.
///
/// @param dictionary the terms of the quads' ids
/// @param quads gives each quad to a visitor
public record Changes(Metadata metadata, Dictionary dictionary, Consumer<Consumer<IdQuad>> quads) {
  private static final int RECORD_BYTES = 1 << 20;

  /// All in which a graph differs from its generation.
  public static Changes of(DeltaGraph graph) {
    return new Changes(graph.metadata(), graph.dictionary(), graph::forEachToggled);
  }

  /// All in which a graph differs from a generation that was built from an earlier version of it.
  public static Changes since(DeltaGraph older, DeltaGraph graph) {
    return new Changes(
        graph.metadata(), graph.dictionary(), visitor -> graph.forEachToggledSince(older, visitor));
  }

  /// Gives the content of each record.
  public void forEachRecord(Consumer<byte[]> records) {
    QuadBytes bytes = new QuadBytes();
    bytes.add(metadata.changesSince(Metadata.NONE));
    QuadDecoder decoder = new QuadDecoder(dictionary);
    quads.accept(
        quad -> {
          if (bytes.length() > RECORD_BYTES) {
            records.accept(bytes.take());
          }
          decoder.decode(quad, bytes);
        });
    if (bytes.length() > 0) {
      records.accept(bytes.take());
    }
  }
}
