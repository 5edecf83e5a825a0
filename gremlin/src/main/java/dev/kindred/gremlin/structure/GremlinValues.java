package dev.kindred.gremlin.structure;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.value.SizedLiterals;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import dev.kindred.store.term.Vocabulary;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.jspecify.annotations.Nullable;

/// Turns the values of properties into the Java objects that Gremlin works with, and back.
public final class GremlinValues {
  /// A decimal is stored with all its digits, of which a short exponent could ask for billions.
  private static final int LARGEST_SCALE = 100_000;

  private static final int DEEPEST = 64;

  private GremlinValues() {}

  /// The value that a key has by an object.
  public static @Nullable Object toJava(Term key, Term object) {
    Value value = Mapping.propertyValue(key, object);
    return object instanceof Term.Literal literal ? toJava(literal, value) : toJava(value);
  }

  /// The same for a number, a string, a list or a map, whose reading no key changes.
  public static @Nullable Object toJava(Term.Literal literal) {
    return toJava(literal, ValueTerms.toValue(literal));
  }

  private static @Nullable Object toJava(Term.Literal literal, Value value) {
    String text = literal.lexicalForm();
    try {
      return switch (value) {
        case Value.Numeric number -> sized(text, literal.datatype(), number);
        case Value.Text _ when literal.datatype().equals(SizedLiterals.UUID) ->
            UUID.fromString(text);
        case Value.Items _, Value.Fields _ -> fromJson(JsonParser.parseString(text));
        default -> toJava(value);
      };
    } catch (IllegalArgumentException _) {
      // Loaded RDF may have a literal that its datatype does not allow.
      return toJava(value);
    }
  }

  private static @Nullable Object sized(String text, String datatype, Value.Numeric number) {
    return switch (datatype) {
      case SizedLiterals.INT -> Integer.valueOf(text);
      case SizedLiterals.SHORT -> Short.valueOf(text);
      case SizedLiterals.BYTE -> Byte.valueOf(text);
      case SizedLiterals.NON_NEGATIVE, SizedLiterals.NEGATIVE -> new BigInteger(text);
      case Vocabulary.XSD_FLOAT -> Float.valueOf(text.replace("INF", "Infinity"));
      case Vocabulary.XSD_DECIMAL -> new BigDecimal(text);
      case Vocabulary.XSD_DOUBLE, Vocabulary.COMPOSITE -> toJava(number);
      default -> number instanceof Value.Whole ? toJava(number) : new BigInteger(text);
    };
  }

  /// One of Cypher's values that holds no node, relationship or path.
  public static @Nullable Object toJava(Value value) {
    return switch (value) {
      case Value.Null _ -> null;
      case Value.Truth truth -> truth.isTrue();
      case Value.Whole(long whole) -> whole;
      case Value.Real(double real) -> real;
      case Value.Text(String text) -> text;
      case Value.Moment(ZonedDateTime time) when time.getZone() instanceof ZoneOffset ->
          time.toOffsetDateTime();
      case Value.Moment moment -> moment.time();
      case Value.Duration time when time.months() == 0 && time.days() == 0 ->
          Duration.ofSeconds(time.seconds(), time.nanoseconds());
      case Value.Duration(long months, long days, long seconds, int nanoseconds)
          when seconds == 0 && nanoseconds == 0 && months == (int) months && days == (int) days ->
          Period.of(0, (int) months, (int) days).normalized();
      case Value.Bytes bytes -> ByteBuffer.wrap(bytes.value().clone());
      case Value.Items items -> {
        List<@Nullable Object> list = new ArrayList<>();
        items.values().forEach(item -> list.add(toJava(item)));
        yield list;
      }
      case Value.Fields fields -> {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        fields.values().forEach((name, field) -> map.put(name, toJava(field)));
        yield map;
      }
      case Entity entity -> Mapping.elementId(entity);
      case Value.Duration _, Value.Point _, Value.Route _ -> value.toString();
    };
  }

  /// The object by which a key has a value, which must be one that can be stored.
  public static Term.Literal toTerm(Term key, Object value) {
    if (value instanceof Collection<?> || value instanceof Map<?, ?>) {
      return Term.Literal.typed(toJson(value, 0).toString(), Vocabulary.COMPOSITE);
    }
    Term.Literal sized = sizedLiteral(value);
    return sized == null ? (Term.Literal) Mapping.propertyTerm(key, scalar(value)) : sized;
  }

  /// The value that Cypher would read where one is stored, or none if it cannot be stored.
  public static Optional<Value> toValue(@Nullable Object value) {
    try {
      return Optional.ofNullable(value)
          .map(each -> ValueTerms.toValue(toTerm(Namespace.KEY.iri(""), each)));
    } catch (IllegalArgumentException | KindredException _) {
      return Optional.empty();
    }
  }

  private static Term.@Nullable Literal sizedLiteral(Object value) {
    return switch (value) {
      case Integer _ -> Term.Literal.typed(value.toString(), SizedLiterals.INT);
      case Short _ -> Term.Literal.typed(value.toString(), SizedLiterals.SHORT);
      case Byte _ -> Term.Literal.typed(value.toString(), SizedLiterals.BYTE);
      case UUID _ -> Term.Literal.typed(value.toString(), SizedLiterals.UUID);
      case Float number -> SizedLiterals.of(number);
      case BigInteger number -> SizedLiterals.of(number);
      case BigDecimal number when Math.abs((long) number.scale()) > LARGEST_SCALE ->
          throw new IllegalArgumentException(
              "The decimal " + number + " has too many digits to be stored");
      case BigDecimal number -> Term.Literal.typed(number.toPlainString(), Vocabulary.XSD_DECIMAL);
      default -> null;
    };
  }

  @SuppressWarnings("JavaUtilDate") // Older drivers send it.
  private static Value scalar(Object value) {
    return switch (value) {
      case Boolean truth -> Value.Truth.of(truth);
      case Long whole -> new Value.Whole(whole);
      case Double real -> new Value.Real(real);
      case String text -> {
        TermCheck.requireUnicode(text);
        yield new Value.Text(text);
      }
      case OffsetDateTime time -> new Value.Moment(time.toZonedDateTime());
      case Instant time -> new Value.Moment(time.atZone(ZoneOffset.UTC));
      case Date time -> scalar(Instant.ofEpochMilli(time.getTime()));
      case LocalDate _, LocalTime _, OffsetTime _, LocalDateTime _, ZonedDateTime _ ->
          new Value.Moment((Temporal) value);
      case Duration time -> new Value.Duration(0, 0, time.getSeconds(), time.getNano());
      case Period period ->
          new Value.Duration(12L * period.getYears() + period.getMonths(), period.getDays(), 0, 0);
      case byte[] bytes -> new Value.Bytes(bytes.clone());
      case ByteBuffer buffer -> {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        yield new Value.Bytes(bytes);
      }
      default -> throw Property.Exceptions.dataTypeOfPropertyValueNotSupported(value);
    };
  }

  private static JsonElement toJson(@Nullable Object value, int depth) {
    if (depth > DEEPEST) {
      throw new IllegalArgumentException(
          "A property's lists and maps may be nested " + DEEPEST + " deep");
    }
    return switch (value) {
      case null -> JsonNull.INSTANCE;
      case Collection<?> items -> {
        JsonArray array = new JsonArray();
        items.forEach(item -> array.add(toJson(item, depth + 1)));
        yield items instanceof Set<?> ? tagged(SizedLiterals.SET, array) : array;
      }
      case Map<?, ?> map -> {
        JsonObject fields = new JsonObject();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          if (!(entry.getKey() instanceof String name)) {
            throw new IllegalArgumentException(
                "The keys of a map in a property must be strings, and "
                    + entry.getKey()
                    + " is not");
          }
          TermCheck.requireUnicode(name);
          fields.add(name, toJson(entry.getValue(), depth + 1));
        }
        yield tagged("map", fields);
      }
      default -> {
        Term.Literal sized = sizedLiteral(value);
        yield sized == null
            ? JsonParser.parseString(
                ((Term.Literal) ValueTerms.composite(scalar(value))).lexicalForm())
            : SizedLiterals.tagged(sized);
      }
    };
  }

  /// Reads JSON that [ValueTerms] has found to be a value's.
  private static @Nullable Object fromJson(JsonElement json) {
    if (json instanceof JsonArray array) {
      List<@Nullable Object> list = new ArrayList<>(array.size());
      array.forEach(item -> list.add(fromJson(item)));
      return list;
    }
    if (json instanceof JsonObject object) {
      Map.Entry<String, JsonElement> only = object.entrySet().iterator().next();
      if (only.getKey().equals(SizedLiterals.SET)
          && fromJson(only.getValue()) instanceof List<?> items) {
        return new LinkedHashSet<>(items);
      }
      if (only.getKey().equals("map")) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        only.getValue()
            .getAsJsonObject()
            .asMap()
            .forEach((name, field) -> map.put(name, fromJson(field)));
        return map;
      }
      if (only.getKey().contains(":")) {
        return toJava(SizedLiterals.untagged(only.getKey(), only.getValue().getAsString()));
      }
    }
    return toJava(ValueTerms.toValue(Term.Literal.typed(json.toString(), Vocabulary.COMPOSITE)));
  }

  private static JsonObject tagged(String tag, JsonElement content) {
    JsonObject object = new JsonObject();
    object.add(tag, content);
    return object;
  }
}
