package dev.kindred.typestats;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Scope;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.term.Term;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// An [Edge] resolved against a graph: its variables numbered, its constants looked up.
///
/// @param graph the number of the variable bound to the graph's name, or [#NO_VARIABLE]
public record Link(Edge edge, End subject, End predicate, End object, GraphScope scope, int graph) {
  public static final int NO_VARIABLE = -1;

  /// A variable's number, or else a constant's id.
  public record End(int variable, long id) {
    public boolean isConstant() {
      return variable == NO_VARIABLE;
    }
  }

  public End source(Direction direction) {
    return direction == Direction.FORWARD ? subject : object;
  }

  public End target(Direction direction) {
    return direction == Direction.FORWARD ? object : subject;
  }

  /// The direction that leads to a variable at one of the ends.
  public Direction toward(int variable) {
    return object.variable() == variable ? Direction.FORWARD : Direction.BACKWARD;
  }

  /// Whether it names one predicate and binds no graph.
  public boolean isPlain() {
    return predicate.isConstant() && graph == NO_VARIABLE;
  }

  /// The numbers of its variables, once for each place.
  public int[] variables() {
    int[] variables = new int[4];
    int count = 0;
    for (int variable : new int[] {subject.variable, predicate.variable, object.variable, graph}) {
      if (variable != NO_VARIABLE) {
        variables[count++] = variable;
      }
    }
    return Arrays.copyOf(variables, count);
  }

  /// The graphs that a scope of the algebra selects. Names that the store lacks select nothing.
  public static GraphScope resolve(Scope scope, Dictionary dictionary) {
    return switch (scope) {
      case Scope.Merged _ when scope.equals(Scope.DEFAULT) -> GraphScope.DEFAULT;
      case Scope.Merged merged ->
          new GraphScope(merged.defaultGraph(), findGraphs(merged.named(), dictionary), true);
      case Scope.Each each -> new GraphScope(false, findGraphs(each.named(), dictionary), false);
    };
  }

  private static long @Nullable [] findGraphs(@Nullable List<Term> names, Dictionary dictionary) {
    return names == null ? null : findAll(names, dictionary);
  }

  /// The distinct ids, ascending, of those terms that are stored.
  public static long[] findAll(List<Term> terms, Dictionary dictionary) {
    return Arrays.stream(dictionary.findAll(terms))
        .filter(id -> id != Dictionary.NONE)
        .sorted()
        .distinct()
        .toArray();
  }
}
