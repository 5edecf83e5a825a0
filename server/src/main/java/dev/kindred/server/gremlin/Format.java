package dev.kindred.server.gremlin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonPrimitive;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The encodings of requests and replies, and what each puts around a batch of results.
public enum Format {
  GRAPHSON_3("application/vnd.gremlin-v3.0+json"),
  GRAPHSON_3_UNTYPED("application/vnd.gremlin-v3.0+json;types=false"),
  GRAPHSON_2("application/vnd.gremlin-v2.0+json"),
  GRAPHSON_2_UNTYPED("application/vnd.gremlin-v2.0+json;types=false"),
  GRAPHSON_1_UNTYPED("application/vnd.gremlin-v1.0+json;types=false"),
  BINARY("application/vnd.graphbinary-v1.0"),
  /// Each result as a string, which the Gremlin Console asks for.
  BINARY_STRINGS("application/vnd.graphbinary-v1.0-stringd");

  /// Another name for GraphSON 3.
  public static final String JSON = "application/json";

  static final int BINARY_VERSION = 0x81;

  private static final int PRESENT = 0;
  private static final int ABSENT = 1;
  private static final int LIST = 0x09;
  private static final int NULL = 0xFE;

  private final String mediaType;

  Format(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }

  public static @Nullable Format named(String mediaType) {
    for (Format format : values()) {
      if (format.mediaType.equals(mediaType)) {
        return format;
      }
    }
    return mediaType.equals(JSON) ? GRAPHSON_3 : null;
  }

  public static String names() {
    return Stream.of(values()).map(Format::mediaType).collect(Collectors.joining(", "));
  }

  boolean isBinary() {
    return this == BINARY || this == BINARY_STRINGS;
  }

  /// A whole reply with no results.
  ByteBuf status(@Nullable UUID id, int code, String message) {
    ByteBuf reply = start(id, code, message);
    return isBinary() ? reply.writeByte(NULL).writeByte(ABSENT) : write(reply, "null" + end());
  }

  /// A whole reply with a batch of results.
  ByteBuf around(UUID id, int code, Batches.Batch batch) {
    return Unpooled.wrappedBuffer(
        beforeResults(id, code, batch.count()), batch.bytes(), afterResults());
  }

  /// What comes before a number of results. JSON does not need the number, and parts them by
  /// commas.
  ByteBuf beforeResults(UUID id, int code, int count) {
    ByteBuf reply = start(id, code, "");
    return isBinary()
        ? reply.writeByte(LIST).writeByte(PRESENT).writeInt(count)
        : write(reply, this == GRAPHSON_3 ? "{\"@type\":\"g:List\",\"@value\":[" : "[");
  }

  ByteBuf afterResults() {
    return isBinary()
        ? Unpooled.EMPTY_BUFFER
        : write(Unpooled.buffer(), (this == GRAPHSON_3 ? "]}" : "]") + end());
  }

  private ByteBuf start(@Nullable UUID id, int code, String message) {
    ByteBuf reply = Unpooled.buffer();
    if (!isBinary()) {
      return write(
          reply,
          "{\"requestId\":"
              + (id == null ? "null" : "\"" + id + "\"")
              + ",\"status\":{\"message\":"
              + (message.isEmpty() ? "\"\"" : new JsonPrimitive(message).toString())
              + ",\"code\":"
              + code
              + ",\"attributes\":"
              + emptyMap()
              + "},\"result\":{\"data\":");
    }
    reply.writeByte(BINARY_VERSION).writeByte(id == null ? ABSENT : PRESENT);
    if (id != null) {
      reply.writeLong(id.getMostSignificantBits()).writeLong(id.getLeastSignificantBits());
    }
    byte[] text = message.getBytes(UTF_8);
    reply.writeInt(code).writeByte(PRESENT).writeInt(text.length).writeBytes(text);
    // The status's attributes and the result's metadata are empty maps.
    return reply.writeInt(0).writeInt(0);
  }

  private String end() {
    return ",\"meta\":" + emptyMap() + "}}";
  }

  private String emptyMap() {
    return this == GRAPHSON_3 ? "{\"@type\":\"g:Map\",\"@value\":[]}" : "{}";
  }

  private static ByteBuf write(ByteBuf reply, String text) {
    return reply.writeBytes(text.getBytes(UTF_8));
  }
}
