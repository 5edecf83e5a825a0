package dev.kindred.server.gremlin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.shaded.jackson.core.JsonFactory;
import org.apache.tinkerpop.shaded.jackson.core.JsonParser;
import org.apache.tinkerpop.shaded.jackson.core.JsonProcessingException;
import org.apache.tinkerpop.shaded.jackson.core.JsonToken;
import org.apache.tinkerpop.shaded.jackson.core.StreamReadConstraints;
import org.jspecify.annotations.Nullable;

/// Reads JSON into maps, lists, strings, booleans and [Digits].
final class JsonTree {
  /// The server has limits of its own for length and depth.
  private static final JsonFactory PARSERS =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNestingDepth(Integer.MAX_VALUE)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .build())
          .build();

  /// A level of values takes up to this many of JSON, as in `{"@value": {"step": [[…]]}}`.
  private static final int LEVELS_PER_VALUE = 4;

  /// A number as it was written, since its type may be named after it.
  record Digits(String text, boolean isWhole) {
    @Override
    public String toString() {
      return text;
    }
  }

  private JsonTree() {}

  static @Nullable Object read(Message message, Budget budget) {
    try (JsonParser parser =
        PARSERS.createParser(message.bytes(), message.start(), message.end() - message.start())) {
      if (parser.nextToken() == null) {
        throw Refusal.malformed("it is empty");
      }
      Object tree = value(parser, budget, 0);
      if (parser.nextToken() != null) {
        throw Refusal.malformed("it goes on after its JSON");
      }
      return tree;
    } catch (JsonProcessingException e) {
      String place = e.getLocation() == null ? "" : " at byte " + e.getLocation().getByteOffset();
      throw Refusal.malformed("it is not JSON" + place + ". " + e.getOriginalMessage());
    } catch (IOException _) {
      throw Refusal.malformed("it is not UTF-8");
    }
  }

  private static @Nullable Object value(JsonParser parser, Budget budget, int depth)
      throws IOException {
    if (depth / LEVELS_PER_VALUE > budget.maxNesting()) {
      throw budget.tooDeep();
    }
    budget.count();
    return switch (parser.currentToken()) {
      case START_OBJECT -> {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(4);
        while (parser.nextToken() != JsonToken.END_OBJECT) {
          String name = parser.currentName();
          parser.nextToken();
          fields.put(name, value(parser, budget, depth + 1));
        }
        yield fields;
      }
      case START_ARRAY -> {
        List<@Nullable Object> values = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          values.add(value(parser, budget, depth + 1));
        }
        yield values;
      }
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
          new Digits(parser.getText(), parser.currentToken() == JsonToken.VALUE_NUMBER_INT);
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> null;
      default -> parser.getText();
    };
  }
}
