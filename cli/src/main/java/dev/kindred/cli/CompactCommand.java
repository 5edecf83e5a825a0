package dev.kindred.cli;

import dev.kindred.engine.Database;
import picocli.CommandLine.Command;

@Command(
    name = "compact",
    description = "Fold a store's changes into its files now. A server does this by itself.",
    footer = "%nExample: kindred compact db")
final class CompactCommand extends StoreCommand {
  @Override
  void run(Database database, Terminal terminal) {
    database.store().compact();
    terminal.err().println("The store has " + sizeOf(database.store()) + ".");
    TextCommand.reindex(database.store(), terminal);
  }
}
