package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// A WebSocket to `/gremlin` whose frames a test writes and reads itself, in untyped GraphSON.
final class GremlinSocket implements AutoCloseable {
  static final String FORMAT = "application/vnd.gremlin-v3.0+json;types=false";
  static final int FINAL = 0x80;
  static final int BINARY = 2;

  private final Socket socket;
  private final DataInputStream input;

  record Frame(int flags, ByteBuffer content) {}

  record Reply(String id, int code, String message, String data) {
    void assertFails(int expected, String words) {
      assertThat(message).contains(words);
      assertThat(code).as(message).isEqualTo(expected);
    }
  }

  GremlinSocket(Server server, String... headers) throws IOException {
    socket = new Client(server).connect();
    socket.setTcpNoDelay(true);
    input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    String request =
        "GET /gremlin HTTP/1.1\r\nHost: 127.0.0.1\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
            + Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining())
            + "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n\r\n";
    socket.getOutputStream().write(request.getBytes(UTF_8));
    StringBuilder reply = new StringBuilder();
    while (reply.indexOf("\r\n\r\n") < 0) {
      reply.append((char) input.readUnsignedByte());
    }
    if (!reply.toString().startsWith("HTTP/1.1 101")) {
      socket.close();
      throw new IOException(reply.toString());
    }
  }

  /// A request to evaluate a text, with further arguments as in `"batchSize": 2`.
  static String request(UUID id, String text, String... arguments) {
    return "{\"requestId\": \"%s\", \"op\": \"eval\", \"args\": {\"gremlin\": \"%s\"%s}}"
        .formatted(
            id, text, Stream.of(arguments).map(each -> ", " + each).collect(Collectors.joining()));
  }

  static byte[] message(String json) {
    return ((char) FORMAT.length() + FORMAT + json).getBytes(UTF_8);
  }

  String send(String text, String... arguments) throws IOException {
    UUID id = UUID.randomUUID();
    write(FINAL | BINARY, message(request(id, text, arguments)));
    return id.toString();
  }

  /// The first message of the reply to a request.
  Reply ask(String text, String... arguments) throws IOException {
    String id = send(text, arguments);
    Reply reply = reply();
    assertThat(reply.id()).isEqualTo(id);
    return reply;
  }

  void write(int flags, byte[] content) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(content.length + 14).put((byte) flags);
    if (content.length < 126) {
      frame.put((byte) (0x80 | content.length));
    } else if (content.length < 1 << 16) {
      frame.put((byte) 0xFE).putShort((short) content.length);
    } else {
      frame.put((byte) 0xFF).putLong(content.length);
    }
    byte[] mask = {11, 22, 33, 44};
    frame.put(mask);
    for (int index = 0; index < content.length; index++) {
      frame.put((byte) (content[index] ^ mask[index % 4]));
    }
    socket.getOutputStream().write(frame.array(), 0, frame.position());
  }

  Frame read() throws IOException {
    int flags = input.readUnsignedByte();
    int code = input.readUnsignedByte();
    long length = code == 127 ? input.readLong() : code == 126 ? input.readUnsignedShort() : code;
    return new Frame(flags, ByteBuffer.wrap(input.readNBytes((int) length)));
  }

  Reply reply() throws IOException {
    JsonObject json =
        JsonParser.parseString(UTF_8.decode(read().content()).toString()).getAsJsonObject();
    JsonObject status = json.getAsJsonObject("status");
    return new Reply(
        json.get("requestId").toString().replace("\"", ""),
        status.get("code").getAsInt(),
        status.get("message").getAsString(),
        json.getAsJsonObject("result").get("data").toString());
  }

  /// The message that ends a reply.
  Reply lastReply() throws IOException {
    Reply reply = reply();
    while (reply.code() == 206) {
      reply = reply();
    }
    return reply;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
