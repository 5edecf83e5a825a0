package dev.kindred.rpc;

import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.engine.QueryControl;
import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Membership;
import dev.kindred.rpc.members.Topology;
import dev.kindred.rpc.wire.ClusterKeys;
import dev.kindred.rpc.wire.Transport;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Snapshots;
import dev.kindred.store.Store;
import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;

/// One node of a cluster, from when it has joined until its database is closed.
public final class ClusterNode implements Snapshots {
  public static final String NO_UPDATES =
      "A cluster serves published generations, and takes no updates. Change the store on one machine, and then run: kindred publish STORE --to URL --token-file F";

  private static final long PASS_MILLIS = 500;

  private final Consumer<String> messages;
  private final Shelf shelf;
  private final Generations generations;
  private final Database database;
  private final Service service;
  private final Transport transport;
  private final ScheduledExecutorService upkeep =
      Executors.newScheduledThreadPool(
          3, Thread.ofPlatform().name("kindred-cluster-", 1).daemon().factory());

  /// What exists once the node has joined. Other members may call it a moment before.
  private final CompletableFuture<Joined> joined = new CompletableFuture<>();

  private record Joined(Membership membership, Router router, Rebalancer rebalancer) {}

  /// One member, as this one sees it.
  public record MemberReport(
      String name, boolean answers, long generation, int partitions, long bytes) {}

  /// The cluster, as this node sees it.
  ///
  /// @param missing the partitions of which no member that answers has a copy
  /// @param moving the copies that are not yet, or no longer, where they belong
  public record Report(
      long generation,
      long triples,
      int partitions,
      int backups,
      List<Integer> missing,
      long moving,
      List<MemberReport> members) {}

  /// Opens a node's folder and joins its cluster. `messages` hears of members and of trouble.
  public ClusterNode(NodeOptions options, EngineOptions engine, Consumer<String> messages)
      throws IOException {
    SSLContext keys = ClusterKeys.derive(options.secret());
    this.messages = messages;
    this.shelf = new Shelf(options.directory(), messages);
    this.generations =
        new Generations(
            shelf,
            catalog ->
                new ClusterGraph(
                    new Partitions(catalog, shelf, router(), joined.join().membership())));
    this.database = Database.open(this, engine);
    this.service =
        new Service(
            shelf,
            generations,
            () ->
                joined.state() == Future.State.SUCCESS ? joined.join().rebalancer().decidedBy() : 0,
            database::save);
    this.transport = new Transport(keys);
    try {
      int port =
          transport.serve(
              new InetSocketAddress(options.host(), options.dataPort()), service::answer);
      Membership membership =
          new Membership(
              options,
              shelf.identity(),
              keys,
              port,
              (request, control) -> Partitions.runJob(request, generations::graph, control));
      Router router = new Router(transport, service::answer, membership.topology(null));
      joined.complete(new Joined(membership, router, new Rebalancer(shelf, router, generations)));
      router.refresh();
      joined.join().rebalancer().followNewest();
    } catch (IOException | RuntimeException e) {
      joined.completeExceptionally(e);
      close();
      throw e;
    }
    repeat(this::watchMembers);
    repeat(router()::poll);
    repeat(joined.join().rebalancer()::pass);
  }

  /// The database of the published generations. Closing it closes the node.
  public Database database() {
    return database;
  }

  public Publishing publishing() {
    return new Publishing(shelf, router());
  }

  /// Measures the network for about some time, gives every member the prices, and returns a report.
  public String profile(Duration time, QueryControl control) {
    try (Snapshot snapshot = snapshot()) {
      NetworkProfiler.Fit fit =
          NetworkProfiler.profile(
              (ClusterGraph) snapshot.graph(), database.coefficients(), time, control);
      router().tellAll(Service.prices(fit.coefficients()));
      return fit.report();
    }
  }

  public Report report() {
    Router router = router();
    router.refresh();
    Topology topology = router.topology();
    Catalog catalog = generations.graph(version()).partitions().catalog();
    long generation = catalog.generation();
    List<Integer> all =
        IntStream.range(0, generation == 0 ? 0 : catalog.partitioning().partitions())
            .boxed()
            .toList();
    return new Report(
        generation,
        catalog.quadCount(),
        all.size(),
        catalog.backups(),
        all.stream().filter(partition -> router.holder(catalog, partition).isEmpty()).toList(),
        all.stream()
            .mapToLong(
                partition ->
                    topology.members().stream()
                        .filter(
                            member ->
                                router.status(member).holds(generation, partition)
                                    != topology
                                        .owners(partition, catalog.backups())
                                        .contains(member))
                        .count())
            .sum(),
        topology.members().stream()
            .map(
                member -> {
                  Status status = router.status(member);
                  return new MemberReport(
                      member.name(),
                      router.answers(member),
                      status.served(),
                      status.partitions().getOrDefault(generation, new BitSet()).cardinality(),
                      status.bytes());
                })
            .toList());
  }

  Router router() {
    return joined.join().router();
  }

  private void watchMembers() {
    Topology before = router().topology();
    Topology now = joined.join().membership().topology(before);
    router().follow(now);
    if (now.version() != before.version()) {
      messages.accept(
          "The members are now "
              + now.members().stream().map(Member::name).collect(Collectors.joining(", ")));
    }
  }

  private interface Chore {
    void run() throws IOException;
  }

  /// Does a chore twice a second, and reports each way in which it fails once.
  @SuppressWarnings("FutureReturnValueIgnored") // Closing the executor ends it.
  private void repeat(Chore chore) {
    AtomicReference<String> last = new AtomicReference<>("");
    upkeep.scheduleWithFixedDelay(
        () -> {
          try {
            chore.run();
          } catch (IOException | RuntimeException e) {
            String message =
                e instanceof KindredException ? String.valueOf(e.getMessage()) : e.toString();
            if (!upkeep.isShutdown() && !message.equals(last.getAndSet(message))) {
              messages.accept(message + ". Trying again");
            }
          }
        },
        0,
        PASS_MILLIS,
        TimeUnit.MILLISECONDS);
  }

  @Override
  public Snapshot snapshot() {
    return generations.snapshot();
  }

  @Override
  public long version() {
    return generations.version();
  }

  @Override
  public Path directory() {
    return shelf.directory();
  }

  @Override
  public long bytes() {
    return shelf.bytes();
  }

  @Override
  public Store writable() {
    throw new KindredException(NO_UPDATES);
  }

  @Override
  public void close() {
    upkeep.close();
    if (joined.state() == Future.State.SUCCESS) {
      joined.join().membership().close();
    }
    transport.close();
    service.close();
    try {
      shelf.close();
    } catch (IOException e) {
      throw Disk.failure("close", directory(), e);
    }
  }
}
