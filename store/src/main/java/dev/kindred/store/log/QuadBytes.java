package dev.kindred.store.log;

import dev.kindred.store.QuadSink;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Quads as bytes: four terms each, a term as its length and its bytes. A length of zero is the
/// default graph, and one of -1 repeats the term in that place of the quad before.
public final class QuadBytes implements QuadSink {
  private static final int PLACES = 4;
  private static final int GRAPH = 3;
  private static final int REPEATED = -1;

  private final TermBuffer none = new TermBuffer();
  private final TermBuffer[] last = buffers();
  private ByteBuffer bytes = ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN);

  @Override
  public void add(
      TermBuffer subject, TermBuffer predicate, TermBuffer object, @Nullable TermBuffer graph) {
    put(0, subject);
    put(1, predicate);
    put(2, object);
    put(GRAPH, graph == null ? none : graph);
  }

  private void put(int place, TermBuffer term) {
    if (bytes.remaining() < Integer.BYTES + term.length()) {
      bytes =
          ByteBuffer.allocate(2 * bytes.capacity() + term.length())
              .order(bytes.order())
              .put(bytes.flip());
    }
    if (term.length() > 0 && term.isSameAs(last[place])) {
      bytes.putInt(REPEATED);
    } else {
      bytes.putInt(term.length()).put(term.bytes(), 0, term.length());
      last[place].set(term);
    }
  }

  public int length() {
    return bytes.position();
  }

  /// The quads so far, after which there are none.
  public byte[] take() {
    byte[] taken = Arrays.copyOf(bytes.array(), length());
    bytes.clear();
    Stream.of(last).forEach(term -> term.resize(0));
    return taken;
  }

  /// Gives each quad to a sink.
  ///
  /// @throws MalformedException if these are not bytes that [#take] could have given
  public static void read(byte[] quads, QuadSink sink) {
    ByteBuffer input = ByteBuffer.wrap(quads).order(ByteOrder.LITTLE_ENDIAN);
    TermBuffer[] terms = buffers();
    while (input.hasRemaining()) {
      for (int place = 0; place < PLACES; place++) {
        TermBuffer term = terms[place];
        int length = input.remaining() < Integer.BYTES ? Integer.MAX_VALUE : input.getInt();
        if (length < REPEATED || length > input.remaining()) {
          throw new MalformedException();
        }
        if (length != REPEATED) {
          input.get(term.resize(length), 0, length);
        }
        if (term.length() == 0 ? place != GRAPH : (length != REPEATED && !term.isWellFormed())) {
          throw new MalformedException();
        }
      }
      sink.add(terms[0], terms[1], terms[2], terms[GRAPH].length() == 0 ? null : terms[GRAPH]);
    }
  }

  /// Some bytes are not quads.
  static final class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static TermBuffer[] buffers() {
    return Stream.generate(TermBuffer::new).limit(PLACES).toArray(TermBuffer[]::new);
  }
}
