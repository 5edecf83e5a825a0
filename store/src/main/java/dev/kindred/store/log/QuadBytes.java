package dev.kindred.store.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.QuadSink;
import dev.kindred.store.term.TermBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Quads as bytes: four terms each, a term as its length and its bytes. A length of zero is the
/// default graph, and one of -1 repeats the term in that place of the quad before.
///
/// Between quads, -2 begins a change of metadata: a name and a value, each as its length and its
/// UTF-8. A value of length -1 removes the name.
public final class QuadBytes implements QuadSink {
  private static final int PLACES = 4;
  private static final int GRAPH = 3;
  private static final int REPEATED = -1;
  private static final int METADATA = -2;
  private static final int REMOVED = -1;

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

  /// Adds changes of metadata, in which null removes a name.
  public void add(Map<String, @Nullable String> changes) {
    for (Map.Entry<String, @Nullable String> change : changes.entrySet()) {
      makeRoom(0);
      bytes.putInt(METADATA);
      putText(change.getKey());
      putText(change.getValue());
    }
  }

  private void putText(@Nullable String text) {
    byte[] encoded = text == null ? new byte[0] : text.getBytes(UTF_8);
    makeRoom(encoded.length);
    bytes.putInt(text == null ? REMOVED : encoded.length).put(encoded);
  }

  /// Makes room for a length, and for that many bytes.
  private void makeRoom(int length) {
    if (bytes.remaining() < Integer.BYTES + length) {
      bytes =
          ByteBuffer.allocate(2 * bytes.capacity() + length).order(bytes.order()).put(bytes.flip());
    }
  }

  private void put(int place, TermBuffer term) {
    makeRoom(term.length());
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

  /// Gives each quad to a sink, and returns the changes of metadata.
  ///
  /// @throws MalformedException if these are not bytes that [#take] could have given
  public static Map<String, @Nullable String> read(byte[] quads, QuadSink sink) {
    Map<String, @Nullable String> changes = new HashMap<>();
    ByteBuffer input = ByteBuffer.wrap(quads).order(ByteOrder.LITTLE_ENDIAN);
    TermBuffer[] terms = buffers();
    while (input.hasRemaining()) {
      if (input.remaining() >= Integer.BYTES && input.getInt(input.position()) == METADATA) {
        String name = readText(input.position(input.position() + Integer.BYTES));
        if (name == null) {
          throw new MalformedException();
        }
        changes.put(name, readText(input));
        continue;
      }
      for (int place = 0; place < PLACES; place++) {
        TermBuffer term = terms[place];
        int length = readLength(input);
        if (length != REPEATED) {
          input.get(term.resize(length), 0, length);
        }
        if (term.length() == 0 ? place != GRAPH : (length != REPEATED && !term.isWellFormed())) {
          throw new MalformedException();
        }
      }
      sink.add(terms[0], terms[1], terms[2], terms[GRAPH].length() == 0 ? null : terms[GRAPH]);
    }
    return changes;
  }

  private static @Nullable String readText(ByteBuffer input) {
    int length = readLength(input);
    if (length == REMOVED) {
      return null;
    }
    byte[] text = new byte[length];
    input.get(text);
    return new String(text, UTF_8);
  }

  private static int readLength(ByteBuffer input) {
    int length = input.remaining() < Integer.BYTES ? Integer.MAX_VALUE : input.getInt();
    if (length < -1 || length > input.remaining()) {
      throw new MalformedException();
    }
    return length;
  }

  /// Some bytes are not quads.
  static final class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static TermBuffer[] buffers() {
    return Stream.generate(TermBuffer::new).limit(PLACES).toArray(TermBuffer[]::new);
  }
}
