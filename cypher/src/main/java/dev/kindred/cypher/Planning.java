package dev.kindred.cypher;

import dev.kindred.cypher.syntax.Parsed;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.cypher.translate.QueryTranslator;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.cypher.update.Program;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Runs reads on a graph that may be a transaction's, with plans that outlast its changes.
record Planning(Database database, SearchOptions search) implements Program.Engine {
  @Override
  public void run(
      QueryTranslator.Output read,
      Translation translation,
      QueryControl control,
      Consumer<List<Value>> rows) {
    Executable.of(read, List.of(), List.of(), search)
        .run(database, translation.takeSnapshot(), translation.graph(), List.of(), control, rows);
  }

  @Override
  public Program.KeptRead keep(QueryTree read) {
    Translations translations =
        new Translations(database, search, new Parsed(read, null, Parsed.Mode.RUN, Map.of()));
    return (parameters, graph, control, rows) -> {
      Object outer = control.context();
      control.setContext(graph);
      try {
        Translated known = translate(translations, parameters, graph, control);
        if (known != null) {
          known.executable.run(
              database,
              known.on(Snapshot.of(graph.graph())),
              graph,
              known.signature.arguments(parameters),
              control,
              rows);
        }
        return known != null;
      } finally {
        control.setContext(outer);
      }
    };
  }

  private static @Nullable Translated translate(
      Translations translations,
      Map<String, Value> parameters,
      PropertyGraph graph,
      QueryControl control) {
    Translated known = translations.find(parameters, graph, control);
    known = known == null ? translations.makeShared(parameters, graph, control) : known;
    try {
      return known == null ? translations.makeOwn(parameters, graph, control) : known;
    } catch (StatementException _) {
      // A value's type may rule out an expression that its row would never have reached.
      return null;
    }
  }
}
