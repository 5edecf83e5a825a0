package dev.kindred.store;

import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.QuadDecoder;
import dev.kindred.store.log.QuadBytes;
import dev.kindred.store.term.TermBuffer;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The first quads of a load, held for as long as they are few enough to go to the log.
final class SmallLoad {
  /// A smaller store is rewritten in a moment, and then has all its quads in its statistics.
  private static final int SMALLEST_STORE = 20_000;

  private static final int STORE_PER_LOAD = 20;

  /// Every opening of the store replays the log.
  private static final int MOST_QUADS = 50_000;

  private static final int MOST_BYTES = 16 << 20;

  private final DeltaGraph base;
  private final long room;
  private final QuadBytes held = new QuadBytes();
  private byte[] quads = {};
  private long count;
  private volatile boolean open;

  SmallLoad(DeltaGraph base) {
    long stored = base.stored().quadCount();
    this.base = base;
    this.room = Math.min(MOST_QUADS, stored / STORE_PER_LOAD);
    this.open = stored >= SMALLEST_STORE;
  }

  /// Whether it may have room for so many quads.
  boolean mayHold(long quadCount) {
    return open && quadCount <= room;
  }

  /// A sink that gives `overflow` the quads for which there is no room.
  QuadSink before(QuadSink overflow) {
    if (!open) {
      return overflow;
    }
    return (subject, predicate, object, graph) -> {
      if (!open || !hold(subject, predicate, object, graph)) {
        overflow.add(subject, predicate, object, graph);
      }
    };
  }

  private synchronized boolean hold(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    if (!open || count == room || (long) held.length() + object.length() > MOST_BYTES) {
      open = false;
      return false;
    }
    held.add(subject, predicate, object, graph);
    count++;
    return true;
  }

  /// Takes no more quads, and says whether it has all of the load's.
  synchronized boolean end() {
    boolean whole = open;
    open = false;
    quads = held.take();
    return whole;
  }

  synchronized long count() {
    return count;
  }

  /// Gives the held quads to a sink, after [#end].
  synchronized void writeTo(QuadSink sink) {
    QuadBytes.read(quads, sink);
  }

  /// The store's graph with the held quads. Those that it lacked go to `record`.
  DeltaGraph apply(QuadBytes record) {
    Set<IdQuad> added = new LinkedHashSet<>();
    writeTo(
        (subject, predicate, object, graph) ->
            added.add(base.intern(subject, predicate, object, graph)));
    added.removeIf(base::contains);
    if (added.isEmpty()) {
      return base;
    }
    DeltaGraph graph = base.toggle(added);
    QuadDecoder decoder = new QuadDecoder(graph.dictionary());
    added.forEach(quad -> decoder.decode(quad, record));
    return graph;
  }
}
