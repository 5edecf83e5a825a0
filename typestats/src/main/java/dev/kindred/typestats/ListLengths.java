package dev.kindred.typestats;

/// The lengths at which the engine changes how it reads a list of neighbours. The engine, the
/// estimates and the cost model share them.
public final class ListLengths {
  /// A list up to this long is read one neighbour at a time, and a longer one is copied.
  public static final int READ_SINGLY = 12;

  /// A list up to this long is read whole. A longer one is first cut down, by two searches, to the
  /// span of the ids that are wanted.
  public static final int READ_WHOLE = 24;

  private ListLengths() {}
}
