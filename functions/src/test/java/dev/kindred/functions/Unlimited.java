package dev.kindred.functions;

import dev.kindred.algebra.Evaluation;
import java.time.Instant;

/// A query with no limits.
public class Unlimited implements Evaluation {
  @Override
  public void checkCancelled() {}

  @Override
  public Instant now() {
    return Instant.EPOCH;
  }

  @Override
  public void charge(long bytes) {}

  @Override
  public void checkRoom(long bytes) {}
}
