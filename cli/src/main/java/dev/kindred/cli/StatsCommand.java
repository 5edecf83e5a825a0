package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.store.Snapshot;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "stats",
    description = "Show a store's kinds, predicates and sizes: the schema that its data has.",
    footer = "%nExample: kindred stats db --top 100")
final class StatsCommand extends StoreCommand {
  @Option(
      names = "--top",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "How many of the largest kinds and predicates to list (40).")
  private int top = 40;

  @Override
  void run(Database database, Terminal terminal) {
    try (Snapshot snapshot = database.snapshot()) {
      terminal.print(new SchemaReport(snapshot.graph(), top).write(database.store().fileSizes()));
    }
  }
}
