package dev.kindred.cli;

import dev.kindred.engine.EngineOptions;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.rpc.ClusterNode;
import dev.kindred.rpc.NodeOptions;
import dev.kindred.rpc.Report;
import dev.kindred.server.ServerOptions;
import dev.kindred.sparql.Sparql;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "node",
    description = "Run one node of a cluster, which serves what is published to any of them.",
    footer =
        "%nExample: kindred node --dir n1 --port 7878 --cluster-port 47500 --join 127.0.0.1:47500,127.0.0.1:47501 --token-file secret")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class NodeCommand extends Subcommand {
  @Option(
      names = "--dir",
      required = true,
      paramLabel = "DIR",
      description = "The folder for this node's partitions.")
  private Path directory;

  @Option(
      names = "--cluster-port",
      required = true,
      paramLabel = "N",
      converter = Units.Port.class,
      description = "The port by which other nodes join this one.")
  private int clusterPort;

  @Option(
      names = "--join",
      split = ",",
      paramLabel = "HOST:PORT",
      description = "The cluster ports of some nodes, of which this may be one.")
  private List<String> join = new ArrayList<>();

  @Option(
      names = "--job-port",
      paramLabel = "N",
      converter = Units.Port.class,
      description = "The port for other nodes' jobs (any free one).")
  private int jobPort;

  @Option(
      names = "--data-port",
      paramLabel = "N",
      converter = Units.Port.class,
      description = "The port for other nodes' reads (any free one).")
  private int dataPort;

  @Option(
      names = "--migrate",
      paramLabel = "MODE",
      description = "data, execution, or chosen for each step (chosen).")
  private SearchOptions.Migration migration = SearchOptions.Migration.CHOSEN;

  @Mixin private ServerFlags flags;
  @Mixin private QueryOptions options;

  @Override
  void run(Terminal terminal) throws IOException {
    ServerOptions server = flags.options(this, options, true);
    String secret = server.access().token();
    require(secret != null, "A node needs --token-file, with the cluster's secret");
    require(
        clusterPort >= 1024 && (jobPort == 0 || jobPort >= 1024),
        "--cluster-port and --job-port take a port from 1024 up");
    require(
        join.stream().allMatch(address -> address.matches("\\S+:\\d{1,5}")),
        "--join takes HOST:PORT, with commas between them");
    require(
        !InetAddress.getByName(server.host()).isAnyLocalAddress(),
        "A node's --host is the address by which the others reach it, and so cannot be "
            + server.host());
    EngineOptions engine =
        options.engine().withSearch(options.engine().search().withMigration(migration));
    ClusterNode node =
        new ClusterNode(
            new NodeOptions(
                directory,
                server.host(),
                clusterPort,
                jobPort,
                dataPort,
                join,
                Objects.requireNonNull(secret)),
            engine,
            terminal.err()::println);
    OpenStore opened = new OpenStore(new Sparql(node.database(), options.sparql()), null);
    ServeCommand.reportInference(opened, terminal);
    ServeCommand.serve(
        opened,
        server,
        () -> node,
        Duration.ZERO,
        url ->
            terminal
                .err()
                .println(
                    "Serving at "
                        + url
                        + "/sparql, in a cluster of "
                        + node.report().members().stream()
                            .map(Report.Member::name)
                            .collect(Collectors.joining(", "))
                        + ServeCommand.publicNote(server)));
  }
}
