package dev.kindred.server.bolt;

import dev.kindred.engine.QueryControl;
import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.forward.Link;
import dev.kindred.server.neo4j.StatusException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The part of a transaction that a cluster's node has the writer run: all from its first write on.
/// It speaks its client's dialect, so that statements and rows pass as they are. One worker at a
/// time uses it.
final class Relay implements AutoCloseable {
  private final Forwarder forwarder;
  private final Dialect dialect;
  private volatile @Nullable Link link;

  Relay(Forwarder forwarder, Dialect dialect) {
    this.forwarder = forwarder;
    this.dialect = dialect;
  }

  /// Whether the transaction has gone on at the writer, and has not ended.
  boolean isOpen() {
    return link != null;
  }

  /// Runs a statement that is a transaction of its own.
  void runAlone(Request.Run request, QueryControl control, Cursor cursor) {
    Link used = borrow();
    forwarder.call(
        used,
        control,
        true,
        () -> {
          sendStatement(used, request);
          readResult(used, true, cursor);
        });
    forwarder.giveBack(used);
  }

  /// Runs a statement of a transaction, which has ended if this throws.
  ///
  /// @param timeLeft what is left of the time that its client has allowed, or null for no limit
  void run(
      Request.Run request,
      Instant began,
      @Nullable Duration timeLeft,
      QueryControl control,
      Cursor cursor) {
    boolean begins = !isOpen();
    Link used = begins ? borrow() : take();
    forwarder.call(
        used,
        control,
        false,
        () -> {
          if (begins) {
            long millis = timeLeft == null ? 0 : Math.max(1, timeLeft.toMillis());
            send(
                used, Request.BEGIN, Map.of("tx_timeout", millis, Request.BEGAN, began.toString()));
          }
          sendStatement(used, request);
          if (begins) {
            var _ = metadata(receive(used));
          }
          readResult(used, false, cursor);
        });
    link = used;
  }

  void commit(QueryControl control) {
    Link used = take();
    forwarder.call(
        used,
        control,
        true,
        () -> {
          send(used, Request.COMMIT);
          used.output.flush();
          var _ = metadata(receive(used));
        });
    forwarder.giveBack(used);
    forwarder.catchUp(true);
  }

  /// Has the writer roll back what is not committed. It never blocks.
  @Override
  public void close() {
    Link open = link;
    link = null;
    if (open != null) {
      open.close();
    }
  }

  private Link take() {
    Link open = Objects.requireNonNull(link);
    link = null;
    forwarder.checkStillOpen(open);
    return open;
  }

  private Link borrow() {
    return forwarder.borrow(dialect.toString(), this::greet);
  }

  private void greet(Link opened) throws IOException {
    opened.output.write(dialect.handshake());
    Map<String, Object> logon = Map.of("scheme", "bearer", "credentials", forwarder.secret());
    Map<String, Object> hello = new HashMap<>(logon);
    hello.put(Request.FORWARDED, true);
    hello.put("patch_bolt", dialect.utc() ? List.of("utc") : List.of());
    send(opened, Request.HELLO, hello);
    if (dialect.hasLogon()) {
      send(opened, Request.LOGON, logon);
    }
    opened.output.flush();
    if (opened.input.readInt() != dialect.version()) {
      throw new IOException("it does not speak the client's version of Bolt");
    }
    for (int replies = dialect.hasLogon() ? 2 : 1; replies > 0; replies--) {
      if (receive(opened)[1] != Replies.SUCCESS) {
        throw new IOException("it does not take this node's token");
      }
    }
  }

  private void sendStatement(Link used, Request.Run request) throws IOException {
    Framer.Message sent = request.message();
    write(used, new Packer(dialect, sent.length() + 16).copy(sent.bytes(), sent.length()));
    send(used, Request.PULL, Map.of("n", -1L));
    used.output.flush();
  }

  /// A statement that commits gives no row before it has, and one in a transaction none before that
  /// has the turn to write. So the node need catch up only once.
  private void readResult(Link used, boolean commits, Cursor cursor) throws IOException {
    List<?> fields = (List<?>) Objects.requireNonNull(metadata(receive(used)).get("fields"));
    cursor.start(fields.stream().map(String::valueOf).toList());
    byte[] message = receive(used);
    if (message[1] != Replies.FAILURE) {
      forwarder.catchUp(commits);
    }
    for (; message[1] == Replies.RECORD; message = receive(used)) {
      cursor.encodedRow(message);
    }
    cursor.finishAs(metadata(message));
  }

  /// What a reply of success says. One of failure is thrown.
  private Map<String, @Nullable Object> metadata(byte[] message) {
    Unpacker.Structure reply =
        new Unpacker(message, message.length, Integer.MAX_VALUE, Long.MAX_VALUE).message();
    Map<String, @Nullable Object> metadata = new Fields(reply.tag(), reply.fields()).map();
    if (reply.tag() == Replies.SUCCESS) {
      return metadata;
    }
    String code = String.valueOf(metadata.get("code"));
    if (code.startsWith("Neo.ClientError")) {
      forwarder.catchUpWithRefusal();
    }
    throw new StatusException(code, String.valueOf(metadata.get("message")));
  }

  private void send(Link used, int tag, Object... fields) throws IOException {
    Packer message = new Packer(dialect, 128).begin(tag, fields.length);
    Arrays.stream(fields).forEach(message::value);
    message.end();
    write(used, message);
  }

  private static void write(Link used, Packer message) throws IOException {
    used.output.write(message.bytes(), 0, message.length());
  }

  /// The next message, with its chunks joined.
  private static byte[] receive(Link used) throws IOException {
    ByteArrayOutputStream message = new ByteArrayOutputStream();
    for (int size = used.input.readUnsignedShort();
        size > 0;
        size = used.input.readUnsignedShort()) {
      // If the link ends inside a chunk, reading the next size throws.
      message.writeBytes(used.input.readNBytes(size));
    }
    return message.toByteArray();
  }
}
