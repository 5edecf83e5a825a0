package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.Ordering;
import dev.kindred.store.graph.Kinds;
import java.util.Arrays;

/// Turns away the rows whose first sort key is worse than that of the last row that a limit needs.
///
/// Within a kind whose ids are in order, one id that is worse shows that all beyond it are, so most
/// rows are turned away without decoding.
final class Cutoff {
  private final Ordering ordering;
  private final Kinds kinds;
  private final long last;
  private final int sign;

  /// For each kind, times `sign`, the best id that is known to be worse.
  private final long[] worseFrom;

  Cutoff(Worker worker, Ordering ordering, long last, boolean descending) {
    this.ordering = ordering;
    this.kinds = worker.graph().kinds();
    this.last = last;
    this.sign = descending ? -1 : 1;
    this.worseFrom = new long[kinds.count()];
    Arrays.fill(worseFrom, Long.MAX_VALUE);
  }

  /// Negative, zero or positive as an id is better than the last row's, ties with it, or is worse.
  int compare(long id) {
    return sign * Integer.signum(ordering.compare(id, last));
  }

  /// Lists the rows that may still be needed, and returns how many.
  int keep(long[] ids, int size, int[] kept) {
    int count = 0;
    // The worse ids of the kind that was met last, times `sign`.
    long from = 0;
    long to = 0;
    for (int row = 0; row < size; row++) {
      long id = ids[row];
      if (sign * id >= from && sign * id < to) {
        continue;
      }
      int kind = ordering.orderedKind(id);
      if ((kind < 0 || sign * id < worseFrom[kind]) && compare(id) <= 0) {
        kept[count++] = row;
      } else if (kind >= 0) {
        from = Math.min(worseFrom[kind], sign * id);
        to = sign > 0 ? kinds.end(kind) : 1 - kinds.first(kind);
        worseFrom[kind] = from;
      }
    }
    return count;
  }
}
