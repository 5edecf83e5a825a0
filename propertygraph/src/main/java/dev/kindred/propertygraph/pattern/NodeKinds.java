package dev.kindred.propertygraph.pattern;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.view.Way;
import dev.kindred.typestats.TypeInference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The kinds that each node of a pattern can have. They rule out the types and directions that a
/// relationship cannot take, so that a pattern that leaves those open runs as one that names them.
public final class NodeKinds {
  /// The pairs for which [#areApart] has been true.
  public final Set<List<Operand>> foundApart = new HashSet<>();

  private final Graph graph;
  private final Map<Operand, BitSet> possible = new HashMap<>();

  /// Starts from the edges that give the nodes their labels.
  public NodeKinds(List<Edge> labels, Graph graph, Evaluation evaluation) {
    this.graph = graph;
    if (!labels.isEmpty()) {
      TypeInference.infer(Plan.Pattern.of(labels), graph, evaluation)
          .ifPresent(
              typed -> {
                for (int variable = 0; variable < typed.variables().size(); variable++) {
                  BitSet kinds = new BitSet();
                  Arrays.stream(typed.domain(variable).kinds()).forEach(kinds::set);
                  possible.put(typed.variables().get(variable), kinds);
                }
              });
    }
  }

  public boolean areApart(Operand first, Operand second) {
    boolean apart = !first.equals(second) && !kinds(first).intersects(kinds(second));
    if (apart) {
      foundApart.add(List.of(first, second));
    }
    return apart;
  }

  /// Drops the ways that link none of the kinds at their ends, until nothing changes.
  public void prune(List<? extends Link> hops) {
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Link hop : hops) {
        BitSet lefts = new BitSet();
        BitSet rights = new BitSet();
        List<Way> kept =
            hop.ways.stream()
                .filter(
                    way ->
                        way.direction() == Direction.FORWARD
                            ? links(way, kinds(hop.left), kinds(hop.right), lefts, rights)
                            : links(way, kinds(hop.right), kinds(hop.left), rights, lefts))
                .toList();
        // Hops that take both directions of all their types can share one undirected predicate.
        boolean keepsWhole =
            hop.isUndirected()
                && hop.predicates().size() == 1
                && !kept.isEmpty()
                && kept.size() < hop.ways.size()
                && isSymmetric(hop.ways.getFirst());
        hop.ways = keepsWhole ? hop.ways : kept;
        changed |= narrow(hop.left, lefts);
        changed |= narrow(hop.right, rights);
      }
    }
  }

  /// Whether some kind is at both ends of a predicate, as in a network of like nodes.
  private boolean isSymmetric(Way way) {
    KindLinks links = graph.links(way.predicate());
    return Arrays.stream(links.subjects().kinds())
        .anyMatch(kind -> Arrays.binarySearch(links.objects().kinds(), kind) >= 0);
  }

  /// Whether a predicate links any of some subjects to any of some objects. Those are added.
  private boolean links(
      Way way, BitSet subjects, BitSet objects, BitSet linkedSubjects, BitSet linkedObjects) {
    KindLinks links = graph.links(way.predicate());
    KindLinks.Derivation pairs = links.pairs();
    BitSet from = new BitSet();
    BitSet to = new BitSet();
    if (pairs == null) {
      Arrays.stream(links.subjects().kinds()).filter(subjects::get).forEach(from::set);
      Arrays.stream(links.objects().kinds()).filter(objects::get).forEach(to::set);
    } else {
      for (int pair = 0; pair < pairs.edges().length; pair++) {
        if (subjects.get(pairs.subjectKinds()[pair]) && objects.get(pairs.objectKinds()[pair])) {
          from.set(pairs.subjectKinds()[pair]);
          to.set(pairs.objectKinds()[pair]);
        }
      }
    }
    if (from.isEmpty() || to.isEmpty()) {
      return false;
    }
    linkedSubjects.or(from);
    linkedObjects.or(to);
    return true;
  }

  private boolean narrow(Variable node, BitSet found) {
    int before = kinds(node).cardinality();
    kinds(node).and(found);
    return kinds(node).cardinality() < before;
  }

  private BitSet kinds(Operand node) {
    return possible.computeIfAbsent(
        node,
        _ -> {
          BitSet all = new BitSet();
          all.set(0, graph.kinds().count());
          return all;
        });
  }
}
