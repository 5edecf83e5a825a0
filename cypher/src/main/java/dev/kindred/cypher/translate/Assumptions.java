package dev.kindred.cypher.translate;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.graph.Schema;
import dev.kindred.propertygraph.value.StatementException;
import java.util.List;

/// What a translation has asked of its graph, with the answers. The translation is right for any
/// other state of the store that gives the same answers, so it must ask nothing in another way.
public final class Assumptions {
  private final List<Assumption> all;

  /// It must not refer to the graph that it was made on, which would then stay in memory.
  interface Assumption {
    boolean holds(Schema schema, Evaluation evaluation);
  }

  Assumptions(List<Assumption> all) {
    this.all = List.copyOf(all);
  }

  /// Asks again in the first order, since a later question may name an id that an earlier one gave.
  public boolean holdIn(Schema schema, Evaluation evaluation) {
    try {
      return all.stream().allMatch(each -> each.holds(schema, evaluation));
    } catch (StatementException _) {
      // A name has become ambiguous, which translating again reports.
      return false;
    }
  }
}
