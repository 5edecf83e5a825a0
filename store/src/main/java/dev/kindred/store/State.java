package dev.kindred.store;

import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.graph.QuadDecoder;
import dev.kindred.store.log.Changes;
import dev.kindred.store.log.Log;
import dev.kindred.store.log.QuadBytes;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// One state of a store: a generation, and a version of its delta.
///
/// @param logEnd where the last of the log's records that it includes ends
/// @param commits counts the changes of content since the store was opened, which compaction is not
record State(Generation generation, DeltaGraph graph, long logEnd, long commits) {
  private static final int REPLAYED_AT_ONCE = 1 << 16;

  /// A generation with the records of its log applied. It takes over the generation's one use.
  static State replay(Generation generation, Path directory, AtomicLong versions, long commits) {
    DeltaGraph[] graph = {new DeltaGraph(generation.graph(), versions)};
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
    try {
      GenerationId id = generation.id();
      long end =
          Log.read(
              id.file(directory, FileRole.LOG),
              id.stamp(),
              Log.HEADER_BYTES,
              quads -> metadata.putAll(QuadBytes.read(quads, sink)));
      return new State(
          generation,
          graph[0].toggle(toggled).withMetadata(Metadata.NONE.with(metadata)),
          end,
          commits);
    } catch (RuntimeException e) {
      RuntimeException failure = generation.diagnose(e);
      generation.release();
      throw failure;
    }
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
    return new State(generation, graph, logEnd, count);
  }

  /// Writes the shortest log that gives this state, and returns its length.
  long writeLog(Path file) {
    return Log.create(file, generation.id().stamp(), true, Changes.of(graph)::forEachRecord);
  }
}
