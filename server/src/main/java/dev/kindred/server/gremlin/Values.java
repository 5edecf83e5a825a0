package dev.kindred.server.gremlin;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.apache.commons.configuration2.MapConfiguration;
import org.apache.tinkerpop.gremlin.process.traversal.GType;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategies;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.TraversalStrategyProxy;
import org.apache.tinkerpop.gremlin.process.traversal.util.AndP;
import org.apache.tinkerpop.gremlin.process.traversal.util.OrP;
import org.jspecify.annotations.Nullable;

/// Makes the values that a request names, in either encoding, with no reflection.
final class Values {
  /// Arithmetic on longer numbers can take minutes, and cannot be cancelled.
  static final int MAX_DIGITS = 10_000;

  private Values() {}

  static P<?> predicate(String name, List<@Nullable Object> arguments) {
    return switch (name) {
      case "eq" -> P.eq(oneOrAll(arguments));
      case "neq" -> P.neq(oneOrAll(arguments));
      case "lt" -> P.lt(oneOrAll(arguments));
      case "lte" -> P.lte(oneOrAll(arguments));
      case "gt" -> P.gt(oneOrAll(arguments));
      case "gte" -> P.gte(oneOrAll(arguments));
      case "within" -> P.within(arguments);
      case "without" -> P.without(arguments);
      case "inside" -> P.inside(counted(name, arguments, 2).get(0), arguments.get(1));
      case "outside" -> P.outside(counted(name, arguments, 2).get(0), arguments.get(1));
      case "between" -> P.between(counted(name, arguments, 2).get(0), arguments.get(1));
      case "and" -> new AndP<>(predicates(name, arguments));
      case "or" -> new OrP<>(predicates(name, arguments));
      case "not" -> P.not(predicates(name, counted(name, arguments, 1)).getFirst());
      case "typeOf" ->
          switch (oneOrAll(arguments)) {
            case GType type -> P.typeOf(type);
            case String type -> P.typeOf(type);
            case Class<?> type -> P.typeOf(type);
            case null, default -> throw Refusal.invalid("typeOf() takes a type or its name");
          };
      default -> textPredicate(name, oneOrAll(arguments));
    };
  }

  private static TextP textPredicate(String name, @Nullable Object argument) {
    Function<String, TextP> maker =
        switch (name) {
          case "startingWith" -> TextP::startingWith;
          case "notStartingWith" -> TextP::notStartingWith;
          case "endingWith" -> TextP::endingWith;
          case "notEndingWith" -> TextP::notEndingWith;
          case "containing" -> TextP::containing;
          case "notContaining" -> TextP::notContaining;
          case "regex" -> TextP::regex;
          case "notRegex" -> TextP::notRegex;
          default -> throw Refusal.invalid("There is no predicate " + Refusal.quote(name));
        };
    if (!(argument instanceof String text)) {
      throw Refusal.invalid(name + "() takes one string");
    }
    try {
      return maker.apply(text);
    } catch (PatternSyntaxException e) {
      throw Refusal.invalid(
          "The pattern " + Refusal.quote(text) + " is malformed: " + e.getDescription());
    }
  }

  /// GraphBinary sends the list of `eq([1, 2])` as two arguments.
  private static @Nullable Object oneOrAll(List<@Nullable Object> arguments) {
    return arguments.size() == 1 ? arguments.getFirst() : arguments;
  }

  private static List<@Nullable Object> counted(
      String name, List<@Nullable Object> arguments, int count) {
    if (arguments.size() != count) {
      throw Refusal.invalid(name + "() takes " + count + " arguments, not " + arguments.size());
    }
    return arguments;
  }

  @SuppressWarnings("unchecked") // A predicate takes any value.
  private static List<P<Object>> predicates(String name, List<@Nullable Object> arguments) {
    List<P<Object>> predicates = new ArrayList<>();
    for (Object argument : arguments) {
      if (!(argument instanceof P<?> predicate)) {
        throw Refusal.invalid(name + "() takes predicates");
      }
      predicates.add((P<Object>) predicate);
    }
    return predicates;
  }

  /// One of Gremlin's types of values or of the registered strategies. No class is loaded by name.
  static Class<?> knownClass(String name) {
    Stream<Class<?>> types = Stream.of(GType.values()).map(GType::getType);
    return Stream.concat(registered(name).stream(), types)
        .filter(type -> type != null && type.getName().equals(name))
        .findFirst()
        .orElseThrow(
            () -> Refusal.invalid("The class " + Refusal.quote(name) + " is not supported"));
  }

  static TraversalStrategyProxy<?> strategy(String name, Map<?, ?> configuration) {
    Class<? extends TraversalStrategy<?>> type =
        registered(name)
            .orElseThrow(
                () -> Refusal.invalid("The strategy " + Refusal.quote(name) + " is not supported"));
    return new TraversalStrategyProxy<>(
        type, new MapConfiguration(fields(configuration, "A strategy's configuration")));
  }

  @SuppressWarnings("unchecked") // TinkerPop's signature has a raw type.
  private static Optional<Class<? extends TraversalStrategy<?>>> registered(String name) {
    return TraversalStrategies.GlobalCache.getRegisteredStrategyClass(
            name.substring(name.lastIndexOf('.') + 1))
        .map(type -> (Class<? extends TraversalStrategy<?>>) type);
  }

  /// A map whose keys must be strings. Null is an empty one.
  @SuppressWarnings("unchecked") // The keys are checked.
  static Map<String, @Nullable Object> fields(@Nullable Object given, String what) {
    if (given == null) {
      return Map.of();
    }
    if (given instanceof Map<?, ?> map
        && map.keySet().stream().allMatch(String.class::isInstance)) {
      return (Map<String, @Nullable Object>) map;
    }
    throw Refusal.invalid(what + " must be a map whose keys are strings");
  }

  static BigDecimal checked(BigDecimal number) {
    if (Math.abs((long) number.scale()) > MAX_DIGITS) {
      throw tooManyDigits();
    }
    return number;
  }

  static Refusal tooManyDigits() {
    return Refusal.invalid("A number cannot have more than " + MAX_DIGITS + " digits");
  }

  static Refusal unsupported(String type) {
    return Refusal.invalid("A request cannot hold a value of the type " + Refusal.quote(type));
  }
}
