package dev.kindred.engine.program;

import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import java.util.List;

/// A compiled step, or several.
interface Stage {
  /// Makes the operators for one thread of one run, which send their rows to `next`.
  Sink open(Worker worker, Sink next);

  static Stage chain(List<Stage> stages) {
    return (worker, last) -> {
      Sink sink = last;
      for (Stage stage : stages.reversed()) {
        sink = stage.open(worker, sink);
      }
      return sink;
    };
  }
}
