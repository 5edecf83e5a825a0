package dev.kindred.sparql.input;

import com.apicatalog.jsonld.json.JsonProvider;
import com.apicatalog.jsonld.lang.Keywords;
import dev.kindred.formats.text.Fault;
import dev.kindred.formats.text.StrictText;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonException;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonStructure;
import jakarta.json.JsonValue;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParsingException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Parses a JSON-LD document and its contexts into trees, whose strings [JsonStrings] protects.
final class JsonTree {
  /// The parser names a character by its number.
  private static final Pattern CODE = Pattern.compile("char (-?\\d+(?:,\\d{3})?)");

  private final int maxNesting;
  private final Consumer<Fault> dropped;

  /// The terms that some context defines as a keyword.
  private final Map<String, String> aliases = new HashMap<>();

  JsonTree(int maxNesting, Consumer<Fault> dropped) {
    this.maxNesting = maxNesting;
    this.dropped = dropped;
  }

  /// A document's tree, or null if it has nothing but white space.
  @Nullable JsonStructure read(InputStream input, boolean lenient) {
    Depth depth = new Depth(maxNesting);
    StrictText text = new StrictText(input, 1 << 13, depth, lenient);
    try (JsonParser parser = JsonProvider.instance().createParser(text)) {
      if (value(parser, parser.next(), "", false) instanceof JsonStructure tree
          && !parser.hasNext()) {
        return tree;
      }
      throw new Fault(0, 0, "JSON-LD must be one object or one array");
    } catch (JsonException | NoSuchElementException e) {
      text.repeatFault();
      if (!depth.sawText) {
        return null;
      }
      throw describe(e);
    }
  }

  private static Fault describe(RuntimeException failure) {
    String cause =
        Objects.toString(failure.getMessage(), "the JSON ends too soon")
            .replaceFirst(" at \\(line no=[^)]*\\)", "");
    cause = CODE.matcher(cause).replaceFirst(code -> Matcher.quoteReplacement(name(code.group(1))));
    return failure instanceof JsonParsingException parsing
        ? new Fault(
            parsing.getLocation().getLineNumber(), parsing.getLocation().getColumnNumber(), cause)
        : new Fault(0, 0, cause);
  }

  private static String name(String code) {
    int character = Integer.parseInt(code.replace(",", ""));
    return character < 0
        ? "end of text"
        : character < ' '
            ? "control character " + character
            : "character '" + (char) character + "'";
  }

  /// The keyword that a key is an alias of, or else the key.
  String keyword(String key) {
    return aliases.getOrDefault(key, key);
  }

  private JsonValue value(
      JsonParser parser, JsonParser.Event event, String key, boolean inContext) {
    if (event == JsonParser.Event.START_OBJECT) {
      return object(parser, key, inContext);
    }
    if (event == JsonParser.Event.START_ARRAY) {
      JsonArrayBuilder array = JsonProvider.instance().createArrayBuilder();
      for (JsonParser.Event next; (next = parser.next()) != JsonParser.Event.END_ARRAY; ) {
        array.add(value(parser, next, "", inContext));
      }
      return array.build();
    }
    if (event != JsonParser.Event.VALUE_STRING) {
      return parser.getValue();
    }
    String text = parser.getString();
    if (inContext && !key.startsWith("@") && Keywords.contains(text)) {
      aliases.put(key, text);
    }
    return JsonProvider.instance()
        .createValue(
            inContext && key.equals("@base")
                ? JsonStrings.protectBase(text)
                : JsonStrings.protectValue(text, inContext));
  }

  private JsonValue object(JsonParser parser, String ownKey, boolean inContext) {
    JsonObjectBuilder object = JsonProvider.instance().createObjectBuilder();
    Set<String> keys = new HashSet<>();
    while (parser.next() != JsonParser.Event.END_OBJECT) {
      String written = parser.getString();
      if (!keys.add(written)) {
        dropped.accept(
            new Fault(
                parser.getLocation().getLineNumber(),
                0,
                "the earlier value of the repeated key \"" + written + "\""));
      }
      String key = JsonStrings.protectKey(written);
      // The @id of a term's definition says what the term means.
      String meant = inContext && key.equals("@id") ? ownKey : key;
      object.add(key, value(parser, parser.next(), meant, inContext || key.equals("@context")));
    }
    return object.build();
  }

  /// Counts the brackets that are open.
  private static final class Depth implements StrictText.Watcher {
    private final int limit;
    private int depth;
    private boolean inString;
    private boolean escaped;
    private boolean sawText;

    Depth(int limit) {
      this.limit = limit;
    }

    @Override
    public void see(char character, long line, long column) {
      if (inString) {
        inString = escaped || character != '"';
        escaped = !escaped && character == '\\';
      } else if (!Character.isWhitespace(character)) {
        if (sawText && depth == 0) {
          throw new Fault(line, column, "there is more text after the JSON document");
        }
        if (!sawText && character != '{' && character != '[') {
          throw new Fault(
              line, column, "JSON-LD must start with { or [, and not with " + character);
        }
        sawText = true;
        inString = character == '"';
        depth +=
            character == '{' || character == '['
                ? 1
                : character == '}' || character == ']' ? -1 : 0;
        if (depth > limit) {
          throw Fault.nestedTooDeeply(line, column, limit);
        }
      }
    }
  }
}
