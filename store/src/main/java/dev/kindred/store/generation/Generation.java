package dev.kindred.store.generation;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.graph.Annex;
import dev.kindred.store.graph.Graph;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/// A generation's mapped files, with a count of their users. The last to leave unmaps them.
public final class Generation {
  private final GenerationId id;
  private final Arena arena;
  private final List<StoreFile> files = new ArrayList<>();
  private final Graph graph;
  private final Annex annex;
  private final AtomicLong users = new AtomicLong(1);

  private Generation(Disk disk, Path directory, GenerationId id, Arena arena) {
    this.id = id;
    this.arena = arena;
    annex = new Annex(directory, id.number(), id.stamp(), this::retain, this::release);
    graph =
        id.number() == 0
            ? new EmptyGraph()
            : new StoredGraph(
                id.number(),
                map(disk, directory, FileRole.TERMS),
                map(disk, directory, FileRole.EDGES),
                map(disk, directory, FileRole.STATISTICS));
  }

  /// The graph of a store into which nothing has been loaded.
  public static Graph emptyGraph() {
    return new EmptyGraph();
  }

  /// Opens a generation, with the caller as its one user.
  @SuppressWarnings("MustBeClosedChecker") // The last user closes the arena.
  public static Generation open(Disk disk, Path directory, GenerationId id) {
    Arena arena = Arena.ofShared();
    try {
      return new Generation(disk, directory, id, arena);
    } catch (RuntimeException e) {
      arena.close();
      throw e;
    }
  }

  private StoreFile map(Disk disk, Path directory, FileRole role) {
    StoreFile file = StoreFile.open(disk, id.file(directory, role), role, arena);
    file.require(file.stamp() == id.stamp(), "it belongs to another generation or store");
    files.add(file);
    return file;
  }

  public GenerationId id() {
    return id;
  }

  public Graph graph() {
    return graph;
  }

  public Annex annex() {
    return annex;
  }

  public List<StoreFile> files() {
    return Collections.unmodifiableList(files);
  }

  /// Reads all of the files, whatever has been verified before.
  public void verifyChecksums() {
    files.forEach(StoreFile::verifyChecksums);
  }

  /// Verifies the checksums, and then that the content is in order and agrees with itself.
  public void check() {
    verifyChecksums();
    if (!files.isEmpty()) {
      new GraphCheck(graph, files.get(0), files.get(1), files.get(2)).run();
    }
  }

  /// Adds a user, unless the last has already left.
  public boolean retain() {
    return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) != 0;
  }

  public void release() {
    if (users.decrementAndGet() == 0) {
      annex.close();
      arena.close();
    }
  }
}
