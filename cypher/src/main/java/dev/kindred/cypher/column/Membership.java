package dev.kindred.cypher.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import java.util.Arrays;
import java.util.List;

/// Whether a value equals any element of a constant list. Many threads may use it at once.
final class Membership implements Kernel {
  private final long[] integers;
  private final double[] floats;
  private final byte[][] strings;
  private final boolean[] truths;

  Membership(List<Value> list) {
    // Each number is kept in every type that can hold it exactly.
    integers =
        list.stream()
            .filter(Value.Numeric.class::isInstance)
            .map(Values::key)
            .filter(Value.Whole.class::isInstance)
            .mapToLong(each -> ((Value.Whole) each).value())
            .sorted()
            .toArray();
    floats =
        list.stream()
            .filter(Value.Numeric.class::isInstance)
            .map(Value.Numeric.class::cast)
            .filter(each -> Values.equal(each, new Value.Real(each.toDouble())).isTrue())
            .mapToDouble(each -> each.toDouble() + 0.0)
            .sorted()
            .toArray();
    strings =
        list.stream()
            .filter(each -> each instanceof Value.Text(String text) && Stages.isWellFormed(text))
            .map(each -> ((Value.Text) each).value().getBytes(UTF_8))
            .sorted(Arrays::compareUnsigned)
            .toArray(byte[][]::new);
    truths = new boolean[] {list.contains(Value.Truth.FALSE), list.contains(Value.Truth.TRUE)};
  }

  /// Whether it has an answer for a row that is not odd. It has none for a node or a time.
  static boolean decides(Column value, int row) {
    return value.type() == Type.TEXT
        ? value.details()[row] == HeadTable.STRING
        : value.type() != Type.DATE && value.type() != Type.DATE_TIME;
  }

  @Override
  public void apply(Column[] arguments, Column result) {
    Column value = arguments[0];
    result.begin(Type.BOOLEAN, arguments);
    for (int row = 0; row < result.size(); row++) {
      if (decides(value, row)) {
        result.values()[row] = contains(value, row) ? 1 : 0;
      } else {
        result.defer(row);
      }
    }
  }

  private boolean contains(Column value, int row) {
    return switch (value.type()) {
      case BOOLEAN -> truths[(int) value.values()[row]];
      case INTEGER -> Arrays.binarySearch(integers, value.values()[row]) >= 0;
      case DOUBLE -> Arrays.binarySearch(floats, Scalars.real(value, row) + 0.0) >= 0;
      case TEXT -> contains(value.bytes(), value.start(row), value.end(row));
      case NONE -> false;
      case DECIMAL, FLOAT, DATE, DATE_TIME ->
          throw new IllegalStateException("Not decided: " + value.type());
    };
  }

  private boolean contains(byte[] bytes, int start, int end) {
    int low = 0;
    int high = strings.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order =
          Arrays.compareUnsigned(strings[middle], 0, strings[middle].length, bytes, start, end);
      if (order == 0) {
        return true;
      }
      low = order < 0 ? middle + 1 : low;
      high = order < 0 ? high : middle;
    }
    return false;
  }
}
