package dev.kindred.sparql.search;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/// A search as a step of a plan.
///
/// @param tests whether it tries the literals of each given subject, and does not list the hits
/// @param given the fields that its arguments hold, after the request
/// @param free the fields of its columns
record TextAccess(TextQuery query, boolean tests, List<Field> given, List<Field> free)
    implements IndexedRelation.Access {
  @Override
  public String name() {
    return tests ? "text-test" : "text-search";
  }

  @Override
  public OnIds open(Graph graph, LongFunction<@Nullable Term> terms, Evaluation evaluation) {
    return new HitReader(this, graph, terms, evaluation);
  }

  @Override
  public String describe(List<String> arguments) {
    StringBuilder text = new StringBuilder(query.describe(arguments));
    for (int place = 0; place < given.size(); place++) {
      text.append(place == 0 ? " with " : ", ")
          .append(given.get(place).name().toLowerCase(Locale.ROOT))
          .append(' ')
          .append(arguments.get(query.requestSize() + place));
    }
    return text.toString();
  }
}
