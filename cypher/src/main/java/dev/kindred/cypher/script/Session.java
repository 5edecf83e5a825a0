package dev.kindred.cypher.script;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.CypherTransaction;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// One run of a script: its parameters, its open transaction, and what it has committed.
final class Session implements AutoCloseable {
  private final Cypher cypher;
  private final Map<String, @Nullable Object> parameters;
  private final Supplier<QueryControl> controls;
  private final Script.Output output;
  private final Tally committed = new Tally();
  private Tally pending = new Tally();
  private @Nullable CypherTransaction transaction;

  private static final class Tally {
    final Map<String, Long> changes = new LinkedHashMap<>();
    long statements;

    void add(long count, Map<String, Long> more) {
      statements += count;
      more.forEach((change, number) -> changes.merge(change, number, Long::sum));
    }
  }

  Session(
      Cypher cypher,
      Map<String, ? extends @Nullable Object> parameters,
      Supplier<QueryControl> controls,
      Script.Output output) {
    this.cypher = cypher;
    this.parameters = new TreeMap<>(parameters);
    this.controls = controls;
    this.output = output;
  }

  void run(Step step, Supplier<CypherQuery> statement) {
    switch (step.action()) {
      case RUN -> {
        CypherQuery query = statement.get();
        run(query, counting(output.results(query.writes())));
      }
      case SET_PARAMETERS -> set(step.parameter(), statement.get());
      case CLEAR_PARAMETERS -> parameters.clear();
      case LIST_PARAMETERS -> {
        Results results = output.results(false);
        results.start(List.of("parameter", "value"));
        parameters.forEach((name, value) -> results.row(Arrays.asList(name, value)));
        results.finish(Summary.READ);
      }
      case BEGIN -> transaction = cypher.begin(false);
      case COMMIT -> {
        Objects.requireNonNull(transaction).commit();
        committed.add(pending.statements, pending.changes);
        endTransaction();
      }
      case ROLLBACK -> endTransaction();
      case USE -> {}
    }
  }

  boolean isInTransaction() {
    return transaction != null;
  }

  /// What stays of the run, if it ends now.
  String outcome() {
    return (committed.statements == 1
            ? "1 statement was committed"
            : committed.statements + " statements were committed")
        + (transaction == null ? "." : ", and the open transaction was rolled back.");
  }

  @Override
  public void close() {
    endTransaction();
    output.committed(committed.changes);
  }

  private void endTransaction() {
    if (transaction != null) {
      transaction.close();
    }
    transaction = null;
    pending = new Tally();
  }

  private void run(CypherQuery query, Results results) {
    if (transaction == null) {
      query.run(parameters, controls.get(), results);
    } else {
      transaction.run(query, parameters, controls.get(), results);
    }
  }

  private Results counting(Results results) {
    return new Results() {
      @Override
      public void start(List<String> columns) {
        results.start(columns);
      }

      @Override
      public void row(List<@Nullable Object> values) {
        results.row(values);
      }

      @Override
      public void finish(Summary summary) {
        (transaction == null ? committed : pending).add(1, summary.changes());
        results.finish(summary);
      }
    };
  }

  private void set(@Nullable String name, CypherQuery query) {
    List<@Nullable Object> found = new ArrayList<>();
    if (!query.writes()) {
      run(
          query,
          new Results() {
            @Override
            public void start(List<String> columns) {}

            @Override
            public void row(List<@Nullable Object> values) {
              found.addAll(values);
            }

            @Override
            public void finish(Summary summary) {}
          });
    }
    if (found.size() == 1 && name != null) {
      parameters.put(name, found.getFirst());
    } else if (found.size() == 1 && found.getFirst() instanceof Map<?, ?> map) {
      map.forEach((key, value) -> parameters.put(String.valueOf(key), value));
    } else {
      throw new KindredException(":param takes a name and one value, or one map");
    }
  }
}
