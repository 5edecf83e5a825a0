package dev.kindred.rpc;

import dev.kindred.rpc.replica.Allegiance;
import dev.kindred.rpc.replica.Heartbeat;
import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.replica.Replica;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.replica.Version;
import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/// All that one node keeps: its partitions, its journal, what it has agreed to, and the states that
/// queries read.
record Holdings(
    String identity,
    Shelf shelf,
    Allegiance allegiance,
    Replica replica,
    Versions versions,
    Lease lease)
    implements AutoCloseable {
  /// Reads a node's folder. `opener` is not called before the first state is shown.
  static Holdings open(
      Path directory,
      Lease lease,
      Function<Catalog, ClusterGraph> opener,
      Consumer<String> warnings)
      throws IOException {
    Shelf shelf = new Shelf(directory, warnings);
    try {
      Versions versions = new Versions(shelf, opener, lease::reach);
      return new Holdings(
          shelf.identity(),
          shelf,
          new Allegiance(Disk.local(), directory),
          new Replica(Disk.local(), directory, shelf::servedByRelease1, versions),
          versions,
          lease);
    } catch (IOException | RuntimeException e) {
      shelf.close();
      throw e;
    }
  }

  /// The latest term that the node has granted or has a version of.
  long term() {
    return Math.max(allegiance.term(), replica.version().term());
  }

  Standing standing() {
    // The term and the roster are read last. A writer then never counts a version that came after
    // a promise to another, or under a roster that it does not know.
    Version served = versions.served();
    Version logged = replica.version();
    return new Standing(
        identity,
        replica.edition(),
        logged,
        served,
        lease.holds(System.nanoTime()),
        term(),
        allegiance.roster(),
        writer().orElse(null));
  }

  /// The writer that the node hears, unless another has taken charge since.
  Optional<Heartbeat> writer() {
    return allegiance.writer().filter(writer -> writer.term() >= replica.version().term());
  }

  /// Drops a generation, unless the journal needs it.
  void drop(long generation) throws IOException {
    if (generation != replica.edition().generation()) {
      versions.drop(generation);
    }
  }

  @Override
  public void close() throws IOException {
    replica.close();
    shelf.close();
  }
}
