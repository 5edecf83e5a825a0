package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.profiler.Profile;
import dev.kindred.profiler.Profiler;
import dev.kindred.rpc.ClusterClient;
import dev.kindred.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "profile",
    description =
        "Fit the cost coefficients to this machine and data, or to a cluster's network, and save them.",
    footer = {
      "%nExamples: kindred profile db",
      "          kindred profile http://127.0.0.1:7878 --token-file secret"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ProfileCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "STORE",
      description = "The store's folder, or the URL of a cluster's node.")
  private String store;

  @Option(
      names = "--token-file",
      paramLabel = "F",
      description = "A file with the cluster's secret.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      converter = Units.Seconds.class,
      description = "About how long to measure for (8).")
  private Duration time = Duration.ofSeconds(8);

  @Override
  void run(Terminal terminal) throws IOException {
    require(
        store.matches("https?://.*") == (tokenFile != null),
        "--token-file goes with the URL of a cluster's node");
    if (tokenFile != null) {
      try (ClusterClient cluster = new ClusterClient(store, ServerFlags.readToken(tokenFile))) {
        terminal.print(cluster.profile(time));
      }
      terminal.err().println("Saved on each node.");
      return;
    }
    try (Database database = Database.open(Store.open(Path.of(store)))) {
      Profile profile = Profiler.profile(database, time);
      database.save(profile.coefficients());
      terminal.print(profile.toText());
      terminal.err().println("Saved. A server that is running uses them once it is restarted.");
    }
  }
}
