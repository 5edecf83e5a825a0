package dev.kindred.engine;

import dev.kindred.enumerator.search.Guide;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.learned.Model;
import dev.kindred.learned.ModelFile;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.CandidateSpace;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A store's learned model, if it has one. The file is first read when a plan might use it.
final class KeptModel implements Guide {
  private final Path directory;
  private @Nullable Model model;
  private volatile boolean known;

  KeptModel(Path directory) {
    this.directory = directory;
  }

  /// A model that need not be read.
  KeptModel(Path directory, Model model) {
    this.directory = directory;
    this.model = model;
    this.known = true;
  }

  /// What to offer a search with some options.
  @Nullable Guide guideFor(SearchOptions options) {
    return switch (options.optimizer()) {
      case LEARNED -> get().orElse(null);
      case AUTO -> known ? model : this;
      case STATISTICS, GREEDY -> null;
    };
  }

  Optional<Model> get() {
    if (!known) {
      read();
    }
    return Optional.ofNullable(model);
  }

  private synchronized void read() {
    try {
      model = known ? model : ModelFile.read(directory).orElse(null);
    } catch (KindredException e) {
      System.getLogger(KeptModel.class.getName())
          .log(
              System.Logger.Level.WARNING,
              e.getMessage() + ". It is ignored until `kindred train` replaces it");
    }
    known = true;
  }

  @Override
  public Advice advise(CandidateSpace space, Graph graph) {
    return get().orElseThrow().advise(space, graph);
  }

  @Override
  public boolean winsAt(int vertices) {
    Model found = get().orElse(null);
    return found != null && found.winsAt(vertices);
  }

  @Override
  public double nanosFor(int vertices) {
    Model found = get().orElse(null);
    return found == null ? Double.POSITIVE_INFINITY : found.nanosFor(vertices);
  }
}
