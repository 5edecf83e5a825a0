package dev.kindred.functions.xpath;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.TableFunction;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.value.Canonical;
import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The keys by which one side of `=` is joined. Values that are equal share one, and so may others.
/// A key is a number from zero up to 2^56, which needs no place in a dictionary.
///
/// A number's key is its nearest float, since it may be compared as one. Rounding by way of a
/// double can give the next float instead, so one side of the join also tries the neighbours.
public record EqualityKeys(boolean triesNeighbours) implements TableFunction {
  /// The most keys of one value.
  public static final int MOST = 3;

  private static final long KEY_BITS = (1L << 56) - 1;

  @Override
  public void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    long[] keys = new long[MOST];
    for (int index = 0, count = write(arguments[0], keys); index < count; index++) {
      rows.set(0, Term.Literal.integer(keys[index]));
      rows.emit();
    }
  }

  /// Writes the keys of a column's row, as [#apply] gives them or more, and returns how many.
  public int write(Column column, int row, TermBuffer buffer, long[] keys) {
    long value = column.values()[row];
    int detail = column.details()[row];
    Type type = column.isOdd(row) ? Type.NONE : column.type();
    if (type.isTemporal()) {
      keys[0] = value & KEY_BITS;
      return 1;
    }
    if (type == Type.TEXT && detail <= HeadTable.BLANK_NODE) {
      buffer.start(column.workspace().heads().tag(detail));
      buffer.append(column.bytes(), column.start(row), column.end(row) - column.start(row));
      return writeHash(buffer, keys);
    }
    if (type.isFloating()) {
      return writeNumber((float) Double.longBitsToDouble(value), type == Type.FLOAT, keys);
    }
    double number = type.isExact() ? Decimals.toDouble(value, detail) : Double.NaN;
    // A step to either neighbouring double would show that it lies midway between two floats.
    return Double.isNaN(number)
        ? write(column.term(row), keys)
        : writeNumber(
            (float) number, (float) Math.nextUp(number) != (float) Math.nextDown(number), keys);
  }

  private int write(@Nullable Term term, long[] keys) {
    if (term == null) {
      return 0;
    }
    return switch (Value.of(term)) {
      case Numeric number -> {
        float nearest = (float) number.toDouble();
        yield writeNumber(
            nearest, number.type() == Datatype.FLOAT || number.toFloat() != nearest, keys);
      }
      case Moment moment -> {
        keys[0] = moment.instant().movePointRight(6).longValue() & KEY_BITS;
        yield 1;
      }
      case null, default -> writeHash(new TermBuffer().set(key(term)), keys);
    };
  }

  private int writeNumber(float nearest, boolean doubtful, long[] keys) {
    int reach = triesNeighbours && doubtful ? 1 : 0;
    // Adding zero makes the two zeros one.
    int bits = Float.floatToIntBits(nearest + 0f);
    long place = bits < 0 ? -(bits & Integer.MAX_VALUE) : bits;
    for (int step = -reach; step <= reach; step++) {
      keys[step + reach] = (place + step) & KEY_BITS;
    }
    return 2 * reach + 1;
  }

  private static int writeHash(TermBuffer term, long[] keys) {
    keys[0] = Bytes.hash(term.bytes(), term.length()) & KEY_BITS;
    return 1;
  }

  /// A term that stands for all that equal one which is not a number.
  static Term key(Term term) {
    if (term instanceof Term.TripleTerm triple) {
      return new Term.TripleTerm(triple.subject(), triple.predicate(), Term.TRUE);
    }
    return switch (Value.of(term)) {
      case Moment moment -> secondsKey(moment.instant());
      case Span span -> secondsKey(Comparisons.sortingLength(span));
      case Truth truth -> truth.toLiteral();
      case Text text -> text.toLiteral();
      case null, default -> term;
    };
  }

  private static Term secondsKey(BigDecimal seconds) {
    String digits = Canonical.digits(seconds);
    return Term.Literal.typed(
        digits, digits.indexOf('.') < 0 ? Vocabulary.XSD_INTEGER : Vocabulary.XSD_DECIMAL);
  }

  @Override
  public double expectedRows() {
    return 1;
  }

  @Override
  public boolean isTotal() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return "key of " + arguments.getFirst();
  }
}
