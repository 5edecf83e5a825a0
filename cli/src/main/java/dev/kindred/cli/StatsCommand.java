package dev.kindred.cli;

import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "stats",
    description = "Show a store's kinds, predicates and sizes: the schema that its data has.",
    footer = "%nExample: kindred stats db --top 100")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class StatsCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's folder.")
  private Path store;

  @Option(
      names = "--top",
      paramLabel = "N",
      converter = Units.Positive.class,
      description = "How many of the largest kinds and predicates to list (40).")
  private int top = 40;

  @Override
  void run(Terminal terminal) {
    try (Store opened = Store.open(store);
        Snapshot snapshot = opened.snapshot()) {
      terminal.print(new SchemaReport(snapshot.graph(), top).write(opened.fileSizes()));
    }
  }
}
