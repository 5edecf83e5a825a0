package dev.kindred.rpc.members;

import dev.kindred.engine.QueryControl;
import dev.kindred.rpc.NodeOptions;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.ignite.Ignite;
import org.apache.ignite.IgniteException;
import org.apache.ignite.IgniteState;
import org.apache.ignite.Ignition;
import org.apache.ignite.compute.ComputeTaskFuture;
import org.apache.ignite.configuration.DataRegionConfiguration;
import org.apache.ignite.configuration.DataStorageConfiguration;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.failure.StopNodeFailureHandler;
import org.apache.ignite.lifecycle.LifecycleBean;
import org.apache.ignite.lifecycle.LifecycleEventType;
import org.apache.ignite.logger.NullLogger;
import org.apache.ignite.plugin.segmentation.SegmentationPolicy;
import org.apache.ignite.spi.communication.tcp.TcpCommunicationSpi;
import org.apache.ignite.spi.discovery.tcp.TcpDiscoverySpi;
import org.apache.ignite.spi.discovery.tcp.ipfinder.vm.TcpDiscoveryVmIpFinder;
import org.jspecify.annotations.Nullable;

/// This node's Ignite, which holds no data: it says who is alive, and carries jobs to them.
public final class Membership implements AutoCloseable {
  static final String NAME = "kindred.name";
  static final String HOST = "kindred.host";
  static final String DATA_PORT = "kindred.port";
  private static final long FAILURE_DETECTION_MILLIS = 6000;
  private static final long JOIN_MILLIS = 10_000;

  private final NodeOptions options;
  private final String identity;
  private final SSLContext keys;
  private final int dataPort;
  private final Jobs jobs;
  private final Supplier<Roster> roster;
  private volatile Ignite ignite;

  /// Runs the jobs that arrive. It throws nothing, and says in its reply what went wrong.
  public interface Jobs {
    byte[] run(byte[] request, QueryControl control);
  }

  /// How a job finds them through its Ignite, without a global.
  private record Carrier(Jobs jobs) implements LifecycleBean {
    @Override
    public void onLifecycleEvent(LifecycleEventType event) {}
  }

  /// Joins the cluster, or starts it if no other node answers. `identity` lasts across restarts.
  public Membership(
      NodeOptions options,
      String identity,
      SSLContext keys,
      int dataPort,
      Supplier<Roster> roster,
      Jobs jobs) {
    this.options = options;
    this.identity = identity;
    this.keys = keys;
    this.dataPort = dataPort;
    this.roster = roster;
    this.jobs = jobs;
    this.ignite = join(known());
  }

  static Jobs jobsOf(Ignite ignite) {
    return ((Carrier) ignite.configuration().getLifecycleBeans()[0]).jobs();
  }

  /// The members now. If the others have given this node up for dead, it first joins again.
  public Topology topology(@Nullable Topology last) {
    if (Ignition.state(identity) != IgniteState.STARTED) {
      rejoin(known());
    }
    Topology now = topology();
    return last != null && last.version() == now.version() ? last : now;
  }

  long topologyVersion() {
    return topology().version();
  }

  private Topology topology() {
    try {
      long version = ignite.cluster().topologyVersion();
      return new Topology(ignite.cluster().topology(version), version);
    } catch (IllegalStateException e) {
      throw new UnavailableException("The other members have given this node up", e);
    }
  }

  /// Leaves the present members, and joins those at some addresses.
  void rejoin(List<String> addresses) {
    close();
    ignite = join(addresses);
  }

  /// The addresses that were given, and those of the members that are remembered.
  private List<String> known() {
    return Stream.concat(
            options.join().stream(), roster.get().namesWithout(Set.of(identity)).stream())
        .distinct()
        .toList();
  }

  /// Sends a job to a member. Cancelling the result cancels the job there.
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for the cancelling.
  public CompletableFuture<byte[]> submit(Member member, byte[] request) {
    CompletableFuture<byte[]> reply = new CompletableFuture<>();
    try {
      ComputeTaskFuture<byte[]> job =
          ignite
              .compute(ignite.cluster().forNodeId(member.id()))
              .executeAsync(OwnerTask.class, request);
      job.listen(
          done -> {
            try {
              reply.complete(done.get());
            } catch (IgniteException e) {
              reply.completeExceptionally(new IOException(e.getMessage(), e));
            }
          });
      // Cancelling sends a message, which blocks if the member hangs.
      reply.whenComplete(
          (_, _) -> {
            if (reply.isCancelled()) {
              Thread.startVirtualThread(job::cancel);
            }
          });
    } catch (IgniteException | IllegalStateException e) {
      reply.completeExceptionally(new IOException(e.getMessage(), e));
    }
    return reply;
  }

  private Ignite join(List<String> addresses) {
    Map<String, Probe.Finding> found = new Probe(keys).all(addresses);
    boolean isMember = !roster.get().members().isEmpty();
    try {
      // Ignite would wait long for each address that hangs.
      return start(
          addresses.stream()
              .filter(address -> !isMember || found.get(address) != Probe.Finding.SILENCE)
              .toList());
    } catch (KindredException e) {
      if (!isMember || found.containsValue(Probe.Finding.STRANGER)) {
        throw e;
      }
      // The others may still count its last run as alive. Alone it has no majority, and tries
      // again.
      return start(List.of());
    }
  }

  private Ignite start(List<String> addresses) {
    try {
      restrict();
      return Ignition.start(configuration(addresses));
    } catch (IgniteException | IOException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new KindredException(
          "Cannot join the cluster at "
              + String.join(", ", options.join())
              + " from port "
              + options.clusterPort()
              + ". Check that the port is free, and that every node has the same --token-file and is of the same release. Ignite says: "
              + cause.getMessage(),
          e);
    }
  }

  /// Ignite takes these settings only from system properties.
  private void restrict() throws IOException {
    Path allowed =
        Files.write(
            options.directory().resolve("ignite-classes"),
            List.of(OwnerTask.class.getName(), OwnerTask.Job.class.getName()));
    System.setProperty("IGNITE_MARSHALLER_WHITELIST", allowed.toAbsolutePath().toString());
    System.setProperty("IGNITE_UPDATE_NOTIFIER", "false");
    Stream.of(
            "IGNITE_NO_ASCII",
            "IGNITE_NO_SHUTDOWN_HOOK",
            "IGNITE_MBEANS_DISABLED",
            "IGNITE_PERFORMANCE_SUGGESTIONS_DISABLED")
        .forEach(name -> System.setProperty(name, "true"));
    System.setProperty("IGNITE_QUIET", "false");
  }

  private IgniteConfiguration configuration(List<String> addresses) throws IOException {
    String address = InetAddress.getByName(options.host()).getHostAddress();
    TcpDiscoverySpi discovery =
        new TcpDiscoverySpi()
            .setLocalAddress(address)
            .setLocalPort(options.clusterPort())
            .setLocalPortRange(0)
            .setJoinTimeout(JOIN_MILLIS)
            .setIpFinder(
                new TcpDiscoveryVmIpFinder(true)
                    .setAddresses(addresses.stream().map(Membership::bracketed).toList()));
    TcpCommunicationSpi communication = new TcpCommunicationSpi();
    communication
        .setLocalAddress(address)
        .setLocalPort(options.jobPort() == 0 ? freePort(address) : options.jobPort())
        .setLocalPortRange(options.jobPort() == 0 ? 100 : 0)
        .setMessageQueueLimit(4096);
    // With Ignite's fixed 32 KiB, a large job waits for delayed acknowledgements. Zero lets the
    // system size them.
    communication.setSocketSendBuffer(0).setSocketReceiveBuffer(0);
    SSLContext context = keys;
    return new IgniteConfiguration()
        .setIgniteInstanceName(identity)
        .setConsistentId(identity)
        .setLocalHost(address)
        .setWorkDirectory(options.directory().resolve("ignite").toAbsolutePath().toString())
        .setUserAttributes(
            Map.of(
                NAME,
                options.host() + ":" + options.clusterPort(),
                HOST,
                address,
                DATA_PORT,
                dataPort))
        .setDiscoverySpi(discovery)
        .setCommunicationSpi(communication)
        .setSslContextFactory(() -> context)
        .setConnectorConfiguration(null)
        .setClientConnectorConfiguration(null)
        .setPeerClassLoadingEnabled(false)
        .setIncludeProperties(new String[0])
        .setGridLogger(new NullLogger())
        .setMetricsLogFrequency(0)
        .setFailureDetectionTimeout(FAILURE_DETECTION_MILLIS)
        .setSegmentationPolicy(SegmentationPolicy.STOP)
        .setFailureHandler(new StopNodeFailureHandler())
        .setDataStorageConfiguration(
            new DataStorageConfiguration()
                .setDefaultDataRegionConfiguration(
                    new DataRegionConfiguration().setInitialSize(16 << 20).setMaxSize(16 << 20)))
        .setLifecycleBeans(new Carrier(jobs));
  }

  private static String bracketed(String address) {
    return address.replaceFirst("^([^\\[]*:.*)(:\\d+)$", "[$1]$2");
  }

  private static int freePort(String address) throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(address))) {
      return socket.getLocalPort();
    }
  }

  @Override
  public void close() {
    // Ignite prints a warning when it is stopped twice.
    if (Ignition.state(identity) == IgniteState.STARTED) {
      Ignition.stop(identity, true);
    }
  }
}
