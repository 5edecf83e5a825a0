package dev.kindred.cypher.update;

import dev.kindred.propertygraph.value.Value;
import java.util.List;
import java.util.function.Consumer;

/// What a clause, or several, do to rows. A row has a place for each variable of its statement, and
/// belongs to the step that was last given it.
interface Step {
  /// Starts one run of the step.
  ///
  /// @param seed the row that its query began with, which has what a subquery imports
  Sink open(Run run, Value[] seed, Sink next);

  /// Takes rows.
  interface Sink {
    /// Takes the rows that nothing reads.
    Sink NOWHERE = _ -> true;

    /// Takes a row, and says whether more are wanted.
    boolean accept(Value[] row);

    /// Passes on what it has held back.
    default void finish() {}
  }

  /// A step that needs only one row at a time.
  interface OnEachRow extends Step {
    boolean apply(Run run, Value[] row, Sink next);

    @Override
    default Sink open(Run run, Value[] seed, Sink next) {
      return row -> {
        run.control.checkCancelled();
        return apply(run, row, next);
      };
    }
  }

  /// A step that writes, so that no earlier one may see its changes, and each later one sees all.
  record Eager(OnEachRow change) implements Step {
    @Override
    public Sink open(Run run, Value[] seed, Sink next) {
      return new HeldRows(run.control) {
        @Override
        public void finish() {
          HeldRows changed = new HeldRows(run.control);
          drainTo(change.open(run, seed, next.equals(NOWHERE) ? next : changed));
          changed.drainTo(next);
        }
      };
    }
  }

  /// Steps, each of which gives its rows to the next.
  record Sequence(List<Step> steps) {
    void run(Run run, Value[] seed, Sink end) {
      run(run, seed, first -> first.accept(seed.clone()), end);
    }

    void run(Run run, Value[] seed, Consumer<Sink> source, Sink end) {
      Sink[] sinks = new Sink[steps.size() + 1];
      sinks[steps.size()] = end;
      for (int place = steps.size() - 1; place >= 0; place--) {
        sinks[place] = steps.get(place).open(run, seed, sinks[place + 1]);
      }
      source.accept(sinks[0]);
      for (int place = 0; place < steps.size(); place++) {
        sinks[place].finish();
      }
    }
  }
}
