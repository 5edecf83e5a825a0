package dev.kindred.server.rehearsal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;

/// Sends queries over one connection, in the ways that clients do, and discards the answers. It
/// reads only what this server writes.
final class Caller implements AutoCloseable {
  private static final String JSON = "application/sparql-results+json";
  private static final List<String> OTHER_TYPES =
      List.of("*/*", "text/csv", "text/tab-separated-values", "application/sparql-results+xml");

  /// The longest that a user's first request shares the machine with one of these.
  private static final String TIMEOUT = "timeout=0.02";

  private static final int PATIENCE_MILLIS = 5_000;

  private final Socket socket;
  private final InputStream replies;
  private int sent;

  Caller(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(PATIENCE_MILLIS);
    this.replies = new BufferedInputStream(socket.getInputStream(), 1 << 16);
  }

  /// Says whether the query was answered in full.
  boolean ask(String query) throws IOException {
    socket.getOutputStream().write(request(query).getBytes(UTF_8));
    try {
      return readReply();
    } catch (EOFException | SocketException _) {
      // That is how a query ends whose time runs out after its first rows.
      return false;
    }
  }

  private String request(String query) {
    sent++;
    String form = TIMEOUT + "&query=" + URLEncoder.encode(query, UTF_8);
    String accepted =
        query.contains("SELECT")
            ? sent % 5 == 0 ? OTHER_TYPES.get(sent / 5 % OTHER_TYPES.size()) : JSON
            : "*/*";
    String headers =
        " HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: identity\r\nAccept: " + accepted + "\r\n";
    if (sent % 7 == 0) {
      return "GET /sparql?" + form + headers + "\r\n";
    }
    boolean bare = sent % 7 == 1;
    String body = bare ? query : form;
    return (bare ? "POST /sparql?" + TIMEOUT : "POST /sparql")
        + headers
        + "Content-Type: application/"
        + (bare ? "sparql-query" : "x-www-form-urlencoded")
        + "\r\nContent-Length: "
        + body.getBytes(UTF_8).length
        + "\r\n\r\n"
        + body;
  }

  private boolean readReply() throws IOException {
    boolean answered = readLine().startsWith("HTTP/1.1 200");
    long length = -1;
    for (String header = readLine(); !header.isEmpty(); header = readLine()) {
      if (header.toLowerCase(Locale.ROOT).startsWith("content-length:")) {
        length = Long.parseLong(header.substring(header.indexOf(':') + 1).strip());
      }
    }
    if (length >= 0) {
      replies.skipNBytes(length);
      return answered;
    }
    do {
      length = Long.parseLong(readLine(), 16);
      replies.skipNBytes(length + "\r\n".length());
    } while (length > 0);
    return answered;
  }

  private String readLine() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = replies.read(); next != '\n'; next = replies.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
