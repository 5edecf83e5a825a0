package dev.kindred.propertygraph.pattern;

import dev.kindred.algebra.Variable;
import dev.kindred.store.view.Way;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/// One relationship of a pattern, between two nodes.
public class Link {
  public final Variable left;
  public final Variable right;

  /// The ways from left to right that it may take, of which [NodeKinds] drops some.
  public List<Way> ways;

  public Link(Variable left, Variable right, List<Way> ways) {
    this.left = left;
    this.right = right;
    this.ways = ways;
  }

  public final Set<Long> predicates() {
    return ways.stream().map(Way::predicate).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  public final boolean isUndirected() {
    return !ways.isEmpty() && ways.stream().map(Way::reverse).allMatch(ways::contains);
  }
}
