package dev.kindred.cypher.column;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Type;

/// The stages that can give a value where an operand is null, or that do not need every operand.
final class Choices {
  // What a row may be beside 0 for false, 1 for true, or the number of an operand.
  private static final int NULL = -1;
  private static final int UNKNOWN = -2;

  private Choices() {}

  private static int truth(Stage.Computed stage, int operand, int row) {
    Column column = stage.inputs[operand];
    if (column.isOdd(row)) {
      return stage.isNull(operand, row) ? NULL : UNKNOWN;
    }
    return column.type() == Type.BOOLEAN ? (int) column.values()[row] : UNKNOWN;
  }

  /// AND, which false decides, or OR, which true decides.
  static final class Logic extends Stage.Computed {
    private final int decisive;

    Logic(boolean decisive, Stage[] operands) {
      super(operands);
      this.decisive = decisive ? 1 : 0;
    }

    @Override
    void compute(Column result) {
      result.begin(Type.BOOLEAN);
      for (int row = 0; row < result.size(); row++) {
        int truth = decide(row);
        result.values()[row] = truth;
        if (truth < 0) {
          result.defer(row);
        }
      }
    }

    private int decide(int row) {
      int result = 1 - decisive;
      for (int operand = 0; operand < inputs.length; operand++) {
        int truth = truth(this, operand, row);
        if (truth == decisive || truth == UNKNOWN) {
          return truth;
        }
        result = truth == NULL ? NULL : result;
      }
      return result;
    }

    @Override
    public boolean isNull(int row) {
      return decide(row) == NULL;
    }
  }

  static final class IsNull extends Stage.Computed {
    IsNull(Stage[] operands) {
      super(operands);
    }

    @Override
    void compute(Column result) {
      result.begin(Type.BOOLEAN);
      for (int row = 0; inputs[0].anyOdd() && row < result.size(); row++) {
        int nulls = nulls(row);
        result.values()[row] = nulls;
        if (nulls < 0) {
          result.defer(row);
        }
      }
    }

    @Override
    public boolean isNull(int row) {
      return false;
    }
  }

  /// Gives each row the value of one operand, but not its stored form: `01` becomes `1`.
  abstract static class Selection extends Stage.Computed {
    Selection(Stage[] operands) {
      super(operands);
    }

    /// The number of the operand, or [#UNKNOWN].
    abstract int chosen(int row);

    @Override
    final void compute(Column result) {
      for (int row = 0; row < result.size(); row++) {
        int chosen = chosen(row);
        if (chosen != UNKNOWN) {
          Scalars.copy(inputs[chosen], row, result);
        }
      }
    }

    @Override
    public final boolean isNull(int row) {
      int chosen = chosen(row);
      return chosen != UNKNOWN && isNull(chosen, row);
    }
  }

  /// Of conditions and results in turn, and then the result otherwise.
  static final class Case extends Selection {
    Case(Stage[] operands) {
      super(operands);
    }

    @Override
    int chosen(int row) {
      for (int condition = 0; condition + 1 < inputs.length; condition += 2) {
        int truth = truth(this, condition, row);
        if (truth == 1 || truth == UNKNOWN) {
          return truth == 1 ? condition + 1 : UNKNOWN;
        }
      }
      return inputs.length - 1;
    }
  }

  /// As a function it needs all its operands, so an error in a later one counts too.
  static final class Coalesce extends Selection {
    Coalesce(Stage[] operands) {
      super(operands);
    }

    @Override
    int chosen(int row) {
      int first = 0;
      while (first + 1 < inputs.length && inputs[first].isOdd(row)) {
        first++;
      }
      return nulls(row) < 0 ? UNKNOWN : first;
    }
  }
}
