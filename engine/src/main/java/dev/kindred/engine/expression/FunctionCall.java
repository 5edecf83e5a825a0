package dev.kindred.engine.expression;

import dev.kindred.algebra.ScalarFunction;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdCache;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Calls a function of the front end, and remembers its results where one argument decides them.
final class FunctionCall implements Evaluator {
  private final Worker worker;
  private final Terms terms;
  private final ScalarFunction function;
  private final Evaluator[] operands;
  private final long[][] columns;
  private final long[] results;

  /// The argument that results are remembered by, or -1.
  private final int deciding;

  private final IdCache remembered;
  private final IdWriter ids;

  /// The terms of the previous call, which the next often shares.
  private final long[] lastIds;

  private final @Nullable Term[] lastTerms;

  /// A call in which only the argument `varying` is not constant, if that is not -1.
  FunctionCall(Worker worker, ScalarFunction function, Evaluator[] operands, int varying) {
    this.worker = worker;
    this.terms = worker.terms();
    this.function = function;
    this.operands = operands;
    this.columns = new long[operands.length][];
    this.results = new long[worker.capacity()];
    this.deciding = !function.isDeterministic() ? -1 : operands.length == 1 ? 0 : varying;
    this.remembered = new IdCache(8 * worker.capacity());
    this.ids = new IdWriter(worker);
    this.lastIds = new long[operands.length];
    this.lastTerms = new Term[operands.length];
    Arrays.fill(lastIds, Dictionary.NONE);
  }

  @Override
  public long[] evaluate(Batch batch) {
    for (long[] column : readArguments(batch)) {
      terms.expect(column, batch.size());
    }
    if (worker.graph().isPartitioned()) {
      callTogether(batch.size());
    } else {
      function.runBatch(() -> callEach(batch.size()));
    }
    return results;
  }

  private void callEach(int rows) {
    for (int row = 0; row < rows; row++) {
      results[row] = call(row);
    }
  }

  private void callTogether(int rows) {
    for (int row = 0; row < rows; row++) {
      if (deciding >= 0 && remembered.holds(place(row), key(row))) {
        results[row] = remembered.value(place(row));
      } else {
        ids.write(apply(row), results, row);
      }
    }
    ids.flush();
    for (int row = 0; deciding >= 0 && row < rows; row++) {
      remembered.put(place(row), key(row), results[row]);
    }
  }

  long[][] readArguments(Batch batch) {
    for (int index = 0; index < operands.length; index++) {
      columns[index] = operands[index].evaluate(batch);
    }
    return columns;
  }

  long call(int row) {
    if (deciding < 0) {
      return terms.intern(apply(row));
    }
    int place = place(row);
    if (!remembered.holds(place, key(row))) {
      remembered.put(place, key(row), terms.intern(apply(row)));
    }
    return remembered.value(place);
  }

  private long key(int row) {
    return columns[deciding][row];
  }

  private int place(int row) {
    return remembered.place(key(row));
  }

  private @Nullable Term apply(int row) {
    if (row % 16 == 0) {
      worker.checkCancelled();
    }
    for (int index = 0; index < operands.length; index++) {
      if (lastIds[index] != columns[index][row]) {
        lastIds[index] = columns[index][row];
        lastTerms[index] = terms.termOrNull(lastIds[index]);
      }
    }
    return function.apply(lastTerms.clone(), worker.run().control());
  }
}
