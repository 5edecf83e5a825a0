package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.xpath.EqualityKeys;
import dev.kindred.store.term.TermBuffer;

/// Pairs each row with the keys by which its value is joined. They are only compared with each
/// other, so they are not looked up in the dictionary.
public final class KeyRows extends Streaming {
  private final EqualityKeys function;
  private final ColumnEvaluator argument;
  private final long[] column;
  private final long[] keys = new long[EqualityKeys.MOST];
  private final TermBuffer buffer = new TermBuffer();

  public KeyRows(Output output, EqualityKeys function, ColumnEvaluator argument, int slot) {
    super(output);
    this.function = function;
    this.argument = argument;
    this.column = output.bind(slot);
  }

  @Override
  public boolean accept(Batch input) {
    Column values = argument.evaluate(input);
    int[] parents = output.parents();
    int size = 0;
    for (int row = 0; row < input.size(); row++) {
      for (int index = 0, count = function.write(values, row, buffer, keys);
          index < count;
          index++) {
        column[size] = Terms.inlineId(keys[index]);
        parents[size++] = row;
        if (size == parents.length) {
          size = 0;
          if (!output.emit(input, parents.length)) {
            return false;
          }
        }
      }
    }
    return output.emit(input, size);
  }
}
