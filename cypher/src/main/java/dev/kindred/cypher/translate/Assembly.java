package dev.kindred.cypher.translate;

import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Generator;
import dev.kindred.cypher.path.Traversal;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.pattern.AllNodes;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.graph.Direction;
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
  /// Adds a path's search to the plan, from an end that is among some bound nodes.
  interface Searches {
    void attach(VariablePath path, boolean backward, Set<Variable> bound);
  }

  /// Finds a part that leads, by a condition, from some bound nodes to one that is not.
  interface Bridges {
    Optional<Part> from(Set<Variable> bound);
  }

  private final Frame frame;
  private final List<Part> parts;
  private final Set<Variable> bound;

  /// The nodes that a lookup narrows, directly or through parts.
  private final Set<Variable> narrowed;

  private final List<Expr> conditions;

  /// @param conditions the resolved conditions that the `lookups` were made of
  Assembly(
      Frame frame,
      List<Part> parts,
      Set<Variable> given,
      List<Part> lookups,
      List<Expr> conditions) {
    this.conditions = conditions;
    this.frame = frame;
    this.parts = new ArrayList<>(parts);
    this.bound = new HashSet<>(given);
    this.narrowed = new HashSet<>();
    lookups.forEach(part -> narrowed.addAll(part.nodes()));
    reach(narrowed, new ArrayList<>(parts));
  }

  void assemble(
      Collection<Variable> nodes, List<VariablePath> all, Bridges bridges, Searches searches) {
    joinReached();
    List<VariablePath> paths = new ArrayList<>(all);
    while (!paths.isEmpty()) {
      VariablePath path =
          Collections.max(
              paths,
              Comparator.comparingInt(each -> Math.max(promise(each.left), promise(each.right))));
      paths.remove(path);
      boolean backward = promise(path.right) > promise(path.left);
      Variable end = backward ? path.left : path.right;
      bind(backward ? path.right : path.left);
      if (narrowed.contains(end) && (path.selects() || candidates(end) < path.gainFromBothEnds())) {
        bind(end);
      }
      searches.attach(path, backward, bound);
      bound.add(end);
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

  /// About how many nodes an equality leaves for a variable, or infinity if there is none.
  private double candidates(Variable node) {
    double fewest = Double.POSITIVE_INFINITY;
    for (Expr condition : conditions) {
      if (condition instanceof Expr.Operation test
          && (test.operator() == Operator.EQUAL || test.operator() == Operator.IN)) {
        for (List<Expr> sides : List.of(test.operands(), test.operands().reversed())) {
          Expr value = sides.getLast();
          if (sides.getFirst().children().contains(new Expr.Slot(node))
              && !value.variables().contains(node)) {
            double values =
                test.operator() == Operator.EQUAL
                    ? 1
                    : Generator.elements(value, frame.translation.source()).expectedRows();
            fewest = Math.min(fewest, values * nodesPerValue(sides.getFirst()));
          }
        }
      }
    }
    return fewest;
  }

  private double nodesPerValue(Expr read) {
    if (read instanceof Expr.Operation property
        && property.operator() == Operator.PROPERTY
        && property.operands().getLast() instanceof Expr.Literal(Value.Text(String name))) {
      PropertyGraph graph = frame.translation.graph();
      return Traversal.degree(
          List.of(new Way(graph.id(frame.translation.inquiry.key(name)), Direction.BACKWARD)),
          graph);
    }
    return read instanceof Expr.Call call && call.function().equals("elementid")
        ? 1
        : Double.POSITIVE_INFINITY;
  }

  /// How good a node is to start from.
  private int promise(Variable node) {
    return bound.contains(node) ? 3 : narrowed.contains(node) ? 2 : isInPart(node) ? 1 : 0;
  }

  private void bind(Variable node) {
    if (bound.add(node) && !isInPart(node)) {
      frame.join(AllNodes.as(node, frame.translation.source(), frame.translation.graph()));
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
