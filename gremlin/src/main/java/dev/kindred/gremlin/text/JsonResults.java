package dev.kindred.gremlin.text;

import dev.kindred.engine.QueryControl;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.gremlin.Results;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.OutputStream;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import org.apache.tinkerpop.gremlin.structure.io.graphson.GraphSONMapper;
import org.apache.tinkerpop.gremlin.structure.io.graphson.GraphSONVersion;
import org.apache.tinkerpop.gremlin.structure.io.graphson.TypeInfo;
import org.apache.tinkerpop.shaded.jackson.core.JsonGenerator;
import org.apache.tinkerpop.shaded.jackson.core.JsonProcessingException;
import org.apache.tinkerpop.shaded.jackson.databind.JsonSerializer;
import org.apache.tinkerpop.shaded.jackson.databind.ObjectMapper;
import org.apache.tinkerpop.shaded.jackson.databind.SerializerProvider;
import org.apache.tinkerpop.shaded.jackson.databind.module.SimpleModule;
import org.apache.tinkerpop.shaded.jackson.databind.ser.std.ToStringSerializer;
import org.jspecify.annotations.Nullable;

/// Writes each traversal's results as a line of GraphSON without types: `{"result":{"data":[…]}}`.
/// The line ends only if the traversal ran to its end.
public final class JsonResults implements Results {
  private static final ObjectMapper MAPPER = mapper();

  private final ByteOutput output;
  private final QueryControl control;
  private String separator = "";

  /// @param control ends the writing of a result that occurs too often
  public JsonResults(OutputStream stream, QueryControl control) {
    this.output = new ByteOutput(stream);
    this.control = control;
  }

  @Override
  public void start(Results.Shape shape) {
    output.write("{\"result\":{\"data\":[");
    separator = "";
  }

  @Override
  public void add(@Nullable Object value, long bulk) {
    byte[] json;
    try {
      json = MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new KindredException(
          "A result cannot be written as JSON: " + e.getOriginalMessage(), e);
    }
    for (long count = 0; count < bulk; count++) {
      if ((count & 0xFFF) == 0xFFF) {
        control.checkCancelled();
      }
      output.write(separator);
      output.write(json);
      output.endRow();
      separator = ",";
    }
  }

  @Override
  public void finish() {
    output.write("]}}\n");
    output.flush();
  }

  private static ObjectMapper mapper() {
    ObjectMapper mapper =
        GraphSONMapper.build()
            .version(GraphSONVersion.V3_0)
            .typeInfo(TypeInfo.NO_TYPES)
            .create()
            .createMapper();
    mapper.registerModule(
        new SimpleModule()
            .addSerializer(Temporal.class, ToStringSerializer.instance)
            .addSerializer(TemporalAmount.class, ToStringSerializer.instance));
    // A group's key may be null, which Jackson refuses.
    mapper
        .getSerializerProvider()
        .setNullKeySerializer(
            new JsonSerializer<@Nullable Object>() {
              @Override
              public void serialize(
                  @Nullable Object key, JsonGenerator json, SerializerProvider provider)
                  throws IOException {
                json.writeFieldName("null");
              }
            });
    return mapper;
  }
}
