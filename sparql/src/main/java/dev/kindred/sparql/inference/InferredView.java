package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.engine.Database;
import dev.kindred.engine.View;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.inference.ontology.Ontologies;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/// Shows the states of one database with what follows at one level. Safe for many threads.
public final class InferredView implements View {
  private final Ontologies ontologies;
  private final States states;
  private final Inference level;

  /// The states that a database's queries have lately read, the last first.
  private static final class States {
    /// The newest at each level, and a transaction's or an old reader's.
    static final int MOST_KEPT = 3;

    final Literals literals = new Literals();
    volatile List<InferredState> kept = List.of();
  }

  private InferredView(Database database, Inference level) {
    this.ontologies = Ontologies.of(database);
    this.states = database.companion(States.class, States::new);
    this.level = level;
  }

  public static View of(Database database, Inference level) {
    return new InferredView(database, level);
  }

  @Override
  public Graph of(Graph stored, Evaluation limits) {
    return new InferredGraph(state(stored, limits), limits);
  }

  @Override
  public Map<String, List<String>> describe(
      Plan plan, Graph stored, Evaluation limits, Function<Term, String> names) {
    return new Widening(state(stored, limits), names).of(plan);
  }

  @SuppressWarnings("ReferenceEquality") // Snapshots of one state give the same graph.
  private InferredState state(Graph stored, Evaluation limits) {
    for (InferredState state : states.kept) {
      if (state.stored == stored && state.rules.ontology.level() == level) {
        return state;
      }
    }
    InferredState made =
        new InferredState(
            stored,
            ontologies.of(stored, level, limits::checkCancelled),
            states.literals,
            states.kept);
    List<InferredState> kept = new ArrayList<>(List.of(made));
    for (InferredState state : states.kept) {
      if (kept.size() < States.MOST_KEPT && state.stored.numbering() == stored.numbering()) {
        kept.add(state);
      }
    }
    states.kept = kept;
    return made;
  }
}
