package dev.kindred.cypher.path;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.TableFunction;

/// Counts what one thread's searches do and hold, and tells them when to stop.
final class Effort {
  private static final int STEPS_BETWEEN_CHECKS = 1 << 12;
  private static final int MOST_STEPS_BETWEEN_FLUSHES = 1 << 20;

  private final Evaluation evaluation;
  private TableFunction.Table rows;
  private long steps;
  private long nextCheck = STEPS_BETWEEN_CHECKS;
  private long nextFlush;
  private long bytes;
  private boolean stopped;

  Effort(Evaluation evaluation, TableFunction.Table rows) {
    this.evaluation = evaluation;
    this.rows = rows;
  }

  /// Starts on another row's paths.
  void begin(TableFunction.Table table) {
    rows = table;
    stopped = false;
    spend(1);
  }

  TableFunction.Table rows() {
    return rows;
  }

  long steps() {
    return steps;
  }

  /// Whether no more rows are wanted.
  boolean isStopped() {
    return stopped;
  }

  /// Counts some work, in units of one neighbour looked at.
  void spend(long work) {
    steps += work;
    if (steps >= nextCheck) {
      nextCheck = steps + STEPS_BETWEEN_CHECKS;
      evaluation.checkCancelled();
      // Rows wait no longer than the search has run so far, since a limit may already be met.
      if (steps >= nextFlush) {
        nextFlush = steps + Math.min(steps, MOST_STEPS_BETWEEN_FLUSHES);
        stopped |= !rows.flush();
      }
    }
  }

  void emit() {
    stopped |= !rows.emit();
  }

  /// Accounts for memory that is about to be taken, or that was given back if it is negative.
  void hold(long more) {
    bytes += more;
    evaluation.checkRoom(bytes);
  }
}
