package dev.kindred.store;

/// Copies a store's commits elsewhere, and has a say in whether they are acknowledged. Commits are
/// numbered as [Store#commitsIn] counts them.
public interface Subscriber {
  /// That of a store which is not copied.
  Subscriber NONE = new Subscriber() {};

  /// Throws to refuse a commit, of which nothing has been written.
  default void admit() {}

  /// Hears of each commit in order, as the `QuadBytes` of what it toggles. It is not yet durable.
  default void logged(long commit, byte[] record) {}

  /// Hears that no records lead up to the state after a commit, which must be copied whole. That is
  /// so after a load, and after the store has been read from its disk again.
  default void skipped(long commit) {}

  /// Is called once a commit and all before it are durable, and holds up its acknowledgement.
  default void await(long commit) {}
}
