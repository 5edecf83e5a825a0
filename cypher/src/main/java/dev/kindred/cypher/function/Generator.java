package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.TableFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.graph.GraphSource;
import dev.kindred.propertygraph.graph.Holders;
import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.ValueTerms;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import dev.kindred.store.view.Way;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The rows that the value of a resolved expression leads to.
public record Generator(
    String name,
    Expr argument,
    List<Variable> variables,
    GraphSource graph,
    double expectedRows,
    boolean isTotal,
    Body body,
    RecentValues recent)
    implements TableFunction {
  /// Gives the rows of one value.
  public interface Body {
    void generate(Value argument, Evaluation evaluation, Table rows);
  }

  private static final double LIST_LENGTH = 10;

  Generator(
      String name,
      Expr argument,
      GraphSource graph,
      double expectedRows,
      boolean isTotal,
      Body body) {
    this(name, argument, argument.variables(), graph, expectedRows, isTotal, body);
  }

  public Generator(
      String name,
      Expr argument,
      List<Variable> variables,
      GraphSource graph,
      double expectedRows,
      boolean isTotal,
      Body body) {
    this(
        name,
        argument,
        variables,
        graph,
        expectedRows,
        isTotal,
        body,
        new RecentValues(variables.size()));
  }

  /// Each element of a list, or any other value but null itself.
  public static Generator elements(Expr list, GraphSource graph) {
    if (list instanceof Expr.Call(String function, List<Expr> bounds) && function.equals("range")) {
      // Its numbers are made one by one, since there may be more than memory holds.
      return new Generator(
          "unwind range",
          new Expr.Operation(Operator.LIST, bounds),
          graph,
          LIST_LENGTH,
          false,
          (given, _, rows) ->
              emitAll(Range.of(((Items) given).values()).numbers().iterator(), rows));
    }

    return new Generator(
        "unwind",
        list,
        graph,
        expectedLength(list),
        false,
        (value, _, rows) ->
            emitAll(
                (value instanceof Items items
                        ? items.values()
                        : value.isNull() ? List.<Value>of() : List.of(value))
                    .iterator(),
                rows));
  }

  /// The stored resources that have a value as their `elementId()`, or any element of it if
  /// `isList` is set.
  public static Generator identified(Expr elementId, boolean isList, GraphSource graph) {
    return new Generator(
        "identified",
        elementId,
        graph,
        isList ? expectedLength(elementId) : 1,
        true,
        (value, evaluation, rows) -> {
          PropertyGraph now = graph.in(evaluation);
          emitDistinct(
              options(value, isList).stream()
                  .mapToLong(
                      option ->
                          option instanceof Value.Text(String text)
                              ? now.id(Mapping.identified(text))
                              : Dictionary.NONE)
                  .filter(id -> id != Dictionary.NONE),
              rows);
        });
  }

  /// The nodes that may have a value as their `id()`, or any element of it if `isList` is set.
  public static Generator numbered(Expr number, boolean isList, GraphSource graph) {
    NodeNumbers numbers = new NodeNumbers();
    return new Generator(
        "nodes with id",
        number,
        graph,
        isList ? expectedLength(number) : 1,
        true,
        (value, evaluation, rows) ->
            emitDistinct(
                options(value, isList).stream()
                    .flatMapToLong(
                        option -> numbers.candidates(option, graph.in(evaluation), evaluation)),
                rows));
  }

  /// The stored objects of a key by which to find, once each, the nodes whose property may equal a
  /// value, or any element of it if `isList` is set.
  public static Generator findingObjects(Term key, Expr value, boolean isList, GraphSource graph) {
    return new Generator(
        "stored",
        value,
        graph,
        isList ? expectedLength(value) : 1,
        true,
        (wanted, evaluation, rows) -> {
          Schema schema = graph.in(evaluation).schema();
          emitDistinct(
              options(wanted, isList).stream()
                  .flatMapToLong(
                      option -> Arrays.stream(schema.findingObjects(key, option, evaluation))),
              rows);
        });
  }

  /// The left and the right node, each pair once, of the relationships along some ways whose
  /// property may equal a value, or any element of it if `isList` is set.
  public static Generator findingEnds(
      Term key, Expr value, boolean isList, List<Way> ways, GraphSource graph) {
    Set<Way> wanted = Set.copyOf(ways);
    return new Generator(
        "relationships with",
        value,
        graph,
        LIST_LENGTH,
        true,
        (given, evaluation, rows) -> {
          PropertyGraph now = graph.in(evaluation);
          Set<List<Long>> seen = new HashSet<>();
          BiPredicate<Long, Long> emit =
              (left, right) -> {
                if (!seen.add(List.of(left, right))) {
                  return true;
                }
                evaluation.checkRoom(Values.VALUE_BYTES * 2 * seen.size());
                rows.setStored(0, left);
                rows.setStored(1, right);
                return rows.emit();
              };
          Holders holders = new Holders(now.graph());
          // The values of several holders read as a list, which its first element then finds.
          long[] objects =
              options(given, isList).stream()
                  .flatMap(
                      option ->
                          option instanceof Items(List<Value> items)
                              ? Stream.concat(Stream.of(option), items.stream().limit(1))
                              : Stream.of(option))
                  .flatMapToLong(
                      option -> Arrays.stream(now.schema().equalObjects(key, option, evaluation)))
                  .distinct()
                  .toArray();
          Holders.TripleVisitor visitor =
              (subject, predicate, object) -> {
                evaluation.checkCancelled();
                return (!wanted.contains(new Way(predicate, Direction.FORWARD))
                        || emit.test(subject, object))
                    && (!wanted.contains(new Way(predicate, Direction.BACKWARD))
                        || emit.test(object, subject));
              };
          for (long object : objects) {
            if (!holders.visitTriples(now.id(key), object, visitor)) {
              return;
            }
          }
        });
  }

  private static double expectedLength(Expr list) {
    if (list instanceof Expr.Operation written && written.operator() == Operator.LIST) {
      return written.operands().size();
    }
    return list instanceof Expr.Literal(Items known) ? known.values().size() : LIST_LENGTH;
  }

  private static List<Value> options(Value wanted, boolean isList) {
    return isList && !wanted.isNull() ? wanted.as(Items.class, "IN").values() : List.of(wanted);
  }

  /// The left and the right node of a known relationship, or of a chain of them, as a pattern of
  /// some types and lengths would find them.
  public static Generator ends(
      Expr known, PathPattern.RelationshipPattern pattern, GraphSource graph) {
    PathPattern.Length length = pattern.length();
    return new Generator(
        "ends",
        known,
        graph,
        1,
        true,
        (value, evaluation, rows) -> {
          PropertyGraph now = graph.in(evaluation);
          value
              .type()
              .require("A relationship pattern", length == null ? Type.RELATIONSHIP : Type.LIST);
          List<Relationship> chain =
              value.isNull() ? List.of() : Operators.relationships(List.of(value));
          if (chain.isEmpty()
              || (length != null && (chain.size() < length.min() || chain.size() > length.max()))
              || !chain.stream()
                  .allMatch(
                      each ->
                          now.hasLabels(each, pattern.types()) && !now.deleted().contains(each))) {
            return;
          }
          for (Node left :
              new LinkedHashSet<>(List.of(chain.getFirst().start(), chain.getFirst().end()))) {
            Node right = follow(left, chain, pattern.arrow());
            if (right != null) {
              rows.set(0, left.term());
              rows.set(1, right.term());
              rows.emit();
            }
          }
        });
  }

  /// Pairs the rows of a plan with this generator's.
  public Plan after(Plan input, Variable... columns) {
    return new Plan.Unnest(List.of(columns), this, List.copyOf(variables), input);
  }

  @Override
  public void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows) {
    body.generate(
        Evaluator.of(variables, arguments, recent, graph.in(evaluation), evaluation)
            .evaluate(argument),
        evaluation,
        rows);
  }

  @Override
  public String describe(List<String> arguments) {
    return name
        + (argument.equals(Expr.Literal.NULL)
            ? ""
            : " "
                + ExprFunction.describe(
                    argument, variable -> arguments.get(variables.indexOf(variable))));
  }

  private static @Nullable Node follow(
      Node start, List<Relationship> chain, PathPattern.Arrow arrow) {
    Node node = start;
    for (Relationship next : chain) {
      if (!((arrow != PathPattern.Arrow.LEFT && next.start().equals(node))
          || (arrow != PathPattern.Arrow.RIGHT && next.end().equals(node)))) {
        return null;
      }
      node = next.beyond(node);
    }
    return node;
  }

  private static void emitDistinct(LongStream ids, Table rows) {
    for (long id : ids.distinct().toArray()) {
      rows.setStored(0, id);
      if (!rows.emit()) {
        return;
      }
    }
  }

  private static void emitAll(Iterator<Value> values, Table rows) {
    while (values.hasNext()) {
      Value value = values.next();
      rows.set(0, rows.isRead(0) ? ValueTerms.toTermOrNull(value) : null);
      if (!rows.emit()) {
        return;
      }
    }
  }
}
