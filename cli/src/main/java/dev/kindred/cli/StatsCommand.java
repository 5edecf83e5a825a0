package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.learned.Census;
import dev.kindred.learned.Model;
import dev.kindred.learned.Standing;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "stats",
    description =
        "Show a store's kinds, predicates and sizes, and the axioms that inference leaves out.",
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
      terminal.print(AxiomReport.sections(snapshot.graph()));
      database.model().ifPresent(model -> terminal.print(describe(model, snapshot.graph())));
    }
  }

  private static String describe(Model model, Graph graph) {
    String sizes =
        model.standings().stream()
            .filter(Standing::wins)
            .map(standing -> String.valueOf(standing.vertices()))
            .collect(Collectors.joining(", "));
    double change = model.census().changeTo(Census.of(graph));
    return "\nThe learned model beat the statistics "
        + (sizes.isEmpty() ? "at no size" : "at " + sizes + " vertices")
        + ".\nThe data has changed by "
        + Math.round(100 * change)
        + "% since it was trained"
        + (change < Model.OUTDATING_CHANGE ? ".\n" : ": run `kindred train` again.\n");
  }
}
