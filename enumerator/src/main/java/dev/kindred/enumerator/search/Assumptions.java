package dev.kindred.enumerator.search;

import dev.kindred.algebra.Evaluation;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.store.graph.Graph;
import dev.kindred.typestats.IdRanges;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What a plan assumed of the graph that it was made for. It serves any other state of the store in
/// which all of that holds.
public final class Assumptions {
  /// One assumption. It must not hold on to the graph that it was made for.
  public interface Fact {
    boolean holdsIn(Graph graph, Evaluation evaluation);
  }

  private final long numbering;
  private final long fewestTerms;
  private final List<Fact> facts;

  /// How many terms the store may have before one of the plan's ranges of ids is too short.
  private long mostTerms = Long.MAX_VALUE;

  Assumptions(Graph graph, List<Fact> facts, List<Step> steps) {
    this.numbering = graph.numbering();
    this.fewestTerms = graph.dictionary().size();
    this.facts = List.copyOf(facts);
    noteRanges(steps);
  }

  public boolean holdIn(Graph graph, Evaluation evaluation) {
    long terms = graph.dictionary().size();
    if (graph.numbering() != numbering || terms < fewestTerms || terms > mostTerms) {
      return false;
    }
    for (Fact fact : facts) {
      if (!fact.holdsIn(graph, evaluation)) {
        return false;
      }
    }
    return true;
  }

  /// A range that reaches the last id may stand for all later ones too.
  private void noteRanges(List<Step> steps) {
    Pipeline.visit(
        steps,
        true,
        step -> {
          IdRanges ids = ids(step.operation());
          if (ids != null && !ids.isEmpty() && ids.end() >= fewestTerms) {
            mostTerms = Math.min(mostTerms, ids.end());
          }
          if (step.operation() instanceof Operation.Closure closure && closure.back() != null) {
            noteRanges(closure.back());
          }
        });
  }

  private static @Nullable IdRanges ids(Operation operation) {
    if (!(operation instanceof Operation.Matching matching)) {
      return null;
    }
    return switch (matching) {
      case Operation.ScanIds scan -> scan.ids();
      case Operation.ScanSources scan -> scan.ids();
      case Operation.BindPredicate bind -> bind.ids();
      case Operation.Expand expand -> expand.ids();
      case Operation.Intersect intersect -> intersect.ids();
      case Operation.MatchQuads quads -> quads.ids();
      case Operation.CountNeighbours count -> count.ids();
      case Operation.CountEdges count -> count.ids();
      case Operation.Restrict restrict -> restrict.ids();
      case Operation.Backtrack backtrack -> IdRanges.unionOf(backtrack.pattern().domains());
      case Operation.ScanGraphs _,
          Operation.ScanSubjects _,
          Operation.Check _,
          Operation.CheckAll _,
          Operation.CountTriples _,
          Operation.Closure _ ->
          null;
    };
  }
}
