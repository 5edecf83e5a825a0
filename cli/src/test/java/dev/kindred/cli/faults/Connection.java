package dev.kindred.cli.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/// HTTP over one kept-alive socket. Unlike a pooling client it never sends a request again, and
/// says when it has had to open a new socket.
final class Connection implements AutoCloseable {
  /// The status when no connection could be made.
  static final int UNSENT = -1;

  /// The status when the request may have arrived, and no whole reply did.
  static final int BROKEN = 0;

  /// @param socket counts the sockets that this connection has opened
  record Reply(int socket, int status, String body) {
    boolean isSuccess() {
      return status / 100 == 2;
    }

    /// The rows of a CSV result.
    List<String> rows() {
      return body.lines().skip(1).toList();
    }
  }

  private final String address;
  private final int port;
  private final String token;
  private final int timeoutMillis;
  private Socket socket;
  private InputStream input;
  private int sockets;

  Connection(String address, int port, String token, Duration timeout) {
    this.address = address;
    this.port = port;
    this.token = token;
    this.timeoutMillis = (int) timeout.toMillis();
  }

  Reply get(String path) {
    return send("GET " + path, "text/plain", "");
  }

  Reply query(String parameters, String query) {
    return send("POST /sparql" + parameters, "application/sparql-query", query);
  }

  Reply update(String update) {
    return send("POST /update", "application/sparql-update", update);
  }

  private Reply send(String request, String type, String body) {
    int failure = UNSENT;
    try {
      if (socket == null) {
        open();
      }
      failure = BROKEN;
      String text =
          String.join(
              "\r\n",
              request + " HTTP/1.1",
              "Host: " + address + ":" + port,
              "Authorization: Bearer " + token,
              "Accept: text/csv",
              "Content-Type: " + type,
              "Content-Length: " + body.getBytes(UTF_8).length,
              "",
              body);
      socket.getOutputStream().write(text.getBytes(UTF_8));
      return receive();
    } catch (IOException e) {
      close();
      return new Reply(sockets, failure, e.toString());
    }
  }

  private void open() throws IOException {
    socket = new Socket();
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(timeoutMillis);
    socket.connect(new InetSocketAddress(InetAddress.ofLiteral(address), port), timeoutMillis);
    input = new BufferedInputStream(socket.getInputStream());
    sockets++;
  }

  private Reply receive() throws IOException {
    int status = Integer.parseInt(line().split(" ", -1)[1]);
    Map<String, String> headers = new HashMap<>();
    for (String line = line(); !line.isEmpty(); line = line()) {
      String[] parts = line.toLowerCase(Locale.ROOT).split(":", 2);
      headers.put(parts[0], parts[1].strip());
    }
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    if (headers.containsKey("transfer-encoding")) {
      int size;
      do {
        size = Integer.parseInt(line(), 16);
        body.writeBytes(bytes(size));
        var _ = line();
      } while (size > 0);
    } else {
      body.writeBytes(bytes(Integer.parseInt(headers.getOrDefault("content-length", "0"))));
    }
    if ("close".equals(headers.get("connection"))) {
      close();
    }
    return new Reply(sockets, status, body.toString(UTF_8));
  }

  private byte[] bytes(int count) throws IOException {
    byte[] bytes = input.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("The reply was cut short");
    }
    return bytes;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = input.read(); next != '\n'; next = input.read()) {
      if (next < 0) {
        throw new EOFException("The connection was closed");
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }

  @Override
  public void close() {
    try {
      if (socket != null) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      socket = null;
    }
  }
}
