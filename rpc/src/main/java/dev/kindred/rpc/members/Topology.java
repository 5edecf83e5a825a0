package dev.kindred.rpc.members;

import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.ignite.cache.affinity.rendezvous.RendezvousAffinityFunction;
import org.apache.ignite.cluster.ClusterNode;

/// The members at one moment, and where partitions belong among them.
public final class Topology {
  private final List<ClusterNode> nodes;
  private final SequencedMap<ClusterNode, Member> members = new LinkedHashMap<>();
  private final RendezvousAffinityFunction affinity = new RendezvousAffinityFunction();
  private final Map<List<Integer>, List<Member>> owners = new ConcurrentHashMap<>();
  private final long version;

  Topology(Collection<ClusterNode> nodes, long version) {
    this.nodes = nodes.stream().sorted(Comparator.comparingLong(ClusterNode::order)).toList();
    this.version =
        nodes.stream().mapToLong(node -> node.id().getLeastSignificantBits()).sum() + version;
    this.nodes.forEach(
        node ->
            members.put(
                node,
                new Member(
                    node.id(),
                    node.consistentId().toString(),
                    (String) attribute(node, Membership.NAME),
                    new InetSocketAddress(
                        (String) attribute(node, Membership.HOST),
                        (Integer) attribute(node, Membership.DATA_PORT)),
                    node.isLocal())));
  }

  /// The same on each member that sees these members after the same history, and otherwise
  /// different.
  public long version() {
    return version;
  }

  /// Those that have been here longest come first.
  public List<Member> members() {
    return List.copyOf(members.values());
  }

  public Set<String> identities() {
    return members.values().stream().map(Member::identity).collect(Collectors.toSet());
  }

  /// Where a partition and its backups belong, its primary first. That depends only on the members'
  /// lasting identities, so a restart moves nothing.
  public List<Member> owners(int partition, int backups) {
    return owners.computeIfAbsent(
        List.of(partition, backups),
        _ ->
            affinity.assignPartition(partition, nodes, backups, null).stream()
                .map(node -> Objects.requireNonNull(members.get(node)))
                .toList());
  }

  private static Object attribute(ClusterNode node, String name) {
    return Objects.requireNonNull(node.<Object>attribute(name));
  }
}
