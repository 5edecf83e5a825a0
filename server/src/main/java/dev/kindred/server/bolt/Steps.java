package dev.kindred.server.bolt;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/// What is left of the request under way. The event loop cannot block, so a request that must wait
/// leaves a condition here, with what to do once that holds.
final class Steps {
  private @Nullable Step next;

  private record Step(BooleanSupplier ready, Runnable action) {}

  void when(BooleanSupplier ready, Runnable action) {
    next = new Step(ready, action);
  }

  boolean isWaiting() {
    return next != null;
  }

  /// Takes every step that is ready.
  void advance() {
    for (Step step = next; step != null && step.ready().getAsBoolean(); step = next) {
      next = null;
      step.action().run();
    }
  }

  void clear() {
    next = null;
  }
}
