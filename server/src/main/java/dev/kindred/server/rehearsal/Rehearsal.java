package dev.kindred.server.rehearsal;

import dev.kindred.engine.Database;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A few seconds of queries on the store's own data, in the background. It pauses while users send
/// theirs, which warm the server as well, and the pauses count toward its time.
public final class Rehearsal implements AutoCloseable {
  /// How long users must have been silent for it to go on.
  private static final Duration QUIET = Duration.ofMillis(250);

  private static final Duration SCENE = Duration.ofMillis(12);
  private static final int SCENES_PER_CONNECTION = 50;

  private final Database database;
  private final BooleanSupplier inUse;
  private final AtomicLong answered = new AtomicLong();
  private volatile long endNanos;
  private volatile @Nullable CompletableFuture<Void> running;

  /// Where the queries are sent.
  public interface Stage {
    Socket connect() throws IOException;
  }

  /// @param inUse whether a user's request is under way, or has come since it was last asked
  public Rehearsal(Database database, BooleanSupplier inUse) {
    this.database = database;
    this.inUse = inUse;
  }

  public synchronized void start(Duration time, Supplier<Stage> stage) {
    if (running == null) {
      endNanos = System.nanoTime() + time.toNanos();
      running =
          CompletableFuture.runAsync(
              () -> run(stage), Thread.ofPlatform().name("kindred-rehearsal").daemon()::start);
    }
  }

  /// Waits for its end, and returns how many of its queries were answered.
  public long await() {
    CompletableFuture<Void> started = running;
    if (started != null) {
      started.join();
    }
    return answered.get();
  }

  private void run(Supplier<Stage> maker) {
    try {
      database.preload(this::awaitTurn);
      Stage stage = awaitTurn() ? maker.get() : null;
      for (long seed = 0; stage != null && awaitTurn(); seed++) {
        try (Caller caller = new Caller(stage.connect())) {
          if (!play(caller, seed)) {
            return;
          }
        }
      }
    } catch (IOException | KindredException _) {
      // Nothing is lost but speed, and a user's query will report a damaged store.
    }
  }

  /// Sends some scenes, and says whether the store had data for any.
  private boolean play(Caller caller, long seed) throws IOException {
    boolean any = false;
    for (int number = 0; number < SCENES_PER_CONNECTION && awaitTurn(); number++) {
      Script script;
      try (Snapshot snapshot = database.snapshot()) {
        script = Script.draw(snapshot.graph(), seed * SCENES_PER_CONNECTION + number);
      }
      any |= script != null;
      // Each scene gets the same time, so short ones are repeated. Code that runs once for a query
      // needs thousands of them to be compiled.
      long end = System.nanoTime() + SCENE.toNanos();
      while (script != null && System.nanoTime() - end < 0 && awaitTurn()) {
        if (!caller.ask(script.next())) {
          // It was too long, and the server may have closed the connection.
          return true;
        }
        answered.incrementAndGet();
      }
    }
    return any;
  }

  /// Waits until no user needs the machine, and says whether there is time left.
  private boolean awaitTurn() {
    while (hasTime() && inUse.getAsBoolean()) {
      LockSupport.parkNanos(QUIET.toNanos());
    }
    return hasTime();
  }

  private boolean hasTime() {
    return System.nanoTime() - endNanos < 0;
  }

  @Override
  public void close() {
    endNanos = System.nanoTime();
    CompletableFuture<Void> started = running;
    if (started != null) {
      // However it ended, the server must go on closing.
      started.exceptionally(_ -> null).join();
    }
  }
}
