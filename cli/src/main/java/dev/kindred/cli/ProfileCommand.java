package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.profiler.Profile;
import dev.kindred.profiler.Profiler;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "profile",
    description =
        "Fit the cost coefficients to this machine and data, and save them with the store.",
    footer = "%nExample: kindred profile db")
final class ProfileCommand extends StoreCommand {
  @Option(
      names = "--seconds",
      paramLabel = "N",
      converter = Units.Seconds.class,
      description = "About how long to measure for (8).")
  private Duration time = Duration.ofSeconds(8);

  @Override
  void run(Database database, Terminal terminal) {
    Profile profile = Profiler.profile(database, time);
    database.save(profile.coefficients());
    terminal.print(profile.toText());
    terminal.err().println("Saved. A server that is running uses them once it is restarted.");
  }
}
