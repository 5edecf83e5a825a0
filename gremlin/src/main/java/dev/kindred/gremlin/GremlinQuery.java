package dev.kindred.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.gremlin.limit.DeepStack;
import dev.kindred.gremlin.request.Request;
import dev.kindred.gremlin.request.Statement;
import dev.kindred.gremlin.structure.GraphTransaction;
import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.value.StatementException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A checked request, which many threads may run at once.
///
/// A parameter is a string, a number, a boolean, a date, a vertex or an edge, or a list, set or map
/// of those. The text names it, as in `g.V().has('name', who)`.
public final class GremlinQuery {
  private static final Results DISCARDED = (_, _) -> {};

  private final Gremlin gremlin;
  private final Request request;

  GremlinQuery(Gremlin gremlin, Request request) {
    this.gremlin = gremlin;
    this.request = request;
  }

  /// Whether it may change the graph. One that may not never waits for a writer.
  public boolean writes() {
    return request.writes();
  }

  /// Runs it as one transaction. The results of a read stream as they are found, and those of a
  /// write come once it is durable. Of a script, only the last traversal gives its results.
  public void run(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, Results results) {
    Map<String, Long> _ = run(null, parameters, control, false, results);
  }

  /// As [#run], but each traversal of a script starts, gives and finishes its results in turn.
  ///
  /// @return how many changes of each sort there were, such as `nodesCreated`
  public Map<String, Long> runAll(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, Results results) {
    return run(null, parameters, control, true, results);
  }

  /// The plans of one traversal, among the steps that are left to TinkerPop, and what happens when
  /// it is run if `analyze` is set.
  public Explanation explain(
      Map<String, ? extends @Nullable Object> parameters, QueryControl control, boolean analyze) {
    if (request.statements().size() != 1) {
      throw StatementException.argument(
          "Only one traversal can be explained, and the text has " + request.statements().size());
    }
    if (analyze && writes()) {
      throw StatementException.unsupported("Analyzing a traversal that changes the graph");
    }
    return limited(
        control,
        () -> {
          try (GraphTransaction reading = gremlin.graph().begin(true, control);
              Execution execution = execution(0, reading, parameters)) {
            return Explaining.of(execution, analyze);
          }
        });
  }

  /// @param given the transaction to run in and leave open, or null if it is to have its own
  Map<String, Long> run(
      @Nullable GraphTransaction given,
      Map<String, ? extends @Nullable Object> parameters,
      QueryControl control,
      boolean givesAll,
      Results results) {
    return limited(
        control,
        () -> {
          HeldResults held = new HeldResults(control);
          Map<String, Long> changes = new LinkedHashMap<>();
          try (GraphTransaction own =
              given == null ? gremlin.graph().begin(!writes(), control) : null) {
            GraphTransaction transaction = Objects.requireNonNullElse(given, own);
            transaction.setControl(control);
            if (writes()) {
              transaction.takeTurn();
            }
            int last = request.statements().size() - 1;
            for (int index = 0; index <= last; index++) {
              try (Execution execution = execution(index, transaction, parameters)) {
                Results taker =
                    !givesAll && index < last ? DISCARDED : writes() ? held.of(execution) : results;
                execution.run(taker);
                taker.finish();
              }
            }
            if (last < 0 && !givesAll) {
              results.finish();
            }
            if (writes()) {
              for (Editor.Change change : Editor.Change.values()) {
                changes.put(change.label(), transaction.count(change));
              }
              control.checkCancelled();
              if (own == null) {
                transaction.checkUniqueness();
              } else {
                own.commit();
              }
            }
          }
          held.giveTo(results);
          return changes;
        });
  }

  private Execution execution(
      int index, GraphTransaction transaction, Map<String, ? extends @Nullable Object> parameters) {
    Statement statement = request.statements().get(index);
    return new Execution(
        statement,
        request.statements().size() > 1 ? statement.place() : "",
        transaction.graph().traversal(),
        parameters,
        transaction.control(),
        gremlin.options().maxNesting());
  }

  /// Does some work on a stack that is deep enough, and gives back the memory that it charged.
  private <T> T limited(QueryControl control, Supplier<T> work) {
    return DeepStack.call(
        request.length(),
        control,
        () -> {
          AtomicReference<T> result = new AtomicReference<>();
          gremlin.graph().database().guarded(control, () -> result.set(work.get()));
          return Objects.requireNonNull(result.get());
        });
  }
}
