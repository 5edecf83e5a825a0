package dev.kindred.cypher.update;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.TermCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// `CALL { … } IN TRANSACTIONS`. The store has one writer, so its batches always run in turn.
///
/// @param imported the places that the subquery may read
/// @param status the place of REPORT STATUS, or -1
/// @param kept the places that later clauses read, or null if there are no such clauses
record Batches(
    Step.OnEachRow call,
    boolean writes,
    long size,
    Clause.OnError onError,
    List<Integer> imported,
    int status,
    @Nullable List<Integer> kept) {

  /// Counts one statement's transactions.
  static final class Tally {
    private long started;
    private long committed;

    /// A failure that also says how much of the statement stays done.
    KindredException addedTo(KindredException failure) {
      String note = " (Transactions committed: " + committed + ")";
      return switch (failure) {
        case StatementException refusal ->
            new StatementException(refusal.reason(), refusal.getMessage() + note);
        case QueryStoppedException stopped -> stopped.withNote(note);
        case TermCheck.RefusedException _ ->
            new KindredException(failure.getMessage() + note, failure);
        // Callers tell the others apart by their class.
        default ->
            failure.getClass() == KindredException.class
                ? new KindredException(failure.getMessage() + note, failure)
                : failure;
      };
    }
  }

  Running start(Program.Host host, Map<Variable, Formula> readers, Value[] seed, Tally tally) {
    return new Running(this, host, readers, seed, tally);
  }

  /// Takes rows, and commits each time that it has a batch of them.
  static final class Running implements Step.Sink {
    private final Batches settings;
    private final Program.Host host;
    private final Map<Variable, Formula> readers;
    private final Value[] seed;
    private final Tally tally;
    private final HeldRows batch;
    private final List<Repeated> results = new ArrayList<>();
    private long resultBytes;
    private boolean broken;

    /// Equal rows that follow each other, so that counting a long file's takes no room.
    private static final class Repeated {
      final Value[] row;
      long times = 1;

      Repeated(Value[] row) {
        this.row = row;
      }
    }

    private Running(
        Batches settings,
        Program.Host host,
        Map<Variable, Formula> readers,
        Value[] seed,
        Tally tally) {
      this.settings = settings;
      this.host = host;
      this.readers = readers;
      this.seed = seed;
      this.tally = tally;
      this.batch = new HeldRows(host.control());
    }

    @Override
    public boolean accept(Value[] row) {
      batch.accept(row);
      if (batch.size() >= settings.size()) {
        finish();
      }
      return !broken || settings.kept() != null;
    }

    @Override
    public void finish() {
      List<Value[]> rows = new ArrayList<>();
      batch.drainTo(rows::add);
      if (rows.isEmpty()) {
        return;
      }
      if (broken) {
        keep(rows, report(false, null));
        return;
      }
      List<Value[]> given = new ArrayList<>();
      tally.started++;
      try {
        Program.within(host, readers, settings.writes(), run -> call(run, rows, given));
      } catch (StatementException | TermCheck.RefusedException e) {
        if (settings.onError() == Clause.OnError.FAIL) {
          throw e;
        }
        broken = settings.onError() == Clause.OnError.BREAK;
        keep(rows, report(true, e.getMessage()));
        return;
      }
      tally.committed++;
      keep(given, report(true, null));
    }

    void giveResults(Step.Sink sink) {
      for (Repeated each : results) {
        for (long time = 0; time < each.times; time++) {
          if (!sink.accept(each.row.clone())) {
            return;
          }
        }
      }
    }

    private void call(Run run, List<Value[]> rows, List<Value[]> given) {
      for (Value[] row : rows) {
        settings.imported().forEach(place -> noticeIfGone(row[place], run.elements));
      }
      HeldRows held = new HeldRows(run.control);
      Step.Sink sink = settings.call().open(run, seed, settings.kept() == null ? NOWHERE : held);
      rows.forEach(sink::accept);
      held.drainTo(given::add);
    }

    /// The rows were read before the earlier batches, which may have deleted what they hold.
    private static void noticeIfGone(Value value, Elements elements) {
      switch (value) {
        case Value.Entity entity -> elements.noticeIfGone(entity);
        case Value.Items items -> items.values().forEach(each -> noticeIfGone(each, elements));
        case Value.Fields fields when !CsvRow.isOne(fields) ->
            fields.values().values().forEach(each -> noticeIfGone(each, elements));
        case Value.Route route -> {
          route.nodes().forEach(elements::noticeIfGone);
          route.relationships().forEach(elements::noticeIfGone);
        }
        default -> {}
      }
    }

    private void keep(List<Value[]> rows, Value report) {
      List<Integer> kept = settings.kept();
      if (kept == null) {
        return;
      }
      for (Value[] row : rows) {
        Value[] needed = seed.clone();
        kept.forEach(place -> needed[place] = place == settings.status() ? report : row[place]);
        Value[] last = results.isEmpty() ? seed : results.getLast().row;
        if (!results.isEmpty() && Arrays.equals(last, needed)) {
          results.getLast().times++;
        } else {
          resultBytes += HeldRows.bytesBeyond(last, needed);
          host.control().checkRoom(resultBytes);
          results.add(new Repeated(needed));
        }
      }
    }

    private Value report(boolean started, @Nullable String error) {
      SortedMap<String, Value> fields = new TreeMap<>();
      fields.put("started", Value.Truth.of(started));
      fields.put("committed", Value.Truth.of(started && error == null));
      fields.put(
          "transactionId",
          started ? new Value.Text("transaction-" + tally.started) : Value.Null.NULL);
      fields.put("errorMessage", error == null ? Value.Null.NULL : new Value.Text(error));
      return new Value.Fields(fields);
    }
  }
}
