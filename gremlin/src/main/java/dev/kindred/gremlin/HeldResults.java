package dev.kindred.gremlin;

import dev.kindred.engine.QueryControl;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Keeps the results of a write, under its memory limit, until it is known to have succeeded.
final class HeldResults {
  private static final int BYTES_PER_RESULT = 48;

  private final QueryControl control;
  private final List<Consumer<Results>> calls = new ArrayList<>();

  HeldResults(QueryControl control) {
    this.control = control;
  }

  /// Where one statement's results go.
  Results of(Execution execution) {
    return new Results() {
      @Override
      public void start(Results.Shape shape) {
        calls.add(results -> results.start(shape));
      }

      @Override
      public void add(@Nullable Object value, long bulk) {
        control.charge(BYTES_PER_RESULT + execution.lastBytes());
        calls.add(results -> results.add(value, bulk));
      }

      @Override
      public void finish() {
        calls.add(Results::finish);
      }
    };
  }

  void giveTo(Results results) {
    calls.forEach(call -> call.accept(results));
  }
}
