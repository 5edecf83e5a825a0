package dev.kindred.server.gremlin;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.tinkerpop.gremlin.structure.io.binary.GraphBinaryWriter;
import org.apache.tinkerpop.gremlin.util.MessageSerializer;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONMessageSerializerV2;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONMessageSerializerV3;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONUntypedMessageSerializerV1;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONUntypedMessageSerializerV2;
import org.apache.tinkerpop.gremlin.util.ser.GraphSONUntypedMessageSerializerV3;
import org.apache.tinkerpop.gremlin.util.ser.NettyBufferFactory;
import org.apache.tinkerpop.shaded.jackson.databind.ObjectMapper;
import org.apache.tinkerpop.shaded.jackson.databind.ObjectWriter;
import org.jspecify.annotations.Nullable;

/// TinkerPop's writers of results, each made when its format is first asked for.
final class Encoders {
  private final Map<Format, Encoder> made = new ConcurrentHashMap<>();

  /// Writes one result. Safe for many threads.
  interface Encoder {
    void write(@Nullable Object value, ByteBuf output) throws IOException;
  }

  Encoder of(Format format) {
    return made.computeIfAbsent(format, Encoders::make);
  }

  private static Encoder make(Format format) {
    return switch (format) {
      case BINARY -> binary();
      case BINARY_STRINGS -> {
        Encoder binary = binary();
        yield (value, output) -> binary.write(String.valueOf(value), output);
      }
      case GRAPHSON_3 -> json(new GraphSONMessageSerializerV3());
      case GRAPHSON_3_UNTYPED -> json(new GraphSONUntypedMessageSerializerV3());
      case GRAPHSON_2 -> json(new GraphSONMessageSerializerV2());
      case GRAPHSON_2_UNTYPED -> json(new GraphSONUntypedMessageSerializerV2());
      case GRAPHSON_1_UNTYPED -> json(new GraphSONUntypedMessageSerializerV1());
    };
  }

  private static Encoder binary() {
    GraphBinaryWriter writer = new GraphBinaryWriter();
    NettyBufferFactory buffers = new NettyBufferFactory();
    return (value, output) -> writer.write(value, buffers.create(output));
  }

  private static Encoder json(MessageSerializer<ObjectMapper> serializer) {
    ObjectWriter writer = serializer.getMapper().writer();
    return (value, output) ->
        writer.writeValue((OutputStream) new ByteBufOutputStream(output), value);
  }
}
