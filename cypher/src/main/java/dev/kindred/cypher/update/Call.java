package dev.kindred.cypher.update;

import dev.kindred.engine.batch.Sink;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import java.util.HashSet;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;

/// Runs a subquery for each row, and the parts of its union one after another.
///
/// @param columns what it returns, and where that goes
record Call(
    List<Part> parts, SequencedMap<String, Integer> columns, boolean distinct, boolean optional)
    implements Step.OnEachRow {
  /// @param places where the steps leave each of the columns
  record Part(Step.Sequence steps, List<Integer> places) {}

  @Override
  public boolean apply(Run run, Value[] row, Sink next) {
    if (columns.isEmpty()) {
      parts.forEach(part -> part.steps().run(run, row, Sink.NOWHERE));
      return next.accept(row);
    }
    Joining joining = new Joining(run, row, next);
    for (Part part : parts) {
      part.steps()
          .run(
              run,
              row,
              given -> joining.accept(part.places().stream().map(place -> given[place]).toList()));
    }
    return (optional && !joining.found) ? next.accept(row) : joining.wanted;
  }

  /// Joins one row with those of its subquery.
  private final class Joining {
    private final Run run;
    private final Value[] row;
    private final Sink next;
    private final Set<Value> seen = new HashSet<>();
    private long seenBytes;
    boolean found;
    boolean wanted = true;

    Joining(Run run, Value[] row, Sink next) {
      this.run = run;
      this.row = row;
      this.next = next;
    }

    boolean accept(List<Value> values) {
      found = true;
      if (wanted && (!distinct || isNew(Values.key(new Value.Items(values))))) {
        Value[] joined = row.clone();
        int column = 0;
        for (int place : columns.values()) {
          joined[place] = values.get(column++);
        }
        wanted = next.accept(joined);
      }
      return wanted;
    }

    private boolean isNew(Value key) {
      boolean isNew = seen.add(key);
      seenBytes += isNew ? Values.bytes(key) : 0;
      run.control.checkRoom(seenBytes);
      return isNew;
    }
  }
}
