package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.functions.column.Type;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Heads;
import dev.kindred.store.graph.Kind;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Turns ids into a typed column. A run of rows of one kind is read in one loop: numbers and times
/// from their stored values, and heads from the ranges of their ids. Text is decoded in the
/// dictionary's order, each distinct term once.
final class ColumnReader implements ColumnEvaluator {
  /// A row's number fits in so many bits below its id, for sorting.
  private static final int ROW_BITS = 16;

  private static final long[] NO_ROWS = {};
  private static final int UNNUMBERED = -2;

  private final Worker worker;
  private final Terms terms;
  private final Kinds kinds;
  private final Evaluator source;
  private final Reading reading;
  private final Column column;
  private final TermParser parser;
  private @Nullable Stored @Nullable [] byKind;

  /// The ids and numbers of the rows that have to be decoded.
  private long[] undecoded = NO_ROWS;

  private int undecodedCount;

  /// What a kind has beside its text.
  ///
  /// @param numbers for each run of `heads`, its number in this thread's table
  private record Stored(@Nullable Scalars scalars, @Nullable Heads heads, int[] numbers) {}

  ColumnReader(Worker worker, Evaluator source, Reading reading) {
    this.worker = worker;
    this.terms = worker.terms();
    this.kinds = worker.graph().kinds();
    this.source = source;
    this.reading = reading;
    this.column = new Column(worker.workspace());
    this.parser = new TermParser(worker.workspace());
  }

  @Override
  public Column evaluate(Batch batch) {
    long[] ids = source.evaluate(batch);
    int size = batch.size();
    column.clear(size);
    column.setIds(ids);
    if (reading != Reading.HEAD) {
      terms.expect(ids, size);
    }
    if (reading == Reading.TERM || size == 0) {
      return column;
    }
    if (reading == Reading.VALUE) {
      chooseType(ids[size / 4], ids[size / 2], ids[size - 1 - size / 4]);
    }
    for (int from = 0; from < size; ) {
      from = terms.isStored(ids[from]) ? readRun(ids, from, size) : readComputed(ids[from], from);
    }
    decode(ids, size);
    column.settle();
    return column;
  }

  /// The type of a sample's majority, so that a stray first row does not make all others odd.
  private void chooseType(long first, long second, long third) {
    Type type = typeOf(first) == typeOf(third) ? typeOf(first) : typeOf(second);
    boolean _ = column.admits(type);
  }

  private Type typeOf(long id) {
    if (!terms.isStored(id)) {
      return Type.NONE;
    }
    Kind kind = kinds.get(terms.kindOf(id));
    return switch (kind.category()) {
      case NUMBER, TIME -> parser.typeOf(Scalar.Form.of(kind.datatype()));
      case STRING, TAGGED, TYPED, UNTYPED, GENERIC -> Type.TEXT;
      case LITERAL, TRIPLE_TERM, RECENT -> Type.NONE;
    };
  }

  private int readComputed(long id, int row) {
    if (reading == Reading.VALUE && Terms.isInlineInteger(id)) {
      parser.setScalar(column, row, Scalar.Form.INTEGER, Terms.inlineValue(id), Scalar.INTEGRAL);
    } else if (id != Dictionary.NONE) {
      parser.read(column, row, terms.decode(id), reading);
    }
    return row + 1;
  }

  /// Reads the rows from one on that have its kind, and returns the next.
  private int readRun(long[] ids, int from, int size) {
    int kind = terms.kindOf(ids[from]);
    int to = runEnd(ids, from, size, kinds.first(kind), kinds.end(kind));
    Stored stored = stored(kind);
    if (stored.scalars() != null) {
      readScalars(stored.scalars(), ids, from, to);
    } else if (stored.heads() != null) {
      readHeads(stored.heads(), stored.numbers(), ids, from, to);
    } else if (reading == Reading.VALUE && isOrdered(kinds.get(kind))) {
      // Its kind vouches for a narrow integer's range, which the parser alone would not take.
      Scalar.Form form = Scalar.Form.of(kinds.get(kind).datatype());
      for (int row = from; row < to; row++) {
        parser.read(column, row, terms.decode(ids[row]), form);
      }
    } else {
      undecoded = undecoded.length == 0 ? new long[worker.capacity()] : undecoded;
      for (int row = from; row < to; row++) {
        undecoded[undecodedCount++] = ids[row] << ROW_BITS | row;
      }
    }
    return to;
  }

  private static boolean isOrdered(Kind kind) {
    return kind.category() == Kind.Category.NUMBER || kind.category() == Kind.Category.TIME;
  }

  private static int runEnd(long[] ids, int from, int size, long first, long end) {
    int to = from + 1;
    while (to < size && ids[to] >= first && ids[to] < end) {
      to++;
    }
    return to;
  }

  private void readScalars(Scalars scalars, long[] ids, int from, int to) {
    long[] values = column.values();
    int[] details = column.details();
    scalars.read(ids, from, to, values, details);
    Type type = Type.of(scalars.form());
    boolean asStored = parser.takesAsStored(scalars.form()) && column.admits(type);
    if (asStored && allFit(details, from, to)) {
      column.markSet(from, to);
      return;
    }
    for (int row = from; row < to; row++) {
      long value = values[row];
      int detail = details[row];
      if (asStored && detail != Scalars.UNFIT) {
        column.set(row, value, detail);
      } else {
        column.defer(row);
        if (detail != Scalars.UNFIT) {
          parser.setScalar(column, row, scalars.form(), value, detail);
        }
      }
    }
  }

  private static boolean allFit(int[] details, int from, int to) {
    int largest = 0;
    for (int row = from; row < to; row++) {
      largest = Math.max(largest, details[row]);
    }
    return largest < Scalars.UNFIT;
  }

  private void readHeads(Heads heads, int[] numbers, long[] ids, int from, int to) {
    for (int start = from, end; start < to; start = end) {
      int run = heads.indexOf(ids[start]);
      end = runEnd(ids, start, to, heads.starts()[run], heads.starts()[run + 1]);
      if (numbers[run] == UNNUMBERED) {
        numbers[run] =
            worker.workspace().heads().number(heads.heads()[run], heads.heads()[run].length);
      }
      if (numbers[run] != HeadTable.ABSENT && column.admits(Type.TEXT)) {
        int head = parser.seen(numbers[run]);
        for (int row = start; row < end; row++) {
          column.set(row, 0, head);
        }
      }
    }
  }

  private void decode(long[] ids, int size) {
    int count = undecodedCount;
    undecodedCount = 0;
    if (reading == Reading.HEAD && count > 0) {
      // Heads mostly come from the ranges of ids, so no term has been asked for yet.
      terms.expect(ids, size);
    }
    // It costs little where they are in order already.
    Arrays.sort(undecoded, 0, count);
    long lastId = Dictionary.NONE;
    int lastRow = 0;
    for (int index = 0; index < count; index++) {
      long id = undecoded[index] >>> ROW_BITS;
      int row = (int) undecoded[index] & ((1 << ROW_BITS) - 1);
      if (id != lastId) {
        parser.read(column, row, terms.decode(id), reading);
      } else if (!column.isOdd(lastRow)) {
        column.set(row, column.values()[lastRow], column.details()[lastRow]);
      }
      lastId = id;
      lastRow = row;
    }
  }

  private Stored stored(int kind) {
    if (byKind == null) {
      byKind = new Stored[kinds.count()];
    }
    Stored stored = byKind[kind];
    if (stored == null) {
      Dictionary dictionary = worker.graph().dictionary();

      Heads heads = reading == Reading.HEAD ? dictionary.heads(kinds.get(kind)).orElse(null) : null;
      int[] numbers = new int[heads == null ? 0 : heads.count()];
      Arrays.fill(numbers, UNNUMBERED);
      stored =
          new Stored(
              reading == Reading.VALUE ? dictionary.scalars(kinds.get(kind)) : null,
              heads,
              numbers);
      byKind[kind] = stored;
    }
    return stored;
  }
}
