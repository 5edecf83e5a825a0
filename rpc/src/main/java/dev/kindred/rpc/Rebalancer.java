package dev.kindred.rpc;

import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Topology;
import dev.kindred.rpc.wire.Call;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/// Brings a node's partitions into line with the cluster: it fetches those that belong here, and
/// drops what no one needs any more.
final class Rebalancer {
  /// How long a generation that is neither served nor added to is kept.
  private static final Duration ABANDONED = Duration.ofHours(1);

  /// A pass fetches only for so long, so that it soon sees a change of members.
  private static final long FETCHING_NANOS = 2_000_000_000L;

  private final Shelf shelf;
  private final Router router;
  private final Holdings own;

  /// The topology by which this last decided what to keep.
  private volatile long decidedBy;

  Rebalancer(Holdings own, Router router) {
    this.shelf = own.shelf();
    this.router = router;
    this.own = own;
  }

  long decidedBy() {
    return decidedBy;
  }

  void pass() throws IOException {
    Topology topology = router.topology();
    decidedBy = topology.version();
    long served = own.versions().servedGeneration();
    Shelf.Held held = shelf.generations().get(served);
    if (held != null) {
      move(held, topology);
    }
    long oldest =
        topology.members().stream()
            .mapToLong(member -> router.status(member).oldest())
            .min()
            .orElse(0);
    for (long generation : shelf.generations().keySet()) {
      if (generation < Math.min(oldest, own.versions().oldest())
          || (generation > served && shelf.age(generation).compareTo(ABANDONED) > 0)) {
        own.drop(generation);
      }
    }
  }

  private void move(Shelf.Held held, Topology topology) throws IOException {
    Catalog catalog = held.catalog();
    long end = System.nanoTime() + FETCHING_NANOS;
    BitSet here = held.numbers();
    for (int partition = 0;
        partition < catalog.partitioning().partitions() && System.nanoTime() < end;
        partition++) {
      List<Member> owners = topology.owners(partition, catalog.backups());
      boolean belongs = owners.stream().anyMatch(Member::isLocal);
      Optional<Member> source =
          belongs && !here.get(partition) ? router.holder(catalog, partition) : Optional.empty();
      if (source.isPresent()) {
        fetch(source.get(), catalog.generation(), partition);
      } else if (!belongs && here.get(partition) && keptBy(owners, topology, catalog, partition)) {
        shelf.drop(catalog.generation(), partition);
      }
    }
  }

  /// Whether each owner holds a partition and knows that it is an owner. Two nodes that saw
  /// different members could otherwise each drop it for the other.
  private boolean keptBy(List<Member> owners, Topology topology, Catalog catalog, int partition) {
    return owners.stream()
        .allMatch(
            owner ->
                router.answers(owner)
                    && router.status(owner).topology() == topology.version()
                    && router.status(owner).holds(catalog.generation(), partition));
  }

  /// Copies a partition or a catalog from a member.
  void fetch(Member source, long generation, int part) throws IOException {
    long offset = 0;
    byte[] chunk;
    do {
      chunk =
          router
              .require(
                  source,
                  router.call(source, Call.GET.about(generation).number(part).number(offset)))
              .bytes();
      shelf.write(generation, part, offset, chunk);
      offset += chunk.length;
    } while (chunk.length > 0);
  }
}
