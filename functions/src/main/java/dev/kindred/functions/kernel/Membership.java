package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.xpath.OneOf;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.TermBuffer;
import java.math.BigDecimal;

/// `IN` with constant items, for numbers and text.
final class Membership implements Kernel {
  private final OneOf items;
  private final TermBuffer buffer = new TermBuffer();

  Membership(OneOf items) {
    this.items = items;
  }

  @Override
  public void apply(Column[] arguments, Column result) {
    Column tested = arguments[0];
    if (!tested.type().isNumeric() && tested.type() != Type.TEXT) {
      return;
    }
    result.begin(Type.BOOLEAN, tested);
    for (int row = 0; row < tested.size(); row++) {
      if (tested.isOdd(row)) {
        continue;
      }
      boolean isText = tested.type() == Type.TEXT;
      boolean found = isText ? hasText(tested, row) : hasNumber(tested, row);
      boolean typed = isText && tested.workspace().heads().isTyped(tested.details()[row]);
      if (typed || (!found && items.failsOnMisses())) {
        result.defer(row);
      } else {
        result.values()[row] = found ? 1 : 0;
      }
    }
  }

  @Override
  public boolean readsText() {
    return items.hasPlainItems();
  }

  private boolean hasText(Column tested, int row) {
    byte[] head = tested.workspace().heads().bytes(tested.details()[row]);
    buffer.resize(0);
    buffer.append(head, 0, head.length);
    buffer.append(tested.bytes(), tested.start(row), tested.end(row) - tested.start(row));
    return items.hasPlain(buffer.toTerm());
  }

  private boolean hasNumber(Column tested, int row) {
    long value = tested.values()[row];
    int detail = tested.details()[row];
    if (tested.type().isExact()) {
      return detail == Scalar.INTEGRAL
          ? items.hasInteger(value)
          : items.hasNumber(new Numeric.OfDecimal(BigDecimal.valueOf(value, detail)));
    }
    double number = Double.longBitsToDouble(value);
    return items.hasNumber(
        tested.type() == Type.FLOAT
            ? new Numeric.OfFloat((float) number)
            : new Numeric.OfDouble(number));
  }
}
