package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// An operator that binds one variable to many values for each row, and sends them on whenever a
/// batch is full.
abstract class Binder extends Streaming {
  final long[] values;
  final int[] parents;
  final @Nullable IdFilter filter;
  int size;

  Binder(Output output, int slot, @Nullable IdFilter filter) {
    super(output);
    this.values = output.bind(slot);
    this.parents = output.parents();
    this.filter = filter;
  }

  final int room() {
    return values.length - size;
  }

  /// Takes the next `count` values as extensions of a row.
  final boolean added(Batch input, int row, int count) {
    Arrays.fill(parents, size, size + count, row);
    size += count;
    return size < values.length || flush(input);
  }

  /// Takes a part of a list as extensions of a row.
  final boolean addAll(Batch input, int row, Neighbours reader, long start, long end) {
    for (long position = start; position < end; ) {
      int count = (int) Math.min(end - position, room());
      reader.copy(position, values, size, count);
      position += count;
      if (!added(input, row, count)) {
        return false;
      }
    }
    return true;
  }

  final boolean add(Batch input, int row, long value) {
    values[size] = value;
    parents[size++] = row;
    return size < values.length || flush(input);
  }

  final boolean flush(Batch input) {
    int count = filter == null ? size : filter.keep(values, parents, size);
    size = 0;
    arrange(count);
    return output.emit(input, count);
  }

  /// May reorder the first `count` values, with their parents, before they are sent on.
  void arrange(int count) {}
}
