package dev.kindred.cypher.path;

import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.store.term.Term;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Which paths a traversal looks for. All of its expressions are resolved.
///
/// @param columns what the `conditions` may read of a path
/// @param conditions what a whole path must meet before it is selected
/// @param endConditions what the caller will require of the far end, so that no work need be spent
///   on the paths to other nodes
/// @param limits upper bounds on the length, which may differ from row to row
/// @param properties the variables by which the segments' conditions read their elements'
///   properties
/// @param count how many paths or lengths the `search` selects for each two ends
public record PathQuery(
    List<Segment> segments,
    List<PathColumn> columns,
    List<Expr> conditions,
    List<Expr> endConditions,
    List<Limit> limits,
    Map<Variable, Property> properties,
    PathPattern.Search search,
    int count) {
  /// The length is at most `bound`, or less than it if `isStrict`.
  public record Limit(Expr bound, boolean isStrict) {}

  /// A property of one of a segment's elements.
  public record Property(Variable element, String name, Term key) {}

  /// The variables that it needs of a row.
  List<Variable> arguments() {
    Set<Variable> needed = new LinkedHashSet<>();
    for (Segment segment : segments) {
      needed.addAll(Variables.difference(Expr.variables(segment.conditions()), segment.elements()));
      needed.addAll(
          Variables.difference(
              Expr.variables(segment.junctionConditions()), List.of(segment.junction())));
    }
    limits.forEach(limit -> needed.addAll(limit.bound().variables()));
    needed.addAll(
        Variables.difference(
            Expr.variables(conditions), columns.stream().map(PathColumn::variable).toList()));
    needed.removeAll(properties.keySet());
    return List.copyOf(needed);
  }
}
