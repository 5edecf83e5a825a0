package dev.kindred.cypher;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.function.Evaluator;
import dev.kindred.cypher.graph.Editor;
import dev.kindred.cypher.graph.PropertyGraph;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.cypher.translate.QueryTranslator;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.cypher.translate.Updates;
import dev.kindred.cypher.value.CypherException;
import dev.kindred.cypher.value.Value;
import dev.kindred.cypher.value.Values;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.update.GraphEditor;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Graph;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A parsed statement, which many threads may run at once. It is translated for each graph and set
/// of parameters, since both decide its plan, and remembers the last translation.
public final class CypherQuery {
  /// Larger parameters are not kept.
  private static final long MAX_REMEMBERED_BYTES = 32_000;

  private final Cypher cypher;
  private final QueryTree tree;
  private volatile @Nullable SoftReference<Translated> last;

  private record Translated(
      Map<String, Value> parameters,
      PropertyGraph graph,
      Snapshot snapshot,
      Statement statement,
      SequencedMap<String, Expr> columns) {}

  CypherQuery(Cypher cypher, QueryTree tree) {
    this.cypher = cypher;
    this.tree = tree;
  }

  /// Whether it may change the graph.
  public boolean writes() {
    return tree.writes();
  }

  /// Runs the statement as one transaction. The rows of a read stream as they are found, and those
  /// of a write come once it is durable.
  public void run(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, Results results) {
    Map<String, Value> values = values(parameters);
    results.finish(
        guarded(() -> writes() ? write(values, control, results) : read(values, control, results)));
  }

  /// The plan of a statement that only reads, and what happens when it is run if `analyze` is set.
  public Explanation explain(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, boolean analyze) {
    if (writes()) {
      throw CypherException.unsupported("Explaining a statement that changes the graph");
    }
    Database database = cypher.database();
    try (Snapshot snapshot = database.snapshot()) {
      Translated translated =
          guarded(() -> translate(snapshot.graph(), values(parameters), control));
      return Explanation.of(
          database.analyze(translated.snapshot(), translated.statement(), control, analyze),
          database.coefficients(),
          Translation.PREFIXES);
    }
  }

  private Map<String, Long> read(
      Map<String, Value> parameters, QueryControl control, Results results) {
    try (Snapshot snapshot = cypher.database().snapshot()) {
      Translated translated = translate(snapshot.graph(), parameters, control);
      results.start(List.copyOf(translated.columns().keySet()));
      deliver(translated, control, row -> results.row(JavaValues.list(row, translated.graph())));
    }
    return Map.of();
  }

  private Map<String, Long> write(
      Map<String, Value> parameters, QueryControl control, Results results) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    Map<String, Long> changes = new LinkedHashMap<>();
    Translated translated;
    try (Transaction transaction = cypher.database().store().begin(control::checkCancelled)) {
      GraphEditor quads = new GraphEditor(transaction, control, cypher.limits().termCheck());
      Editor editor = new Editor(transaction, quads.adder(null), quads.remover(null));
      Translation translation = new Translation(editor::graphToPlanOn, parameters, control);
      translated =
          finish(
              QueryTranslator.translate(
                  tree, translation, new Updates(cypher.database(), translation, editor)),
              translation,
              parameters);
      if (!translated.columns().isEmpty()) {
        deliver(
            translated,
            control,
            row -> {
              control.charge(4 * Values.bytes(new Value.Items(row)));
              rows.add(JavaValues.list(row, translated.graph()));
            });
      }
      editor.finish();
      transaction.commit();
      for (Editor.Change change : Editor.Change.values()) {
        changes.put(change.label(), editor.counts().getOrDefault(change, 0L));
      }
    }
    results.start(List.copyOf(translated.columns().keySet()));
    rows.forEach(results::row);
    return changes;
  }

  private Translated translate(Graph graph, Map<String, Value> parameters, QueryControl control) {
    SoftReference<Translated> remembered = last;
    Translated known = remembered == null ? null : remembered.get();
    if (known != null
        && known.graph().graph().version() == graph.version()
        && known.parameters().equals(parameters)) {
      return known;
    }
    PropertyGraph properties = new PropertyGraph(cypher.schema(graph));
    Translation translation = new Translation(() -> properties, parameters, control);
    Translated translated =
        finish(QueryTranslator.translate(tree, translation), translation, parameters);
    if (translation.isReusable()
        && parameters.values().stream().mapToLong(Values::bytes).sum() < MAX_REMEMBERED_BYTES) {
      // It holds the schema of a graph that may soon be an old one.
      last = new SoftReference<>(translated);
    }
    return translated;
  }

  private static Translated finish(
      QueryTranslator.Output output, Translation translation, Map<String, Value> parameters) {
    return new Translated(
        parameters,
        translation.graph(),
        translation.takeSnapshot(),
        new Statement(output.query()),
        output.columns());
  }

  private void deliver(
      Translated translated, QueryControl control, Consumer<List<Value>> consumer) {
    List<Variable> variables = translated.statement().query().columns();
    cypher
        .database()
        .run(
            translated.snapshot(),
            translated.statement(),
            control,
            rows -> {
              for (int row = 0; row < rows.size(); row++) {
                Evaluator evaluator =
                    Evaluator.of(
                        variables, rows.terms(row, variables.size()), translated.graph(), control);
                List<Value> values =
                    translated.columns().values().stream().map(evaluator::evaluate).toList();
                for (long repeat = rows.repeats(row); repeat > 0; repeat--) {
                  control.checkCancelled();
                  consumer.accept(values);
                }
              }
            });
  }

  private static Map<String, Value> values(Map<String, ? extends @Nullable Object> parameters) {
    return ((Value.Fields) JavaValues.toValue(parameters)).values();
  }

  static <T> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError e) {
      throw new KindredException("The statement is too long or too deeply nested to run", e);
    }
  }
}
