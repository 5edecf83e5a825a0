package dev.kindred.cypher.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Reading;
import dev.kindred.functions.column.TermParser;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.column.Workspace;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// The stages that take no notice of null but to pass it on, and constants.
final class Operations {
  private Operations() {}

  /// A kernel's function, which gives null where any operand is null.
  static final class Strict extends Stage.Computed {
    private final Kernel kernel;

    Strict(Kernel kernel, Stage... operands) {
      super(operands);
      this.kernel = kernel;
    }

    @Override
    void compute(Column result) {
      kernel.apply(inputs, result);
    }

    @Override
    public boolean isNull(int row) {
      return nulls(row) > 0;
    }
  }

  /// IN over a list that holds null, so that whatever is not found is null.
  static final class InWithNull extends Stage.Computed {
    private final Membership list;

    InWithNull(Membership list, Stage operand) {
      super(new Stage[] {operand});
      this.list = list;
    }

    @Override
    void compute(Column result) {
      list.apply(inputs, result);
      for (int row = 0; row < result.size(); row++) {
        if (result.values()[row] == 0) {
          result.defer(row);
        }
      }
    }

    @Override
    public boolean isNull(int row) {
      return inputs[0].isOdd(row) ? isNull(0, row) : Membership.decides(inputs[0], row);
    }
  }

  /// Null, a truth value, a number, a string or a time. One that fits no column leaves it odd.
  static final class Literal implements Stage {
    private final Value value;
    private @Nullable Column filled;
    private int filledRows;

    Literal(Value value) {
      this.value = value;
    }

    @Override
    public Column evaluate(Column[] arguments, Workspace workspace, int rows) {
      Column column = filled == null ? new Column(workspace) : filled;
      if (filled == null || rows > filledRows) {
        filled = column;
        filledRows = rows;
        column.clear(rows);
        switch (value) {
          case Value.Truth truth -> fill(column, Type.BOOLEAN, truth.isTrue() ? 1 : 0, 0);
          case Value.Whole(long whole) -> fill(column, Type.INTEGER, whole, Scalar.INTEGRAL);
          case Value.Real(double real) ->
              fill(column, Type.DOUBLE, Double.doubleToRawLongBits(real), 0);
          case Value.Text(String text) -> {
            byte[] bytes = text.getBytes(UTF_8);
            long slice = column.append(bytes, 0, bytes.length);
            if (slice >= 0) {
              fill(column, Type.TEXT, slice, HeadTable.STRING);
            }
          }
          case Value.Moment _ -> {
            TermParser parser = new TermParser(workspace);
            parser.read(column, 0, new TermBuffer().set(ValueTerms.toTerm(value)), Reading.VALUE);
            if (!column.isOdd(0)) {
              fill(column, column.type(), column.values()[0], column.details()[0]);
            }
          }
          default -> {}
        }
      }
      column.setSize(rows);
      return column;
    }

    private static void fill(Column column, Type type, long value, int detail) {
      column.begin(type);
      Arrays.fill(column.values(), 0, column.size(), value);
      Arrays.fill(column.details(), 0, column.size(), detail);
    }

    @Override
    public boolean isNull(int row) {
      return value.isNull();
    }
  }
}
