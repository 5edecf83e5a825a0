package dev.kindred.engine.batch;

/// Takes a stream of batches on one thread. After [#finish] it is ready for another stream.
public interface Sink {
  /// Takes a batch that is not empty, and returns whether it wants more.
  boolean accept(Batch batch);

  /// Ends the stream. It is called also after [#accept] has returned false.
  void finish();
}
