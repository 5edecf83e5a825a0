package dev.kindred.gremlin.request;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.limit.Sizes;
import dev.kindred.gremlin.limit.WatchedRegex;
import dev.kindred.propertygraph.value.StatementException;
import java.nio.ByteBuffer;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.configuration2.Configuration;
import org.apache.commons.configuration2.MapConfiguration;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.NotP;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.PBiPredicate;
import org.apache.tinkerpop.gremlin.process.traversal.Text;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.lambda.CardinalityValueTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.util.BulkSet;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.TraversalStrategyProxy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.RepeatUnrollStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.util.AndP;
import org.apache.tinkerpop.gremlin.process.traversal.util.ConnectiveP;
import org.apache.tinkerpop.gremlin.process.traversal.util.OrP;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.util.function.Lambda;
import org.jspecify.annotations.Nullable;

/// Copies bytecode for one run, and lets only what it knows into the copy.
final class Inspection {
  /// TinkerPop's strategies take time that grows with the square of this, and see no limit.
  static final int MAX_STEPS = 10_000;

  /// A traversal that would have more steps with its loops written out keeps its loops.
  private static final int MOST_UNROLLED = 500;

  private final int maxNesting;
  private final QueryControl control;
  private final Parameters parameters;
  private boolean writes;
  private int steps;
  private double unrolled;

  /// Where a value stands, which decides whether it may be a traversal.
  private enum Place {
    VALUE,
    CHILD,
    /// The map of `property()`, whose values may be traversals.
    CHILDREN
  }

  Inspection(int maxNesting, Parameters parameters, QueryControl control) {
    this.parameters = parameters;
    this.maxNesting = maxNesting;
    this.control = control;
  }

  boolean writes() {
    return writes;
  }

  /// About how many steps it has once it runs.
  int length() {
    return Math.max(steps, (int) Math.min(unrolled, MOST_UNROLLED));
  }

  Bytecode root(Bytecode given) {
    Bytecode copy = new Bytecode();
    for (Bytecode.Instruction source : given.getSourceInstructions()) {
      String name = source.getOperator();
      Vocabulary.checkSource(name);
      count();
      copy.addSource(
          name,
          arguments(source)
              .map(
                  argument ->
                      switch (name) {
                        case "withStrategies" -> added(argument);
                        case "withoutStrategies" -> strategyClass(argument);
                        default -> value(argument, name, Place.VALUE, 1);
                      })
              .toArray());
    }
    if (given.getStepInstructions().isEmpty()) {
      throw StatementException.syntax("A traversal needs a first step, such as V()");
    }
    copySteps(given, copy, 0);
    if (unrolled > MOST_UNROLLED) {
      copy.addSource("withoutStrategies", RepeatUnrollStrategy.class);
    }
    return copy;
  }

  /// Checks that a parameter is plain data, and so cannot change what a text does.
  @Nullable Object parameter(String name, @Nullable Object value) {
    return value(value, "the parameter " + name, Place.VALUE, 0);
  }

  private void copySteps(Bytecode given, Bytecode copy, int depth) {
    double before = unrolled;
    double loops = 1;
    for (Bytecode.Instruction step : given.getStepInstructions()) {
      String name = step.getOperator();
      Vocabulary.checkStep(name);
      count();
      writes |= Vocabulary.writes(name);
      Place place =
          name.equals("property")
              ? Place.CHILDREN
              : Vocabulary.takesTraversals(name) ? Place.CHILD : Place.VALUE;
      Object[] arguments =
          arguments(step).map(argument -> value(argument, name + "()", place, depth + 1)).toArray();
      if (name.equals("times") && arguments.length == 1 && arguments[0] instanceof Number times) {
        loops *= Math.max(1, times.doubleValue());
      }
      if (name.equals("tail") && arguments.length == 1) {
        checkTail(arguments[0], control);
      }
      copy.addStep(name, arguments);
    }
    unrolled = before + (unrolled - before + given.getStepInstructions().size()) * loops;
  }

  /// `tail(n)` allocates for all n as soon as it is built.
  static void checkTail(@Nullable Object length, QueryControl control) {
    if (length instanceof Number number) {
      control.checkRoom(8L * Math.max(0, number.intValue()));
    }
  }

  private void count() {
    if (++steps > MAX_STEPS) {
      throw tooLong();
    }
  }

  static StatementException tooLong() {
    return StatementException.unsupported("A traversal of more than " + MAX_STEPS + " steps");
  }

  private @Nullable Object value(@Nullable Object value, String taker, Place place, int depth) {
    if (depth > maxNesting) {
      throw StatementException.syntax("The nesting is " + Sizes.tooDeep(maxNesting));
    }
    return switch (value) {
      case null -> null;
      case Lambda _ -> throw lambda(taker);
      case Number _ -> {
        long _ = Sizes.ofScalar(value);
        yield value;
      }
      case String text -> {
        String name = Parameters.nameIn(text);
        yield name == null ? text : parameter(name, parameters.ofMarked(text));
      }
      case Boolean _, Character _, Enum<?> _, UUID _, Date _, Temporal _ -> value;
      case TemporalAmount _, byte[] _, ByteBuffer _, Element _, Property<?> _ -> value;
      case Bytecode.Binding<?> binding -> value(binding.value(), taker, place, depth);
      case Traversal<?, ?> child -> child(child.asAdmin().getBytecode(), taker, place, depth);
      case Bytecode child -> child(child, taker, place, depth);
      case P<?> predicate -> predicate(predicate, taker, depth);
      case Map<?, ?> map -> {
        Place inner = place == Place.CHILDREN ? Place.CHILD : Place.VALUE;
        Map<@Nullable Object, @Nullable Object> copy = new LinkedHashMap<>();
        map.forEach(
            (key, each) ->
                copy.put(
                    value(key, taker, Place.VALUE, depth + 1),
                    value(each, taker, inner, depth + 1)));
        yield copy;
      }
      case Collection<?> items -> {
        // A few bytes of a BulkSet can stand for any number of items.
        control.checkRoom(
            64
                * Math.min(
                    1L << 50, items instanceof BulkSet<?> bag ? bag.longSize() : items.size()));
        Collection<@Nullable Object> copy =
            items instanceof Set<?> ? new LinkedHashSet<>() : new ArrayList<>();
        items.forEach(item -> copy.add(value(item, taker, Place.VALUE, depth + 1)));
        yield copy;
      }
      default ->
          throw value.getClass().isSynthetic()
              ? lambda(taker)
              : StatementException.unsupported(
                  "A " + value.getClass().getSimpleName() + " in " + taker);
    };
  }

  private Bytecode child(Bytecode given, String taker, Place place, int depth) {
    List<Bytecode.Instruction> sources = given.getSourceInstructions();
    String cardinality = CardinalityValueTraversal.class.getSimpleName();
    if (sources.size() == 1 && sources.getFirst().getOperator().equals(cardinality)) {
      return new Bytecode(
          cardinality,
          arguments(sources.getFirst())
              .map(argument -> value(argument, taker, Place.VALUE, depth + 1))
              .toArray());
    }
    if (!sources.isEmpty()) {
      throw StatementException.unsupported(
          sources.getFirst().getOperator() + "() inside another traversal");
    }
    Bytecode copy = new Bytecode();
    copySteps(given, copy, depth);
    if (place == Place.VALUE) {
      throw StatementException.unsupported("A traversal as a value in " + taker);
    }
    return copy;
  }

  @SuppressWarnings("unchecked") // A predicate is given any object, whatever its type says.
  private P<Object> predicate(P<?> given, String taker, int depth) {
    if (depth > maxNesting) {
      throw StatementException.syntax("The nesting is " + Sizes.tooDeep(maxNesting));
    }
    if (given instanceof ConnectiveP<?> connective) {
      List<P<Object>> parts = new ArrayList<>();
      connective.getPredicates().forEach(part -> parts.add(predicate(part, taker, depth + 1)));
      return given instanceof AndP<?> ? new AndP<>(parts) : new OrP<>(parts);
    }
    if (given instanceof NotP<?>) {
      return new NotP<>(predicate(given.negate(), taker, depth + 1));
    }
    PBiPredicate<?, ?> test = given.getBiPredicate();
    if (test instanceof Text.RegexPredicate regex) {
      test = new WatchedRegex(regex.getPattern(), regex.isNegate(), control);
    } else if (!(test instanceof Enum<?>)) {
      throw lambda(taker);
    }
    Object operand = value(given.getValue(), "a predicate", Place.VALUE, depth);
    P<?> copy =
        given instanceof TextP
            ? new TextP((PBiPredicate<String, String>) test, (String) operand)
            : new P<>((PBiPredicate<Object, Object>) test, operand);
    return (P<Object>) copy;
  }

  /// A description of the strategy, from which TinkerPop makes it anew.
  @SuppressWarnings({"unchecked", "rawtypes"}) // TinkerPop's own signature is raw.
  private Object added(@Nullable Object given) {
    Class<?> type = strategyClass(given);
    Vocabulary.checkAdded(type.getSimpleName());
    Map<String, @Nullable Object> settings = new LinkedHashMap<>();
    if (given instanceof TraversalStrategy<?> strategy) {
      Configuration configuration = strategy.getConfiguration();
      Place place = type.getSimpleName().equals("SubgraphStrategy") ? Place.CHILD : Place.VALUE;
      configuration
          .getKeys()
          .forEachRemaining(
              key -> {
                Object setting = configuration.getProperty(key);
                Vocabulary.checkSetting(key, setting);
                settings.put(key, value(setting, type.getSimpleName(), place, 1));
              });
    }
    return new TraversalStrategyProxy(type, new MapConfiguration(settings));
  }

  private static Class<?> strategyClass(@Nullable Object given) {
    Class<?> type =
        switch (given) {
          case TraversalStrategyProxy<?> proxy -> proxy.getStrategyClass();
          case Class<?> named -> named;
          case null -> Void.class;
          default -> given.getClass();
        };
    if (Vocabulary.strategy(type.getSimpleName()) != type) {
      throw StatementException.unsupported("The strategy " + type.getName());
    }
    return type;
  }

  private static Stream<@Nullable Object> arguments(Bytecode.Instruction instruction) {
    return Arrays.stream(Objects.requireNonNullElse(instruction.getArguments(), new Object[0]));
  }

  private static StatementException lambda(String taker) {
    return StatementException.unsupported("A lambda, as in " + taker + ",");
  }
}
