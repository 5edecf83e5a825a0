package dev.kindred.sparql.inference.ontology;

import dev.kindred.engine.Database;
import dev.kindred.sparql.Inference;
import dev.kindred.store.graph.Graph;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The ontologies that were last read from the states of one store. Safe for many threads.
public final class Ontologies {
  /// For each level, the committed one and another: a transaction's, or an old reader's.
  private static final int MOST_KEPT = 4;

  private static final class Kept {
    final Ontology ontology;
    final Footprint footprint;

    /// The version that it last served.
    volatile long version;

    Kept(Ontology ontology, Footprint footprint, long version) {
      this.ontology = ontology;
      this.footprint = footprint;
      this.version = version;
    }
  }

  /// The one that was last used comes first.
  private final AtomicReference<List<Kept>> kept = new AtomicReference<>(List.of());

  /// Those of a database, which all who query it share.
  public static Ontologies of(Database database) {
    return database.companion(Ontologies.class, Ontologies::new);
  }

  /// The ontology of a state of the store, committed or not.
  public Ontology of(Graph graph, Inference level) {
    return of(graph, level, () -> {});
  }

  /// The same for a caller that may give up, in which case `checkCancelled` throws. No caller waits
  /// for another's reading, since their time limits differ.
  public Ontology of(Graph graph, Inference level, Runnable checkCancelled) {
    Ontology known = known(graph, level);
    if (known != null) {
      return known;
    }
    SchemaTriples triples = new SchemaTriples(graph, checkCancelled);
    Ontology read = new AxiomReader(triples, level).read();
    synchronized (this) {
      known = known(graph, level);
      if (known != null) {
        return known;
      }
      putFirst(new Kept(read, triples.footprint(), graph.version()));
      return read;
    }
  }

  /// The ontology of a state if it need not be read, or else null.
  public @Nullable Ontology known(Graph graph, Inference level) {
    for (Kept each : kept.get()) {
      if (each.ontology.level() != level) {
        continue;
      }
      if (each.version == graph.version()) {
        return each.ontology;
      }
      if (each.footprint.fits(graph)) {
        each.version = graph.version();
        putFirst(each);
        return each.ontology;
      }
    }
    return null;
  }

  private void putFirst(Kept used) {
    kept.updateAndGet(
        all -> Stream.concat(Stream.of(used), all.stream()).distinct().limit(MOST_KEPT).toList());
  }
}
