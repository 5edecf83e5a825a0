package dev.kindred.propertygraph.value;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.kindred.propertygraph.value.Value.Bytes;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Point;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Value.Route;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Values as terms, which is how they are stored and how the engine carries them. A value that has
/// parts is a literal that holds JSON.
public final class ValueTerms {
  private static final String COMPOSITE = Vocabulary.COMPOSITE;

  /// Stands for null where a variable must be bound. It matches nothing, and sorts last.
  public static final Term NULL = Term.Literal.typed("null", COMPOSITE);

  private static final Pattern INTEGER_TYPE =
      Pattern.compile(
          "integer|long|int|short|byte|unsigned(Long|Int|Short|Byte)|(non(Negative|Positive)|negative|positive)Integer");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|[-+]?INF|NaN");

  private ValueTerms() {}

  /// A value's term, or [#NULL].
  public static Term toTerm(Value value) {
    return switch (value) {
      case Null _ -> NULL;
      case Truth truth -> truth.isTrue() ? Term.TRUE : Term.FALSE;
      case Whole(long whole) -> Term.Literal.integer(whole);
      case Real(double real) ->
          Term.Literal.typed(
              Double.toString(real).replace("Infinity", "INF"), Vocabulary.XSD_DOUBLE);
      case Text(String text) -> Term.Literal.string(text);
      case Node(Term term) -> term;
      case Moment _, Duration _, Bytes _ -> {
        Term standard = SchemaLiterals.write(value);
        yield standard == null ? composite(value) : standard;
      }
      case Items _, Fields _, Relationship _, Route _, Point _ -> composite(value);
    };
  }

  /// Whether a datatype is XML Schema's for a date, a time, a duration or bytes.
  public static boolean isTemporalOrBinary(String datatype) {
    return SchemaLiterals.reads(datatype);
  }

  /// Every term that reads as the same date or time as one that [#toTerm] gave.
  public static List<Term> spellings(Term written) {
    return written instanceof Term.Literal literal && isTemporalOrBinary(literal.datatype())
        ? SchemaLiterals.spellings(literal)
        : List.of(written);
  }

  /// A value as a literal of our own datatype, which any value has.
  public static Term composite(Value value) {
    return Term.Literal.typed(toJson(value).toString(), COMPOSITE);
  }

  /// A value's term, or no term for null.
  public static @Nullable Term toTermOrNull(Value value) {
    return value.isNull() ? null : toTerm(value);
  }

  /// A term's value. A literal that Cypher has no type for is its text.
  public static Value toValue(@Nullable Term term) {
    return switch (term) {
      case null -> Null.NULL;
      case Term.Iri _, Term.BlankNode _ -> new Node(term);
      case Term.TripleTerm triple -> new Text(triple.toString());
      case Term.Literal literal ->
          literal.isString()
              ? new Text(literal.lexicalForm())
              : typed(literal.lexicalForm(), literal.datatype());
    };
  }

  private static Value typed(String text, String datatype) {
    try {
      return switch (datatype) {
        case Vocabulary.XSD_INTEGER -> new Whole(Long.parseLong(text));
        case Vocabulary.XSD_DOUBLE, Vocabulary.XSD_FLOAT, Vocabulary.XSD_DECIMAL -> real(text);
        case Vocabulary.XSD_BOOLEAN ->
            switch (text) {
              case "true", "1" -> Truth.TRUE;
              case "false", "0" -> Truth.FALSE;
              default -> new Text(text);
            };
        case COMPOSITE -> fromJson(JsonParser.parseString(text));
        default -> {
          if (SchemaLiterals.reads(datatype)) {
            Value value = SchemaLiterals.read(text, datatype);
            yield value == null ? new Text(text) : value;
          }
          yield datatype.startsWith(Vocabulary.XSD)
                  && INTEGER_TYPE.matcher(datatype.substring(Vocabulary.XSD.length())).matches()
              ? typed(text, Vocabulary.XSD_INTEGER)
              : new Text(text);
        }
      };
    } catch (NumberFormatException _) {
      return datatype.equals(COMPOSITE) || !text.matches("[-+]?\\d+") ? new Text(text) : real(text);
    } catch (JsonParseException
        | StatementException
        | IllegalArgumentException
        | UnsupportedOperationException
        | IllegalStateException
        | NoSuchElementException
        | IndexOutOfBoundsException
        | ClassCastException _) {
      return new Text(text);
    }
  }

  private static Value real(String text) {
    return NUMBER.matcher(text).matches()
        ? new Real(Double.parseDouble(text.replace("INF", "Infinity")))
        : new Text(text);
  }

  private static JsonElement toJson(Value value) {
    return switch (value) {
      case Null _ -> JsonNull.INSTANCE;
      case Truth truth -> new JsonPrimitive(truth.isTrue());
      case Whole(long whole) -> new JsonPrimitive(whole);
      case Real(double real) ->
          Double.isFinite(real)
              ? new JsonPrimitive(real)
              : tagged("float", new JsonPrimitive(Double.toString(real)));
      case Text(String text) -> new JsonPrimitive(text);
      case Moment _, Duration _, Point _, Bytes _ ->
          tagged(value.type().name().toLowerCase(Locale.ROOT), new JsonPrimitive(value.toString()));
      case Items items -> array(items.values().stream());
      case Fields fields -> {
        JsonObject object = new JsonObject();
        fields.values().forEach((key, field) -> object.add(key, toJson(field)));
        yield tagged("map", object);
      }
      case Node(Term.Iri(String iri)) -> tagged("iri", new JsonPrimitive(iri));
      case Node(Term term) -> tagged("blank", new JsonPrimitive(((Term.BlankNode) term).label()));
      case Relationship(Term.TripleTerm triple, Term parallel) ->
          tagged(
              "relationship",
              array(
                  Stream.of(triple.subject(), triple.predicate(), triple.object(), parallel)
                      .map(ValueTerms::toValue)));
      case Route route ->
          tagged(
              "path",
              array(Stream.concat(Stream.of(route.start()), route.relationships().stream())));
    };
  }

  private static Value fromJson(JsonElement json) {
    if (json instanceof JsonArray array) {
      return Items.of(array.asList().stream().map(ValueTerms::fromJson));
    }
    if (json instanceof JsonPrimitive primitive) {
      String text = primitive.getAsString();
      if (!primitive.isNumber()) {
        return primitive.isBoolean() ? Truth.of(primitive.getAsBoolean()) : new Text(text);
      }
      return text.chars().anyMatch(each -> each == '.' || each > '9')
          ? new Real(primitive.getAsDouble())
          : new Whole(Long.parseLong(text));
    }
    if (json.isJsonNull()) {
      return Null.NULL;
    }
    Map.Entry<String, JsonElement> only = json.getAsJsonObject().entrySet().iterator().next();
    JsonElement content = only.getValue();
    return switch (only.getKey()) {
      case "float" -> new Real(content.getAsDouble());
      case "date", "local_time", "zoned_time", "local_datetime", "zoned_datetime" ->
          TemporalText.moment(
              Type.valueOf(only.getKey().toUpperCase(Locale.ROOT)),
              content.getAsString(),
              ZoneOffset.UTC);
      case "duration" -> TemporalText.duration(content.getAsString());
      case "point" -> Points.parse(content.getAsString(), Map.of());
      case "bytes" -> new Bytes(Base64.getDecoder().decode(content.getAsString()));
      case "iri" -> new Node(new Term.Iri(content.getAsString()));
      case "blank" -> new Node(new Term.BlankNode(content.getAsString()));
      case "map" -> {
        SortedMap<String, Value> fields = new TreeMap<>();
        content.getAsJsonObject().asMap().forEach((key, field) -> fields.put(key, fromJson(field)));
        yield new Fields(fields);
      }
      case "relationship" -> {
        List<Value> parts = ((Items) fromJson(content)).values();
        yield new Relationship(
            new Term.TripleTerm(toTerm(parts.get(0)), toTerm(parts.get(1)), toTerm(parts.get(2))),
            toTermOrNull(parts.get(3)));
      }
      case "path" -> {
        List<Value> parts = ((Items) fromJson(content)).values();
        yield new Route(
            (Node) parts.getFirst(), parts.stream().skip(1).map(Relationship.class::cast).toList());
      }
      case SizedLiterals.SET -> fromJson(content);
      default -> toValue(SizedLiterals.untagged(only.getKey(), content.getAsString()));
    };
  }

  private static JsonArray array(Stream<? extends Value> values) {
    JsonArray array = new JsonArray();
    values.forEach(value -> array.add(toJson(value)));
    return array;
  }

  private static JsonObject tagged(String tag, JsonElement content) {
    JsonObject object = new JsonObject();
    object.add(tag, content);
    return object;
  }
}
