package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Streaming;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Pairs each row with the rows of a [JoinTable] that have its key.
public final class HashJoin extends Streaming {
  private final Supplier<JoinTable> source;
  private final int[] keySlots;
  private final long[][] values;
  private final int[] numbers;
  private final int[] partners;
  private final long[] factors;
  private @Nullable JoinTable table;

  /// A join that asks for its table when the first row comes, and binds its values to `valueSlots`.
  public HashJoin(Output output, Supplier<JoinTable> source, int[] keySlots, int[] valueSlots) {
    super(output);
    this.source = source;
    this.keySlots = keySlots;
    this.values = Arrays.stream(valueSlots).mapToObj(output::bind).toArray(long[][]::new);
    this.numbers = new int[output.capacity()];
    this.partners = new int[output.capacity()];
    this.factors = new long[output.capacity()];
  }

  @Override
  public boolean accept(Batch input) {
    if (table == null) {
      table = source.get();
    }
    JoinTable built = table;
    built.keys().find(input.columns(keySlots), input.size(), numbers);
    int[] parents = output.parents();
    int size = 0;
    for (int row = 0; row < input.size(); row++) {
      for (int partner = built.first(numbers[row]); partner >= 0; partner = built.next(partner)) {
        parents[size] = row;
        partners[size++] = partner;
        if (size == partners.length) {
          size = 0;
          if (!emit(input, built.rows(), partners.length)) {
            return false;
          }
        }
      }
    }
    return emit(input, built.rows(), size);
  }

  private boolean emit(Batch input, RowBuffer rows, int count) {
    return output.emit(input, count, rows.gather(partners, count, values, factors));
  }
}
