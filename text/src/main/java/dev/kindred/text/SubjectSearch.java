package dev.kindred.text;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import org.apache.lucene.search.BooleanClause.Occur;
import org.jspecify.annotations.Nullable;

/// Combines a search's clauses over all the literals of each subject.
record SubjectSearch(
    TextIndex index,
    Graph graph,
    Map<String, long[]> fields,
    GraphScope scope,
    BiPredicate<Long, Long> counts,
    Evaluation limits) {
  private static final int ENTRY_BYTES = 80;

  /// The score of each subject that matches, or null if the clause has no word to look for.
  @Nullable Map<Long, Float> scores(Clause clause) {
    return switch (clause) {
      case Clause.Words words -> leaf(words.field(), clause);
      case Clause.Pattern pattern -> leaf(pattern.field(), clause);
      case Clause.Group group -> group(group);
      case Clause.Boosted boosted -> {
        Map<Long, Float> scores = scores(boosted.clause());
        if (scores != null) {
          scores.replaceAll((_, score) -> score * boosted.boost());
        }
        yield scores;
      }
    };
  }

  private @Nullable Map<Long, Float> leaf(String field, Clause clause) {
    long[] predicates =
        field.isEmpty()
            ? fields.values().stream().flatMapToLong(Arrays::stream).toArray()
            : fields.getOrDefault(field, new long[0]);
    Matches matches = index.matches(clause, predicates, null);
    if (!matches.hasWords() && Arrays.stream(predicates).anyMatch(predicate -> predicate >= 0)) {
      return null;
    }
    Map<Long, Float> scores = new HashMap<>();
    Map<Long, Neighbours> readers = new HashMap<>();
    for (Hits hits = matches.hits(); hits.next(); ) {
      if (!counts.test(hits.predicate(), hits.literal())) {
        continue;
      }
      Neighbours subjects =
          readers.computeIfAbsent(
              hits.predicate(),
              predicate -> graph.adjacency(predicate, Direction.BACKWARD, scope).neighbours());
      Neighbours.Span list = subjects.locate(hits.literal());
      limits.checkRoom(ENTRY_BYTES * (scores.size() + list.size()));
      for (long position = list.start(); position < list.end(); position++) {
        scores.merge(subjects.neighbour(position), hits.score(), Float::sum);
      }
    }
    return scores;
  }

  private @Nullable Map<Long, Float> group(Clause.Group group) {
    Map<Long, Float> required = null;
    Map<Long, Float> optional = new HashMap<>();
    Map<Long, Float> excluded = new HashMap<>();
    boolean any = false;
    for (Clause.Member member : group.members()) {
      Map<Long, Float> scores = scores(member.clause());
      if (scores == null) {
        continue;
      }
      any = true;
      if (member.occur() == Occur.MUST_NOT) {
        excluded.putAll(scores);
      } else if (member.occur() == Occur.SHOULD) {
        scores.forEach((subject, score) -> optional.merge(subject, score, Float::sum));
      } else if (required == null) {
        required = scores;
      } else {
        required.keySet().retainAll(scores.keySet());
        required.replaceAll((subject, score) -> score + scores.getOrDefault(subject, 0f));
      }
      limits.checkRoom(ENTRY_BYTES * ((long) optional.size() + excluded.size() + scores.size()));
    }
    if (required != null) {
      required.replaceAll((subject, score) -> score + optional.getOrDefault(subject, 0f));
    }
    Map<Long, Float> found = required == null ? optional : required;
    found.keySet().removeAll(excluded.keySet());
    return any ? found : null;
  }
}
