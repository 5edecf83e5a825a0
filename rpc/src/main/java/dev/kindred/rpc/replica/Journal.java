package dev.kindred.rpc.replica;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// An edition's records as one run of bytes on the heap, each after its length. It is copied in
/// pieces that may end anywhere, so that no message is large. Safe for many threads.
public final class Journal {
  private static final int PIECE_BYTES = 1 << 20;

  private final Edition edition;
  private ByteBuffer bytes = ByteBuffer.allocate(1024);
  private int added;

  /// Some bytes of a journal, from an offset on.
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Piece(Edition edition, int offset, byte[] bytes) {
    public Encoder write(Encoder out) {
      edition.write(out);
      return out.number(offset).bytes(bytes, bytes.length);
    }

    public static Piece read(Decoder in) {
      return new Piece(Edition.read(in), in.count(), in.bytes());
    }
  }

  public Journal(Edition edition) {
    this.edition = edition;
  }

  /// The whole journal of a generation that has no writer.
  public static Journal ofPublished(Version version, long generation) {
    Journal journal = new Journal(Edition.published(version, generation));
    journal.add(Shipment.none());
    return journal;
  }

  public Edition edition() {
    return edition;
  }

  public synchronized int end() {
    return bytes.position();
  }

  /// The version after the last record that was added whole.
  public synchronized Version version() {
    return edition.first().plus(added - 1L);
  }

  public synchronized void add(byte[] record) {
    added++;
    room(Integer.BYTES + record.length).putInt(record.length).put(record);
  }

  public synchronized Piece piece(int offset) {
    int from = Math.min(offset, end());
    return new Piece(
        edition,
        from,
        Arrays.copyOfRange(bytes.array(), from, from + Math.min(PIECE_BYTES, end() - from)));
  }

  /// Adds what is new in a piece of the same journal, unless that would leave a gap.
  synchronized void add(Piece piece) {
    int known = end() - piece.offset();
    if (known >= 0 && known < piece.bytes().length) {
      int length = piece.bytes().length - known;
      room(length).put(piece.bytes(), known, length);
    }
  }

  /// The whole records from the start of one on.
  synchronized List<byte[]> records(int offset) {
    List<byte[]> records = new ArrayList<>();
    ByteBuffer rest = bytes.slice(offset, end() - offset);
    while (rest.remaining() >= Integer.BYTES
        && rest.getInt(rest.position()) <= rest.remaining() - Integer.BYTES) {
      byte[] record = new byte[rest.getInt()];
      rest.get(record);
      records.add(record);
    }
    return records;
  }

  /// The room that some records take.
  static int length(List<byte[]> records) {
    return records.stream().mapToInt(record -> Integer.BYTES + record.length).sum();
  }

  private ByteBuffer room(int length) {
    if (bytes.remaining() < length) {
      bytes = ByteBuffer.allocate(Math.addExact(end() + end() / 2, length)).put(bytes.flip());
    }
    return bytes;
  }
}
