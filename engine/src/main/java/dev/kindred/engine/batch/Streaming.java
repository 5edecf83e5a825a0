package dev.kindred.engine.batch;

/// An operator that holds no rows back between batches.
public abstract class Streaming implements Sink {
  protected final Output output;

  protected Streaming(Output output) {
    this.output = output;
  }

  @Override
  public final void finish() {
    output.finish();
  }
}
