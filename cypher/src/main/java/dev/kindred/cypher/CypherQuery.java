package dev.kindred.cypher;

import dev.kindred.cypher.syntax.Literals;
import dev.kindred.cypher.syntax.Parsed;
import dev.kindred.cypher.syntax.SchemaCommand;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import dev.kindred.store.constraint.ViolationException;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A parsed statement, which many threads may run at once.
///
/// A read may borrow the plan of others that differ from it in their parameters or literals, but
/// only under a cap on time and memory. So a value that leads to far more than theirs did, a hub,
/// starts again with a plan of its own.
public final class CypherQuery {
  private static final long BORROWING_MEMORY = 8 << 20;

  private final Cypher cypher;
  private final String text;
  private final Translations translations;

  /// The text's literals, if what was parsed has parameters in their place.
  private final @Nullable Literals literals;

  CypherQuery(Cypher cypher, String text, Translations translations, @Nullable Literals literals) {
    this.cypher = cypher;
    this.text = text;
    this.translations = translations;
    this.literals = literals;
  }

  /// A read with its parameters and a plan, which can start at once.
  public final class Planned {
    private final Translated translated;
    private final List<Term> arguments;

    private Planned(Translated translated, List<Term> arguments) {
      this.translated = translated;
      this.arguments = arguments;
    }

    public Statement statement() {
      return translated.statement();
    }

    /// Whether the plan was made for other values, so that a run should be capped.
    public boolean borrowsPlan() {
      return translated.isShared();
    }

    public long predictedNanos() {
      return cypher.database().predictedNanos(statement());
    }

    /// Runs it. After a [KindredException] the caller must discard the results and use
    /// [CypherQuery#runAlone], which has the last word.
    public void run(QueryControl control, Results results) {
      onNewest(
          control,
          (snapshot, graph) -> {
            if (!translated.holdsIn(graph, control)) {
              throw new KindredException("A write has outdated the plan");
            }
            return translated.borrowing.attempt(
                () -> {
                  stream(translated, snapshot, graph, arguments, control, results);
                  return true;
                });
          });
      results.finish(Summary.READ);
    }
  }

  /// Whether it may change the graph.
  public boolean writes() {
    return translations.writes && mode() != Parsed.Mode.EXPLAIN;
  }

  /// Whether it commits transactions of its own, and so cannot be part of one.
  boolean hasTransactions() {
    return translations.hasTransactions && mode() != Parsed.Mode.EXPLAIN;
  }

  /// Runs the statement as one transaction. The rows of a long read stream as they are found, and
  /// those of a write come once it is durable.
  public void run(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, Results results) {
    run(values(parameters), true, control, results);
  }

  /// As [#run], but never with a borrowed plan.
  public void runAlone(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, Results results) {
    run(values(parameters), false, control, results);
  }

  /// Runs it on a transaction's graph, and commits nothing.
  void runIn(
      Transaction transaction,
      Map<String, ? extends @Nullable Object> parameters,
      QueryControl control,
      Results results) {
    Map<String, Value> values = values(parameters);
    Consumer<Results> run =
        given ->
            given.finish(
                translations.needsSteps
                    ? write(transaction, values, control, given)
                    : on(
                        transaction.graph(),
                        control,
                        graph -> {
                          read(values, true, Snapshot.of(graph.graph()), graph, control, given);
                          return Summary.READ;
                        }));
    if (mode() == Parsed.Mode.RUN) {
      run.accept(results);
    } else {
      new Explaining(cypher, translations, transaction.graph(), values, control, results)
          .complete(run);
    }
  }

  /// The read with a plan that it already has, or null. It neither translates nor plans.
  public @Nullable Planned planned(Map<String, ? extends @Nullable Object> parameters) {
    Map<String, Value> values = values(parameters);
    Translated known = translations.find(values);
    if (known == null
        || mode() != Parsed.Mode.RUN
        || cypher.database().predictedNanos(known.statement()) == Long.MAX_VALUE) {
      return null;
    }
    List<Term> arguments = known.signature.arguments(values);
    try (Snapshot snapshot = cypher.database().snapshot()) {
      return known.isCheckedFor(snapshot.graph())
              && (!known.isShared() || known.borrowing.admits(arguments))
          ? new Planned(known, arguments)
          : null;
    }
  }

  /// The plan of a statement that only reads, and what happens when it is run if `analyze` is set.
  public Explanation explain(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, boolean analyze) {
    if (translations.needsSteps) {
      throw StatementException.unsupported(
          "Explaining a statement that changes the graph or reads a file, except with EXPLAIN,");
    }
    if (literals != null) {
      return cypher.asWritten(text).explain(parameters, control, analyze);
    }
    Database database = cypher.database();
    return onNewest(
        control,
        (snapshot, graph) -> {
          Translated own =
              new Translated(
                  translations.tree,
                  translations.search,
                  graph,
                  values(parameters),
                  Set.of(),
                  control);
          return Explanation.of(
              database.analyze(own.on(snapshot), own.statement(), control, analyze),
              database.coefficients(),
              Translation.PREFIXES);
        });
  }

  private Parsed.Mode mode() {
    return translations.parsed.mode();
  }

  private void run(
      Map<String, Value> parameters, boolean mayBorrow, QueryControl control, Results results) {
    if (mode() == Parsed.Mode.RUN) {
      execute(parameters, mayBorrow, control, results);
      return;
    }
    onNewest(
            control,
            (snapshot, _) ->
                new Explaining(
                    cypher, translations, snapshot.graph(), parameters, control, results))
        .complete(given -> execute(parameters, false, control, given));
  }

  private void execute(
      Map<String, Value> parameters, boolean mayBorrow, QueryControl control, Results results) {
    results.finish(
        translations.needsSteps
            ? write(null, parameters, control, results)
            : onNewest(
                control,
                (snapshot, graph) -> {
                  read(parameters, mayBorrow, snapshot, graph, control, results);
                  return Summary.READ;
                }));
  }

  /// Does some work on the newest graph, which plans' functions then find in the control.
  private <T> T onNewest(QueryControl control, BiFunction<Snapshot, PropertyGraph, T> work) {
    try (Snapshot snapshot = cypher.database().snapshot()) {
      return on(snapshot.graph(), control, graph -> work.apply(snapshot, graph));
    }
  }

  private <T> T on(Graph stored, QueryControl control, Function<PropertyGraph, T> work) {
    Object outer = control.context();
    try {
      PropertyGraph graph = new PropertyGraph(cypher.schema(stored));
      control.setContext(graph);
      return guarded(() -> work.apply(graph));
    } finally {
      control.setContext(outer);
    }
  }

  private void read(
      Map<String, Value> parameters,
      boolean mayBorrow,
      Snapshot snapshot,
      PropertyGraph graph,
      QueryControl control,
      Results results) {
    Translated known = translations.find(parameters, graph, control);
    if (known == null && mayBorrow) {
      known = translations.makeShared(parameters, graph, control);
    }
    if (known != null
        && known.isShared()
        && mayBorrow
        && borrow(
            known, known.signature.arguments(parameters), snapshot, graph, control, results)) {
      return;
    }
    try {
      known =
          known == null || known.isShared()
              ? translations.makeOwn(parameters, graph, control)
              : known;
    } catch (StatementException e) {
      asWritten(e).read(parameters, false, snapshot, graph, control, results);
      return;
    }
    stream(known, snapshot, graph, List.of(), control, results);
  }

  /// Gives the rows of a shared plan if it ends within the cap and without an error, or else none.
  private boolean borrow(
      Translated shared,
      List<Term> arguments,
      Snapshot snapshot,
      PropertyGraph graph,
      QueryControl control,
      Results results) {
    List<List<@Nullable Object>> rows;
    try {
      if (!shared.borrowing.admits(arguments) || !translations.isShort(shared, control)) {
        return false;
      }
      QueryControl capped =
          new QueryControl(
              translations.borrowingTimeout(), Math.min(BORROWING_MEMORY, control.room()));
      capped.setContext(graph);
      capped.setTransactionStart(control.transactionStart());
      rows =
          shared.borrowing.attempt(
              () ->
                  shared.executable.collect(cypher.database(), snapshot, graph, arguments, capped));
    } catch (KindredException _) {
      return false;
    }
    control.checkCancelled();
    results.start(names(shared.executable.names()));
    rows.forEach(results::row);
    return true;
  }

  private void stream(
      Translated translated,
      Snapshot snapshot,
      PropertyGraph graph,
      List<Term> arguments,
      QueryControl control,
      Results results) {
    results.start(names(translated.executable.names()));
    JavaValues given = new JavaValues(graph);
    translated.executable.run(
        cypher.database(),
        translated.on(snapshot),
        graph,
        arguments,
        control,
        row -> results.row(given.list(row)));
  }

  /// Runs it in steps, in a transaction or else on its own.
  private Summary write(
      @Nullable Transaction transaction,
      Map<String, Value> parameters,
      QueryControl control,
      Results results) {
    SchemaCommand command = translations.parsed.command();
    if (command != null) {
      Summary summary =
          SchemaChange.run(command, cypher.database(), transaction, parameters, control);
      results.start(List.of());
      return summary;
    }
    Writing writing;
    try {
      writing = new Writing(cypher, translations, transaction, parameters, control);
    } catch (StatementException e) {
      return asWritten(e).write(transaction, parameters, control, results);
    }
    return writing.run(names(writing.columns()), results);
  }

  /// The statement parsed from its own text, if that may not fail as its skeleton has, or may word
  /// the failure better. Otherwise the failure stands.
  private CypherQuery asWritten(StatementException failure) {
    if (literals == null || failure.reason() != StatementException.Reason.SYNTAX) {
      throw failure;
    }
    return cypher.asWritten(text);
  }

  private List<String> names(List<String> columns) {
    return literals == null ? columns : columns.stream().map(literals::restore).toList();
  }

  private Map<String, Value> values(Map<String, ? extends @Nullable Object> parameters) {
    Map<String, Value> values =
        new HashMap<>(((Value.Fields) JavaValues.toValue(parameters)).values());
    if (literals != null) {
      values.putAll(literals.values());
    }
    return values;
  }

  static void commit(Transaction transaction) {
    try {
      transaction.commit();
    } catch (ViolationException e) {
      throw StatementException.violation(e);
    }
  }

  static <T> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError e) {
      throw new KindredException("The statement is too long or too deeply nested to run", e);
    }
  }
}
