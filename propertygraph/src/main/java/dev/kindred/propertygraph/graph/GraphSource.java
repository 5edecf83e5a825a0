package dev.kindred.propertygraph.graph;

import dev.kindred.algebra.Evaluation;
import java.util.Objects;

/// Where a plan's functions find the graph that they read.
public interface GraphSource {
  /// The graph that each run has as its context, for a plan that is kept across writes.
  GraphSource EACH_RUN = evaluation -> (PropertyGraph) Objects.requireNonNull(evaluation.context());

  PropertyGraph in(Evaluation evaluation);
}
