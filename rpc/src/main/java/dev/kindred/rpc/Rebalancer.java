package dev.kindred.rpc;

import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Topology;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/// Brings what a node holds into line with the cluster: it follows the newest generation that any
/// member serves, fetches the partitions that belong here, and drops what no one needs any more.
final class Rebalancer {
  /// How long a generation that is neither served nor added to is kept.
  private static final Duration ABANDONED = Duration.ofHours(1);

  /// A pass fetches only for so long, so that it soon sees a change of members.
  private static final long FETCHING_NANOS = 2_000_000_000L;

  private final Shelf shelf;
  private final Router router;
  private final Generations generations;

  /// The topology by which this last decided what to keep.
  private volatile long decidedBy;

  Rebalancer(Shelf shelf, Router router, Generations generations) {
    this.shelf = shelf;
    this.router = router;
    this.generations = generations;
  }

  long decidedBy() {
    return decidedBy;
  }

  void pass() throws IOException {
    Topology topology = router.topology();
    decidedBy = topology.version();
    followNewest();
    Shelf.Held held = shelf.generations().get(generations.version());
    if (held != null) {
      move(held, topology);
    }
    long oldest =
        topology.members().stream()
            .mapToLong(member -> router.status(member).oldest())
            .min()
            .orElse(0);
    for (long generation : shelf.generations().keySet()) {
      if (generation < Math.min(oldest, generations.oldest())
          || (generation > generations.version()
              && shelf.age(generation).compareTo(ABANDONED) > 0)) {
        generations.drop(generation);
      }
    }
  }

  void followNewest() throws IOException {
    Member newest =
        Collections.max(
            router.topology().members(),
            Comparator.comparingLong(member -> router.status(member).served()));
    long generation = router.status(newest).served();
    if (generation > generations.version()) {
      if (!shelf.generations().containsKey(generation)) {
        fetch(newest, generation, Shelf.CATALOG);
      }
      generations.serve(generation);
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

  private void fetch(Member source, long generation, int part) throws IOException {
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
