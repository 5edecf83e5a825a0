package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.Results;
import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.tinkerpop.gremlin.process.remote.traversal.DefaultRemoteTraverser;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceFactory;
import org.jspecify.annotations.Nullable;

/// Encodes results as they come, and passes on each full batch once another result follows it. So
/// the batch that is left at the end is empty only if there were no results.
final class Batches implements Results {
  private static final int MAX_BUFFER_BYTES = 1 << 30;

  private final Format format;
  private final Encoders.Encoder encoder;
  private final Request request;
  private final QueryControl control;
  private final int maxCount;
  private final int maxBytes;
  private final Consumer<Batch> onFull;
  private ByteBuf bytes;
  private int count;

  /// Some results, one after another.
  record Batch(ByteBuf bytes, int count) {}

  /// A batch is full at `maxCount` results, or when it has passed `maxBytes`.
  Batches(
      Format format,
      Encoders.Encoder encoder,
      Request request,
      QueryControl control,
      int maxCount,
      int maxBytes,
      Consumer<Batch> onFull) {
    this.format = format;
    this.encoder = encoder;
    this.request = request;
    this.control = control;
    this.maxCount = maxCount;
    this.maxBytes = maxBytes;
    this.onFull = onFull;
    this.bytes = newBuffer(256);
  }

  @Override
  public void add(@Nullable Object value, long bulk) {
    Object sent = request.withProperties() ? value : withoutProperties(value);
    if (request.isBytecode()) {
      append(new DefaultRemoteTraverser<>(sent, bulk));
    } else {
      for (long left = bulk; left > 0; left--) {
        append(sent);
      }
    }
  }

  private static @Nullable Object withoutProperties(@Nullable Object value) {
    // An entry is sent as a map of one, and TinkerPop looks only inside a map.
    return ReferenceFactory.<@Nullable Object>detach(
        value instanceof Map.Entry<?, ?> entry
            ? Collections.<@Nullable Object, @Nullable Object>singletonMap(
                entry.getKey(), entry.getValue())
            : value);
  }

  Batch last() {
    return new Batch(bytes, count);
  }

  private void append(@Nullable Object value) {
    if (count == maxCount || bytes.writerIndex() > maxBytes) {
      onFull.accept(last());
      bytes = newBuffer(Math.min(bytes.writerIndex(), maxBytes));
      count = 0;
    }
    if (count % 64 == 0) {
      control.checkCancelled();
    }
    try {
      if (count++ > 0 && !format.isBinary()) {
        bytes.writeByte(',');
      }
      encoder.write(value, bytes);
    } catch (IOException | RuntimeException e) {
      throw unwritable(e);
    }
  }

  private ByteBuf newBuffer(int capacity) {
    return Unpooled.buffer(capacity, Math.clamp(control.room(), capacity, MAX_BUFFER_BYTES));
  }

  private KindredException unwritable(Exception thrown) {
    Throwable cause = thrown;
    while (cause.getCause() != null && !(cause instanceof KindredException)) {
      cause = cause.getCause();
    }
    return switch (cause) {
      case KindredException own -> own;
      case IndexOutOfBoundsException _ -> {
        control.checkRoom(bytes.maxCapacity() + 1L);
        yield tooLarge();
      }
      default ->
          new Refusal(
              Statuses.SERIALIZATION,
              "A result cannot be sent as " + format.mediaType() + ": " + cause.getMessage());
    };
  }

  static Refusal tooLarge() {
    return new Refusal(
        Statuses.EVALUATION,
        "The results that must be held before they are sent pass the memory limit (--query-memory)");
  }
}
