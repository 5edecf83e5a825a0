package dev.kindred.gremlin.request;

import dev.kindred.gremlin.strategy.KindredStrategy;
import dev.kindred.propertygraph.value.StatementException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.tinkerpop.gremlin.process.traversal.TraversalStrategies;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.MatchStep;
import org.apache.tinkerpop.gremlin.structure.util.detached.DetachedFactory;
import org.apache.tinkerpop.gremlin.structure.util.reference.ReferenceFactory;
import org.jspecify.annotations.Nullable;

/// The steps and strategies that a request may name. TinkerPop finds methods and classes by
/// reflection, so whatever is not listed here is refused.
final class Vocabulary {
  private static final Set<String> SOURCES =
      words("with withBulk withPath withSack withSideEffect withStrategies withoutStrategies");

  private static final Set<String> WRITING = words("addE addV drop mergeE mergeV property");

  /// Another step would take a traversal as a plain value, which `unfold()` then runs unguarded.
  private static final Set<String> PARENTS =
      words(
          """
          addE addV and branch by choose coalesce combine concat dateDiff difference disjunct emit
          filter flatMap from intersect local map match merge mergeE mergeV not option optional or
          product property repeat select sideEffect to union until where
          """);

  private static final Set<String> PLAIN =
      words(
          """
          E V aggregate all any as asBool asDate asNumber asString barrier both bothE bothV cap coin
          conjoin constant count cyclicPath dateAdd dedup discard drop element elementMap fail fold
          format group groupCount has hasId hasKey hasLabel hasNot hasValue id identity in inE inV
          index inject is key lTrim label length limit loops math max mean min none order otherV out
          outE outV path profile project properties propertyMap rTrim range replace reverse sack
          sample simplePath skip split substring sum tail timeLimit times toE toLower toUpper toV
          tree trim unfold value valueMap values with
          """);

  private static final Set<String> REFUSED_STRATEGIES =
      words(
          """
          ComputerFinalizationStrategy ComputerVerificationStrategy EventStrategy GraphFilterStrategy
          MessagePassingReductionStrategy VertexProgramStrategy
          """);

  /// The settings that name a class, which TinkerPop would load.
  private static final Map<String, List<Class<?>>> CLASS_SETTINGS =
      Map.of(
          "matchAlgorithm",
          List.of(MatchStep.CountMatchAlgorithm.class, MatchStep.GreedyMatchAlgorithm.class),
          "haltedTraverserFactory",
          List.of(DetachedFactory.class, ReferenceFactory.class));

  private Vocabulary() {}

  static boolean writes(String step) {
    return WRITING.contains(step);
  }

  static boolean takesTraversals(String step) {
    return PARENTS.contains(step);
  }

  static void checkSource(String name) {
    if (!SOURCES.contains(name)) {
      throw refusal(name);
    }
  }

  static void checkStep(String name) {
    if (!PARENTS.contains(name) && !PLAIN.contains(name)) {
      throw refusal(name);
    }
  }

  /// The class of one of TinkerPop's strategies, or of the only one of ours that changes no answer.
  static Class<?> strategy(String name) {
    Class<?> known = TraversalStrategies.GlobalCache.getRegisteredStrategyClass(name).orElse(null);
    if (known == null
        || (known != KindredStrategy.class && known.getPackageName().startsWith("dev.kindred"))) {
      throw StatementException.unsupported("The strategy " + name);
    }
    return known;
  }

  static void checkAdded(String strategy) {
    if (REFUSED_STRATEGIES.contains(strategy)) {
      throw StatementException.unsupported(
          strategy.equals("VertexProgramStrategy")
              ? "withComputer(), or VertexProgramStrategy,"
              : "The strategy " + strategy);
    }
    Class<?> _ = strategy(strategy);
  }

  static void checkSetting(String key, @Nullable Object value) {
    List<Class<?>> allowed = CLASS_SETTINGS.get(key);
    if (allowed != null && allowed.stream().noneMatch(each -> each.getName().equals(value))) {
      throw StatementException.unsupported("The " + key + " '" + value + "'");
    }
  }

  private static StatementException refusal(String name) {
    String reason =
        switch (name) {
          case "io", "read", "write" ->
              ": a request cannot read or write files. Use 'kindred import' or 'kindred dump'";
          case "call" -> ": the graph has no services";
          case "subgraph" -> ": it needs a second graph to fill. Use path() or tree()";
          case "withComputer",
              "connectedComponent",
              "pageRank",
              "peerPressure",
              "program",
              "shortestPath" ->
              ": the graph has no GraphComputer (OLAP)";
          case "tx" -> " here: each request is one transaction";
          default -> "";
        };
    return new StatementException(
        StatementException.Reason.UNSUPPORTED, name + "() is not supported" + reason);
  }

  static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+"));
  }
}
