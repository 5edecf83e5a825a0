package dev.kindred.functions.column;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// An expression's values in a batch of rows. It belongs to whoever computed it, and is reused for
/// the next batch.
///
/// Each row is a `long` value and an `int` detail, whose meaning the column's one [Type] gives. A
/// row that does not fit the type is *odd*: unbound, an error, of another type, or too large. Its
/// value and detail are zero, so kernels run over it blindly, and the exact function then does that
/// row again.
///
/// A row may also have an *origin*, an id or a term, which keeps its exact form: `01` has the value
/// 1 and stays `01`. An odd row without an origin has no term.
public final class Column {
  /// Text past this stays in its terms, so that a batch of huge literals is never held at once.
  private static final int MOST_BYTES = 1 << 22;

  private static final int UNCHARGED_BYTES = 1 << 16;
  private static final int UNCHARGED_ROWS = 64;
  private static final int ROW_BYTES = Long.BYTES + Integer.BYTES + 1;
  private static final byte[] NO_BYTES = {};
  private static final long[] NO_IDS = {};
  private static final Term[] NO_TERMS = {};

  private final Workspace workspace;
  private final long[] values;
  private final int[] details;
  private final boolean[] odd;
  private Type type = Type.NONE;
  private int size;
  private boolean anyOdd;

  private byte[] ownBytes = NO_BYTES;
  private byte[] bytes = NO_BYTES;
  private int byteCount;
  private boolean sharesBytes;

  private long[] ownIds = NO_IDS;
  private long @Nullable [] ids;
  private @Nullable Term[] terms = NO_TERMS;
  private boolean anyTerm;

  public Column(Workspace workspace) {
    workspace
        .evaluation()
        .charge((long) ROW_BYTES * Math.max(0, workspace.capacity() - UNCHARGED_ROWS));
    this.workspace = workspace;
    this.values = new long[workspace.capacity()];
    this.details = new int[workspace.capacity()];
    this.odd = new boolean[workspace.capacity()];
  }

  public Workspace workspace() {
    return workspace;
  }

  public Type type() {
    return type;
  }

  public int size() {
    return size;
  }

  public long[] values() {
    return values;
  }

  public int[] details() {
    return details;
  }

  public boolean isOdd(int row) {
    return odd[row];
  }

  /// Whether any row may be odd.
  public boolean anyOdd() {
    return anyOdd;
  }

  /// Whether a row has no term: it is unbound, or an error.
  public boolean isNull(int row) {
    return odd[row] && !hasOrigin(row);
  }

  public boolean hasOrigin(int row) {
    return id(row) != Dictionary.NONE || (anyTerm && terms[row] != null);
  }

  /// The id that a row came from, or [Dictionary#NONE].
  public long id(int row) {
    return ids == null ? Dictionary.NONE : ids[row];
  }

  /// The term that a row came from, if it came as a term.
  @Nullable Term originalTerm(int row) {
    return anyTerm ? terms[row] : null;
  }

  /// A row as a condition: 1 if it is true, 0 if it is false, and otherwise -1.
  public int truth(int row) {
    if (!odd[row]) {
      return type == Type.BOOLEAN ? (int) values[row] : -1;
    }
    Term term = term(row);
    return Term.TRUE.equals(term) ? 1 : Term.FALSE.equals(term) ? 0 : -1;
  }

  /// Lists the rows whose [#truth] is `wanted`, 0 or 1, and returns how many.
  public int select(int wanted, int[] rows) {
    int count = 0;
    if (type == Type.BOOLEAN && !anyOdd) {
      for (int row = 0; row < size; row++) {
        rows[count] = row;
        count += 1 - ((int) values[row] ^ wanted);
      }
      return count;
    }
    for (int row = 0; row < size; row++) {
      rows[count] = row;
      count += truth(row) == wanted ? 1 : 0;
    }
    return count;
  }

  public @Nullable Term term(int row) {
    return ColumnTerms.term(this, row);
  }

  /// The term of a row that has one, in `buffer` or in another that the next call reuses.
  public TermBuffer encode(int row, TermBuffer buffer) {
    return ColumnTerms.encode(this, row, buffer);
  }

  /// Starts a batch in which no row has a term yet.
  public void clear(int rows) {
    if (anyTerm) {
      Arrays.fill(terms, null);
      anyTerm = false;
    }
    type = Type.NONE;
    size = rows;
    ids = null;
    bytes = ownBytes;
    byteCount = 0;
    sharesBytes = false;
    anyOdd = true;
    Arrays.fill(odd, 0, rows, true);
    Arrays.fill(values, 0, rows, 0);
    Arrays.fill(details, 0, rows, 0);
  }

  /// Gives every row, up to the capacity, what the first has.
  public void repeatFirstRow() {
    Arrays.fill(values, values[0]);
    Arrays.fill(details, details[0]);
    Arrays.fill(odd, odd[0]);
    anyOdd = odd[0];
    if (anyTerm) {
      Arrays.fill(terms, terms[0]);
    }
  }

  /// Shortens or restores a column whose rows have all been set before, as a constant's have.
  public void setSize(int rows) {
    size = rows;
  }

  /// Gives a cleared column its type, before a kernel writes all its values and details. A row is
  /// odd where it is odd in an argument.
  public void begin(Type resultType, Column... arguments) {
    type = resultType;
    anyOdd = false;
    Arrays.fill(odd, 0, size, false);
    for (Column argument : arguments) {
      for (int row = 0; argument.anyOdd && row < size; row++) {
        odd[row] |= argument.odd[row];
      }
      anyOdd |= argument.anyOdd;
    }
    if (resultType == Type.INTEGER) {
      Arrays.fill(details, 0, size, Scalar.INTEGRAL);
    }
  }

  /// Makes a row odd. A kernel thereby leaves it to the exact function.
  public void defer(int row) {
    odd[row] = true;
    anyOdd = true;
    values[row] = 0;
    details[row] = 0;
  }

  /// Whether a row of some type can be set, for which the column takes or widens its own.
  public boolean admits(Type rowType) {
    if (type == Type.NONE || (type == Type.INTEGER && rowType == Type.DECIMAL)) {
      type = rowType;
    }
    return rowType != Type.NONE
        && (type == rowType || (type == Type.DECIMAL && rowType == Type.INTEGER));
  }

  /// Sets a row, whose type the column [#admits].
  public void set(int row, long value, int detail) {
    values[row] = value;
    details[row] = detail;
    odd[row] = false;
  }

  /// Sets the rows `[from, to)`, whose values and details have been written in place.
  public void markSet(int from, int to) {
    Arrays.fill(odd, from, to, false);
  }

  /// Finds out whether any row is still odd, once they have been set one by one.
  public void settle() {
    boolean any = false;
    for (int row = 0; row < size; row++) {
      any |= odd[row];
    }
    anyOdd = any;
  }

  /// Gives all rows their origins. The array must not change while the column is in use.
  public void setIds(long[] origins) {
    ids = origins;
  }

  /// Gives one row its origin, in a column that has not had [#setIds].
  public void setId(int row, long id) {
    writableIds()[row] = id;
  }

  private long[] writableIds() {
    if (ids == null) {
      ownIds = ownIds.length == 0 ? new long[values.length] : ownIds;
      Arrays.fill(ownIds, 0, size, Dictionary.NONE);
      ids = ownIds;
    }
    return ownIds;
  }

  /// The ids of all rows, if they are all that the column has.
  public long @Nullable [] onlyIds() {
    return type == Type.NONE && !anyTerm ? ids : null;
  }

  void setOriginalTerm(int row, Term term) {
    terms = terms.length == 0 ? new Term[values.length] : terms;
    terms[row] = term;
    anyTerm = true;
  }

  /// The bytes that the slices of text point into. Adding text may replace the array.
  public byte[] bytes() {
    return bytes;
  }

  /// The value of the text `[start, end)`.
  public static long slice(int start, int end) {
    return (long) start << Integer.SIZE | end;
  }

  public int start(int row) {
    return (int) (values[row] >>> Integer.SIZE);
  }

  public int end(int row) {
    return (int) values[row];
  }

  /// Lets this column's slices point into another's bytes, before it has any of its own.
  public void shareBytes(Column other) {
    bytes = other.bytes;
    byteCount = other.byteCount;
    sharesBytes = true;
  }

  /// Makes room for more text, and returns where in [#bytes] it starts, or -1 if it is too much.
  /// [#keep] then says how much of the room was used.
  public int reserve(long length) {
    long needed = byteCount + length;
    if (needed > MOST_BYTES) {
      return -1;
    }
    if (sharesBytes || needed > bytes.length) {
      if (needed > ownBytes.length) {
        int longer = (int) Math.min(MOST_BYTES, Math.max(2 * needed, 256));
        workspace
            .evaluation()
            .charge(Math.max(longer, UNCHARGED_BYTES) - Math.max(ownBytes.length, UNCHARGED_BYTES));
        ownBytes = new byte[longer];
      }
      System.arraycopy(bytes, 0, ownBytes, 0, byteCount);
      bytes = ownBytes;
      sharesBytes = false;
    }
    return byteCount;
  }

  /// Keeps the text that was written up to `end` in the room last reserved, and returns its slice.
  public long keep(int end) {
    long slice = slice(byteCount, end);
    byteCount = end;
    return slice;
  }

  /// Adds the text `[from, to)` and returns its slice, or -1 if it is too much.
  public long append(byte[] text, int from, int to) {
    int start = reserve(to - from);
    if (start < 0) {
      return -1;
    }
    System.arraycopy(text, from, bytes, start, to - from);
    return keep(start + to - from);
  }

  /// Sets a row to a slice and a head, or defers it if either is negative.
  public void setText(int row, long slice, int head) {
    if (slice < 0 || head < 0) {
      defer(row);
    } else {
      values[row] = slice;
      details[row] = head;
    }
  }

  /// Sets a row that has no term yet to one of another column.
  public void copy(int row, Column from, int fromRow) {
    if (from.id(fromRow) != Dictionary.NONE) {
      setId(row, from.id(fromRow));
    }
    Term original = from.originalTerm(fromRow);
    if (original != null) {
      setOriginalTerm(row, original);
    }
    if (from.odd[fromRow]) {
      return;
    }
    boolean fits = admits(from.type);
    long value = from.values[fromRow];
    if (fits && type == Type.TEXT) {
      value = append(from.bytes, from.start(fromRow), from.end(fromRow));
      fits = value >= 0;
    }
    if (fits) {
      set(row, value, from.details[fromRow]);
    } else if (!from.hasOrigin(fromRow)) {
      setOriginalTerm(row, Objects.requireNonNull(from.term(fromRow)));
    }
  }

  /// Sets the first `count` of some rows, which have no terms yet, to the rows of another column.
  public void scatter(int[] rows, int count, Column from) {
    long[] origins = from.onlyIds();
    if (origins != null) {
      long[] into = writableIds();
      for (int index = 0; index < count; index++) {
        into[rows[index]] = origins[index];
      }
    } else {
      for (int index = 0; index < count; index++) {
        copy(rows[index], from, index);
      }
    }
  }
}
