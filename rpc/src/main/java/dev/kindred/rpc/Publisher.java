package dev.kindred.rpc;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.load.PartitionWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.IntConsumer;

/// Splits a graph into partitions, one at a time, and hands each over to a cluster.
public final class Publisher {
  public static final int DEFAULT_PARTITIONS = 256;
  public static final int DEFAULT_BACKUPS = 1;

  /// One node of the cluster, on which these are the steps of [Publishing].
  public interface Target extends AutoCloseable {
    /// The cluster's own report of itself.
    Report report() throws IOException;

    void putCatalog(long generation, Path file) throws IOException;

    void putPartition(long generation, int partition, Path file) throws IOException;

    void commit(long generation) throws IOException;

    void abandon(long generation) throws IOException;

    @Override
    default void close() {}
  }

  private Publisher() {}

  /// A generation that has been handed over, and the bytes of one copy of it.
  public record Published(long generation, long bytes) {}

  /// Publishes a graph, telling `progress` of each partition.
  @CanIgnoreReturnValue
  public static Published publish(
      Graph graph, int partitions, int backups, Target target, IntConsumer progress)
      throws IOException {
    long generation = Math.max(System.currentTimeMillis(), target.report().generation() + 1);
    Catalog catalog = Catalog.of(graph, generation, partitions, backups);
    Path file = Files.createTempDirectory("kindred-").resolve("part");
    try {
      catalog.write(file);
      long bytes = Files.size(file);
      target.putCatalog(generation, file);
      for (int partition = 0; partition < partitions; partition++) {
        Files.delete(file);
        PartitionWriter.write(
            graph,
            catalog.partitioning(),
            partition,
            file,
            Partitioning.stamp(generation, partition));
        bytes += Files.size(file);
        target.putPartition(generation, partition, file);
        progress.accept(partition + 1);
      }
      target.commit(generation);
      return new Published(generation, bytes);
    } catch (IOException | RuntimeException e) {
      try {
        target.abandon(generation);
      } catch (IOException | RuntimeException other) {
        e.addSuppressed(other);
      }
      throw e;
    } finally {
      Files.deleteIfExists(file);
      Files.delete(Objects.requireNonNull(file.getParent()));
    }
  }
}
