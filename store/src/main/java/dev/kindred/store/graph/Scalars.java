package dev.kindred.store.graph;

import dev.kindred.store.term.Scalar;

/// The values of one kind of numbers or times, as [Scalar] reads them. Safe for many threads.
public interface Scalars {
  /// The detail of a term that [Scalar] cannot read.
  int UNFIT = 1025;

  Scalar.Form form();

  long value(long id);

  int detail(long id);

  /// Reads the rows `[from, to)` of some ids, which must all be of this kind.
  void read(long[] ids, int from, int to, long[] values, int[] details);
}
