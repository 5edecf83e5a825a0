package dev.kindred.rpc.members;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/// Mends a split. Ignite lets each side go on as a cluster of its own, and never merges them. So a
/// node on the lesser side looks for the members that it misses, and joins them when they answer.
public final class Reunion {
  /// How long a node must answer from outside. One that has just started is about to join by
  /// itself.
  private static final long PATIENCE_MILLIS = 3000;

  private final Membership membership;
  private final List<String> seeds;
  private final Probe probe;
  private final Consumer<String> messages;

  /// When to join those who have been answering, if any have.
  private OptionalLong dueNanos = OptionalLong.empty();

  /// @param seeds the addresses that the node was told to join
  public Reunion(
      Membership membership, List<String> seeds, SSLContext keys, Consumer<String> messages) {
    this.membership = membership;
    this.seeds = seeds;
    this.probe = new Probe(keys);
    this.messages = messages;
  }

  public void pass(Topology topology, Roster roster) {
    boolean leads = roster.isLedBy(topology.identities());
    List<String> absent = roster.namesWithout(topology.identities());
    List<String> present = topology.members().stream().map(Member::name).toList();
    // The side that leads waits for its members, and looks only for nodes that it has never met.
    List<String> sought =
        leads
            ? without(without(seeds, absent), present)
            : without(Stream.concat(seeds.stream(), absent.stream()).distinct().toList(), present);
    List<String> answering =
        probe.all(sought).entrySet().stream()
            .filter(found -> found.getValue() == Probe.Finding.NODE)
            .map(Map.Entry::getKey)
            .toList();
    if (answering.isEmpty()) {
      dueNanos = OptionalLong.empty();
    } else if (dueNanos.isEmpty()) {
      // The larger side waits longer, and chance keeps equal ones from each leaving for the other.
      long millis =
          PATIENCE_MILLIS * (leads ? 1 + 2L * present.size() : 1)
              + ThreadLocalRandom.current().nextLong(PATIENCE_MILLIS);
      dueNanos = OptionalLong.of(System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis));
    } else if (System.nanoTime() - dueNanos.getAsLong() > 0
        && membership.topologyVersion() == topology.version()) {
      dueNanos = OptionalLong.empty();
      messages.accept("The cluster has split. Joining " + String.join(", ", answering));
      membership.rejoin(answering);
    }
  }

  private static List<String> without(List<String> addresses, List<String> others) {
    List<String> left = addresses.stream().filter(address -> !others.contains(address)).toList();
    if (left.isEmpty()) {
      return left;
    }
    // One host may have several names.
    List<InetSocketAddress> resolved = others.stream().map(Probe::resolve).toList();
    return left.stream().filter(address -> !resolved.contains(Probe.resolve(address))).toList();
  }
}
