package dev.kindred.rpc.writer;

import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.replica.Heartbeat;
import dev.kindred.rpc.replica.Journal;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.replica.Version;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.rpc.wire.Transport;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;

/// The writer's connections to all the nodes, and what they have said. Safe for many threads.
public final class Links implements AutoCloseable {
  private static final long REPLY_MILLIS = 2000;

  private final Transport transport;
  private final Map<InetSocketAddress, Link> links = new ConcurrentHashMap<>();
  private volatile Optional<Journal> journal = Optional.empty();

  /// The newest of this writer's versions that a majority has.
  private volatile Version confirmed = Version.NONE;

  /// The commits that wait, the earliest first. Guarded by this.
  private final Queue<Waiter> waiters = new PriorityQueue<>(Comparator.comparing(Waiter::version));

  private record Waiter(Version version, CountDownLatch done) {}

  public Links(SSLContext keys) {
    this.transport = new Transport(keys);
  }

  /// Connects to the nodes at some addresses too.
  public void add(Collection<InetSocketAddress> addresses) {
    for (InetSocketAddress address : addresses) {
      links.computeIfAbsent(
          address, _ -> new Link(transport, address, () -> journal, this::noteReply));
    }
  }

  /// Gives up the nodes that neither answer nor are at some addresses.
  public void prune(Collection<InetSocketAddress> addresses) {
    links
        .entrySet()
        .removeIf(link -> !link.getValue().answers() && !addresses.contains(link.getKey()));
    transport.retain(Set.copyOf(links.keySet()));
  }

  /// Asks every node how it stands, with a writer's heartbeat if it has a term.
  public void beat(Optional<Heartbeat> heartbeat) {
    Encoder message = beatMessage(heartbeat);
    links.values().forEach(link -> link.beat(message));
  }

  /// Sends a heartbeat, and waits until those that answer have it.
  void tell(Heartbeat heartbeat) {
    List<Decoder> _ = ask(beatMessage(Optional.of(heartbeat)));
  }

  private static Encoder beatMessage(Optional<Heartbeat> heartbeat) {
    Encoder message = Call.STANDING.about(0);
    return message.optional(heartbeat.orElse(null), each -> each.write(message));
  }

  /// Sends a message to the nodes that answer, and returns the replies that come soon.
  public List<Decoder> ask(Encoder message) {
    return links.values().stream()
        .filter(Link::answers)
        .map(
            link ->
                link.call(message)
                    .orTimeout(REPLY_MILLIS, TimeUnit.MILLISECONDS)
                    .handle((reply, _) -> Optional.ofNullable(reply)))
        .toList()
        .stream()
        .flatMap(reply -> reply.join().stream())
        .toList();
  }

  /// Sends each node what it lacks of a journal, from now on.
  void follow(Journal next) {
    journal = Optional.of(next);
    push();
  }

  /// Sends each node the records that have been added to that.
  void push() {
    links.values().forEach(Link::push);
  }

  /// The standings of the nodes that answer.
  public List<Standing> standings() {
    return links.values().stream().filter(Link::answers).map(Link::standing).toList();
  }

  public boolean hasMajority() {
    return Standing.isMajority(standings(), _ -> true);
  }

  /// Why no majority would take a commit now.
  public Optional<String> shortage() {
    List<Standing> standings = standings();
    Roster roster = Standing.rosterOf(standings);
    Set<String> answering = Standing.identities(standings, _ -> true);
    if (roster.members().isEmpty()) {
      return Optional.of("No node of the cluster can be reached");
    }
    if (!roster.hasMajority(answering)) {
      return Optional.of(roster.shortage(answering));
    }
    String cause = null;
    Set<String> taking = new HashSet<>();
    for (Link link : links.values()) {
      String identity = link.standing().identity();
      Optional<String> refusal = link.refusal();
      if (link.answers() && refusal.isEmpty()) {
        taking.add(identity);
      } else if (link.answers()) {
        cause =
            "The node " + roster.members().get(identity) + " takes no commits: " + refusal.get();
      }
    }
    return roster.hasMajority(taking) ? Optional.empty() : Optional.ofNullable(cause);
  }

  /// Whether a majority has a version on disk.
  boolean isConfirmed(Version version) {
    return !confirmed.isBefore(version);
  }

  /// Waits for at most some time until a majority has a version and each node that keeps up serves
  /// it, and says whether that is so.
  boolean await(Version version, long patienceNanos) {
    Waiter waiter = new Waiter(version, new CountDownLatch(1));
    synchronized (this) {
      waiters.add(waiter);
      release();
    }
    try {
      if (waiter.done().await(patienceNanos, TimeUnit.NANOSECONDS)) {
        return true;
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw UnconfirmedWriteException.atWriter("The wait for it was interrupted");
    }
    synchronized (this) {
      return !waiters.remove(waiter);
    }
  }

  /// Stops waiting for the nodes that do not serve a version, until they have caught up.
  synchronized void leaveBehind(Version version) {
    links.values().stream().filter(link -> link.holdsUp(version)).forEach(Link::leaveBehind);
    release();
  }

  /// Works out what a reply has confirmed, once for all the commits that wait.
  private synchronized void noteReply() {
    List<Standing> all = links.values().stream().map(Link::standing).toList();
    long term = journal.map(each -> each.edition().first().term()).orElse(0L);
    for (Standing standing : all) {
      Version version = standing.logged();
      if (confirmed.isBefore(version)
          && version.term() == term
          && Standing.isMajority(all, each -> each.confirms(version, term))) {
        confirmed = version;
      }
    }
    release();
  }

  private void release() {
    for (Waiter first = waiters.peek();
        first != null && isDone(first.version());
        first = waiters.peek()) {
      waiters.remove().done().countDown();
    }
  }

  private boolean isDone(Version version) {
    return isConfirmed(version) && links.values().stream().noneMatch(link -> link.holdsUp(version));
  }

  @Override
  public void close() {
    transport.close();
  }
}
