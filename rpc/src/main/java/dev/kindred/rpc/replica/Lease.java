package dev.kindred.rpc.replica;

import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.wire.UnavailableException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/// Works out how lately a node is known to have had every acknowledged write.
///
/// A write is acknowledged only once a majority has logged it. So if members that meet every
/// majority were asked after some moment, and this node serves all that they had logged, it has
/// every write that was acknowledged before that moment. No two clocks are compared.
public final class Lease {
  /// How long a node serves on that knowledge, and how long silence is taken for absence.
  public static final long NANOS = 3_000_000_000L;

  private final Map<String, Witness> witnesses = new HashMap<>();
  private Roster roster = Roster.NONE;
  private Version served = Version.NONE;
  private volatile long currentAsOf;

  /// What one member has said.
  private static final class Witness {
    /// For each version that it had and this node does not serve yet, when it was last asked.
    final TreeMap<Version, Long> ahead = new TreeMap<>();

    /// The last time that it was asked, and had nothing that this node does not serve now.
    OptionalLong confirmed = OptionalLong.empty();
  }

  /// A lease that has long run out at some time.
  public Lease(long nowNanos) {
    this.currentAsOf = nowNanos - 1000 * NANOS;
  }

  /// Whether the node may answer.
  public boolean holds(long nowNanos) {
    return nowNanos - currentAsOf < NANOS;
  }

  /// Notes a member's reply to a question that was sent at some time, given this node's own roster.
  public synchronized void hear(Standing member, long askedNanos, Roster own) {
    if (own.isNewerThan(roster)) {
      roster = own;
      witnesses.clear();
    }
    // Under a roster that this node lacks, other members may make a majority.
    if (!member.roster().isNewerThan(roster)) {
      witnesses
          .computeIfAbsent(member.identity(), _ -> new Witness())
          .ahead
          .merge(member.logged(), askedNanos, Lease::later);
      settle();
    }
  }

  /// Notes the version that the node serves now.
  public synchronized void reach(Version version) {
    served = version;
    settle();
  }

  /// Waits for at most some time until the node has all that was acknowledged before a moment.
  public synchronized boolean await(long momentNanos, long patienceNanos) {
    long end = System.nanoTime() + patienceNanos;
    try {
      while (currentAsOf - momentNanos < 0 && end - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("The wait for the other nodes was interrupted", e);
    }
    return currentAsOf - momentNanos >= 0;
  }

  private void settle() {
    for (Witness witness : witnesses.values()) {
      while (!witness.ahead.isEmpty() && !served.isBefore(witness.ahead.firstKey())) {
        long asked = witness.ahead.pollFirstEntry().getValue();
        witness.confirmed = OptionalLong.of(later(asked, witness.confirmed.orElse(asked)));
      }
    }
    for (Witness witness : witnesses.values()) {
      long moment = witness.confirmed.orElse(currentAsOf);
      if (moment - currentAsOf > 0 && roster.meetsEveryMajority(confirmedSince(moment))) {
        currentAsOf = moment;
        notifyAll();
      }
    }
  }

  private Set<String> confirmedSince(long moment) {
    Set<String> identities = new HashSet<>();
    witnesses.forEach(
        (identity, witness) -> {
          if (witness.confirmed.orElse(moment - 1) - moment >= 0) {
            identities.add(identity);
          }
        });
    return identities;
  }

  private static long later(long one, long other) {
    return one - other > 0 ? one : other;
  }
}
