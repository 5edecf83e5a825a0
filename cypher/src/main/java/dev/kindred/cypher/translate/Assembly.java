package dev.kindred.cypher.translate;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.function.Traversal;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Puts the parts of a pattern and its paths of variable length into one plan. The optimizer orders
/// the parts. A path must start from a node that is bound, so the parts beyond it come after it. So
/// do the parts that only an equality of properties ties to the rest.
final class Assembly {
  /// A path of variable length between two nodes, whose list of relationships goes to `list`.
  ///
  /// @param onlyEnds whether it is enough to find each far end once
  record Trail(
      Variable left,
      Variable right,
      List<Way> ways,
      PathPattern.Length length,
      PathPattern.Search search,
      boolean onlyEnds,
      Variable list) {}

  /// Finds a part that leads, by a condition, from some bound nodes to one that is not.
  interface Bridges {
    Optional<Part> from(Set<Variable> bound);
  }

  private final Frame frame;
  private final List<Part> parts;
  private final Set<Variable> bound;

  /// The nodes that a lookup narrows, directly or through parts.
  private final Set<Variable> narrowed;

  Assembly(Frame frame, List<Part> parts, Set<Variable> given, List<Part> lookups) {
    this.frame = frame;
    this.parts = new ArrayList<>(parts);
    this.bound = new HashSet<>(given);
    this.narrowed = new HashSet<>();
    lookups.forEach(part -> narrowed.addAll(part.nodes()));
    reach(narrowed, new ArrayList<>(parts));
  }

  void assemble(Collection<Variable> nodes, List<Trail> all, Bridges bridges) {
    joinReached();
    List<Trail> trails = new ArrayList<>(all);
    while (!trails.isEmpty()) {
      Trail trail =
          Collections.max(
              trails,
              Comparator.comparingInt(
                  each -> Math.max(promise(each.left()), promise(each.right()))));
      trails.remove(trail);
      boolean reversed = promise(trail.right()) > promise(trail.left());
      Variable start = reversed ? trail.right() : trail.left();
      Variable end = reversed ? trail.left() : trail.right();
      bind(start);
      if (trail.search() != PathPattern.Search.ALL && narrowed.contains(end)) {
        bind(end);
      }
      boolean hasGoal = !bound.add(end);
      Traversal traversal =
          new Traversal(
              frame.translation.source(),
              reversed ? trail.ways().stream().map(Way::reverse).toList() : trail.ways(),
              trail.length(),
              trail.search(),
              trail.onlyEnds(),
              reversed);
      frame.plan =
          traversal
              .generator(
                  new Expr.Slot(start),
                  hasGoal ? new Expr.Slot(end) : null,
                  frame.translation.graph(),
                  frame.translation.inquiry::isMixed,
                  frame.translation.inquiry::hasParallels)
              .after(
                  frame.plan,
                  hasGoal ? frame.translation.variable(null, Type.NODE, false) : end,
                  trail.list());
      joinReached();
    }
    while (!bound.containsAll(nodes)) {
      Optional<Part> bridge = bridges.from(bound);
      bridge.ifPresent(parts::add);
      bind(
          Collections.max(
              Variables.difference(bridge.isPresent() ? bridge.get().nodes() : nodes, bound),
              Comparator.comparingInt(this::promise)));
    }
  }

  /// How good a node is to start from.
  private int promise(Variable node) {
    return bound.contains(node) ? 3 : narrowed.contains(node) ? 2 : isInPart(node) ? 1 : 0;
  }

  private void bind(Variable node) {
    if (bound.add(node) && !isInPart(node)) {
      frame.join(
          Generator.nodes(frame.translation.source(), frame.translation.graph())
              .after(Plan.UNIT, node));
    }
    joinReached();
  }

  private boolean isInPart(Variable node) {
    return parts.stream().anyMatch(part -> part.nodes().contains(node));
  }

  private void joinReached() {
    List<Part> before = List.copyOf(parts);
    reach(bound, parts);
    if (parts.size() < before.size()) {
      Set<Part> left = Collections.newSetFromMap(new IdentityHashMap<>());
      left.addAll(parts);
      frame.join(
          Plans.joinOf(
              before.stream().filter(part -> !left.contains(part)).map(Part::plan).toList()));
    }
  }

  /// Takes out the parts that touch some nodes, and adds their nodes, until there are no more.
  private static void reach(Set<Variable> nodes, List<Part> remaining) {
    for (int size = -1; size != nodes.size(); ) {
      size = nodes.size();
      remaining.stream()
          .filter(part -> !Collections.disjoint(part.nodes(), nodes))
          .forEach(part -> nodes.addAll(part.nodes()));
    }
    remaining.removeIf(part -> !Collections.disjoint(part.nodes(), nodes));
  }
}
