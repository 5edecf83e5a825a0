package dev.kindred.rpc;

import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.members.Topology;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.replica.Version;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/// Describes the cluster from what its members last said, without asking them.
record Reporter(Holdings own, Router router) {
  /// Why the node does not know that it is current.
  String doubt() {
    Roster roster = own.allegiance().roster();
    Set<String> present = Standing.identities(router.standings(), _ -> true);
    return "This node cannot know that it has the latest writes. "
        + (roster.members().isEmpty()
            ? "It is still joining the cluster"
            : roster.meetsEveryMajority(present) ? "It is catching up" : roster.shortage(present));
  }

  /// Why the node cannot answer every query.
  Optional<String> trouble() {
    if (!own.lease().holds(System.nanoTime())) {
      return Optional.of(doubt());
    }
    BitSet missing = router.missing(catalog());
    return missing.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "No running node has %d of the %d partitions. Start the nodes that have stopped, or publish again"
                .formatted(missing.cardinality(), catalog().partitioning().partitions()));
  }

  Report report() {
    Topology topology = router.topology();
    Catalog catalog = catalog();
    long generation = catalog.generation();
    int partitions = generation == 0 ? 0 : catalog.partitioning().partitions();
    Version newest = Standing.furthest(router.standings()).logged();
    return new Report(
        generation,
        own.versions().graph().quadCount(),
        partitions,
        catalog.backups(),
        router.missing(catalog).stream().boxed().toList(),
        IntStream.range(0, partitions).mapToLong(each -> misplaced(topology, catalog, each)).sum(),
        topology.members().stream().map(member -> describe(member, generation, newest)).toList(),
        newest.term(),
        newest.count(),
        own.replica().edition().hasWriter() ? own.allegiance().lastUrl() : null,
        trouble().orElse(null),
        own.allegiance().roster().namesWithout(topology.identities()),
        own.writer().isPresent());
  }

  private Catalog catalog() {
    return own.versions().generation(own.versions().servedGeneration()).partitions().catalog();
  }

  private long misplaced(Topology topology, Catalog catalog, int partition) {
    List<Member> owners = topology.owners(partition, catalog.backups());
    return topology.members().stream()
        .filter(
            member ->
                router.status(member).holds(catalog.generation(), partition)
                    != owners.contains(member))
        .count();
  }

  private Report.Member describe(Member member, long generation, Version newest) {
    Status status = router.status(member);
    long version = status.standing().served().count();
    return new Report.Member(
        member.name(),
        router.answers(member),
        status.served(),
        status.partitions().getOrDefault(generation, new BitSet()).cardinality(),
        status.bytes(),
        version,
        Math.max(0, newest.count() - version),
        status.url(),
        member.address().getHostString(),
        member.address().getPort());
  }
}
