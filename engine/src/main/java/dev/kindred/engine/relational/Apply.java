package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.enumerator.physical.Operation.Mode;
import java.util.Arrays;

/// Passes rows through a nested pipeline, and joins them with what comes out: OPTIONAL, EXISTS,
/// MINUS and correlated subqueries.
///
/// The body gets only the columns that it reads, and a column that numbers the rows. By that number
/// the other columns are found again at its end.
public final class Apply extends Streaming {
  private final Layout layout;
  private final Sink body;
  private final Batch seeds;
  private final boolean[] matched;
  private final long[] marks;
  private Batch input;
  private int unmatched;
  private int currentRow;
  private boolean wantsMore;

  /// The slots and options of an apply.
  ///
  /// @param seeds the slots that the body reads
  /// @param produced the slots taken from the body, or the one to mark
  public record Layout(Mode mode, int ordinal, int[] seeds, int[] produced, boolean rowByRow) {}

  /// Makes the body's operators, given where their rows go and what is known of each so far.
  public interface Body {
    Sink open(Sink end, Progress progress);
  }

  /// Tells the operators in the body of a test which rows need no more matches.
  public final class Progress {
    public boolean isSettled(Batch batch, int row) {
      return matched[(int) batch.column(layout.ordinal())[row]];
    }

    /// An operator that drops those rows.
    public Sink skipSettled(Output into) {
      return new SkipSettled(into);
    }
  }

  public Apply(Output output, Layout layout, Body pipeline) {
    super(output);
    Worker worker = output.worker();
    this.layout = layout;
    this.seeds = new Batch(worker);
    this.input = seeds;
    this.matched = new boolean[worker.capacity()];
    this.marks = new long[layout.mode() == Mode.MARK ? worker.capacity() : 0];
    long[] ordinals = new long[worker.capacity()];
    Arrays.setAll(ordinals, row -> row);
    seeds.setColumn(layout.ordinal(), ordinals);
    if (layout.rowByRow()) {
      for (int slot : layout.seeds()) {
        seeds.setColumn(slot, new long[worker.capacity()]);
      }
    }
    this.body = pipeline.open(new End(), new Progress());
  }

  @Override
  public boolean accept(Batch batch) {
    input = batch;
    wantsMore = true;
    unmatched = batch.size();
    Arrays.fill(matched, 0, batch.size(), false);
    if (layout.rowByRow()) {
      for (currentRow = 0; currentRow < batch.size() && wantsMore; currentRow++) {
        for (int slot : layout.seeds()) {
          seeds.column(slot)[0] = batch.column(slot)[currentRow];
        }
        runBody(1);
      }
    } else {
      for (int slot : layout.seeds()) {
        seeds.setColumn(slot, batch.columnIfBound(slot));
      }
      runBody(batch.size());
    }
    return wantsMore
        && switch (layout.mode()) {
          case INNER -> true;
          case OPTIONAL -> emitUnmatched();
          case EXISTS -> output.emitKept(batch, select(true));
          case NOT_EXISTS -> output.emitKept(batch, select(false));
          case MARK -> emitMarks();
        };
  }

  private void runBody(int rows) {
    output.worker().checkCancelled();
    seeds.setSize(rows);
    body.accept(seeds);
    body.finish();
  }

  private int select(boolean wanted) {
    int[] parents = output.parents();
    int count = 0;
    for (int row = 0; row < input.size(); row++) {
      parents[count] = row;
      count += matched[row] == wanted ? 1 : 0;
    }
    return count;
  }

  private boolean emitUnmatched() {
    int count = select(false);
    int[] parents = output.parents();
    for (int slot : layout.produced()) {
      // The row may have come with a value of its own, from an earlier OPTIONAL.
      long[] own = input.columnIfBound(slot);
      long[] kept = own == null ? null : new long[output.capacity()];
      for (int row = 0; own != null && kept != null && row < count; row++) {
        kept[row] = own[parents[row]];
      }
      output.share(slot, kept);
    }
    return output.emit(input, count);
  }

  private boolean emitMarks() {
    Terms terms = output.worker().terms();
    for (int row = 0; row < input.size(); row++) {
      marks[row] = terms.truth(matched[row]);
    }
    for (int slot : layout.produced()) {
      output.share(slot, marks);
    }
    return output.pass(input);
  }

  private final class End implements Sink {
    @Override
    public boolean accept(Batch found) {
      long[] ordinals = found.column(layout.ordinal());
      int[] parents = output.parents();
      for (int row = 0; row < found.size(); row++) {
        int parent = layout.rowByRow() ? currentRow : (int) ordinals[row];
        parents[row] = parent;
        unmatched -= matched[parent] ? 0 : 1;
        matched[parent] = true;
      }
      if (layout.mode() != Mode.INNER && layout.mode() != Mode.OPTIONAL) {
        return unmatched > 0;
      }
      for (int slot : layout.produced()) {
        output.share(slot, found.columnIfBound(slot));
      }
      wantsMore = wantsMore && output.emit(input, found.size(), found.weights());
      return wantsMore;
    }

    @Override
    public void finish() {}
  }

  /// Drops the rows of a test whose answer is already known.
  private final class SkipSettled extends Streaming {
    SkipSettled(Output output) {
      super(output);
    }

    @Override
    public boolean accept(Batch batch) {
      long[] ordinals = batch.column(layout.ordinal());
      int[] parents = this.output.parents();
      int kept = 0;
      for (int row = 0; row < batch.size(); row++) {
        parents[kept] = row;
        kept += matched[(int) ordinals[row]] ? 0 : 1;
      }
      return this.output.emitKept(batch, kept);
    }
  }
}
