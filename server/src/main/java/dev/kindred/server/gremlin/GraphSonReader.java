package dev.kindred.server.gremlin;

import dev.kindred.store.KindredException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.DT;
import org.apache.tinkerpop.gremlin.process.traversal.GType;
import org.apache.tinkerpop.gremlin.process.traversal.Merge;
import org.apache.tinkerpop.gremlin.process.traversal.Operator;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.Pick;
import org.apache.tinkerpop.gremlin.process.traversal.Pop;
import org.apache.tinkerpop.gremlin.process.traversal.SackFunctions;
import org.apache.tinkerpop.gremlin.process.traversal.Scope;
import org.apache.tinkerpop.gremlin.structure.Column;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedVertexProperty;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceEdge;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceProperty;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceVertex;
import org.apache.tinkerpop.gremlin.util.function.Lambda;
import org.jspecify.annotations.Nullable;

/// Reads a request in any version of GraphSON: JSON in which a value may be written with its type,
/// as `{"@type": "g:Int64", "@value": 1}`.
final class GraphSonReader {
  private final Budget budget;

  private GraphSonReader(Budget budget) {
    this.budget = budget;
  }

  /// Reads a driver's request, or if `mayBeBare` also its arguments alone.
  static Request read(Message message, Budget budget, boolean mayBeBare) {
    if (!(new GraphSonReader(budget).value(JsonTree.read(message, budget))
        instanceof Map<?, ?> request)) {
      throw Refusal.malformed("it is not a JSON object");
    }
    Object given = request.get("requestId");
    UUID id;
    try {
      id = given == null && mayBeBare ? UUID.randomUUID() : UUID.fromString(String.valueOf(given));
    } catch (IllegalArgumentException _) {
      throw Refusal.malformed("\"requestId\" must be a UUID");
    }
    boolean isBare = mayBeBare && !request.containsKey("args");
    return Request.of(
        id,
        isBare ? "eval" : Objects.toString(request.get("op"), ""),
        Objects.toString(request.get("processor"), ""),
        Values.fields(isBare ? request : request.get("args"), "\"args\""));
  }

  private @Nullable Object value(@Nullable Object json) {
    budget.enter();
    Object value =
        switch (json) {
          case Map<?, ?> map
              when map.size() == 2
                  && map.containsKey("@value")
                  && map.get("@type") instanceof String type ->
              typedOrRefused(type, map.get("@value"));
          case Map<?, ?> map -> {
            Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
            map.forEach((key, each) -> entries.put(key, value(each)));
            yield entries;
          }
          case List<?> list -> list(list);
          case JsonTree.Digits digits when digits.isWhole() ->
              narrowest(new BigInteger(digits(digits)));
          case JsonTree.Digits digits -> Double.valueOf(digits(digits));
          case null, default -> json;
        };
    budget.leave();
    return value;
  }

  private @Nullable Object typedOrRefused(String type, @Nullable Object json) {
    try {
      return json == null ? null : typed(type, json);
    } catch (KindredException e) {
      throw e;
    } catch (RuntimeException _) {
      // A failed cast, a missing field, or text that the type's parser refuses.
      throw Refusal.malformed(Refusal.quote(json) + " is no value of the type " + type);
    }
  }

  @SuppressWarnings("JavaUtilDate") // It is one of GraphSON's types.
  private Object typed(String type, Object json) {
    return switch (type) {
      case "g:List" -> list((List<?>) json);
      case "g:Set" -> {
        Set<@Nullable Object> values = new LinkedHashSet<>();
        ((List<?>) json).forEach(each -> values.add(value(each)));
        yield values;
      }
      case "g:Map" -> map((List<?>) json);
      case "g:Int32" -> Integer.valueOf(digits(json));
      case "g:Int64" -> Long.valueOf(digits(json));
      case "g:Float" -> Float.valueOf(digits(json));
      case "g:Double" -> Double.valueOf(digits(json));
      case "gx:Byte" -> Byte.valueOf(digits(json));
      case "gx:Int16" -> Short.valueOf(digits(json));
      case "gx:BigInteger" -> new BigInteger(digits(json));
      case "gx:BigDecimal" -> Values.checked(new BigDecimal(digits(json)));
      case "g:Date" -> new Date(Long.parseLong(digits(json)));
      case "g:Timestamp" -> new Timestamp(Long.parseLong(digits(json)));
      case "gx:Year" -> Year.parse(digits(json));
      default ->
          json instanceof Map<?, ?> fields ? structure(type, fields) : named(type, json.toString());
    };
  }

  private static Object named(String type, String text) {
    return switch (type) {
      case "g:UUID" -> UUID.fromString(text);
      case "g:Class" -> Values.knownClass(text);
      case "gx:Char" -> character(text);
      case "gx:ByteBuffer" -> ByteBuffer.wrap(Base64.getDecoder().decode(text));
      case "gx:Duration" -> Duration.parse(text);
      case "gx:Instant" -> Instant.parse(text);
      case "gx:LocalDate" -> LocalDate.parse(text);
      case "gx:LocalDateTime" -> LocalDateTime.parse(text);
      case "gx:LocalTime" -> LocalTime.parse(text);
      case "gx:MonthDay" -> MonthDay.parse(text);
      case "gx:OffsetDateTime" -> OffsetDateTime.parse(text);
      case "gx:OffsetTime" -> OffsetTime.parse(text);
      case "gx:Period" -> Period.parse(text);
      case "gx:YearMonth" -> YearMonth.parse(text);
      case "gx:ZonedDateTime" -> ZonedDateTime.parse(text);
      case "gx:ZoneOffset" -> ZoneOffset.of(text);
      case "g:Barrier" -> SackFunctions.Barrier.valueOf(text);
      case "g:Cardinality" -> VertexProperty.Cardinality.valueOf(text);
      case "g:Column" -> Column.valueOf(text);
      case "g:Direction" -> Direction.valueOf(text);
      case "g:DT" -> DT.valueOf(text);
      case "g:GType" -> GType.valueOf(text);
      case "g:Merge" -> Merge.valueOf(text);
      case "g:Operator" -> Operator.valueOf(text);
      case "g:Order" -> Order.valueOf(text);
      case "g:Pick" -> Pick.valueOf(text);
      case "g:Pop" -> Pop.valueOf(text);
      case "g:Scope" -> Scope.valueOf(text);
      case "g:T" -> T.valueOf(text);
      default -> throw Values.unsupported(type);
    };
  }

  private Object structure(String type, Map<?, ?> fields) {
    return switch (type) {
      case "g:Bytecode" -> {
        Bytecode bytecode = new Bytecode();
        instructions((List<?>) fields.get("source"), bytecode::addSource);
        instructions((List<?>) fields.get("step"), bytecode::addStep);
        yield bytecode;
      }
      case "g:P", "g:TextP" -> predicate(text(fields, "predicate"), value(fields.get("value")));
      case "g:Binding" -> new Bytecode.Binding<>(text(fields, "key"), value(fields.get("value")));
      case "g:Lambda" -> new Lambda.UnknownArgLambda(text(fields, "script"), "", -1);
      case "g:Vertex" -> vertex(fields.get("id"), fields.get("label"));
      case "g:Edge" ->
          new ReferenceEdge(
              value(fields.get("id")),
              text(fields, "label"),
              vertex(fields.get("inV"), fields.get("inVLabel")),
              vertex(fields.get("outV"), fields.get("outVLabel")));
      case "g:VertexProperty" ->
          DetachedVertexProperty.build()
              .setId(value(fields.get("id")))
              .setLabel(text(fields, "label"))
              .setValue(value(fields.get("value")))
              .create();
      case "g:Property" -> new ReferenceProperty<>(text(fields, "key"), value(fields.get("value")));
      default -> {
        if (!type.endsWith("Strategy")) {
          throw Values.unsupported(type);
        }
        // Older drivers send the configuration alone.
        boolean isNamed = fields.containsKey("fqcn");
        yield Values.strategy(
            isNamed ? text(fields, "fqcn") : type.substring(type.indexOf(':') + 1),
            Values.fields(value(isNamed ? fields.get("conf") : fields), "\"conf\""));
      }
    };
  }

  private static Object predicate(String name, @Nullable Object value) {
    boolean takesSeveral =
        Set.of("within", "without", "inside", "outside", "between", "and", "or").contains(name);
    return Values.predicate(
        name,
        takesSeveral && value instanceof Collection<?> values
            ? new ArrayList<@Nullable Object>(values)
            : Collections.<@Nullable Object>singletonList(value));
  }

  private ReferenceVertex vertex(@Nullable Object id, @Nullable Object label) {
    return new ReferenceVertex(value(id), Objects.toString(label, Vertex.DEFAULT_LABEL));
  }

  private void instructions(@Nullable List<?> all, BiConsumer<String, @Nullable Object[]> add) {
    if (all != null) {
      for (Object each : all) {
        List<?> parts = (List<?>) Objects.requireNonNull(each);
        add.accept(
            (String) Objects.requireNonNull(parts.getFirst()),
            list(parts.subList(1, parts.size())).toArray());
      }
    }
  }

  private List<@Nullable Object> list(List<?> json) {
    List<@Nullable Object> values = new ArrayList<>(json.size());
    json.forEach(each -> values.add(value(each)));
    return values;
  }

  private Map<@Nullable Object, @Nullable Object> map(List<?> json) {
    Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
    for (int index = 0; index < json.size(); index += 2) {
      entries.put(value(json.get(index)), value(json.get(index + 1)));
    }
    return entries;
  }

  private static String text(Map<?, ?> fields, String name) {
    return (String) Objects.requireNonNull(fields.get(name));
  }

  private static Character character(String text) {
    if (text.length() != 1) {
      throw new IllegalArgumentException();
    }
    return text.charAt(0);
  }

  /// A number's text. Drivers put a long or an infinity in a string.
  private static String digits(Object json) {
    String text = json.toString();
    if (text.length() > Values.MAX_DIGITS) {
      throw Values.tooManyDigits();
    }
    return text;
  }

  private static Number narrowest(BigInteger number) {
    if (number.bitLength() < Integer.SIZE) {
      return number.intValue();
    }
    return number.bitLength() < Long.SIZE ? (Number) number.longValue() : number;
  }
}
