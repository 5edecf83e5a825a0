package dev.kindred.cypher.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Evaluation;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Fields;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Finds and lists the functions.
public final class Functions {
  private static final String AGGREGATING = "Aggregating";
  private static final Map<String, Definition> COMMON = common();

  /// What SHOW FUNCTIONS tells of a function.
  public record Listing(String name, String category, String signature, String description) {
    public boolean aggregates() {
      return category.equals(AGGREGATING);
    }
  }

  /// The functions of time and space, which are set up only once a statement asks for one.
  private static final class Rare {
    static final Map<String, Definition> ALL = rare();
  }

  private Functions() {}

  private static Map<String, Definition> common() {
    Library library = new Library();
    GraphFunctions.addTo(library);
    ListFunctions.addTo(library);
    StringFunctions.addTo(library);
    NumberFunctions.addTo(library);
    Conversions.addTo(library);
    return library.definitions();
  }

  private static Map<String, Definition> rare() {
    Library library = new Library();
    TemporalFunctions.addTo(library);
    SpatialFunctions.addTo(library);
    return library.definitions();
  }

  /// The function of a name in lower case.
  public static Definition named(String name) {
    Definition found = COMMON.get(name);
    found = found == null ? Rare.ALL.get(name) : found;
    if (found == null) {
      throw StatementException.syntax("There is no function " + name + "()");
    }
    return found;
  }

  /// Every function, in the order of their names. Aggregates and those with a syntax of their own
  /// are among them.
  public static List<Listing> listings() {
    return Stream.concat(
            Stream.of(COMMON, Rare.ALL)
                .flatMap(some -> some.values().stream())
                .map(Definition::listing),
            Stream.of(
                aggregate("count(input :: ANY) :: INTEGER", "How many values are not null."),
                aggregate("collect(input :: ANY) :: LIST<ANY>", "The values that are not null."),
                aggregate("min(input :: ANY) :: ANY", "The value that sorts first."),
                aggregate("max(input :: ANY) :: ANY", "The value that sorts last."),
                aggregate(
                    "sum(input :: INTEGER | FLOAT | DURATION) :: INTEGER | FLOAT | DURATION",
                    "The total."),
                aggregate(
                    "avg(input :: INTEGER | FLOAT | DURATION) :: FLOAT | DURATION", "The mean."),
                aggregate("stDev(input :: FLOAT) :: FLOAT", "A sample's standard deviation."),
                aggregate("stDevP(input :: FLOAT) :: FLOAT", "A population's standard deviation."),
                aggregate(
                    "percentileCont(input :: FLOAT, share :: FLOAT) :: FLOAT",
                    "A percentile, interpolated between two values."),
                aggregate(
                    "percentileDisc(input :: INTEGER | FLOAT, share :: FLOAT) :: INTEGER | FLOAT",
                    "A percentile that is one of the values."),
                quantifier("all", "every"),
                quantifier("any", "some"),
                quantifier("none", "no"),
                quantifier("single", "exactly one"),
                listing(
                    "Predicate",
                    "exists(input :: ANY) :: BOOLEAN",
                    "Whether a pattern has a match."),
                listing(
                    "List",
                    "reduce(total = initial :: ANY, element IN list :: LIST<ANY> | step :: ANY) :: ANY",
                    "Folds a list into one value.")))
        .sorted(Comparator.comparing(Listing::name))
        .toList();
  }

  private static Listing aggregate(String signature, String description) {
    return listing(AGGREGATING, signature, description);
  }

  private static Listing quantifier(String name, String howMany) {
    return listing(
        "Predicate",
        name + "(element IN list :: LIST<ANY> WHERE condition :: BOOLEAN) :: BOOLEAN",
        "Whether " + howMany + " element meets a condition.");
  }

  private static Listing listing(String category, String signature, String description) {
    return new Listing(
        signature.substring(0, signature.indexOf('(')), category, signature, description);
  }

  /// Whether an expression gives the same value each time that one run evaluates it on a row.
  public static boolean isDeterministic(Expr expression) {
    return !expression.varies();
  }

  /// A call such as `date('2024-05-01')` as a literal, from which a search can start. A call that
  /// is of another sort, reads a clock or fails stays as it is.
  public static Expr folded(Expr.Call call, Supplier<PropertyGraph> graph, Evaluation evaluation) {
    if (COMMON.containsKey(call.function())
        || call.varies()
        || !call.arguments().stream()
            .allMatch(
                each -> each instanceof Expr.Literal(Value value) && !(value instanceof Entity))) {
      return call;
    }
    try {
      return TemporalFunctions.readsClock(call)
          ? call
          : new Expr.Literal(new Evaluator(_ -> Value.Null.NULL, graph, evaluation).evaluate(call));
    } catch (StatementException _) {
      return call;
    }
  }

  /// The `id()` of what has an element id.
  public static long id(String elementId) {
    UUID digest = UUID.nameUUIDFromBytes(elementId.getBytes(UTF_8));
    return (digest.getMostSignificantBits() ^ digest.getLeastSignificantBits()) >>> 1;
  }

  /// A map itself, or an entity's properties.
  public static Fields properties(Value subject, Evaluator context) {
    return subject instanceof Entity entity
        ? context.graph().properties(entity)
        : subject.as(Fields.class, "A map of properties");
  }
}
