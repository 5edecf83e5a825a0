package dev.kindred.server.forward;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.kindred.engine.QueryControl;
import dev.kindred.server.http.Exchange;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Sends one HTTP request on to the writer, and gives its client the writer's reply. Unless told
/// otherwise it sends the request as it came. It blocks, and so runs on a worker.
public final class HttpRelay {
  private static final int PIECE_BYTES = 60 << 10;
  private static final String CONTENT_TYPE = "Content-Type";
  private static final List<String> REPLY_HEADERS =
      List.of("Location", "Retry-After", "Kindred-Warning");

  private final Forwarder forwarder;
  private final Exchange exchange;
  private final Map<String, String> headers = new HashMap<>();
  private String path;
  private String query;
  private byte @Nullable [] body;

  public HttpRelay(Forwarder forwarder, Exchange exchange) {
    this.forwarder = forwarder;
    this.exchange = exchange;
    this.path = exchange.path();
    this.query = exchange.query();
    headers.put(Forwarder.HEADER, exchange.root());
    for (String name : List.of(CONTENT_TYPE, "Accept")) {
      if (exchange.header(name) != null) {
        headers.put(name, String.join(", ", exchange.headers(name)));
      }
    }
  }

  public HttpRelay withPath(String other) {
    path = other;
    return this;
  }

  public HttpRelay withHeader(String name, String value) {
    headers.put(name, value);
    return this;
  }

  /// Sends another query string and body than those that came.
  public HttpRelay withContent(String parameters, String type, byte[] content) {
    query = parameters;
    body = content;
    return withHeader(CONTENT_TYPE, type);
  }

  /// Sends a write that is a transaction of its own.
  public void send(QueryControl control) {
    send(control, true, _ -> {});
  }

  /// Sends a request, and throws if the client is to hear of a failure that is not the writer's.
  ///
  /// @param commits whether it may commit
  /// @param beforeReply hears whether the writer has taken it, before the client does
  public void send(QueryControl control, boolean commits, Consumer<Boolean> beforeReply) {
    Link link = forwarder.borrow("http", _ -> {});
    forwarder.call(
        link,
        control,
        commits,
        () -> {
          writeRequest(link);
          Head head = Head.read(link);
          HttpResponseStatus status = HttpResponseStatus.valueOf(head.status());
          String type = head.headers().get(CONTENT_TYPE);
          byte[] whole =
              head.headers().containsKey("Transfer-Encoding")
                  ? null
                  : read(link, Head.number(head.headers().getOrDefault("Content-Length", "0"), 10));
          // A write's reply starts only once it has been committed.
          if (head.status() < 300) {
            forwarder.catchUp(commits);
          } else if (head.status() < 500) {
            forwarder.catchUpWithRefusal();
          }
          beforeReply.accept(head.status() < 300);
          for (String name : REPLY_HEADERS) {
            String value = head.headers().get(name);
            if (value != null) {
              exchange.setHeader(name, value);
            }
          }
          if (whole != null) {
            exchange.reply(status, type, Unpooled.wrappedBuffer(whole));
          } else {
            streamReply(link, status, String.valueOf(type), control);
          }
        });
    forwarder.giveBack(link);
  }

  private void writeRequest(Link link) throws IOException {
    String line = exchange.method() + " " + path + (query.isEmpty() ? "" : "?" + query);
    // An upload is on disk, and may be of any length.
    InputStream rest = body == null ? exchange.openBody() : InputStream.nullInputStream();
    byte[] piece = body == null ? rest.readNBytes(PIECE_BYTES) : body;
    if (body != null || piece.length < PIECE_BYTES) {
      headers.put("Content-Length", Integer.toString(piece.length));
      Head.write(link, line, headers, forwarder.secret());
      link.output.write(piece);
    } else {
      headers.put("Transfer-Encoding", "chunked");
      Head.write(link, line, headers, forwarder.secret());
      for (int count = piece.length; count > 0; count = rest.readNBytes(piece, 0, piece.length)) {
        link.output.write((Integer.toHexString(count) + "\r\n").getBytes(US_ASCII));
        link.output.write(piece, 0, count);
        link.output.writeBytes("\r\n");
      }
      link.output.writeBytes("0\r\n\r\n");
    }
    link.output.flush();
  }

  private void streamReply(Link link, HttpResponseStatus status, String type, QueryControl control)
      throws IOException {
    try (Exchange.Reply reply = exchange.stream(status, type, control::checkCancelled)) {
      int size;
      do {
        size = Head.number(Head.line(link.input), 16);
        reply.write(read(link, size));
        String _ = Head.line(link.input);
      } while (size > 0);
      reply.finish();
    }
  }

  private static byte[] read(Link link, int length) throws IOException {
    byte[] bytes = new byte[length];
    link.input.readFully(bytes);
    return bytes;
  }
}
