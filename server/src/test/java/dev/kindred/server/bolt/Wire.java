package dev.kindred.server.bolt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.server.Server;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/// A client that sends what no driver would, and reads only when it is told to.
final class Wire implements AutoCloseable {
  static final int RECORD = 0x71;
  static final int IGNORED = 0x7E;
  static final byte[] HELLO = message(0x01, Map.of());
  static final byte[] LOGON = message(0x6A, Map.of("scheme", "none"));
  static final byte[] BEGIN = message(0x11, Map.of());
  static final byte[] COMMIT = message(0x12);
  static final byte[] RESET = message(0x0F);
  static final byte[] PULL_ALL = pull(-1);

  private final Socket socket;
  final DataInputStream input;

  Wire(Server server) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(server.url()).getPort());
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  static Wire loggedOn(Server server) throws IOException {
    Wire wire = new Wire(server);
    wire.send(handshake("00000405"), HELLO, LOGON);
    assertThat(wire.input.readInt()).isEqualTo(0x0405);
    return wire.succeeds(2);
  }

  static byte[] handshake(String offers) {
    return Arrays.copyOf(HexFormat.of().parseHex("6060B017" + offers), 20);
  }

  static byte[] message(int tag, Object... fields) {
    Packer packer = new Packer(new Dialect(5, 4, true), 16).begin(tag, fields.length);
    Arrays.stream(fields).forEach(packer::value);
    packer.end();
    return Arrays.copyOf(packer.bytes(), packer.length());
  }

  static byte[] run(String text) {
    return message(0x10, text, Map.of(), Map.of());
  }

  static byte[] pull(long rows) {
    return message(0x3F, Map.of("n", rows));
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  Wire send(byte[]... parts) throws IOException {
    socket.getOutputStream().write(join(parts));
    return this;
  }

  byte[] bytes() throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (int size = input.readUnsignedShort(); size > 0; size = input.readUnsignedShort()) {
      all.writeBytes(input.readNBytes(size));
    }
    return all.toByteArray();
  }

  Unpacker.Structure reply() throws IOException {
    byte[] bytes = bytes();
    return new Unpacker(bytes, bytes.length, 100, Long.MAX_VALUE).message();
  }

  Map<?, ?> success() throws IOException {
    Unpacker.Structure reply = reply();
    assertThat(reply.tag()).as(reply.toString()).isEqualTo(0x70);
    return (Map<?, ?>) reply.fields().getFirst();
  }

  Wire succeeds(int times) throws IOException {
    for (int time = 0; time < times; time++) {
      success();
    }
    return this;
  }

  /// Reads past any rows to a failure.
  Wire fails(String code, String words) throws IOException {
    Unpacker.Structure reply = reply();
    while (reply.tag() == RECORD) {
      reply = reply();
    }
    assertThat(reply.fields().toString()).contains("code=Neo.", code, words);
    return this;
  }

  Wire ignores() throws IOException {
    assertThat(reply().tag()).isEqualTo(IGNORED);
    return this;
  }

  /// The first value of a statement's only row.
  Object one(String text) throws IOException {
    send(run(text), PULL_ALL).success();
    Object value = ((List<?>) reply().fields().getFirst()).getFirst();
    success();
    return value;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
