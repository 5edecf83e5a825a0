package dev.kindred.engine.batch;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Puts the ids of computed terms into columns. Only a cluster's nodes together know whether a term
/// is stored, so there the terms wait, at most until [#flush], and share one round of messages.
public final class IdWriter {
  private static final int MAX_WAITING_BYTES = 1 << 18;

  private final Terms terms;
  private final boolean waits;
  private final TermBuffer buffer = new TermBuffer();
  private final List<Cell> waiting = new ArrayList<>();
  private long waitingBytes;

  private record Cell(Term term, long[] column, int row) {}

  public IdWriter(Worker worker) {
    this.terms = worker.terms();
    this.waits = worker.graph().isPartitioned();
  }

  /// Writes what [Terms#intern] gives.
  public void write(@Nullable Term term, long[] column, int row) {
    if (!waits || term == null || Terms.isTruth(term)) {
      column[row] = terms.intern(term);
      return;
    }
    waiting.add(new Cell(term, column, row));
    waitingBytes += buffer.set(term).length();
    if (waitingBytes > MAX_WAITING_BYTES) {
      flush();
    }
  }

  public void write(TermBuffer term, long[] column, int row) {
    column[row] = waits ? terms.recall(term) : terms.intern(term);
    if (column[row] == Dictionary.NONE) {
      write(term.toTerm(), column, row);
    }
  }

  /// Whether an id may be missing until [#flush].
  public boolean waits() {
    return waits;
  }

  public void writeInteger(long value, long[] column, int row) {
    if (waits) {
      write(terms.encodeInteger(value), column, row);
    } else {
      column[row] = terms.integer(value);
    }
  }

  public void flush() {
    if (waiting.isEmpty()) {
      return;
    }
    long[] ids = terms.internAll(waiting.stream().map(Cell::term).toList());
    for (int index = 0; index < ids.length; index++) {
      waiting.get(index).column()[waiting.get(index).row()] = ids[index];
    }
    waiting.clear();
    waitingBytes = 0;
  }
}
