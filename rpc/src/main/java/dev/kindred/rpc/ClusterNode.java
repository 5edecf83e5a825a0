package dev.kindred.rpc;

import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.program.PartitionedGraph;
import dev.kindred.rpc.members.Member;
import dev.kindred.rpc.members.Membership;
import dev.kindred.rpc.members.Reunion;
import dev.kindred.rpc.members.Roster;
import dev.kindred.rpc.members.Topology;
import dev.kindred.rpc.replica.Lease;
import dev.kindred.rpc.wire.Chores;
import dev.kindred.rpc.wire.ClusterKeys;
import dev.kindred.rpc.wire.Transport;
import dev.kindred.rpc.wire.UnavailableException;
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
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/// One node of a cluster, from when it has joined until its database is closed.
public final class ClusterNode implements Snapshots, ClusterRole {
  public static final String NO_UPDATES =
      "This cluster has no writer, and so takes no updates. Start one with: kindred serve STORE --publish-to URL --token-file F. Or change the store on one machine, and then run: kindred publish STORE --to URL --token-file F";

  private static final long POLL_MILLIS = 250;
  private static final long PASS_MILLIS = 500;

  /// How long a query waits for a lease that has run out, as it does in a long pause of the JVM.
  private static final long RENEWAL_NANOS = 1_000_000_000L;

  private static final long CATCHING_UP_NANOS = 10_000_000_000L;

  private static final long ASKING_AGAIN_NANOS = 100_000_000L;

  private final Consumer<String> messages;
  private final Lease lease = new Lease(System.nanoTime());
  private final Holdings own;
  private final Database database;
  private final Service service;
  private final Transport transport;
  private final Chores chores;
  private volatile @Nullable Joined joined;
  private volatile String url = "";

  /// What exists once the node has joined. Other members may call it a moment before.
  private record Joined(
      Membership membership,
      Router router,
      Rebalancer rebalancer,
      CatchUp catchUp,
      Steward steward,
      Reporter reporter) {}

  /// Opens a node's folder and joins its cluster. `messages` hears of members and of trouble.
  public ClusterNode(NodeOptions options, EngineOptions engine, Consumer<String> messages)
      throws IOException {
    SSLContext keys = ClusterKeys.derive(options.secret());
    this.messages = messages;
    this.chores = new Chores(messages);
    this.own = Holdings.open(options.directory(), lease, this::open, messages);
    this.database = Database.open(this, engine);
    this.service = new Service(own, this::status, this::lastReport, database::save);
    this.transport = new Transport(keys);
    try {
      join(options, keys);
      own.replica().show();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    Reunion reunion = new Reunion(joined().membership(), options.join(), keys, messages);
    chores.repeat(
        POLL_MILLIS,
        () -> {
          watchMembers();
          reunion.pass(router().topology(), roster());
        });
    chores.repeat(POLL_MILLIS, router()::poll);
    chores.repeat(POLL_MILLIS, joined().steward()::pass);
    chores.repeat(POLL_MILLIS, joined().catchUp()::pass);
    chores.repeat(PASS_MILLIS, joined().rebalancer()::pass);
    chores.repeat(PASS_MILLIS, own.versions()::forgetUnused);
    awaitWelcome();
  }

  private void join(NodeOptions options, SSLContext keys) {
    int port =
        transport.serve(new InetSocketAddress(options.host(), options.dataPort()), service::answer);
    Membership membership =
        new Membership(
            options,
            own.identity(),
            keys,
            port,
            this::roster,
            (request, control) -> Partitions.runJob(request, own.versions(), control));
    Router router =
        new Router(
            transport,
            service::answer,
            membership.topology(null),
            (standing, asked) -> lease.hear(standing, asked, roster()));
    Rebalancer rebalancer = new Rebalancer(own, router);
    joined =
        new Joined(
            membership,
            router,
            rebalancer,
            new CatchUp(own, router, rebalancer),
            new Steward(own.allegiance(), router),
            new Reporter(own, router));
  }

  /// Gives the node some time to get on the roster and catch up, so that it serves when it listens.
  private void awaitWelcome() {
    long start = System.nanoTime();
    do {
      router().refresh();
      Roster roster = roster();
      boolean enrolled = !roster.isChanging() && roster.members().containsKey(own.identity());
      if ((enrolled && lease.holds(System.nanoTime())) || isCutOff()) {
        return;
      }
    } while (System.nanoTime() - start < CATCHING_UP_NANOS && chores.pause(50));
  }

  /// Whether too few members are here for waiting to help.
  private boolean isCutOff() {
    Roster roster = roster();
    return !roster.members().isEmpty()
        && !roster.meetsEveryMajority(router().topology().identities());
  }

  private ClusterGraph open(Catalog catalog) {
    return new ClusterGraph(
        new Partitions(catalog, own.shelf(), own.versions(), router(), joined().membership()));
  }

  private Status status() {
    // These are read in this order, so that what is held is no older than the decision to keep it.
    long topology = joined == null ? 0 : joined().rebalancer().decidedBy();
    Map<Long, BitSet> held = new HashMap<>();
    own.shelf().generations().forEach((number, each) -> held.put(number, each.numbers()));
    return new Status(
        topology,
        own.versions().servedGeneration(),
        own.versions().oldest(),
        own.shelf().bytes(),
        held,
        url,
        own.standing());
  }

  /// The database of what has been published and written. Closing it closes the node.
  public Database database() {
    return database;
  }

  public Publishing publishing() {
    return new Publishing(own, router());
  }

  /// Tells the other members where this one serves HTTP, so that a writer can fall back on it.
  public void announce(String root) {
    url = root;
  }

  /// The writer that this node hears.
  public Optional<WriterAddress> writer() {
    return own.writer()
        .filter(writer -> !writer.url().isEmpty())
        .map(writer -> new WriterAddress(writer.url(), writer.certificate()));
  }

  /// Returns once this node serves every write that was acknowledged before the call.
  public void catchUp() {
    becomeCurrent(System.nanoTime(), CATCHING_UP_NANOS);
  }

  private void becomeCurrent(long moment, long patienceNanos) {
    long start = System.nanoTime();
    router().askStandings();
    while (!lease.await(moment, ASKING_AGAIN_NANOS)) {
      if (System.nanoTime() - start > patienceNanos || isCutOff() || chores.isClosing()) {
        throw new UnavailableException(joined().reporter().doubt());
      }
      router().askStandings();
    }
  }

  /// The version that new queries read, as [Report] counts them on every node. It never waits.
  public long servedVersion() {
    return own.versions().served().count();
  }

  /// Why this node cannot answer every query now. It never waits.
  public Optional<String> trouble() {
    return joined().reporter().trouble();
  }

  /// Stops counting a member that is gone for good towards the majority.
  public void forget(String name) {
    joined().steward().forget(name);
  }

  /// Measures the network for about some time, gives every member the prices, and returns a report.
  public String profile(Duration time, QueryControl control) {
    try (Snapshot snapshot = snapshot()) {
      NetworkProfiler.Fit fit =
          NetworkProfiler.profile(
              (ClusterGraph) PartitionedGraph.under(snapshot.graph()),
              database.coefficients(),
              time,
              control);
      router().tellAll(Service.prices(fit.coefficients()));
      return fit.report();
    }
  }

  /// Asks the members how they are.
  public Report report() {
    router().refresh();
    return lastReport();
  }

  @Override
  public Report lastReport() {
    return joined().reporter().report();
  }

  Roster roster() {
    return own.allegiance().roster();
  }

  Router router() {
    return joined().router();
  }

  private Joined joined() {
    Joined now = joined;
    if (now == null) {
      throw new UnavailableException("it is still joining the cluster");
    }
    return now;
  }

  private void watchMembers() {
    Topology before = router().topology();
    Topology now = joined().membership().topology(before);
    router().follow(now);
    if (now.version() != before.version()) {
      messages.accept(
          "The members are now "
              + now.members().stream().map(Member::name).collect(Collectors.joining(", ")));
    }
  }

  /// The newest state, or an [UnavailableException] if the node cannot know that it is.
  @Override
  public Snapshot snapshot() {
    long now = System.nanoTime();
    if (!lease.holds(now)) {
      becomeCurrent(now, RENEWAL_NANOS);
    }
    return own.versions().snapshot();
  }

  @Override
  public long version() {
    return own.versions().graph().version();
  }

  @Override
  public Path directory() {
    return own.shelf().directory();
  }

  @Override
  public long bytes() {
    return own.shelf().bytes();
  }

  @Override
  public Store writable() {
    throw new KindredException(NO_UPDATES);
  }

  @Override
  public void close() {
    chores.close();
    if (joined != null) {
      joined().membership().close();
    }
    transport.close();
    service.close();
    try {
      own.close();
    } catch (IOException e) {
      throw Disk.failure("close", directory(), e);
    }
  }
}
