package dev.kindred.server.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.URI;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;

/// The status and the headers of a reply of the writer's in HTTP.
record Head(int status, Map<String, String> headers) {
  private static final int MAX_LINE_LENGTH = 1 << 20;

  /// Writes the head of a request, and does not flush it.
  ///
  /// @param line its method and target
  static void write(Link link, String line, Map<String, String> headers, String secret)
      throws IOException {
    StringBuilder head = new StringBuilder(line).append(" HTTP/1.1\r\nHost: ");
    head.append(URI.create(link.writer.url()).getRawAuthority())
        .append("\r\nAuthorization: Basic ");
    head.append(Base64.getEncoder().encodeToString((":" + secret).getBytes(UTF_8))).append("\r\n");
    headers.forEach((name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
    link.output.write(head.append("\r\n").toString().getBytes(ISO_8859_1));
  }

  static Head read(Link link) throws IOException {
    String first = line(link.input);
    if (!first.startsWith("HTTP/1.1 ") || first.length() < 12) {
      throw new IOException("it does not answer in HTTP");
    }
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line = line(link.input); !line.isEmpty(); line = line(link.input)) {
      int colon = line.indexOf(':');
      headers.put(line.substring(0, Math.max(0, colon)), line.substring(colon + 1).strip());
    }
    return new Head(number(first.substring(9, 12), 10), headers);
  }

  static String line(DataInputStream input) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = input.readUnsignedByte(); next != '\n'; next = input.readUnsignedByte()) {
      if (line.append((char) next).length() > MAX_LINE_LENGTH) {
        throw new IOException("it does not answer in HTTP");
      }
    }
    return line.toString().strip();
  }

  static int number(String text, int radix) throws IOException {
    try {
      return Integer.parseInt(text, radix);
    } catch (NumberFormatException e) {
      throw new IOException("it does not answer in HTTP", e);
    }
  }
}
