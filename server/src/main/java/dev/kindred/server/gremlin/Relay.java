package dev.kindred.server.gremlin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import dev.kindred.engine.QueryControl;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.forward.Link;
import dev.kindred.server.forward.WebSocketLink;
import dev.kindred.server.http.HttpException;
import dev.kindred.store.KindredException;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The part of a transaction that a cluster's node has the writer run: all from its first write on.
/// Requests and replies pass as they are. One worker at a time uses it.
final class Relay implements AutoCloseable {
  private final Forwarder forwarder;
  private volatile @Nullable Link link;

  private record Status(int code, String message) {}

  Relay(Forwarder forwarder) {
    this.forwarder = forwarder;
  }

  /// Whether the transaction has gone on at the writer, and has not ended.
  boolean isOpen() {
    return link != null;
  }

  /// Passes on each reply to a request, none of which may be sent before this returns. If it
  /// throws, the transaction has ended.
  ///
  /// @param commits whether the request ends the transaction
  void run(Message request, boolean commits, QueryControl control, Consumer<byte[]> replies) {
    Link kept = link;
    link = null;
    if (kept != null) {
      forwarder.checkStillOpen(kept);
    }
    Link used = kept == null ? WebSocketLink.borrow(forwarder, "/gremlin") : kept;
    forwarder.call(
        used,
        control,
        commits,
        () -> {
          WebSocketLink.send(used, request.bytes(), request.end(), request.isText());
          Status status;
          do {
            byte[] reply = WebSocketLink.receive(used);
            status = request.replyFormat().isBinary() ? binaryStatus(reply) : jsonStatus(reply);
            if (status.code() > Statuses.PARTIAL) {
              throw failure(status);
            }
            replies.accept(reply);
          } while (status.code() == Statuses.PARTIAL);
          forwarder.catchUp(commits);
        });
    if (commits) {
      forwarder.giveBack(used);
    } else {
      link = used;
    }
  }

  private KindredException failure(Status status) {
    return switch (status.code()) {
      case Statuses.TEMPORARY -> new UnavailableException(status.message());
      case Statuses.SERVER_ERROR ->
          new HttpException(HttpResponseStatus.INTERNAL_SERVER_ERROR, status.message());
      // The client must not be asked for a password that it has given.
      case Statuses.AUTHENTICATE ->
          new Refusal(Statuses.FORBIDDEN, "The cluster's writer does not take this node's token");
      default -> {
        forwarder.catchUpWithRefusal();
        yield new Refusal(status.code(), status.message());
      }
    };
  }

  /// Reads what [Format] has written.
  private static Status binaryStatus(byte[] reply) {
    ByteBuffer bytes = ByteBuffer.wrap(reply).position(reply[1] == 0 ? 18 : 2);
    int code = bytes.getInt();
    int length = bytes.position(bytes.position() + 1).getInt();
    return new Status(code, new String(reply, bytes.position(), length, UTF_8));
  }

  private static Status jsonStatus(byte[] reply) throws IOException {
    try (JsonReader json =
        new JsonReader(new InputStreamReader(new ByteArrayInputStream(reply), UTF_8))) {
      json.beginObject();
      while (!json.nextName().equals("status")) {
        json.skipValue();
      }
      JsonObject status = JsonParser.parseReader(json).getAsJsonObject();
      return new Status(status.get("code").getAsInt(), status.get("message").getAsString());
    }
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
}
