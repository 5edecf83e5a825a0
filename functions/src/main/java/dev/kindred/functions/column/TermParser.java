package dev.kindred.functions.column;

import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import org.jspecify.annotations.Nullable;

/// Reads single terms into the rows of a column, on one thread.
public final class TermParser {
  private static final TermBuffer TRUE = new TermBuffer().set(Term.TRUE);
  private static final TermBuffer FALSE = new TermBuffer().set(Term.FALSE);

  /// A longer text is not encoded just to find that it does not fit a column.
  private static final int LONGEST_TEXT = 1 << 20;

  private final HeadTable heads;
  private final boolean schemaTypes;
  private final Scalar scalar = new Scalar();
  private final TermBuffer buffer = new TermBuffer();

  public TermParser(Workspace workspace) {
    this.heads = workspace.heads();
    this.schemaTypes = workspace.dialect().hasSchemaTypes();
  }

  /// Gives an odd row a term, or none for null, and also its value if that fits the column.
  public void set(Column column, int row, @Nullable Term term, Reading reading) {
    column.defer(row);
    if (term == null) {
      return;
    }
    if (reading == Reading.VALUE
        && term instanceof Term.Literal literal
        && literal.datatype().equals(Vocabulary.XSD_BOOLEAN)) {
      boolean holds = literal.equals(Term.TRUE);
      if ((holds || literal.equals(Term.FALSE)) && column.admits(Type.BOOLEAN)) {
        column.set(row, holds ? 1 : 0, 0);
        return;
      }
    }
    column.setOriginalTerm(row, term);
    if (reading != Reading.TERM
        && !(term instanceof Term.Literal text && text.lexicalForm().length() > LONGEST_TEXT)) {
      read(column, row, buffer.set(term), reading);
    }
  }

  /// Sets an odd row to a term's value, if that fits the column. The caller gives it its origin.
  public void read(Column column, int row, TermBuffer term, Reading reading) {
    int start = term.textStart();
    int head = heads.number(term.bytes(), start);
    if (head == HeadTable.ABSENT) {
      return;
    }
    if (reading == Reading.VALUE && heads.isTyped(head)) {
      readTyped(column, row, term, heads.form(head));
    } else if (column.admits(Type.TEXT)) {
      long slice =
          column.append(term.bytes(), start, reading == Reading.HEAD ? start : term.length());
      if (slice >= 0) {
        column.set(row, slice, seen(head));
      }
    }
  }

  /// A head as the dialect sees it.
  public int seen(int head) {
    return !schemaTypes && heads.isString(head) ? HeadTable.STRING : head;
  }

  private void readTyped(Column column, int row, TermBuffer term, Scalar.@Nullable Form form) {
    if (form == null) {
      boolean holds = term.isSameAs(TRUE);
      if ((holds || term.isSameAs(FALSE)) && column.admits(Type.BOOLEAN)) {
        column.set(row, holds ? 1 : 0, 0);
      }
    } else {
      read(column, row, term, form);
    }
  }

  /// Sets an odd row to the value of a literal that is valid and has some form, if that fits.
  public void read(Column column, int row, TermBuffer term, Scalar.Form form) {
    if (scalar.read(form, term.bytes(), term.textStart(), term.length())) {
      setScalar(column, row, form, scalar.value(), scalar.detail());
    }
  }

  /// The type in which the dialect sees a form.
  public Type typeOf(Scalar.Form form) {
    Type type = Type.of(form);
    if (schemaTypes || type == Type.INTEGER || isTime(form)) {
      return type;
    }
    return type == Type.DECIMAL || type == Type.DOUBLE ? Type.DOUBLE : Type.NONE;
  }

  /// Whether the dialect sees every value of a form as it is stored.
  public boolean takesAsStored(Scalar.Form form) {
    return schemaTypes || (!isTime(form) && typeOf(form) == Type.of(form));
  }

  private static boolean isTime(Scalar.Form form) {
    return form == Scalar.Form.DATE || form == Scalar.Form.DATE_TIME;
  }

  /// Sets an odd row to a number or a time, if that fits the column.
  public void setScalar(Column column, int row, Scalar.Form form, long value, int detail) {
    Type type = typeOf(form);
    boolean hasOtherZone =
        !schemaTypes
            && isTime(form)
            && detail != Scalar.NO_ZONE
            && (detail != 0 || form == Scalar.Form.DATE);
    if (type == Type.NONE || hasOtherZone || !column.admits(type)) {
      return;
    }
    if (type == Type.of(form)) {
      column.set(row, value, detail);
      return;
    }
    // A zero may have been written with a sign, which a double keeps.
    double number = Decimals.toDouble(value, detail);
    if (!Double.isNaN(number) && value != 0) {
      column.set(row, Double.doubleToRawLongBits(number), 0);
    }
  }
}
