package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.rpc.ClusterClient;
import dev.kindred.rpc.Publisher;
import dev.kindred.store.Snapshot;
import dev.kindred.store.generation.Partitioning;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "publish",
    description =
        "Split a store into partitions, send them to a cluster, and switch it over to them.",
    footer = "%nExample: kindred publish db --to http://127.0.0.1:7878 --token-file secret")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class PublishCommand extends StoreCommand {
  @Option(
      names = "--to",
      required = true,
      paramLabel = "URL",
      description = "Any node of the cluster.")
  private String url;

  @Option(
      names = "--token-file",
      required = true,
      paramLabel = "F",
      description = "A file with the cluster's secret.")
  private Path tokenFile;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "Many more than there are nodes, so that they spread evenly (256).")
  private int partitions = Publisher.DEFAULT_PARTITIONS;

  @Option(
      names = "--backups",
      paramLabel = "N",
      description = "The further copies of each partition (1).")
  private int backups = Publisher.DEFAULT_BACKUPS;

  @Override
  void run(Database database, Terminal terminal) throws IOException {
    require(
        partitions <= Partitioning.MAX_PARTITIONS,
        "--partitions takes at most " + Partitioning.MAX_PARTITIONS);
    require(backups >= 0 && backups < 100, "--backups takes a number from 0 to 99");
    try (ClusterClient cluster = new ClusterClient(url, ServerFlags.readToken(tokenFile));
        Snapshot snapshot = database.snapshot()) {
      long bytes;
      double seconds;
      try (LoadProgress progress = new LoadProgress(terminal)) {
        bytes =
            Publisher.publish(
                    snapshot.graph(),
                    partitions,
                    backups,
                    cluster,
                    sent -> progress.phase(sent + " of " + partitions + " partitions sent"))
                .bytes();
        seconds = progress.seconds();
      }
      int members = cluster.report().members().size();
      terminal
          .err()
          .printf(
              "Published %s triples in %s: %s in %d partitions, on %d %s.%n",
              Units.count(snapshot.graph().quadCount()),
              Units.seconds(seconds),
              Units.bytes((double) bytes),
              partitions,
              members,
              members == 1 ? "node" : "nodes");
      if (members <= backups) {
        terminal
            .err()
            .println(
                "Warning: each partition lacks a backup until the cluster has "
                    + (backups + 1)
                    + " nodes.");
      }
    }
  }
}
