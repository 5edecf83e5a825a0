package dev.kindred.cli;

import dev.kindred.engine.Database;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = "Copy a store as it is at one moment, even while a server writes to it.",
    footer = "%nExample: kindred backup db db-monday")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class BackupCommand extends StoreCommand {
  @Parameters(
      index = "1",
      paramLabel = "TARGET",
      description = "A new folder, which becomes a store.")
  private Path target;

  @Override
  void run(Database database, Terminal terminal) {
    database.backUp(target);
    terminal.err().println("Copied " + sizeOf(database.store()) + " to " + target + ".");
  }
}
