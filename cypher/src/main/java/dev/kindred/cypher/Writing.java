package dev.kindred.cypher;

import dev.kindred.cypher.translate.QueryTranslator;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.cypher.translate.Updates;
import dev.kindred.engine.GraphEditor;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.Transaction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// One run of a statement in a transaction.
record Writing(
    Cypher cypher,
    Translations translations,
    Function<Executable, List<String>> names,
    Map<String, Value> parameters,
    QueryControl control) {
  /// What a statement has given in a transaction, which may yet fail to commit.
  private record Outcome(List<String> names, List<List<@Nullable Object>> rows, Summary summary) {
    Summary deliver(Results results) {
      results.start(names);
      rows.forEach(results::row);
      return summary;
    }
  }

  /// Runs it in a transaction of its own, and gives its rows once that is durable.
  Summary alone(Results results) {
    Outcome outcome;
    try (Transaction transaction = cypher.database().store().begin(control::checkCancelled)) {
      outcome = CypherQuery.guarded(() -> write(transaction));
      transaction.commit();
    }
    return outcome.deliver(results);
  }

  /// Runs it on a transaction's graph, and commits nothing.
  Summary in(Transaction transaction, Results results) {
    return CypherQuery.guarded(() -> write(transaction)).deliver(results);
  }

  private Outcome write(Transaction transaction) {
    GraphEditor quads = new GraphEditor(transaction, control, cypher.options().termCheck());
    Editor editor = new Editor(transaction, quads.adder(null), quads.remover(null));
    Translation translation = new Translation(editor::graphToPlanOn, parameters, control);
    Executable rest =
        Executable.of(
            translations.writes
                ? QueryTranslator.translate(
                    translations.tree,
                    translation,
                    new Updates(cypher.database(), translation, editor))
                : QueryTranslator.translate(translations.tree, translation),
            List.of(),
            List.of(),
            translations.search);
    List<List<@Nullable Object>> rows =
        rest.names().isEmpty()
            ? List.of()
            : rest.collect(
                cypher.database(),
                translation.takeSnapshot(),
                translation.graph(),
                List.of(),
                control);
    editor.finish();
    Map<String, Long> changes = new LinkedHashMap<>();
    for (Editor.Change change : Editor.Change.values()) {
      changes.put(change.label(), editor.counts().getOrDefault(change, 0L));
    }
    Summary.Effect effect =
        rest.names().isEmpty() ? Summary.Effect.WRITE : Summary.Effect.READ_WRITE;
    return new Outcome(
        names.apply(rest),
        rows,
        translations.writes ? new Summary(effect, changes, null) : Summary.READ);
  }
}
