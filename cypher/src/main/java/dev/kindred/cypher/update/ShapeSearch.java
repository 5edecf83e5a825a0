package dev.kindred.cypher.update;

import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.Elements.Candidates;
import dev.kindred.propertygraph.graph.Elements.Traits;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.graph.Direction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// Finds a [Shape] for one row. It starts from a node that the row gives, or else from the one with
/// the fewest candidates, and goes to the right end and then to the left one.
final class ShapeSearch {
  /// Up to so many neighbours are tested without asking whether a lookup would give fewer.
  private static final int FEW = 8;

  private static final List<Direction> FORWARD = List.of(Direction.FORWARD);
  private static final List<Direction> BACKWARD = List.of(Direction.BACKWARD);
  private static final List<Direction> BOTH = List.of(Direction.values());

  private final Shape shape;
  private final Run run;
  private final Elements graph;
  private final Value[] row;
  private final List<Traits> traits;
  private final Value[] chosen;
  private final List<Value[]> matches = new ArrayList<>(1);
  private int start = -1;

  ShapeSearch(Shape shape, Run run, Value[] row, List<Traits> traits) {
    this.shape = shape;
    this.run = run;
    this.graph = run.elements;
    this.row = row;
    this.traits = traits;
    this.chosen = new Value[traits.size()];
  }

  List<Value[]> matches() {
    for (int index = 0; index < shape.nodeCount(); index++) {
      Shape.Element element = shape.elements().get(index);
      if (element.isGiven()) {
        Value given = row[element.place()];
        if (given.isNull()
            || !graph.has(given.as(Node.class, "A node pattern"), traits.get(index))) {
          return matches;
        }
        chosen[index] = given;
        start = start < 0 ? index : start;
      }
    }
    for (Node node : start < 0 ? fewest() : List.of((Node) chosen[start])) {
      chosen[start] = node;
      extend(0);
    }
    return matches;
  }

  /// Chooses where to start, and returns the nodes that may be there.
  private List<Node> fewest() {
    start = 0;
    Candidates best = graph.candidates(traits.getFirst(), run.control);
    for (int index = 1; index < shape.nodeCount() && best.count() > FEW; index++) {
      Candidates other = graph.candidates(traits.get(index), run.control);
      if (other.count() < best.count()) {
        best = other;
        start = index;
      }
    }
    return graph.nodes(best, traits.get(start));
  }

  /// Chooses the next relationship, after so many.
  private void extend(int done) {
    int count = shape.arrows().size();
    if (done == count) {
      emit();
      return;
    }
    boolean rightward = start + done < count;
    int edge = rightward ? start + done : count - 1 - done;
    int to = rightward ? edge + 1 : edge;
    Node from = (Node) chosen[rightward ? edge : edge + 1];
    int own = shape.nodeCount() + edge;
    List<Direction> directions =
        switch (shape.arrows().get(edge)) {
          case EITHER -> BOTH;
          case RIGHT -> rightward ? FORWARD : BACKWARD;
          case LEFT -> rightward ? BACKWARD : FORWARD;
        };
    for (Node other : ends(from, to, traits.get(own), directions)) {
      run.control.checkCancelled();
      chosen[to] = other;
      // A loop is the same either way round.
      for (Direction direction : from.equals(other) ? FORWARD : directions) {
        boolean leaves = direction == Direction.FORWARD;
        for (Relationship each :
            graph.between(
                leaves ? from : other, leaves ? other : from, traits.get(own), run.control)) {
          if (done == 0 || !Arrays.asList(chosen).contains(each)) {
            chosen[own] = each;
            extend(done + 1);
            chosen[own] = Value.Null.NULL;
          }
        }
      }
    }
  }

  /// The nodes that may be at a place, next to one that has been chosen.
  private List<Node> ends(Node from, int to, Traits relationship, List<Direction> directions) {
    if (shape.elements().get(to).isGiven()) {
      return List.of((Node) chosen[to]);
    }
    Candidates best = graph.neighbours(from, relationship.names().getFirst(), directions);
    if (best.count() > FEW) {
      Candidates other = graph.candidates(traits.get(to), run.control);
      best = other.count() < best.count() ? other : best;
    }
    return graph.nodes(best, traits.get(to));
  }

  private void emit() {
    for (int index = 0; index < shape.nodeCount(); index++) {
      int twin = shape.elements().get(index).twin();
      if (twin != index && !chosen[index].equals(chosen[twin])) {
        return;
      }
    }
    Value[] match = row.clone();
    shape.bind(chosen, match);
    matches.add(match);
    if (matches.size() % 1024 == 0) {
      run.control.checkRoom(matches.size() * HeldRows.bytesBeyond(row, match));
    }
  }
}
