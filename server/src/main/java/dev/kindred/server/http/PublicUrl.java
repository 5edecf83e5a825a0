package dev.kindred.server.http;

import dev.kindred.store.KindredException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// The URL at which users reach a server through a proxy, such as `https://example.org/kg`.
///
/// @param origin the scheme, the host and any unusual port, as a browser writes them
/// @param prefix the path without a slash at its end, and so empty for the root
public record PublicUrl(String origin, String host, String prefix) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)(?<scheme>https?)://(?<host>[-\\w.]+|\\[[\\da-f:.]+])(?::(?<port>\\d{1,5}))?"
              + "(?<prefix>(?:/(?!\\.\\.?(?:/|$))(?:[-\\w.~!$&'()*+,;=:@]|%[\\da-f]{2})+)*)/*");

  public static PublicUrl parse(String url) {
    Matcher parts = FORM.matcher(url);
    int port =
        !parts.matches()
            ? 0
            : parts.group("port") == null ? -1 : Integer.parseInt(parts.group("port"));
    if (port == 0 || port > 65_535) {
      throw new KindredException(
          "'"
              + url
              + "' is not an http or https URL in ASCII, with no user, query or fragment, such as https://example.org/kg");
    }
    String scheme = parts.group("scheme").toLowerCase(Locale.ROOT);
    String host = parts.group("host").toLowerCase(Locale.ROOT);
    boolean usual = port < 0 || port == (scheme.equals("http") ? 80 : 443);
    return new PublicUrl(
        scheme + "://" + host + (usual ? "" : ":" + port), host, parts.group("prefix"));
  }

  /// The URL without a slash at its end.
  @Override
  public String toString() {
    return origin + prefix;
  }
}
