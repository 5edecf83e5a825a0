package dev.kindred.typestats;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/// The part of a graph in which a pattern's matches lie. Each vertex has its *candidates*, and each
/// arc the edges between them. Every candidate has an edge on each of its vertex's arcs.
///
/// A candidate is named by its *place* among its vertex's, which are in order of id.
///
/// @param candidates for each vertex, their ids
/// @param forward for each arc, the lists from its subject's candidates. A loop has none.
/// @param backward the same from its object's
public record CandidateSpace(
    PatternGraph pattern, long[][] candidates, List<Lists> forward, List<Lists> backward) {
  /// For each candidate of one vertex, the places of its neighbours at another, ascending: those
  /// from `starts[place]` up to the next one's.
  public record Lists(int[] starts, int[] places) {}

  /// Finds a pattern's candidates. The memory is charged to `evaluation`.
  public static CandidateSpace of(PatternGraph pattern, Graph graph, Evaluation evaluation) {
    return new CandidateFilter(
            pattern, graph, Long.MAX_VALUE, evaluation::checkCancelled, evaluation::charge)
        .run()
        .orElseThrow();
  }

  /// The same, unless that means reading more than about `allowance` vertices and neighbours. That
  /// bounds its memory, so none is charged.
  public static Optional<CandidateSpace> within(
      long allowance, PatternGraph pattern, Graph graph, Runnable checkCancelled) {
    return new CandidateFilter(pattern, graph, allowance, checkCancelled, _ -> {}).run();
  }

  public int size(int vertex) {
    return candidates[vertex].length;
  }

  /// The number of edges that an arc can be. For a loop, that of its vertex's candidates.
  public int edges(int arc) {
    PatternGraph.Arc ends = pattern.arcs().get(arc);
    return ends.subject() == ends.object()
        ? size(ends.subject())
        : forward.get(arc).places().length;
  }

  /// Whether a vertex has no candidate, so that nothing matches.
  public boolean isEmpty() {
    return Arrays.stream(candidates).anyMatch(ids -> ids.length == 0);
  }

  /// The space of the sub-pattern that some vertices induce, with the same candidates. They are
  /// numbered anew, in their order.
  public CandidateSpace induced(long vertices) {
    int[] kept = BitSet.valueOf(new long[] {vertices}).stream().toArray();
    List<PatternGraph.Arc> arcs = new ArrayList<>();
    List<Lists> out = new ArrayList<>();
    List<Lists> in = new ArrayList<>();
    for (int index = 0; index < forward.size(); index++) {
      PatternGraph.Arc arc = pattern.arcs().get(index);
      int subject = Arrays.binarySearch(kept, arc.subject());
      int object = Arrays.binarySearch(kept, arc.object());
      if (subject >= 0 && object >= 0) {
        arcs.add(new PatternGraph.Arc(subject, arc.predicate(), object, arc.scope()));
        out.add(forward.get(index));
        in.add(backward.get(index));
      }
    }
    long[][] ids =
        Arrays.stream(kept).mapToObj(vertex -> candidates[vertex]).toArray(long[][]::new);
    PatternGraph part =
        new PatternGraph(
            Arrays.stream(ids).map(IdRanges::points).toList(),
            arcs,
            List.of(),
            Arrays.stream(kept)
                .mapToLong(vertex -> Long.compress(pattern.unequal()[vertex], vertices))
                .toArray());
    return new CandidateSpace(part, ids, out, in);
  }
}
