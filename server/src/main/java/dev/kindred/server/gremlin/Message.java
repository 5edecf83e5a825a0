package dev.kindred.server.gremlin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// A request as it has arrived.
///
/// @param format null if it names an unknown one
/// @param start where its content starts, after the name of its format
/// @param isText whether it came in text frames, which have GraphSON 3 and no name
/// @param refusal why only its first bytes were kept, or null
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Message(
    @Nullable Format format,
    byte[] bytes,
    int start,
    int end,
    boolean isText,
    @Nullable KindredException refusal) {
  /// Enough of a message to find its format and its id in.
  static final int HEAD_BYTES = 1024;

  private static final Pattern ID =
      Pattern.compile(
          "\"requestId\".{1,60}?\"(\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12})\"");

  static Message of(byte[] bytes, int end, boolean isText, @Nullable KindredException refusal) {
    if (isText) {
      return new Message(Format.GRAPHSON_3, bytes, 0, end, true, refusal);
    }
    int start = end == 0 ? 0 : Math.min(end, 1 + (bytes[0] & 0xFF));
    String name = end == 0 ? "" : new String(bytes, 1, start - 1, UTF_8);
    return new Message(Format.named(name), bytes, start, end, false, refusal);
  }

  Format replyFormat() {
    return format == null ? Format.GRAPHSON_3 : format;
  }

  /// Looks for its id without reading it, so that even a damaged request can be answered.
  @Nullable UUID findId() {
    if (replyFormat().isBinary()) {
      ByteBuffer content = ByteBuffer.wrap(bytes);
      return end - start < 17
          ? null
          : new UUID(content.getLong(start + 1), content.getLong(start + 9));
    }
    Matcher id = ID.matcher(new String(bytes, 0, Math.min(end, 64 * HEAD_BYTES), ISO_8859_1));
    return id.find() ? UUID.fromString(id.group(1)) : null;
  }
}
