package dev.kindred.typestats;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Variable;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Kinds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A pattern with all that [TypeInference] proved about it on one graph.
///
/// Its matches are the rows in which each variable lies in its domain, and the links that are not
/// implied and the conditions all hold.
///
/// @param links one for each distinct edge, in the order written
/// @param implied the links that hold for every id in their variable's domain
/// @param conditions those that the domains do not already settle
/// @param neighbourKinds for a link between a constant and a variable, how many of the constant's
///   neighbours each kind has
public record TypedPattern(
    Graph graph,
    List<Variable> variables,
    List<Link> links,
    BitSet implied,
    List<Domain> domains,
    List<Expression> conditions,
    long[] @Nullable [] neighbourKinds) {

  /// The values that a variable can take.
  ///
  /// @param kinds the kinds that they belong to, ascending
  /// @param whole whether `ids` holds all the members of those kinds
  /// @param required whether answers depend on the domain; otherwise the links alone enforce it
  public record Domain(int[] kinds, IdRanges ids, boolean whole, boolean required) {
    /// So few ids that their own lists are worth reading for an estimate.
    static final int HANDFUL = 8;

    boolean isHandful() {
      return !whole && ids.size() <= HANDFUL;
    }
  }

  /// The same with other conditions, from which nothing is inferred.
  public TypedPattern withConditions(List<Expression> others) {
    return new TypedPattern(graph, variables, links, implied, domains, others, neighbourKinds);
  }

  public Domain domain(int variable) {
    return domains.get(variable);
  }

  public Adjacency adjacency(Link link, Direction direction) {
    return graph.adjacency(link.predicate().id(), direction, link.scope());
  }

  /// What must be checked of the vertices at the far end of a link, for them to lie in their
  /// variable's domain: as few ranges as will do, or null if nothing.
  public @Nullable IdRanges restriction(Link link, Direction direction) {
    Domain domain = domain(link.target(direction).variable());
    if (!link.predicate().isConstant() || !domain.whole()) {
      return domain.ids().size() == graph.dictionary().size() ? null : domain.ids();
    }
    Kinds kinds = graph.kinds();
    IdRanges.Builder ranges = new IdRanges.Builder();
    boolean excludes = false;
    long open = -1;
    for (int kind : graph.links(link.predicate().id()).sources(direction.reverse()).kinds()) {
      if (Arrays.binarySearch(domain.kinds(), kind) >= 0) {
        // Kinds that the link never reaches may lie inside a range.
        open = open < 0 ? kinds.first(kind) : open;
        ranges.add(open, kinds.end(kind));
      } else {
        open = -1;
        excludes = true;
      }
    }
    return excludes ? ranges.build() : null;
  }
}
