package dev.kindred.store;

import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.constraint.Enforcer;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.log.Changes;
import dev.kindred.store.log.QuadBytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Adds quads to a store, all at once or not at all. It holds the store's turn to write until it is
/// committed or closed; closing it first discards the quads.
///
/// A few quads for a large store go to its log, as a transaction's do. Any other load writes the
/// next generation.
public final class BulkLoad implements AutoCloseable {
  private final Store store;
  private final Writer writer;
  private final boolean unlocks;
  private final State base;
  private final boolean sync;
  private final SmallLoad small;
  private final Rebuild rebuild;
  private final Map<String, @Nullable String> changedMetadata = new HashMap<>();
  private Input input = Input.NONE;
  private boolean ended;

  /// How the quads come. A load takes them in one way only.
  private enum Input {
    NONE,
    SINKS,
    NUMBERS,
    REPLACING_NUMBERS
  }

  /// A load that has the turn, and gives up the folder's lock at its end if `unlocks`.
  BulkLoad(Store store, Writer writer, boolean unlocks, LoadOptions options) {
    this.store = store;
    this.writer = writer;
    this.unlocks = unlocks;
    this.base = writer.latest();
    this.sync = options.sync();
    this.small = new SmallLoad(base.graph());
    writer.building().acquireUninterruptibly();
    try {
      this.rebuild =
          new Rebuild(store.folder(), writer.claim(), base.generation(), base.graph(), options);
    } catch (RuntimeException | Error e) {
      writer.building().release();
      throw e;
    }
  }

  /// A sink for one thread. Sinks are light, and need no closing.
  public QuadSink newSink() {
    choose(Input.SINKS);
    return small.before(rebuild.newSink());
  }

  /// A way to add triples by their terms' numbers, in place of sinks.
  ///
  /// @param replacing whether the commit drops all that the store had, its metadata too
  public NumberedLoad numbered(boolean replacing) {
    choose(replacing ? Input.REPLACING_NUMBERS : Input.NUMBERS);
    return rebuild.numbered(replacing);
  }

  private synchronized void choose(Input way) {
    if (input != Input.NONE && input != way) {
      throw new IllegalStateException("A load takes its quads in one way only");
    }
    input = way;
  }

  /// The store's metadata, with this load's changes so far.
  public synchronized Metadata metadata() {
    return (input == Input.REPLACING_NUMBERS ? Metadata.NONE : base.graph().metadata())
        .with(changedMetadata);
  }

  /// Gives a prefix, without its colon, a namespace, or removes it if that is null.
  public synchronized void setPrefix(String prefix, @Nullable String namespace) {
    changedMetadata.put(Metadata.nameOfPrefix(prefix), namespace);
  }

  /// Makes the quads part of the store. Every call of a sink must have returned. If they break a
  /// constraint it throws a [ViolationException], and they are discarded.
  public synchronized LoadReport commit() {
    if (ended) {
      throw new IllegalStateException("The load has ended");
    }
    try {
      boolean logged = endSmall() && appendToLog();
      if (!logged) {
        writeGeneration();
      }
      writer.awaitCopies(writer.latest());
      Graph graph = writer.latest().graph();
      return new LoadReport(
          logged ? small.count() : rebuild.quadsRead(),
          graph.quadCount() - (input == Input.REPLACING_NUMBERS ? 0 : base.graph().quadCount()),
          graph.quadCount(),
          graph.dictionary().size(),
          store.bytes(),
          rebuild.statisticsTime());
    } finally {
      close();
    }
  }

  /// Says whether all the quads are held for the log.
  private boolean endSmall() {
    return switch (input) {
      case NONE, SINKS -> small.end();
      case REPLACING_NUMBERS -> false;
      case NUMBERS -> {
        if (!small.mayHold(rebuild.quadsRead())) {
          yield false;
        }
        // The next generation's builder keeps them too, so none is lost if they do not fit.
        rebuild.replay(small.before((_, _, _, _) -> {}));
        yield small.end();
      }
    };
  }

  /// Commits to the log, unless the delta would then be due for compaction.
  private boolean appendToLog() {
    QuadBytes record = new QuadBytes();
    DeltaGraph graph = small.apply(record);
    if (store.maintenance().isWorthCompacting(graph)) {
      return false;
    }
    if (Declaration.hasConstraints(graph.metadata())) {
      List<IdQuad> added = new ArrayList<>();
      graph.forEachToggledSince(base.graph(), added::add);
      writer.enforcer().checkChanges(base.graph(), graph, added, Declaration.Sort.UNIQUE);
      writer.enforcer().checkChanges(base.graph(), graph, added, Declaration.Sort.EXISTENCE);
    }
    if (!changedMetadata.isEmpty()) {
      graph = graph.withMetadata(metadata());
      record.add(graph.metadata().changesSince(base.graph().metadata()));
    }
    writer.awaitDurable(writer.append(graph, record.take()));
    return true;
  }

  private void writeGeneration() {
    if (input == Input.SINKS) {
      small.writeTo(rebuild.newSink());
    }
    Generation next = rebuild.build();
    try {
      Enforcer.check(metadata(), next.graph());
    } catch (RuntimeException | Error e) {
      next.release();
      throw e;
    }
    writer.switchTo(
        next,
        new Changes(metadata(), base.graph().dictionary(), _ -> {}),
        base.commits() + 1,
        sync);
  }

  @Override
  public synchronized void close() {
    if (ended) {
      return;
    }
    ended = true;
    boolean _ = small.end();
    try {
      rebuild.close();
      writer.removeLeftovers();
    } finally {
      writer.building().release();
      try {
        if (unlocks) {
          writer.unlock();
        }
      } finally {
        writer.endTurn();
      }
    }
  }
}
