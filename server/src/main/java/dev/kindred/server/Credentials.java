package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;

/// Reads an Authorization header.
final class Credentials {
  private Credentials() {}

  /// What may be the token: Basic's password, whoever the user is, or a bearer token, which Neo4j's
  /// manual has its readers put in Base64.
  static List<String> secrets(String header) {
    String given = header.substring(header.indexOf(' ') + 1).strip();
    if (header.regionMatches(true, 0, "Bearer ", 0, 7)) {
      return List.of(given, decode(given).strip());
    }
    String pair = header.regionMatches(true, 0, "Basic ", 0, 6) ? decode(given) : "";
    int colon = pair.indexOf(':');
    return colon < 0 ? List.of() : List.of(pair.substring(colon + 1));
  }

  /// The text in some Base64, or the same if it is none.
  private static String decode(String given) {
    try {
      return new String(Base64.getDecoder().decode(given), UTF_8);
    } catch (IllegalArgumentException _) {
      return given;
    }
  }
}
