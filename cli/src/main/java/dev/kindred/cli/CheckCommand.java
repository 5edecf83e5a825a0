package dev.kindred.cli;

import dev.kindred.engine.Database;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    description = "Verify a store's checksums and order, and that its two directions agree.",
    footer = "%nExample: kindred check db")
final class CheckCommand extends StoreCommand {
  @Override
  void run(Database database, Terminal terminal) {
    database.store().check();
    terminal.err().println("The store is sound: " + sizeOf(database.store()) + ".");
  }
}
