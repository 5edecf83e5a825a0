package dev.kindred.store;

import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.load.GenerationBuilder;
import dev.kindred.store.load.NumberedLoad;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.roaringbitmap.longlong.Roaring64Bitmap;

/// Builds the generation after a state: its quads, less some and plus others. The heap does not
/// bound how many, for a removal takes a bit and an addition goes to disk.
final class Rebuild implements AutoCloseable {
  private final StoreFolder folder;
  private final Claim claim;
  private final LoadOptions options;
  private final GenerationBuilder builder;
  private final Generation base;
  private final DeltaGraph graph;

  /// For each predicate, the positions of the stored edges that are left out.
  private final Map<Long, Roaring64Bitmap> removedStored = new HashMap<>();

  private final Set<IdQuad> removedRecent = new HashSet<>();
  private boolean keepsBase = true;
  private Duration statisticsTime = Duration.ZERO;

  Rebuild(StoreFolder folder, Claim claim, Generation base, DeltaGraph graph, LoadOptions options) {
    this.folder = folder;
    this.claim = claim;
    this.options = options;
    this.builder = new GenerationBuilder(folder.disk(), folder.path(), options);
    this.base = base;
    this.graph = graph;
  }

  QuadSink newSink() {
    return builder.newSink();
  }

  /// A way to add by numbers, to the state's quads or in their place.
  NumberedLoad numbered(boolean replacing) {
    keepsBase = !replacing;
    return new NumberedLoad(builder, replacing ? Generation.emptyGraph() : graph, options);
  }

  /// Gives a sink the quads that were added.
  void replay(QuadSink sink) {
    builder.replay(sink);
  }

  /// Leaves out one of the state's own quads.
  void remove(IdQuad quad) {
    long position = graph.storedPosition(quad);
    if (position >= 0) {
      removedStored.computeIfAbsent(quad.predicate(), _ -> new Roaring64Bitmap()).addLong(position);
    } else if (graph.contains(quad)) {
      removedRecent.add(quad);
    }
  }

  /// Writes the files, and opens them. Nothing points to them yet.
  Generation build() {
    if (keepsBase && graph.quadCount() > 0) {
      options.phases().accept("reading the store");
      // The next generation would hide damage that has come since a block was verified.
      base.verifyChecksums();
      builder.addAll(graph, this::keeps);
    }
    claim.require();
    GenerationId id = GenerationId.fresh(claim.nextGeneration(base.id().number()));
    statisticsTime = builder.build(id);
    return claim.readOwn(() -> Generation.open(folder.disk(), folder.path(), id));
  }

  private boolean keeps(IdQuad quad) {
    Roaring64Bitmap positions =
        removedStored.isEmpty() ? null : removedStored.get(quad.predicate());
    return (positions == null || !positions.contains(graph.storedPosition(quad)))
        && !removedRecent.contains(quad);
  }

  long quadsRead() {
    return builder.quadsRead();
  }

  Duration statisticsTime() {
    return statisticsTime;
  }

  @Override
  public void close() {
    try {
      builder.close();
    } catch (DiskException _) {
      // Only temporary files are left, and the load may already be committed.
    }
  }
}
