package dev.kindred.text;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.KindredException;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Annex;
import dev.kindred.store.graph.Graph;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.util.IOUtils;

/// The open indexes of one generation, and of its deltas.
final class GenerationIndex implements Annex.Derived {
  final Languages languages = new Languages();
  final IndexFiles files;
  private final Annex annex;
  private final Map<Long, CompletableFuture<Stored>> stored = new ConcurrentHashMap<>();
  private final Map<Key, RecentLiterals> recent = new ConcurrentHashMap<>();

  /// A predicate's index, and the literal of each of its documents, ascending.
  record Stored(DirectoryReader reader, long[] ids) {}

  private record Key(long numbering, long predicate) {}

  GenerationIndex(Annex annex, Graph graph) {
    this.annex = annex;
    files = new IndexFiles(annex, graph, languages);
  }

  /// Opens or builds an index on a thread of its own, so that the work outlasts a query's timeout.
  CompletableFuture<Stored> start(long predicate) {
    return stored.computeIfAbsent(
        predicate,
        _ -> {
          if (!annex.retain()) {
            throw new IllegalStateException("The snapshot is closed");
          }
          CompletableFuture<Stored> result = new CompletableFuture<>();
          Thread.ofPlatform().daemon().name("kindred-text").start(() -> open(predicate, result));
          return result;
        });
  }

  private void open(long predicate, CompletableFuture<Stored> result) {
    try {
      DirectoryReader reader = files.open(predicate);
      result.complete(new Stored(reader, Literals.ids(reader)));
    } catch (IOException | RuntimeException | Error e) {
      result.completeExceptionally(e);
    } finally {
      annex.release();
    }
  }

  Corpus corpus(DeltaGraph graph, long predicate, Evaluation limits) throws IOException {
    Stored base = await(predicate, limits);
    Key key = new Key(graph.numbering(), predicate);
    if (!recent.containsKey(key)) {
      // A log that is read again gives a new delta. A snapshot of the old one can index it afresh.
      recent.keySet().removeIf(other -> other.numbering() < key.numbering());
    }
    return recent
        .computeIfAbsent(key, _ -> new RecentLiterals(predicate, base, languages))
        .corpus(graph, limits);
  }

  private Stored await(long predicate, Evaluation limits) {
    CompletableFuture<Stored> result = start(predicate);
    if (!result.isDone()) {
      limits.beforeWaiting();
    }
    while (true) {
      try {
        return result.get(1, TimeUnit.MILLISECONDS);
      } catch (TimeoutException _) {
        limits.checkCancelled();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new KindredException("The wait for the text index was interrupted", e);
      } catch (ExecutionException e) {
        stored.remove(predicate, result);
        throw e.getCause() instanceof KindredException known
            ? known
            : new KindredException("The text index could not be built: " + e.getCause(), e);
      }
    }
  }

  @Override
  public void close() {
    for (CompletableFuture<Stored> each : stored.values()) {
      if (each.state() == CompletableFuture.State.SUCCESS) {
        DirectoryReader reader = each.resultNow().reader();
        IOUtils.closeWhileHandlingException(reader, reader.directory());
      }
    }
    languages.close();
  }
}
