package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.profiler.Profile;
import dev.kindred.profiler.Profiler;
import dev.kindred.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "profile",
    description =
        "Fit the cost coefficients to this machine and data, and save them with the store.",
    footer = "%nExample: kindred profile db")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ProfileCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
  private Path store;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      converter = Units.Seconds.class,
      description = "About how long to measure for (8).")
  private Duration time = Duration.ofSeconds(8);

  @Override
  void run(Terminal terminal) {
    try (Database database = Database.open(Store.open(store))) {
      Profile profile = Profiler.profile(database, time);
      database.save(profile.coefficients());
      terminal.print(profile.toText());
      terminal.err().println("Saved. A server that is running uses them once it is restarted.");
    }
  }
}
