package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.engine.batch.Weights;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.engine.expression.Evaluator;
import java.util.Arrays;
import java.util.function.Predicate;

/// The small operators that look at each row by itself.
public final class RowOperators {
  private RowOperators() {}

  private static Sink streaming(Output output, Predicate<Batch> body) {
    return new Streaming(output) {
      @Override
      public boolean accept(Batch input) {
        return body.test(input);
      }
    };
  }

  /// Gives no row, and wants none.
  public static Sink empty(Output output) {
    return streaming(output, _ -> false);
  }

  public static Sink filter(Output output, ColumnEvaluator condition) {
    int[] parents = output.parents();
    return streaming(
        output, input -> output.emitKept(input, condition.evaluate(input).select(1, parents)));
  }

  public static Sink extend(Output output, int slot, Evaluator expression) {
    return streaming(
        output,
        input -> {
          output.share(slot, expression.evaluate(input));
          return output.pass(input);
        });
  }

  /// Keeps the rows where two variables do not differ, with the first bound if either is.
  public static Sink merge(Output output, int keptSlot, int otherSlot) {
    long[] merged = output.bind(keptSlot);
    int[] parents = output.parents();
    return streaming(
        output,
        input -> {
          long[] first = input.column(keptSlot);
          long[] second = input.column(otherSlot);
          int kept = 0;
          for (int row = 0; row < input.size(); row++) {
            // Unbound is less than every id.
            merged[kept] = Math.max(first[row], second[row]);
            parents[kept] = row;
            kept += first[row] == second[row] || Math.min(first[row], second[row]) < 0 ? 1 : 0;
          }
          return output.emitKept(input, kept);
        });
  }

  /// Repeats each row as often as its weight says.
  public static Sink unfold(Output output) {
    int[] parents = output.parents();
    return streaming(
        output,
        input -> {
          int size = 0;
          for (int row = 0; row < input.size(); row++) {
            for (long repeat = input.weight(row); repeat > 0; repeat--) {
              parents[size++] = row;
              if (size == parents.length) {
                size = 0;
                if (!output.emitWeighing(input, parents.length, null)) {
                  return false;
                }
              }
            }
          }
          return output.emitWeighing(input, size, null);
        });
  }

  /// Makes one row of each run of rows that agree on all the carried columns.
  public static Sink collapse(Output output, boolean existential) {
    long[] sums = new long[output.capacity()];
    long[] differences = new long[output.capacity()];
    int[] parents = output.parents();
    return streaming(
        output,
        input -> {
          int size = input.size();
          Arrays.fill(differences, 0, size, 0);
          for (int slot : output.carried()) {
            long[] column = input.column(slot);
            for (int row = 1; row < size; row++) {
              differences[row] |= column[row] ^ column[row - 1];
            }
          }
          int last = 0;
          parents[0] = 0;
          sums[0] = input.weight(0);
          for (int row = 1; row < size; row++) {
            int starts = (int) ((differences[row] | -differences[row]) >>> 63);
            long before = sums[last] & (starts - 1L);
            last += starts;
            parents[last] = row;
            sums[last] = Weights.add(before, input.weight(row));
          }
          return output.emitWeighing(input, last + 1, existential ? null : sums);
        });
  }
}
