package dev.kindred.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// The parameters of a URL or a form. Decoding is strict, since a guessed character changes a
/// query.
public final class Parameters {
  private final Map<String, List<String>> values = new HashMap<>(4);

  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  public boolean isEmpty() {
    return values.isEmpty();
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /// The value of a parameter that may have only one. Some clients repeat the URL's parameters in a
  /// form, but the protocol forbids a second query or update even if it is the same.
  public @Nullable String single(String name) {
    List<String> given = all(name);
    if (given.size() > 1
        && (name.equals("query") || name.equals("update") || Set.copyOf(given).size() > 1)) {
      throw HttpException.badRequest("The parameter '" + name + "' is given more than once");
    }
    return given.isEmpty() ? null : given.getFirst();
  }

  /// Adds the parameters of some encoded text, which it overwrites.
  void add(byte[] form, int length) {
    for (int start = 0, end; start < length; start = end + 1) {
      int equals = -1;
      for (end = start; end < length && form[end] != '&'; end++) {
        equals = equals < 0 && form[end] == '=' ? end : equals;
      }
      if (end > start) {
        String name = decode(form, start, equals < 0 ? end : equals);
        values
            .computeIfAbsent(name, _ -> new ArrayList<>(1))
            .add(equals < 0 ? "" : decode(form, equals + 1, end));
      }
    }
  }

  private static String decode(byte[] form, int from, int to) {
    int end = from;
    for (int position = from; position < to; position++) {
      byte value = form[position];
      if (value == '%') {
        if (position + 2 >= to
            || !HexFormat.isHexDigit(form[position + 1])
            || !HexFormat.isHexDigit(form[position + 2])) {
          throw HttpException.badRequest(
              "A parameter has a '%' without two hexadecimal digits after it");
        }
        form[end++] =
            (byte)
                (HexFormat.fromHexDigit(form[position + 1]) << 4
                    | HexFormat.fromHexDigit(form[position + 2]));
        position += 2;
      } else {
        form[end++] = value == '+' ? (byte) ' ' : value;
      }
    }
    return utf8(form, from, end);
  }

  static String utf8(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    try {
      return text.indexOf('\uFFFD') < 0
          ? text
          : UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
    } catch (CharacterCodingException _) {
      throw HttpException.badRequest("The request's text is not UTF-8");
    }
  }
}
