package dev.kindred.typestats;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Kinds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A pattern as subgraph matching sees it: vertices, the arcs between them, and which must differ.
/// Vertices have the numbers of the pattern's variables, and a set of them is the bits of a `long`.
///
/// @param domains for each vertex, the ids that it can be
/// @param unequal for each vertex, those that it must differ from
public record PatternGraph(
    List<IdRanges> domains, List<Arc> arcs, List<Anchor> anchors, long[] unequal) {
  public static final int MOST_VERTICES = Long.SIZE;

  /// An edge between two variables, which may be the same one.
  public record Arc(int subject, long predicate, int object, GraphScope scope) {}

  /// An edge that leads from a constant to a variable.
  public record Anchor(
      long constant, long predicate, Direction direction, int vertex, GraphScope scope) {}

  /// The graph of a pattern's links and [inequalities][#isInequality], unless it is too large, or a
  /// link has a variable for its predicate or graph.
  public static Optional<PatternGraph> of(TypedPattern pattern) {
    if (pattern.variables().size() > MOST_VERTICES
        || !pattern.links().stream().allMatch(link -> link.isPlain() && link.scope().merged())) {
      return Optional.empty();
    }
    List<Arc> arcs = new ArrayList<>();
    List<Anchor> anchors = new ArrayList<>();
    for (int index = 0; index < pattern.links().size(); index++) {
      Link link = pattern.links().get(index);
      int vertex = Math.max(link.subject().variable(), link.object().variable());
      // Inference has checked the links between two constants.
      if (pattern.implied().get(index) || vertex == Link.NO_VARIABLE) {
        continue;
      }
      Direction direction = link.toward(vertex);
      long predicate = link.predicate().id();
      if (link.source(direction).isConstant()) {
        anchors.add(
            new Anchor(link.source(direction).id(), predicate, direction, vertex, link.scope()));
      } else {
        arcs.add(
            new Arc(link.subject().variable(), predicate, link.object().variable(), link.scope()));
      }
    }
    long[] unequal = new long[pattern.variables().size()];
    for (Expression condition : pattern.conditions()) {
      int[] pair = unequalPair(condition, pattern);
      if (pair != null) {
        unequal[pair[0]] |= 1L << pair[1];
        unequal[pair[1]] |= 1L << pair[0];
      }
    }
    List<IdRanges> domains = pattern.domains().stream().map(TypedPattern.Domain::ids).toList();
    return Optional.of(new PatternGraph(domains, arcs, anchors, unequal));
  }

  /// Whether a condition says no more than that two variables have different ids.
  public static boolean isInequality(Expression condition, TypedPattern pattern) {
    return unequalPair(condition, pattern) != null;
  }

  private static int @Nullable [] unequalPair(Expression condition, TypedPattern pattern) {
    boolean negated = condition instanceof Expression.Not;
    Expression test = condition instanceof Expression.Not(Expression operand) ? operand : condition;
    List<Expression> sides = Expressions.operands(test);
    if (sides.size() != 2
        || !(sides.getFirst() instanceof Variable left && sides.getLast() instanceof Variable right)
        || left.equals(right)) {
      return null;
    }
    int[] pair = {pattern.variables().indexOf(left), pattern.variables().indexOf(right)};
    // Two literals can be equal in value and yet have different ids.
    boolean byIds =
        test instanceof Expression.Compare compare
            ? compare.comparison()
                    == (negated ? Expression.Comparison.EQUAL : Expression.Comparison.NOT_EQUAL)
                && (isResource(pair[0], pattern) || isResource(pair[1], pattern))
            : negated && test instanceof Expression.SameTerm;
    return byIds ? pair : null;
  }

  private static boolean isResource(int variable, TypedPattern pattern) {
    Kinds kinds = pattern.graph().kinds();
    return Arrays.stream(pattern.domain(variable).kinds())
            .allMatch(kind -> kinds.get(kind).category().isResource())
        || pattern.links().stream()
            .anyMatch(link -> link.subject().variable() == variable && link.predicate().id() >= 0);
  }

  public int size() {
    return domains.size();
  }

  /// All its vertices.
  public long vertices() {
    return size() == 0 ? 0 : -1L >>> (Long.SIZE - size());
  }

  /// For each vertex, the others that an arc joins it to.
  public long[] neighbours() {
    long[] neighbours = new long[size()];
    for (Arc arc : arcs) {
      if (arc.subject() != arc.object()) {
        neighbours[arc.subject()] |= 1L << arc.object();
        neighbours[arc.object()] |= 1L << arc.subject();
      }
    }
    return neighbours;
  }

  /// The vertices of a set that one of them reaches through it.
  public static long component(int vertex, long set, long[] neighbours) {
    long reached = 1L << vertex;
    for (long pending = reached; pending != 0; ) {
      long fresh = neighbours[Long.numberOfTrailingZeros(pending)] & set & ~reached;
      reached |= fresh;
      pending = (pending & (pending - 1)) | fresh;
    }
    return reached;
  }
}
