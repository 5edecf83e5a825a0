package dev.kindred.rpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Reads the fields that an [Encoder] wrote, in the same order.
public final class Decoder {
  private final ByteBuffer buffer;

  public Decoder(byte[] message) {
    this(message, 0);
  }

  public Decoder(byte[] message, int start) {
    this.buffer = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).position(start);
  }

  public long number() {
    return buffer.getLong();
  }

  public int count() {
    return Math.toIntExact(number());
  }

  public boolean flag() {
    return buffer.get() != 0;
  }

  public <T> T choice(T[] values) {
    return values[buffer.get()];
  }

  public byte[] bytes() {
    byte[] bytes = new byte[length()];
    buffer.get(bytes);
    return bytes;
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  public TermBuffer term() {
    return term(new TermBuffer());
  }

  /// Reads a term into a buffer, and returns that.
  @CanIgnoreReturnValue
  public TermBuffer term(TermBuffer term) {
    int length = length();
    buffer.get(term.resize(length), 0, length);
    return term;
  }

  public long[] numbers() {
    boolean wide = flag();
    long[] values = new long[length()];
    for (int index = 0; index < values.length; index++) {
      values[index] = wide ? buffer.getLong() : buffer.getInt();
    }
    return values;
  }

  public long @Nullable [] optionalNumbers() {
    return flag() ? numbers() : null;
  }

  public <T> List<T> each(Supplier<T> reader) {
    List<T> items = new ArrayList<>();
    for (long left = number(); left > 0; left--) {
      items.add(reader.get());
    }
    return items;
  }

  public <T> @Nullable T optional(Supplier<T> reader) {
    return number() == 0 ? null : reader.get();
  }

  public GraphScope scope() {
    return new GraphScope(flag(), optionalNumbers(), flag());
  }

  public RowBlock rows() {
    return new RowBlock(
        each(this::numbers).toArray(long[][]::new), optionalNumbers(), count(), each(this::term));
  }

  private int length() {
    return Objects.checkIndex(buffer.getInt(), buffer.remaining() + 1);
  }
}
