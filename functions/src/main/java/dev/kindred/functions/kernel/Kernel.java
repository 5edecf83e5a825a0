package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Reading;

/// Computes a function for a batch of rows, on one thread.
///
/// It must agree with the function's `apply` wherever it gives a value. It may leave any row to
/// `apply` by [Column#defer], and all of them by never calling [Column#begin]. It never throws for
/// a value, and what it writes to a row that is odd is ignored.
public interface Kernel {
  /// Fills `result`, which has been cleared to the arguments' size.
  void apply(Column[] arguments, Column result);

  /// Whether the function is sure to give no term for a row that the last batch left odd.
  default boolean givesNull(int row) {
    return false;
  }

  default Reading reading() {
    return Reading.VALUE;
  }

  /// Whether it goes through the bytes of a text, which makes it dearer than arithmetic.
  default boolean readsText() {
    return false;
  }

  /// A kernel that [#readsText].
  static Kernel onText(Kernel body) {
    return new Described(body, Reading.VALUE, true);
  }

  /// A kernel with what is to be known of it.
  record Described(Kernel body, Reading reading, boolean readsText) implements Kernel {
    @Override
    public void apply(Column[] arguments, Column result) {
      body.apply(arguments, result);
    }
  }
}
