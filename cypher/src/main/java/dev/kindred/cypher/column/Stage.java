package dev.kindred.cypher.column;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Workspace;
import org.jspecify.annotations.Nullable;

/// Computes one part of an expression, on one thread.
interface Stage {
  /// The part's values, in a column that the next call may reuse.
  Column evaluate(Column[] arguments, Workspace workspace, int rows);

  /// Whether a row that the last batch left odd is sure to be null, and no error.
  boolean isNull(int row);

  /// One of the function's arguments.
  final class Argument implements Stage {
    private final int place;
    private @Nullable Column column;

    Argument(int place) {
      this.place = place;
    }

    @Override
    public Column evaluate(Column[] arguments, Workspace workspace, int rows) {
      column = arguments[place];
      return column;
    }

    @Override
    public boolean isNull(int row) {
      return column != null && column.isNull(row);
    }
  }

  /// A stage that works on the columns of others.
  abstract class Computed implements Stage {
    final Column[] inputs;
    private final Stage[] operands;
    private @Nullable Column own;

    Computed(Stage[] operands) {
      this.operands = operands;
      this.inputs = new Column[operands.length];
    }

    /// Fills a cleared column from the inputs.
    abstract void compute(Column result);

    /// As [#evaluate], into a cleared column.
    final void fill(Column[] arguments, Column result) {
      for (int index = 0; index < operands.length; index++) {
        inputs[index] = operands[index].evaluate(arguments, result.workspace(), result.size());
      }
      compute(result);
      result.settle();
    }

    @Override
    public final Column evaluate(Column[] arguments, Workspace workspace, int rows) {
      Column result = own == null ? new Column(workspace) : own;
      own = result;
      result.clear(rows);
      fill(arguments, result);
      // The next kernel runs over odd rows blindly, and counts on their being zero.
      for (int row = 0; result.anyOdd() && row < rows; row++) {
        if (result.isOdd(row)) {
          result.defer(row);
        }
      }
      return result;
    }

    final boolean isNull(int operand, int row) {
      return inputs[operand].isOdd(row) && operands[operand].isNull(row);
    }

    /// The number of operands that are null in a row, or -1 if the value of any is not known.
    final int nulls(int row) {
      int nulls = 0;
      for (int index = 0; index < inputs.length; index++) {
        if (inputs[index].isOdd(row)) {
          if (!operands[index].isNull(row)) {
            return -1;
          }
          nulls++;
        }
      }
      return nulls;
    }
  }
}
