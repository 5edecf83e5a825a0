package dev.kindred.store;

import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.QuadDecoder;
import dev.kindred.store.log.LogPosition;
import dev.kindred.store.log.LogReader;
import dev.kindred.store.log.QuadBytes;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// One state of a store: a generation, and a version of its delta.
///
/// @param log how much of the log it includes
/// @param commits counts the changes of content since the store was opened, which compaction is not
record State(Generation generation, DeltaGraph graph, LogPosition log, long commits) {
  private static final int REPLAYED_AT_ONCE = 1 << 16;

  /// A generation with all the records of its log applied.
  static State replay(Generation generation, LogReader log, AtomicLong versions, long commits) {
    return apply(
        generation, new DeltaGraph(generation.graph(), generation.annex(), versions), log, commits);
  }

  /// A version of a generation's delta with the remaining records of its log applied.
  static State apply(Generation generation, DeltaGraph start, LogReader log, long commits) {
    DeltaGraph[] graph = {start};
    Set<IdQuad> toggled = new HashSet<>();
    Map<String, @Nullable String> metadata = new HashMap<>();
    QuadSink sink =
        (subject, predicate, object, name) -> {
          IdQuad quad = graph[0].intern(subject, predicate, object, name);
          if (!toggled.remove(quad)) {
            toggled.add(quad);
          }
          if (toggled.size() == REPLAYED_AT_ONCE) {
            graph[0] = graph[0].toggle(toggled);
            toggled.clear();
          }
        };
    LogPosition end = log.read(quads -> metadata.putAll(QuadBytes.read(quads, sink)));
    return new State(
        generation,
        graph[0].toggle(toggled).withMetadata(start.metadata().with(metadata)),
        end,
        commits);
  }

  /// Whether two states, read from the same folder at different times, hold the same quads.
  boolean hasQuadsOf(State other) {
    return generation.id().equals(other.generation.id())
        && graph.metadata().equals(other.graph.metadata())
        && toggledTerms().equals(other.toggledTerms());
  }

  private Set<ByteBuffer> toggledTerms() {
    Set<ByteBuffer> quads = new HashSet<>();
    QuadBytes bytes = new QuadBytes();
    QuadDecoder decoder = new QuadDecoder(graph.dictionary());
    graph.forEachToggled(
        quad -> {
          decoder.decode(quad, bytes);
          quads.add(ByteBuffer.wrap(bytes.take()));
        });
    return quads;
  }

  State withCommits(long count) {
    return new State(generation, graph, log, count);
  }
}
