package dev.kindred.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.limit.Guards;
import dev.kindred.gremlin.limit.Meter;
import dev.kindred.gremlin.request.Keywords;
import dev.kindred.gremlin.request.Statement;
import dev.kindred.propertygraph.value.StatementException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.tinkerpop.gremlin.jsr223.JavaTranslator;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.apache.tinkerpop.gremlin.process.traversal.Scope;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.Traverser;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.OptionsStrategy;
import org.apache.tinkerpop.gremlin.structure.util.CloseableIterator;
import org.jspecify.annotations.Nullable;

/// One run of one statement, on a graph whose transaction is the caller's.
final class Execution implements AutoCloseable {
  /// The steps that leave a map as it is.
  private static final Set<String> KEEPING =
      Set.of(
          "as", "barrier", "by", "dedup", "filter", "limit", "order", "range", "skip", "tail",
          "where");

  private final Statement statement;
  private final QueryControl control;
  private final String place;
  private final Bytecode bytecode;
  private final Traversal.Admin<?, ?> traversal;
  private final Meter meter;
  private final Detacher detacher;

  /// Builds the traversal, which neither reads nor changes anything yet.
  ///
  /// @param place what errors say of where the statement stands, or empty
  Execution(
      Statement statement,
      String place,
      GraphTraversalSource source,
      Map<String, ? extends @Nullable Object> parameters,
      QueryControl control,
      int maxNesting) {
    this.statement = statement;
    this.control = control;
    this.place = place;
    parameters.keySet().forEach(Keywords::checkParameter);
    this.bytecode = attempt(() -> statement.source().bytecode(parameters, control));
    this.traversal = attempt(() -> JavaTranslator.of(source).translate(bytecode));
    this.meter = new Meter(traversal, control, maxNesting);
    Map<String, Object> options =
        traversal
            .getStrategies()
            .getStrategy(OptionsStrategy.class)
            .map(OptionsStrategy::getOptions)
            .orElse(Map.of());
    this.detacher = new Detacher(control, !"tokens".equals(options.get("materializeProperties")));
    if (options.get("evaluationTimeout") instanceof Number millis && millis.longValue() > 0) {
      control.shorten(Duration.ofMillis(millis.longValue()));
    }
  }

  Traversal.Admin<?, ?> traversal() {
    return traversal;
  }

  /// About the size of the last result.
  long lastBytes() {
    return detacher.bytes();
  }

  /// Applies the strategies, and then the guards.
  Guards compile(boolean countsRows) {
    return attempt(
        () -> {
          control.checkCancelled();
          traversal.applyStrategies();
          return new Guards(traversal, meter, countsRows);
        });
  }

  /// Gives the results that the terminal step asks for, but does not finish them.
  void run(Results results) {
    Statement.Ending ending = statement.ending();
    results.start(shape());
    if (ending == Statement.Ending.EXPLAIN) {
      results.add(attempt(() -> traversal.explain().prettyPrint()), 1);
      return;
    }
    Guards _ = compile(false);
    switch (ending) {
      case HAS_NEXT -> results.add(next() != null, 1);
      case ITERATE -> drain();
      case DISTINCT -> giveDistinct(results);
      case ONE -> {
        if (give(1, results) == 0) {
          attempt(
              () -> {
                throw StatementException.argument(
                    "next() found no result. tryNext() and toList() allow that");
              });
        }
      }
      case SOME -> give(statement.amount(), results);
      case ALL, EXPLAIN -> give(Long.MAX_VALUE, results);
    }
  }

  /// Runs it to its end, and returns how many results it had.
  long drain() {
    long count = 0;
    for (Traverser<?> traverser = next(); traverser != null; traverser = next()) {
      count += traverser.bulk();
    }
    return count;
  }

  <T extends @Nullable Object> T attempt(Supplier<T> work) {
    return Failures.translated(control, place, work);
  }

  @Override
  public void close() {
    try (meter) {
      CloseableIterator.closeIterator(traversal);
    }
  }

  private long give(long most, Results results) {
    long given = 0;
    while (given < most) {
      Traverser<?> traverser = next();
      if (traverser == null) {
        break;
      }
      long bulk = Math.min(traverser.bulk(), most - given);
      results.add(attempt(() -> detacher.detach(traverser.get())), bulk);
      given += bulk;
    }
    return given;
  }

  private void giveDistinct(Results results) {
    Set<@Nullable Object> seen = new HashSet<>();
    long charged = 0;
    try {
      for (Traverser<?> traverser = next(); traverser != null; traverser = next()) {
        Object value = traverser.get();
        if (seen.add(value)) {
          long bytes = 64 + meter.pass(value);
          control.charge(bytes);
          charged += bytes;
          results.add(attempt(() -> detacher.detach(value)), 1);
        }
      }
    } finally {
      control.release(charged);
    }
  }

  private @Nullable Traverser<?> next() {
    return this.<@Nullable Traverser<?>>attempt(
        () -> {
          if (!traversal.hasNext()) {
            return null;
          }
          Traverser<?> traverser = traversal.nextTraverser();
          meter.pass(traverser.get());
          return traverser;
        });
  }

  private Results.Shape shape() {
    return switch (statement.ending()) {
      case ITERATE -> new Results.Shape(Results.Shape.Kind.NONE, List.of());
      case EXPLAIN -> new Results.Shape(Results.Shape.Kind.REPORT, List.of());
      case HAS_NEXT -> new Results.Shape(Results.Shape.Kind.VALUES, List.of());
      case ALL, DISTINCT, ONE, SOME -> new Results.Shape(Results.Shape.Kind.VALUES, keys());
    };
  }

  /// The keys of the last `project()`, or `select()` of several, if its maps are the results.
  private List<String> keys() {
    for (Bytecode.Instruction step : bytecode.getStepInstructions().reversed()) {
      List<String> keys =
          Arrays.stream(step.getArguments())
              .filter(String.class::isInstance)
              .map(String.class::cast)
              .distinct()
              .toList();
      String name = step.getOperator();
      if (name.equals("project") || (name.equals("select") && keys.size() > 1)) {
        return keys;
      }
      if (!KEEPING.contains(name) || Arrays.asList(step.getArguments()).contains(Scope.local)) {
        break;
      }
    }
    return List.of();
  }
}
