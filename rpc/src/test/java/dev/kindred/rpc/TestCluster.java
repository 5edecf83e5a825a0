package dev.kindred.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// Some nodes in this JVM, on loopback.
final class TestCluster implements AutoCloseable {
  static final String SECRET = "open-sesame";

  private final Path folder;
  private final List<Integer> ports = Stream.generate(TestCluster::freePort).limit(4).toList();
  private final SortedMap<Integer, ClusterNode> nodes = new ConcurrentSkipListMap<>();

  TestCluster(Path folder, int size) throws Exception {
    this.folder = folder;
    for (int number = 0; number < size; number++) {
      start(number);
    }
    awaitSettled();
  }

  ClusterNode node(int number) {
    return nodes.get(number);
  }

  NodeOptions options(int number, String secret) {
    return new NodeOptions(
        folder.resolve("node" + number),
        "127.0.0.1",
        ports.get(number),
        0,
        0,
        // The others are found from what a node remembers.
        List.of("127.0.0.1:" + ports.getFirst()),
        secret);
  }

  void start(int number) throws IOException {
    nodes.put(number, new ClusterNode(options(number, SECRET), EngineOptions.defaults(), _ -> {}));
    node(number).announce(url(number));
  }

  private static String url(int number) {
    return "http://127.0.0.1/" + number;
  }

  /// Makes a database's store the writer, through the first node that runs. The caller closes it.
  ClusterWriter startWriter(Database database) {
    return new ClusterWriter(
        database.store(),
        url(nodes.firstKey()),
        SECRET,
        url -> new Direct(Integer.parseInt(url.substring(url.length() - 1)), true, _ -> {}),
        _ -> {});
  }

  void stop(int number) {
    nodes.remove(number).database().close();
  }

  /// Waits until each node sees the others, and every copy that can be is where it belongs.
  void awaitSettled() throws InterruptedException {
    await(
        () ->
            nodes.values().stream()
                .map(ClusterNode::report)
                .allMatch(
                    report ->
                        report.members().size() == nodes.size()
                            && report.members().stream().allMatch(member -> member.lag() == 0)
                            && report.moving()
                                <= (long) report.missing().size() * (report.backups() + 1)));
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    for (int tries = 0; !condition.getAsBoolean(); tries++) {
      assertThat(tries).as("tries").isLessThan(1200);
      Thread.sleep(50);
    }
  }

  void publish(TestStore store, int partitions, int backups) throws IOException {
    publish(store, partitions, backups, _ -> {});
  }

  /// Publishes through the first node, letting `meddler` at each partition's file on its way.
  void publish(TestStore store, int partitions, int backups, Consumer<byte[]> meddler)
      throws IOException {
    try (Snapshot snapshot = store.database().snapshot()) {
      Publisher.publish(
          snapshot.graph(),
          partitions,
          backups,
          new Direct(nodes.firstKey(), false, meddler),
          _ -> {});
    }
  }

  /// A node, reached without HTTP.
  private final class Direct implements Publisher.Target {
    private final int number;
    private final boolean byWriter;
    private final Consumer<byte[]> meddler;

    Direct(int number, boolean byWriter, Consumer<byte[]> meddler) {
      this.number = number;
      this.byWriter = byWriter;
      this.meddler = meddler;
    }

    private ClusterNode running() throws IOException {
      return Optional.ofNullable(node(number)).orElseThrow(() -> new IOException("It has stopped"));
    }

    @Override
    public Report report() throws IOException {
      return running().report();
    }

    @Override
    public void putCatalog(long generation, Path file) throws IOException {
      running()
          .publishing()
          .putCatalog(generation, byWriter, new ByteArrayInputStream(Files.readAllBytes(file)));
    }

    @Override
    public void putPartition(long generation, int partition, Path file) throws IOException {
      byte[] bytes = Files.readAllBytes(file);
      meddler.accept(bytes);
      running().publishing().putPartition(generation, partition, new ByteArrayInputStream(bytes));
    }

    @Override
    public void commit(long generation) throws IOException {
      if (byWriter) {
        running().publishing().check(generation);
      } else {
        running().publishing().commit(generation);
      }
    }

    @Override
    public void abandon(long generation) throws IOException {
      running().publishing().abandon(generation);
    }
  }

  SparqlQuery prepare(int node, String query, SearchOptions.Migration mode) {
    return new Sparql(node(node).database(), SparqlOptions.DEFAULTS)
        .prepare(new QueryRequest(Oracle.PREFIXES + query, List.of(), List.of(), false, mode));
  }

  List<String> rows(int node, String query, SearchOptions.Migration mode) {
    return TestStore.rows(prepare(node, query, mode), false);
  }

  private static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    List.copyOf(nodes.keySet()).forEach(this::stop);
  }
}
