package dev.kindred.engine.batch;

import java.util.function.Predicate;

/// Takes a stream of batches on one thread. After [#finish] it is ready for another stream.
public interface Sink {
  /// Takes a batch that is not empty, and returns whether it wants more.
  boolean accept(Batch batch);

  /// Ends the stream. It is called also after [#accept] has returned false.
  void finish();

  /// A sink that has nothing to do when a stream ends.
  static Sink of(Predicate<Batch> taker) {
    return new Sink() {
      @Override
      public boolean accept(Batch batch) {
        return taker.test(batch);
      }

      @Override
      public void finish() {}
    };
  }
}
