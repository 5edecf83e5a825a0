package dev.kindred.sparql.input;

import dev.kindred.formats.text.Fault;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Gives a chunk's warnings and its fault their true lines once all the chunks before it are done,
/// which also makes the reported fault the file's first.
final class ChunkOrder {
  private final Warnings warnings;
  private final Map<Integer, Chunk> waiting = new HashMap<>();
  private int chunksSettled;
  private long linesSettled;
  private @Nullable RuntimeException failure;
  private volatile boolean stopped;

  ChunkOrder(Warnings warnings) {
    this.warnings = warnings;
  }

  /// Whether a chunk has failed, so that no more need be taken.
  boolean isStopped() {
    return stopped;
  }

  synchronized void settle(Chunk done) {
    if (done.failure != null) {
      stopped = true;
    }
    waiting.put(done.number, done);
    for (Chunk chunk;
        failure == null && (chunk = waiting.remove(chunksSettled)) != null;
        chunksSettled++) {
      warnings.addAll(chunk.warnings, linesSettled);
      failure =
          chunk.failure instanceof Fault fault && fault.line > 0
              ? fault.atLine(linesSettled + fault.line)
              : chunk.failure;
      linesSettled += chunk.lines;
    }
  }

  /// Throws the first fault, once every chunk that was taken is settled.
  synchronized void finish() {
    if (failure != null) {
      throw failure;
    }
  }
}
