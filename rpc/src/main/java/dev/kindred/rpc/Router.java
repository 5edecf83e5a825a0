package dev.kindred.rpc;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Topology;
import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.replica.Standing;
import dev.kindred.rpc.wire.Call;
import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.rpc.wire.Transport;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Knows which member holds which partition, and gets each part of a request to one that answers.
///
/// Ignite takes some seconds to declare a hung member dead. Members also report their [Status] four
/// times a second, and one that falls silent is passed over before then.
final class Router {
  private static final long PATIENCE_NANOS = 15_000_000_000L;
  private static final long POLL_MILLIS = 20;

  private final Transport transport;
  private final Function<byte[], CompletableFuture<byte[]>> local;
  private final ObjLongConsumer<Standing> listener;
  private final Map<Member, Peer> peers = new ConcurrentHashMap<>();
  private final Map<Long, @Nullable Member[]> routes = new ConcurrentHashMap<>();
  private final LongAdder rounds = new LongAdder();
  private volatile Topology topology;

  /// What is known of one member.
  private static final class Peer {
    volatile Status status = Status.UNKNOWN;
    volatile long heardNanos = System.nanoTime();
    volatile boolean failing;
    volatile CompletableFuture<?> asking = CompletableFuture.completedFuture(null);
    long askingSinceNanos;

    /// The callers of [#askStandings] for whom no reply has come.
    final AtomicInteger wanting = new AtomicInteger();

    /// When the status was asked for.
    private long askedNanos = heardNanos;

    synchronized void hear(Status reply, long asked) {
      heardNanos = System.nanoTime();
      if (asked - askedNanos >= 0) {
        askedNanos = asked;
        status = reply;
      }
    }

    boolean answers() {
      return !failing && System.nanoTime() - heardNanos < Lease.NANOS;
    }
  }

  /// Sends a member the part of a request that is about some partitions.
  interface Sender<T> {
    CompletableFuture<T> send(Member member, BitSet partitions);
  }

  /// A router whose `listener` hears each member's standing, and when that was asked for.
  Router(
      Transport transport,
      Function<byte[], CompletableFuture<byte[]>> local,
      Topology topology,
      ObjLongConsumer<Standing> listener) {
    this.listener = listener;
    this.transport = transport;
    this.local = local;
    this.topology = topology;
    follow(topology);
  }

  Topology topology() {
    return topology;
  }

  /// How many requests have been scattered.
  long rounds() {
    return rounds.sum();
  }

  void follow(Topology now) {
    now.members().forEach(member -> peers.computeIfAbsent(member, _ -> new Peer()));
    topology = now;
    peers.keySet().retainAll(now.members());
    transport.retain(now.members().stream().map(Member::address).collect(Collectors.toSet()));
    routes.clear();
  }

  Status status(Member member) {
    Peer peer = peers.get(member);
    return peer == null ? Status.UNKNOWN : peer.status;
  }

  boolean answers(Member member) {
    Peer peer = peers.get(member);
    return peer != null && (member.isLocal() || peer.answers());
  }

  /// The members that answer, and have said how they stand.
  List<Member> answering() {
    return topology.members().stream()
        .filter(member -> answers(member) && !status(member).standing().identity().isEmpty())
        .toList();
  }

  /// Their standings.
  List<Standing> standings() {
    return answering().stream().map(member -> status(member).standing()).toList();
  }

  /// Asks each member for its status, unless it has yet to answer the last time.
  synchronized void poll() {
    peers.forEach(
        (member, peer) -> {
          if (peer.asking.isDone()) {
            peer.askingSinceNanos = System.nanoTime();
            peer.asking = askStatus(member, peer);
          } else if (System.nanoTime() - peer.askingSinceNanos > 2 * Lease.NANOS) {
            transport.disconnect(member.address());
          }
        });
  }

  /// Asks the members that answer how they stand, for the listener alone, and does not wait.
  /// Callers who come while a question is out share the next one.
  void askStandings() {
    peers.forEach(
        (member, peer) -> {
          if (answers(member) && peer.wanting.getAndIncrement() == 0) {
            askStanding(member, peer);
          }
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Polling notices a member that fails.
  private void askStanding(Member member, Peer peer) {
    int callers = peer.wanting.get();
    long asked = System.nanoTime();
    call(member, Call.STANDING.about(0).number(0))
        .thenAccept(reply -> listener.accept(Standing.read(reply), asked))
        .whenComplete(
            (_, _) -> {
              if (peer.wanting.addAndGet(-callers) > 0) {
                askStanding(member, peer);
              }
            });
  }

  /// Waits for a new status from each member that answers.
  void refresh() {
    Map<Member, CompletableFuture<?>> asked = new HashMap<>();
    peers.forEach(
        (member, peer) ->
            asked.put(member, answers(member) ? askStatus(member, peer) : peer.asking));
    asked.forEach((member, reply) -> await(member, reply, () -> {}));
    routes.clear();
  }

  private CompletableFuture<?> askStatus(Member member, Peer peer) {
    long asked = System.nanoTime();
    return call(member, Call.STATUS.about(0))
        .handle(
            (reply, failure) -> {
              peer.failing = failure != null;
              if (reply != null) {
                Status status = Status.read(reply);
                peer.hear(status, asked);
                listener.accept(status.standing(), asked);
              }
              return peer;
            });
  }

  CompletableFuture<Decoder> call(Member member, Encoder message) {
    return (member.isLocal()
            ? CompletableFuture.completedFuture(message.toBytes()).thenCompose(local)
            : transport.call(member.address(), message.toBytes()))
        .thenApply(Decoder::new);
  }

  /// Sends every member a message, and returns the replies of those that answer.
  @CanIgnoreReturnValue
  List<Decoder> tellAll(Encoder message) {
    return topology.members().stream()
        .collect(Collectors.toMap(member -> member, member -> call(member, message)))
        .entrySet()
        .stream()
        .flatMap(sent -> Stream.ofNullable(await(sent.getKey(), sent.getValue(), () -> {}).value()))
        .toList();
  }

  /// A member's reply, or an [UnavailableException] that says why there is none.
  <T> T require(Member member, CompletableFuture<T> reply) {
    Outcome<T> outcome = await(member, reply, () -> {});
    if (outcome.value() == null) {
      throw new UnavailableException("The node " + member.name() + " " + outcome.failure());
    }
    return outcome.value();
  }

  /// Sends each of some partitions' part of a request to a member that holds it, all at once, and
  /// returns every part's reply. A part that fails is sent again to another holder. Nothing is
  /// returned unless all are answered.
  <T> List<T> scatter(
      Catalog catalog, BitSet partitions, Sender<T> sender, Runnable checkCancelled) {
    rounds.increment();
    List<T> replies = new ArrayList<>();
    BitSet left = (BitSet) partitions.clone();
    long start = System.nanoTime();
    String failure = "";
    for (int attempt = 0; !left.isEmpty(); attempt++) {
      if (attempt > 0) {
        checkCancelled.run();
        LockSupport.parkNanos(Math.min(attempt - 1, 10) * POLL_MILLIS * 1_000_000);
        refresh();
        giveUpIfHopeless(
            catalog, left, attempt, System.nanoTime() - start > PATIENCE_NANOS, failure);
      }
      Map<Member, BitSet> shares = share(catalog, left);
      Map<Member, CompletableFuture<T>> sent = new LinkedHashMap<>();
      try {
        // This node does its own share while the others do theirs.
        shares.keySet().stream()
            .sorted(Comparator.comparing(Member::isLocal))
            .forEach(
                member -> sent.put(member, sender.send(member, shares.getOrDefault(member, left))));
        for (Map.Entry<Member, CompletableFuture<T>> part : sent.entrySet()) {
          Outcome<T> outcome = await(part.getKey(), part.getValue(), checkCancelled);
          if (outcome.value() == null) {
            failure = " The node " + part.getKey().name() + " " + outcome.failure();
          } else {
            replies.add(outcome.value());
            left.andNot(shares.get(part.getKey()));
          }
        }
      } finally {
        sent.values().forEach(reply -> reply.cancel(false));
      }
    }
    return replies;
  }

  private void giveUpIfHopeless(
      Catalog catalog, BitSet left, int attempt, boolean late, String failure) {
    // A member that is only silent may yet come back, and one whose connection fails has gone.
    List<Integer> lost =
        left.stream()
            .filter(
                partition ->
                    late
                        || peers.values().stream()
                            .noneMatch(
                                peer ->
                                    !peer.failing
                                        && peer.status.holds(catalog.generation(), partition)))
            .boxed()
            .toList();
    if (!lost.isEmpty() && attempt > 2) {
      throw new UnavailableException(
          "No running node has partition "
              + lost.getFirst()
              + (lost.size() > 1 ? " or " + (lost.size() - 1) + " more that the query needs" : "")
              + ". Start the nodes that have stopped, or publish again."
              + failure);
    }
  }

  private Map<Member, BitSet> share(Catalog catalog, BitSet partitions) {
    @Nullable Member[] route =
        routes.computeIfAbsent(
            catalog.generation(), _ -> new Member[catalog.partitioning().partitions()]);
    IdentityHashMap<Member, BitSet> shares = new IdentityHashMap<>();
    for (int partition = partitions.nextSetBit(0);
        partition >= 0;
        partition = partitions.nextSetBit(partition + 1)) {
      Member holder = route[partition];
      if (holder == null) {
        holder = holder(catalog, partition).orElse(null);
        route[partition] = holder;
      }
      if (holder != null) {
        shares.computeIfAbsent(holder, _ -> new BitSet()).set(partition);
      }
    }
    Map<Member, BitSet> merged = new HashMap<>();
    shares.forEach((member, own) -> merged.computeIfAbsent(member, _ -> new BitSet()).or(own));
    return merged;
  }

  /// The partitions of a generation that no member which answers holds.
  BitSet missing(Catalog catalog) {
    BitSet missing = new BitSet();
    missing.set(0, catalog.generation() == 0 ? 0 : catalog.partitioning().partitions());
    answering().stream()
        .flatMap(member -> Stream.ofNullable(status(member).partitions().get(catalog.generation())))
        .forEach(missing::andNot);
    return missing;
  }

  /// A member that holds a partition and answers: an owner if possible, the primary first.
  Optional<Member> holder(Catalog catalog, int partition) {
    Topology now = topology;
    return Stream.concat(now.owners(partition, catalog.backups()).stream(), now.members().stream())
        .filter(member -> answers(member) && status(member).holds(catalog.generation(), partition))
        .findFirst();
  }

  /// A reply, or else what went wrong.
  private record Outcome<T>(@Nullable T value, String failure) {}

  private <T> Outcome<T> await(Member member, CompletableFuture<T> reply, Runnable checkCancelled) {
    while (reply.isDone() || answers(member)) {
      try {
        return new Outcome<>(reply.get(POLL_MILLIS, TimeUnit.MILLISECONDS), "");
      } catch (TimeoutException _) {
        checkCancelled.run();
      } catch (ExecutionException e) {
        checkCancelled.run();
        if (e.getCause() instanceof JobFailedException failed) {
          throw failed;
        }
        return new Outcome<>(
            null, "failed: " + Objects.requireNonNullElse(e.getCause(), e).getMessage());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new UnavailableException("The wait for " + member.name() + " was interrupted", e);
      }
    }
    return new Outcome<>(null, "does not answer");
  }

  /// A job has failed in a way that would repeat on any node.
  static final class JobFailedException extends KindredException {
    private static final long serialVersionUID = 1;

    JobFailedException(String message) {
      super(message);
    }
  }
}
