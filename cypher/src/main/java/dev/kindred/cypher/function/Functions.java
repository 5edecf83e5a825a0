package dev.kindred.cypher.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Value.Route;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import dev.kindred.propertygraph.value.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// The library of scalar functions.
public final class Functions {
  private static final List<Type> NUMBER = List.of(Type.INTEGER, Type.FLOAT);
  private static final List<Type> STRING = List.of(Type.STRING);
  private static final List<Type> LIST = List.of(Type.LIST);
  private static final List<Type> ENTITY = List.of(Type.NODE, Type.RELATIONSHIP);
  private static final List<Type> KEYED = List.of(Type.NODE, Type.RELATIONSHIP, Type.MAP);
  private static final List<Type> SCALAR =
      List.of(Type.INTEGER, Type.FLOAT, Type.STRING, Type.BOOLEAN);
  private static final Pattern TEMPORAL_OR_SPATIAL =
      Pattern.compile("(date|time|localtime|datetime|localdatetime|duration|point)(\\..*)?");

  private static final Map<String, Definition> ALL =
      Stream.of(graph(), lists(), strings(), numbers(), scalars())
          .flatMap(List::stream)
          .collect(
              Collectors.toUnmodifiableMap(
                  each -> each.name().toLowerCase(Locale.ROOT), each -> each));

  private Functions() {}

  /// The function of a name in lower case.
  public static Definition named(String name) {
    Definition found = ALL.get(name);
    if (found == null) {
      throw TEMPORAL_OR_SPATIAL.matcher(name).matches()
          ? StatementException.unsupported("The temporal or spatial function " + name + "()")
          : StatementException.syntax("There is no function " + name + "()");
    }
    return found;
  }

  /// Whether an expression gives the same value each time that one run evaluates it on a row.
  public static boolean isDeterministic(Expr expression) {
    return expression.find(Expr.Call.class).stream()
        .noneMatch(call -> call.function().startsWith("rand"));
  }

  /// The `id()` of what has an element id.
  public static long id(String elementId) {
    UUID digest = UUID.nameUUIDFromBytes(elementId.getBytes(UTF_8));
    return (digest.getMostSignificantBits() ^ digest.getLeastSignificantBits()) >>> 1;
  }

  private static List<Definition> graph() {
    return List.of(
        one(
            "labels",
            Type.LIST,
            List.of(Type.NODE),
            (node, context) ->
                Items.of(context.graph().labels((Node) node).stream().map(Text::new))),
        one(
            "type",
            Type.STRING,
            List.of(Type.RELATIONSHIP),
            (relationship, context) -> new Text(context.graph().type((Relationship) relationship))),
        one("properties", Type.MAP, KEYED, Functions::properties),
        one(
            "keys",
            Type.LIST,
            KEYED,
            (subject, context) ->
                Items.of(properties(subject, context).values().keySet().stream().map(Text::new))),
        one(
            "elementId",
            Type.STRING,
            ENTITY,
            (entity, _) -> new Text(Mapping.elementId((Entity) entity))),
        one(
            "id",
            Type.INTEGER,
            ENTITY,
            (entity, _) -> new Whole(id(Mapping.elementId((Entity) entity)))),
        one(
            "startNode",
            Type.NODE,
            List.of(Type.RELATIONSHIP),
            (relationship, _) -> ((Relationship) relationship).start()),
        one(
            "endNode",
            Type.NODE,
            List.of(Type.RELATIONSHIP),
            (relationship, _) -> ((Relationship) relationship).end()),
        one(
            "nodes",
            Type.LIST,
            List.of(Type.PATH),
            (path, _) -> Items.of(((Route) path).nodes().stream())),
        one(
            "relationships",
            Type.LIST,
            List.of(Type.PATH),
            (path, _) -> Items.of(((Route) path).relationships().stream())),
        one(
            "length",
            Type.INTEGER,
            List.of(Type.PATH),
            (path, _) -> new Whole(((Route) path).relationships().size())));
  }

  private static List<Definition> lists() {
    List<Type> sequence = List.of(Type.LIST, Type.STRING);
    return List.of(
        one("size", Type.INTEGER, sequence, (value, context) -> new Whole(size(value, context))),
        one(
            "isEmpty",
            Type.BOOLEAN,
            List.of(Type.LIST, Type.STRING, Type.MAP),
            (value, context) -> Truth.of(size(value, context) == 0)),
        one("head", Type.ANY, LIST, (list, _) -> Operators.element(((Items) list).values(), 0)),
        one("last", Type.ANY, LIST, (list, _) -> Operators.element(((Items) list).values(), -1)),
        one(
            "tail",
            Type.LIST,
            LIST,
            (list, _) -> Items.of(((Items) list).values().stream().skip(1))),
        one(
            "reverse",
            Type.ANY,
            sequence,
            (value, _) ->
                value instanceof Text(String text)
                    ? new Text(new StringBuilder(text).reverse().toString())
                    : new Items(((Items) value).values().reversed())),
        new Definition(
            "range",
            2,
            3,
            Type.LIST,
            List.of(),
            (arguments, context) -> range(arguments, context.evaluation())));
  }

  private static List<Definition> strings() {
    return List.of(
        text("toUpper", text -> text.toUpperCase(Locale.ROOT)),
        text("toLower", text -> text.toLowerCase(Locale.ROOT)),
        text("trim", String::strip),
        text("ltrim", String::stripLeading),
        text("rtrim", String::stripTrailing),
        new Definition(
            "left",
            2,
            2,
            Type.STRING,
            STRING,
            (arguments, _) -> substring(arguments, 0, count(arguments, 1))),
        new Definition(
            "right",
            2,
            2,
            Type.STRING,
            STRING,
            (arguments, context) ->
                substring(
                    arguments,
                    Math.max(0, size(arguments.getFirst(), context) - count(arguments, 1)),
                    Long.MAX_VALUE)),
        new Definition(
            "substring",
            2,
            3,
            Type.STRING,
            STRING,
            (arguments, _) ->
                substring(
                    arguments,
                    count(arguments, 1),
                    arguments.size() > 2 ? count(arguments, 2) : Long.MAX_VALUE)),
        new Definition(
            "replace",
            3,
            3,
            Type.STRING,
            STRING,
            (arguments, context) -> {
              if (arguments.contains(Null.NULL)) {
                return Null.NULL;
              }
              List<String> texts =
                  arguments.stream().map(each -> each.as(Text.class, "replace()").value()).toList();
              long places = split(texts.get(0), texts.get(1)).size() + 1L;
              context
                  .evaluation()
                  .checkRoom(2 * (texts.get(0).length() + places * texts.get(2).length()));
              return new Text(texts.get(0).replace(texts.get(1), texts.get(2)));
            }),
        new Definition(
            "split",
            2,
            2,
            Type.LIST,
            STRING,
            (arguments, _) ->
                arguments.contains(Null.NULL)
                    ? Null.NULL
                    : Items.of(
                        split(
                                ((Text) arguments.getFirst()).value(),
                                arguments.getLast().as(Text.class, "split()").value())
                            .stream()
                            .map(Text::new))));
  }

  private static List<Definition> numbers() {
    return List.of(
        one(
            "abs",
            Type.ANY,
            NUMBER,
            (number, _) ->
                number instanceof Real(double real)
                    ? new Real(Math.abs(real))
                    : Operators.arithmetic(
                        Operator.MULTIPLY,
                        number,
                        new Whole(Long.signum(((Whole) number).value())))),
        one(
            "sign",
            Type.INTEGER,
            NUMBER,
            (number, _) -> new Whole((long) Math.signum(((Numeric) number).toDouble()))),
        one(
            "isNaN",
            Type.BOOLEAN,
            NUMBER,
            (number, _) -> Truth.of(Double.isNaN(((Numeric) number).toDouble()))),
        new Definition(
            "round",
            1,
            2,
            Type.FLOAT,
            NUMBER,
            (arguments, _) ->
                arguments.contains(Null.NULL)
                    ? Null.NULL
                    : round(
                        ((Numeric) arguments.getFirst()).toDouble(),
                        arguments.size() > 1 ? count(arguments, 1) : 0)),
        new Definition(
            "atan2",
            2,
            2,
            Type.FLOAT,
            NUMBER,
            (arguments, _) ->
                arguments.contains(Null.NULL)
                    ? Null.NULL
                    : new Real(
                        Math.atan2(
                            ((Numeric) arguments.getFirst()).toDouble(),
                            arguments.getLast().as(Numeric.class, "atan2()").toDouble()))),
        real("ceil", Math::ceil),
        real("floor", Math::floor),
        real("sqrt", Math::sqrt),
        real("exp", Math::exp),
        real("log", Math::log),
        real("log10", Math::log10),
        real("sin", Math::sin),
        real("cos", Math::cos),
        real("tan", Math::tan),
        real("cot", angle -> 1 / Math.tan(angle)),
        real("asin", Math::asin),
        real("acos", Math::acos),
        real("atan", Math::atan),
        real("haversin", angle -> (1 - Math.cos(angle)) / 2),
        real("degrees", Math::toDegrees),
        real("radians", Math::toRadians),
        none("e", Type.FLOAT, _ -> new Real(Math.E)),
        none("pi", Type.FLOAT, _ -> new Real(Math.PI)),
        none("rand", Type.FLOAT, _ -> new Real(ThreadLocalRandom.current().nextDouble())));
  }

  private static List<Definition> scalars() {
    List<Definition> conversions =
        List.of(
            one(
                "toString",
                Type.STRING,
                SCALAR,
                (value, _) -> new Text(Conversions.toText(value, "toString()"))),
            one("toInteger", Type.INTEGER, SCALAR, (value, _) -> Conversions.toInteger(value)),
            one(
                "toFloat",
                Type.FLOAT,
                List.of(Type.INTEGER, Type.FLOAT, Type.STRING),
                (value, _) -> Conversions.toFloat(value)),
            one(
                "toBoolean",
                Type.BOOLEAN,
                List.of(Type.BOOLEAN, Type.INTEGER, Type.STRING),
                (value, _) -> Conversions.toBoolean(value)));
    List<Definition> all = new ArrayList<>(conversions);
    for (Definition strict : conversions) {
      BiFunction<Value, Evaluator, Value> orNull =
          (value, context) ->
              strict.takes().contains(value.type())
                  ? strict.apply(List.of(value), context)
                  : Null.NULL;
      all.add(one(strict.name() + "OrNull", strict.result(), List.of(), orNull));
      all.add(
          one(
              strict.name() + "List",
              Type.LIST,
              LIST,
              (list, context) ->
                  Items.of(
                      ((Items) list).values().stream().map(each -> orNull.apply(each, context)))));
    }
    all.add(
        new Definition(
            "coalesce",
            1,
            Integer.MAX_VALUE,
            Type.ANY,
            List.of(),
            (arguments, _) ->
                arguments.stream().filter(each -> !each.isNull()).findFirst().orElse(Null.NULL)));
    all.add(
        new Definition(
            "nullIf",
            2,
            2,
            Type.ANY,
            List.of(),
            (arguments, _) ->
                Values.equal(arguments.getFirst(), arguments.getLast()).isTrue()
                    ? Null.NULL
                    : arguments.getFirst()));
    all.add(none("randomUUID", Type.STRING, _ -> new Text(UUID.randomUUID().toString())));
    all.add(
        none(
            "timestamp",
            Type.INTEGER,
            context -> new Whole(context.evaluation().now().toEpochMilli())));
    return all;
  }

  private static Definition none(String name, Type result, Function<Evaluator, Value> body) {
    return new Definition(name, 0, 0, result, List.of(), (_, context) -> body.apply(context));
  }

  private static Definition one(
      String name, Type result, List<Type> takes, BiFunction<Value, Evaluator, Value> body) {
    return new Definition(
        name,
        1,
        1,
        result,
        takes,
        (arguments, context) -> body.apply(arguments.getFirst(), context));
  }

  private static Definition text(String name, UnaryOperator<String> body) {
    return one(name, Type.STRING, STRING, (text, _) -> new Text(body.apply(((Text) text).value())));
  }

  private static Definition real(String name, DoubleUnaryOperator body) {
    return new Definition(name, 1, 1, Type.FLOAT, NUMBER, new Definition.OnFloat(body));
  }

  /// A map itself, or an entity's properties.
  public static Fields properties(Value subject, Evaluator context) {
    return subject instanceof Entity entity
        ? context.graph().properties(entity)
        : subject.as(Fields.class, "A map of properties");
  }

  private static long size(Value value, Evaluator context) {
    return switch (value) {
      case Text(String text) -> text.codePointCount(0, text.length());
      case Items(List<Value> list) -> list.size();
      default -> properties(value, context).values().size();
    };
  }

  private static long count(List<Value> arguments, int place) {
    long count = arguments.get(place).as(Whole.class, "A length or a position").value();
    if (count < 0) {
      throw StatementException.argument("A length or a position cannot be " + count);
    }
    return count;
  }

  private static Value substring(List<Value> arguments, long start, long length) {
    StringBuilder part = new StringBuilder();
    ((Text) arguments.getFirst())
        .value()
        .codePoints()
        .skip(start)
        .limit(length)
        .forEach(part::appendCodePoint);
    return new Text(part.toString());
  }

  private static List<String> split(String text, String separator) {
    return separator.isEmpty()
        ? text.codePoints().mapToObj(Character::toString).toList()
        : List.of(text.split(Pattern.quote(separator), -1));
  }

  /// Ties go up at no decimal places, and away from zero at some, as in Neo4j.
  private static Value round(double number, long places) {
    if (!Double.isFinite(number)) {
      return new Real(number);
    }
    RoundingMode ties = places == 0 && number < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP;
    return new Real(
        BigDecimal.valueOf(number).setScale((int) Math.min(places, 400), ties).doubleValue());
  }

  private static Value range(List<Value> arguments, Evaluation evaluation) {
    long[] bounds =
        arguments.stream().mapToLong(each -> each.as(Whole.class, "range()").value()).toArray();
    long step = bounds.length > 2 ? bounds[2] : 1;
    if (step == 0) {
      throw StatementException.argument("The step of range() cannot be 0");
    }
    BigInteger span = BigInteger.valueOf(bounds[1]).subtract(BigInteger.valueOf(bounds[0]));
    BigInteger size =
        span.signum() == -Long.signum(step)
            ? BigInteger.ZERO
            : span.divide(BigInteger.valueOf(step)).add(BigInteger.ONE);
    evaluation.checkRoom(size.min(BigInteger.valueOf(1L << 40)).longValue() * Values.VALUE_BYTES);
    return Items.of(
        LongStream.range(0, size.longValue())
            .mapToObj(index -> new Whole(bounds[0] + index * step)));
  }
}
