package dev.kindred.rpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Writes a message, field by field.
public final class Encoder {
  private ByteBuffer buffer = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);

  @CanIgnoreReturnValue
  public Encoder number(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder choice(Enum<?> value) {
    room(1).put((byte) value.ordinal());
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder bytes(byte[] bytes, int length) {
    room(Integer.BYTES + length).putInt(length).put(bytes, 0, length);
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder text(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return bytes(bytes, bytes.length);
  }

  @CanIgnoreReturnValue
  public Encoder term(TermBuffer term) {
    return bytes(term.bytes(), term.length());
  }

  @CanIgnoreReturnValue
  public Encoder term(Term term) {
    return term(new TermBuffer().set(term));
  }

  @CanIgnoreReturnValue
  public Encoder numbers(long[] values) {
    return numbers(values, values.length);
  }

  /// Writes the first values of an array, in four bytes each if they all fit.
  @CanIgnoreReturnValue
  public Encoder numbers(long[] values, int count) {
    long excess = 0;
    for (int index = 0; index < count; index++) {
      excess |= values[index] ^ (int) values[index];
    }
    ByteBuffer into =
        flag(excess != 0)
            .room(
                Math.toIntExact(
                    Integer.BYTES + (long) count * (excess == 0 ? Integer.BYTES : Long.BYTES)))
            .putInt(count);
    for (int index = 0; index < count; index++) {
      if (excess == 0) {
        into.putInt((int) values[index]);
      } else {
        into.putLong(values[index]);
      }
    }
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder optionalNumbers(long @Nullable [] values, int count) {
    return values == null ? flag(false) : flag(true).numbers(values, count);
  }

  @CanIgnoreReturnValue
  public <T> Encoder each(Collection<T> items, Consumer<T> writer) {
    number(items.size());
    items.forEach(writer);
    return this;
  }

  @CanIgnoreReturnValue
  public <T> Encoder optional(@Nullable T item, Consumer<T> writer) {
    return each(item == null ? List.of() : List.of(item), writer);
  }

  @CanIgnoreReturnValue
  public Encoder scope(GraphScope scope) {
    long[] named = scope.named();
    return flag(scope.defaultGraph())
        .optionalNumbers(named, named == null ? 0 : named.length)
        .flag(scope.merged());
  }

  @CanIgnoreReturnValue
  public Encoder rows(RowBlock rows) {
    return each(Arrays.asList(rows.columns()), column -> numbers(column, rows.size()))
        .optionalNumbers(rows.weights(), rows.size())
        .number(rows.size())
        .each(rows.terms(), this::term);
  }

  public int length() {
    return buffer.position();
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer =
          ByteBuffer.allocate(
                  Math.max(Math.addExact(buffer.position(), bytes + 64), 2 * buffer.capacity()))
              .order(buffer.order())
              .put(buffer.flip());
    }
    return buffer;
  }
}
