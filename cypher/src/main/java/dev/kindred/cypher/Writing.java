package dev.kindred.cypher;

import dev.kindred.cypher.update.CsvFiles;
import dev.kindred.cypher.update.Program;
import dev.kindred.engine.GraphEditor;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import dev.kindred.store.constraint.ViolationException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// One run of a statement that writes or reads a file, and so runs in steps.
final class Writing implements Program.Host {
  private final Cypher cypher;
  private final Translations translations;
  private final Map<String, Value> parameters;
  private final QueryControl control;

  /// The caller's transaction, or null if the statement is to have its own.
  private final @Nullable Transaction given;

  private final Map<String, Long> changes = new LinkedHashMap<>();
  private final Program program;
  private long rowBytes;

  /// Compiles the statement, unless that has been done for such parameters. It changes nothing.
  Writing(
      Cypher cypher,
      Translations translations,
      @Nullable Transaction given,
      Map<String, Value> parameters,
      QueryControl control) {
    this.cypher = cypher;
    this.translations = translations;
    this.given = given;
    this.parameters = parameters;
    this.control = control;
    Program known = translations.findProgram(parameters);
    this.program = known == null ? CypherQuery.guarded(this::compile) : known;
  }

  List<String> columns() {
    return program.columns();
  }

  /// Runs it. The rows of a write come once it is done, and in a transaction of its own durable.
  Summary run(List<String> names, Results results) {
    if (!translations.writes) {
      results.start(names);
      run(results::row);
      return Summary.READ;
    }
    for (Editor.Change change : Editor.Change.values()) {
      changes.put(change.label(), 0L);
    }
    List<List<@Nullable Object>> rows = new ArrayList<>();
    run(rows::add);
    results.start(names);
    rows.forEach(results::row);
    return new Summary(
        names.isEmpty() ? Summary.Effect.WRITE : Summary.Effect.READ_WRITE, changes, null);
  }

  @Override
  public Map<String, Value> parameters() {
    return parameters;
  }

  @Override
  public QueryControl control() {
    return control;
  }

  @Override
  public CsvFiles files() {
    CypherOptions options = cypher.options();
    return new CsvFiles(options.files(), options.fetcher(), options.maxTermBytes());
  }

  @Override
  public void read(Consumer<Elements> work) {
    try (Snapshot snapshot = snapshot()) {
      work.accept(new Elements(snapshot::graph));
    }
  }

  @Override
  public void write(Consumer<Editor> work) {
    Editor editor;
    if (given == null) {
      try (Transaction own = cypher.database().store().begin(control::checkCancelled)) {
        editor = edit(own, work);
        CypherQuery.commit(own);
      }
    } else {
      editor = edit(given, work);
    }
    for (Editor.Change change : Editor.Change.values()) {
      changes.merge(change.label(), editor.count(change), Long::sum);
    }
  }

  private Editor edit(Transaction transaction, Consumer<Editor> work) {
    GraphEditor quads = new GraphEditor(transaction, control, cypher.options().termCheck());
    Editor editor = new Editor(transaction, quads.adder(null), quads.remover(null));
    work.accept(editor);
    editor.finish();
    try {
      transaction.checkUniqueness();
    } catch (ViolationException e) {
      throw StatementException.violation(e);
    }
    return editor;
  }

  private Program compile() {
    try (Snapshot snapshot = snapshot()) {
      Program compiled =
          new Program(
              translations.tree,
              new PropertyGraph(cypher.schema(snapshot.graph())),
              parameters,
              control,
              new Planning(cypher.database(), translations.search));
      translations.keep(compiled);
      return compiled;
    }
  }

  private Snapshot snapshot() {
    return given == null ? cypher.database().snapshot() : Snapshot.of(given.graph());
  }

  private void run(Consumer<List<@Nullable Object>> rows) {
    CypherQuery.guarded(
        () -> {
          program.run(
              this,
              (row, graph) -> {
                if (translations.writes) {
                  rowBytes += 4 * Values.bytes(new Value.Items(row));
                  control.checkRoom(rowBytes);
                }
                rows.accept(new JavaValues(graph).list(row));
              });
          return true;
        });
  }
}
