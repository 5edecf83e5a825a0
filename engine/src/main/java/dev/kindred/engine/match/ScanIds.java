package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.typestats.IdRanges;
import org.jspecify.annotations.Nullable;

/// Binds a variable to each id of some ranges: a type scan is a loop over numbers.
public final class ScanIds extends Binder {
  private final IdRanges ids;
  private final @Nullable Morsels morsels;

  public ScanIds(Output output, int slot, IdRanges ids, @Nullable Morsels morsels) {
    super(output, slot, null);
    this.ids = ids;
    this.morsels = morsels;
  }

  @Override
  public boolean accept(Batch input) {
    for (int row = 0; row < input.size(); row++) {
      int parent = row;
      if (!Morsels.forEach(morsels, 0, ids.size(), (from, to) -> scan(input, parent, from, to))) {
        return false;
      }
    }
    return flush(input);
  }

  /// Adds the ids whose ranks are `[from, to)`.
  private boolean scan(Batch input, int row, long from, long to) {
    long rank = 0;
    for (int range = 0; range < ids.count() && rank < to; range++) {
      long id = ids.from(range) + Math.max(0, from - rank);
      long end = Math.min(ids.to(range), ids.from(range) + (to - rank));
      while (id < end) {
        int count = (int) Math.min(end - id, room());
        for (int index = 0; index < count; index++) {
          values[size + index] = id + index;
        }
        id += count;
        if (!added(input, row, count)) {
          return false;
        }
      }
      rank += ids.to(range) - ids.from(range);
    }
    return morsels == null || flush(input);
  }
}
