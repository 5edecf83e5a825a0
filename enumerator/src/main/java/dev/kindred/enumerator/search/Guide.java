package dev.kindred.enumerator.search;

import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.CandidateSpace;
import java.util.List;

/// A model that orders a pattern's vertices in place of the statistics. It can never change an
/// answer, since every order gives the same. Many threads may ask it at once.
public interface Guide {
  /// An order of all the vertices, and the rows that the pattern is expected to have.
  record Advice(List<Integer> order, double rows) {}

  Advice advise(CandidateSpace space, Graph graph);

  /// Whether its orders have proved better than the statistics' for patterns of about this many
  /// vertices.
  boolean winsAt(int vertices);

  /// About how long advice on so many vertices takes.
  double nanosFor(int vertices);
}
