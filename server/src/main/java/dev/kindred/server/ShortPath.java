package dev.kindred.server;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.server.http.Exchange;
import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufOutputStream;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Answers short queries without a job.
///
/// Handing a query to a worker costs more than a short one takes. So a query whose cached plan is
/// predicted to be short is tried on the event loop, under a hard cap on time and output. If it
/// passes the cap it starts again on a worker, and is not tried that way for a while.
final class ShortPath {
  /// The cap on the event loop.
  static final Duration TIMEOUT = Duration.ofMillis(3);

  /// The cap while every worker is busy.
  static final Duration EXPRESS_TIMEOUT = Duration.ofMillis(100);

  private static final long NANOS = 400_000;
  private static final int REPLY_BYTES = 1 << 20;
  private static final long MEMORY = 8 << 20;
  private static final int REQUEST_BYTES = 1 << 16;

  private final long memory;
  private final Cache<Statement, Boolean> tooLong =
      Caffeine.newBuilder()
          .weakKeys()
          .executor(Runnable::run)
          .expireAfterWrite(Duration.ofMillis(50))
          .build();

  ShortPath(ServerOptions.Limits limits) {
    this.memory = Math.min(MEMORY, limits.queryMemory());
  }

  /// Whether a request may be read on the event loop.
  static boolean isSmall(Exchange exchange) {
    return exchange.length() < REQUEST_BYTES;
  }

  boolean isWorthTrying(Statement statement, long predictedNanos) {
    return predictedNanos < NANOS && tooLong.getIfPresent(statement) == null;
  }

  /// Runs a query on this thread and replies, or returns false having sent nothing.
  ///
  /// @param own its statement, or null if it borrows one that is still short for others
  boolean answer(
      Exchange exchange,
      HttpResponseStatus status,
      String contentType,
      Duration timeout,
      @Nullable Statement own,
      BiConsumer<QueryControl, OutputStream> query) {
    ByteBuf buffer = exchange.newBuffer(0);
    try {
      boolean answered =
          attempt(timeout, own, control -> query.accept(control, capped(buffer, control)));
      if (answered) {
        exchange.reply(status, contentType, buffer.retain());
      }
      return answered;
    } finally {
      buffer.release();
    }
  }

  /// Runs a query on this thread under the caps, and returns whether it came to its end.
  boolean attempt(Duration timeout, @Nullable Statement own, Consumer<QueryControl> query) {
    try {
      query.accept(new QueryControl(timeout, memory).withoutWaiting());
      return true;
    } catch (KindredException _) {
      // A fault of the query's own happens again on the worker, and is reported from there.
      if (own != null) {
        tooLong.put(own, true);
      }
      return false;
    }
  }

  private static OutputStream capped(ByteBuf buffer, QueryControl control) {
    return new ByteBufOutputStream(buffer) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        if (buffer.readableBytes() > REPLY_BYTES) {
          control.cancel();
          control.checkCancelled();
        }
        super.write(bytes, offset, length);
      }
    };
  }
}
