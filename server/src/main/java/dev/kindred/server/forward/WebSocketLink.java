package dev.kindred.server.forward;

import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.Map;

/// As much of a WebSocket's client (RFC 6455) as the writer needs, which sends each message in one
/// frame and no pings.
public final class WebSocketLink {
  private static final int FINAL = 0x80;
  private static final int TEXT = 1;
  private static final int BINARY = 2;
  private static final int MASKED = 0x80;
  private static final int SHORT_LENGTH = 126;
  private static final int LONG_LENGTH = 127;

  /// Keys and masks need to be random only where a page's script chooses what is sent.
  private static final String KEY = "AAAAAAAAAAAAAAAAAAAAAA==";

  private WebSocketLink() {}

  /// A link to a path of the writer's, as [Forwarder#borrow] gives.
  public static Link borrow(Forwarder forwarder, String path) {
    return forwarder.borrow(
        path,
        link -> {
          Head.write(
              link,
              "GET " + path,
              Map.of(
                  "Connection",
                  "Upgrade",
                  "Upgrade",
                  "websocket",
                  "Sec-WebSocket-Version",
                  "13",
                  "Sec-WebSocket-Key",
                  KEY,
                  Forwarder.HEADER,
                  link.writer.url()),
              forwarder.secret());
          link.output.flush();
          int status = Head.read(link).status();
          if (status != 101) {
            throw new IOException("it refuses a WebSocket with the status " + status);
          }
        });
  }

  public static void send(Link link, byte[] message, int length, boolean isText)
      throws IOException {
    DataOutputStream output = link.output;
    output.writeByte(FINAL | (isText ? TEXT : BINARY));
    if (length < SHORT_LENGTH) {
      output.writeByte(MASKED | length);
    } else if (length < 1 << 16) {
      output.writeByte(MASKED | SHORT_LENGTH);
      output.writeShort(length);
    } else {
      output.writeByte(MASKED | LONG_LENGTH);
      output.writeLong(length);
    }
    output.writeInt(0);
    output.write(message, 0, length);
    output.flush();
  }

  public static byte[] receive(Link link) throws IOException {
    int kind = link.input.readUnsignedByte();
    if (kind != (FINAL | TEXT) && kind != (FINAL | BINARY)) {
      throw new EOFException();
    }
    int length = link.input.readUnsignedByte();
    byte[] message =
        new byte
            [switch (length) {
              case SHORT_LENGTH -> link.input.readUnsignedShort();
              case LONG_LENGTH -> Math.toIntExact(link.input.readLong());
              default -> length;
            }];
    link.input.readFully(message);
    return message;
  }
}
