package dev.kindred.store;

import dev.kindred.store.constraint.Backlog;
import dev.kindred.store.constraint.Declaration;
import dev.kindred.store.constraint.Enforcer;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.graph.QuadDecoder;
import dev.kindred.store.log.Changes;
import dev.kindred.store.log.QuadBytes;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Changes a store, all at once or not at all. It holds the store's one turn to write until it is
/// committed or closed, and one thread at a time may use it.
///
/// Its changes go to the delta and the log, until they are too many for the heap. From then on they
/// go to a new generation, as a load's do.
public final class Transaction implements Snapshot {
  private final Store store;
  private final Writer writer;
  private final State start;
  private final QuadBytes record = new QuadBytes();

  /// Whether each quad that was touched since [#graph] was last called is to be present. In the
  /// order that they came, neighbours share terms, which makes them quicker to sort and to log.
  private Map<IdQuad, Boolean> pending = new LinkedHashMap<>();

  private final Map<String, @Nullable String> pendingMetadata = new HashMap<>();

  /// The generations built so far, which stay mapped for the queries that may be reading them.
  private final List<Generation> built = new ArrayList<>();

  private final Backlog uniqueness;
  private final Backlog existence;

  private DeltaGraph graph;
  private long weight;
  private boolean isBulk;
  private @Nullable Rebuild rebuild;
  private @Nullable QuadSink bulkSink;
  private boolean failed;
  private boolean ended;

  Transaction(Store store, Writer writer) {
    this.store = store;
    this.writer = writer;
    this.start = writer.latest();
    this.graph = start.graph();
    this.uniqueness = new Backlog(writer.enforcer(), Declaration.Sort.UNIQUE, graph);
    this.existence = new Backlog(writer.enforcer(), Declaration.Sort.EXISTENCE, graph);
  }

  /// The quads as they are with this transaction's changes so far. Later changes do not show in it.
  @Override
  public Graph graph() {
    guarded(rebuild == null ? this::applyPending : this::finishRebuild);
    if (!pendingMetadata.isEmpty()) {
      graph = graph.withMetadata(graph.metadata().with(pendingMetadata));
      pendingMetadata.clear();
    }
    return graph;
  }

  /// Whether nothing was committed between a snapshot of this store and this transaction's start.
  public boolean follows(Snapshot snapshot) {
    return snapshot instanceof Store.Pin pin && pin.commits() == start.commits();
  }

  /// Adds a quad. One that [TermCheck] refuses throws, and leaves the transaction as it was.
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer name) {
    TermCheck.requireWellFormed(subject, predicate, object, name);
    guarded(
        () -> {
          Rebuild bulk = bulkPath((long) subject.length() + predicate.length() + object.length());
          if (bulk == null) {
            pending.put(graph.intern(subject, predicate, object, name), true);
            return;
          }
          bulkSink = bulkSink == null ? bulk.newSink() : bulkSink;
          bulkSink.add(subject, predicate, object, name);
        });
  }

  public void remove(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer name) {
    guarded(
        () -> {
          if (bulkSink != null) {
            // The quad may be among those just added, which have no ids until they are built.
            finishRebuild();
          }
          Rebuild bulk = bulkPath((long) subject.length() + predicate.length() + object.length());
          Optional<IdQuad> quad = graph.findInterned(subject, predicate, object, name);
          quad.ifPresent(bulk == null ? found -> pending.put(found, false) : bulk::remove);
        });
  }

  /// Gives a prefix, without its colon, a namespace, or removes it if that is null.
  public void setPrefix(String prefix, @Nullable String namespace) {
    setMetadata(Metadata.nameOfPrefix(prefix), namespace);
  }

  /// Sets an entry of the [Metadata], or removes it if the value is null.
  public void setMetadata(String name, @Nullable String value) {
    guarded(() -> pendingMetadata.put(name, value));
  }

  /// Adds a constraint or an index, in place of any of its name. A constraint that the quads break
  /// throws a [ViolationException], and is not added.
  public void declare(Declaration declaration) {
    checkConstraints();
    if (declaration.sort().isConstraint()) {
      Enforcer.check(declaration, graph());
    }
    guarded(() -> pendingMetadata.put(declaration.entryName(), declaration.entryValue()));
    Graph _ = graph();
  }

  /// Removes a constraint or an index.
  public void withdraw(Declaration declaration) {
    guarded(() -> pendingMetadata.put(declaration.entryName(), null));
    Graph _ = graph();
  }

  /// Throws a [ViolationException] if the changes so far break a constraint. Further changes may
  /// mend that.
  public void checkConstraints() {
    uniqueness.check(graph());
    existence.check(graph);
  }

  /// The same, but lets members lack properties, which they may yet be given.
  public void checkUniqueness() {
    if (Declaration.hasConstraints(graph.metadata())) {
      uniqueness.check(graph());
    }
  }

  /// Waits until the commits that it started from have been acknowledged. It need not have waited
  /// for that to see them.
  public void awaitEarlierCommits() {
    guarded(() -> writer.awaitDurable(writer.append(graph, new byte[0])));
    writer.awaitCopies(writer.latest());
  }

  /// Makes the changes durable and visible, and ends the transaction. If they break a constraint it
  /// throws a [ViolationException], and they are discarded.
  public void commit() {
    Writer.Pending appended = null;
    State committed;
    try {
      checkConstraints();
      if (built.isEmpty()) {
        record.add(graph.metadata().changesSince(start.graph().metadata()));
        appended = writer.append(graph, record.take());
      } else {
        writer.switchTo(built.removeLast(), Changes.of(graph), start.commits() + 1, true);
      }
      committed = writer.latest();
    } finally {
      close();
    }
    // The next transaction runs meanwhile, and may share this sync.
    if (appended != null) {
      writer.awaitDurable(appended);
    }
    store.maintenance().consider(committed, weight);
    writer.awaitCopies(committed);
  }

  /// Ends the transaction, discarding its changes unless it has been committed.
  @Override
  public void close() {
    if (ended) {
      return;
    }
    ended = true;
    try (Rebuild _ = rebuild) {
      built.forEach(Generation::release);
    } finally {
      try {
        if (isBulk) {
          writer.removeLeftovers();
        }
      } finally {
        writer.building().release(isBulk ? 1 : 0);
        writer.endTurn();
      }
    }
  }

  /// Counts a change, and returns where it goes if it is one too many for the delta.
  private @Nullable Rebuild bulkPath(long bytes) {
    weight += 1 + bytes / 256;
    if (rebuild == null && weight > store.options().deltaQuads()) {
      applyPending();
      if (!isBulk) {
        writer.building().acquireUninterruptibly();
        isBulk = true;
      }
      rebuild =
          new Rebuild(
              store.folder(),
              writer.claim(),
              built.isEmpty() ? start.generation() : built.getLast(),
              graph,
              store.options().rebuilding());
    }
    return rebuild;
  }

  private void applyPending() {
    if (pending.isEmpty()) {
      return;
    }
    List<IdQuad> toggled = new ArrayList<>(pending.size());
    pending.forEach(
        (quad, present) -> {
          if (graph.contains(quad) != present) {
            toggled.add(quad);
          }
        });
    // Clearing takes as long as the map has ever been.
    pending = new LinkedHashMap<>();
    graph = graph.toggle(toggled);
    uniqueness.add(graph, toggled);
    existence.add(graph, toggled);
    QuadDecoder decoder = new QuadDecoder(graph.dictionary());
    toggled.forEach(quad -> decoder.decode(quad, record));
  }

  private void finishRebuild() {
    try (Rebuild finished = Objects.requireNonNull(rebuild)) {
      rebuild = null;
      bulkSink = null;
      built.add(finished.build());
    }
    graph =
        new DeltaGraph(built.getLast().graph(), built.getLast().annex(), store.versions())
            .withMetadata(graph.metadata());
    byte[] _ = record.take();
    weight = 0;
  }

  /// Does some work, after whose failure the changes are incomplete and cannot be committed.
  private void guarded(Runnable work) {
    if (ended || failed) {
      throw new KindredException(
          "The transaction has " + (ended ? "ended" : "failed, and can only be aborted"));
    }
    failed = true;
    work.run();
    failed = false;
  }
}
