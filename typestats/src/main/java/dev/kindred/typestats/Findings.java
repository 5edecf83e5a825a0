package dev.kindred.typestats;

import dev.kindred.algebra.Expression;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What a plan takes from a [TypedPattern]. It does not hold on to the graph, so it can be kept,
/// and compared with what inference finds in a later state.
public final class Findings {
  /// Counts that differ by less than this never call for another plan.
  private static final long SLACK = 64;

  private final List<Link> links;
  private final BitSet implied;
  private final List<TypedPattern.Domain> domains;
  private final List<Expression> conditions;
  private final long firstRecent;

  /// The variables that can be any recent term.
  private final BitSet open = new BitSet();

  /// For each link with a constant predicate, the kinds that the predicate links.
  private final @Nullable KindLinks[] linked;

  /// For each link, its constant's neighbours, or else its predicate's edges.
  private final long[] sizes;

  public Findings(TypedPattern pattern) {
    Graph graph = pattern.graph();
    this.links = pattern.links();
    this.implied = pattern.implied();
    this.domains = pattern.domains();
    this.conditions = pattern.conditions();
    this.firstRecent = graph.kinds().firstRecent();
    for (int variable = 0; variable < domains.size(); variable++) {
      open.set(variable, domains.get(variable).ids().holdsRecent(graph));
    }
    this.linked = new KindLinks[links.size()];
    this.sizes = new long[links.size()];
    for (int index = 0; index < linked.length; index++) {
      Link.End predicate = links.get(index).predicate();
      KindLinks kinds = predicate.isConstant() ? graph.links(predicate.id()) : null;
      long[] neighbours = pattern.neighbourKinds()[index];
      linked[index] = kinds;
      sizes[index] =
          neighbours != null
              ? sum(neighbours)
              : kinds != null ? sum(kinds.subjects().edges()) : graph.quadCount();
    }
  }

  /// Whether the same was proved of the same pattern in another state with the same ids, and the
  /// counts are within a factor of two. A variable that can be any recent term may have more
  /// values.
  public boolean agreeWith(Findings other) {
    if (!implied.equals(other.implied)
        || !open.equals(other.open)
        || !conditions.equals(other.conditions)) {
      return false;
    }
    for (int index = 0; index < linked.length; index++) {
      if (!isSame(links.get(index), other.links.get(index))
          || !linkSameKinds(linked[index], other.linked[index])
          || Math.max(sizes[index], other.sizes[index])
              > 2 * Math.min(sizes[index], other.sizes[index]) + SLACK) {
        return false;
      }
    }
    for (int variable = 0; variable < domains.size(); variable++) {
      if (!isSame(domains.get(variable), other.domains.get(variable), open.get(variable))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isSame(Link one, Link other) {
    return one.subject().equals(other.subject())
        && one.predicate().equals(other.predicate())
        && one.object().equals(other.object())
        && one.scope().showsSameAs(other.scope());
  }

  private boolean isSame(TypedPattern.Domain one, TypedPattern.Domain other, boolean anyRecent) {
    return one.whole() == other.whole()
        && one.required() == other.required()
        && Arrays.equals(one.kinds(), other.kinds())
        && (anyRecent
            ? one.ids().within(0, firstRecent).equals(other.ids().within(0, firstRecent))
            : one.ids().equals(other.ids()));
  }

  /// A plan does not test a neighbour against the kinds that its predicate never reaches.
  private static boolean linkSameKinds(@Nullable KindLinks one, @Nullable KindLinks other) {
    return one == null
        || other == null
        || (Arrays.equals(one.subjects().kinds(), other.subjects().kinds())
            && Arrays.equals(one.objects().kinds(), other.objects().kinds()));
  }

  private static long sum(long[] counts) {
    long sum = 0;
    for (long count : counts) {
      sum += count;
    }
    return sum;
  }
}
