package dev.kindred.typestats;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Neighbours;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/// Narrows a pattern's variables from kinds to single vertices. A candidate stays only if, along
/// each of its variable's links, it has a neighbour among the candidates at the other end. Every
/// match survives that, so it may stop wherever its allowance runs out.
public final class CandidateFilter {
  private static final int BATCH = 256;

  private final TypedPattern pattern;
  private final IdRanges[] candidates;
  private long allowance;

  private CandidateFilter(TypedPattern pattern, long allowance) {
    this.pattern = pattern;
    this.candidates =
        pattern.domains().stream().map(TypedPattern.Domain::ids).toArray(IdRanges[]::new);
    this.allowance = allowance;
  }

  /// The pattern with narrower domains, or nothing if one becomes empty. It reads about `allowance`
  /// vertices and neighbours at most.
  public static Optional<TypedPattern> refine(
      TypedPattern pattern, long allowance, Evaluation evaluation) {
    CandidateFilter filter = new CandidateFilter(pattern, allowance);
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int variable :
          IntStream.range(0, filter.candidates.length)
              .boxed()
              .sorted(Comparator.comparingLong(each -> filter.candidates[each].size()))
              .toList()) {
        evaluation.checkCancelled();
        long before = filter.candidates[variable].size();
        pattern.links().forEach(link -> filter.narrow(variable, link));
        if (filter.candidates[variable].isEmpty()) {
          return Optional.empty();
        }
        changed |= filter.candidates[variable].size() < 0.9 * before;
      }
    }
    List<TypedPattern.Domain> domains =
        IntStream.range(0, filter.candidates.length)
            .mapToObj(
                variable -> {
                  TypedPattern.Domain wide = pattern.domain(variable);
                  IdRanges ids = filter.candidates[variable];
                  return ids.size() == wide.ids().size()
                      ? wide
                      : new TypedPattern.Domain(wide.kinds(), ids, false, wide.required());
                })
            .toList();
    return Optional.of(
        new TypedPattern(
            pattern.graph(),
            pattern.variables(),
            pattern.links(),
            pattern.implied(),
            domains,
            pattern.conditions(),
            pattern.neighbourKinds()));
  }

  private void narrow(int variable, Link link) {
    Direction away = link.toward(variable).reverse();
    if (!link.isPlain()
        || link.source(away).variable() != variable
        || link.target(away).isConstant()
        || candidates[variable].size() > Math.min(allowance, 1 << 20)) {
      return;
    }
    IdRanges others = candidates[link.target(away).variable()];
    long[] vertices = candidates[variable].toArray();
    long[] batch = new long[BATCH];
    long[] starts = new long[BATCH];
    long[] ends = new long[BATCH];
    Neighbours lists = pattern.adjacency(link, away).neighbours();
    IdRanges.Builder kept = new IdRanges.Builder();
    for (int first = 0, count; first < vertices.length; first += count) {
      System.arraycopy(vertices, first, batch, 0, Math.min(BATCH, vertices.length - first));
      count = lists.locate(batch, 0, Math.min(BATCH, vertices.length - first), starts, ends);
      for (int row = 0; row < count; row++) {
        if (allowance <= 0 || reaches(lists, starts[row], ends[row], others)) {
          kept.add(batch[row], batch[row] + 1);
        }
      }
    }
    candidates[variable] = kept.build();
  }

  private boolean reaches(Neighbours lists, long start, long end, IdRanges others) {
    allowance--;
    for (long position = others.isEmpty() ? end : lists.seek(start, end, others.first());
        position < end && lists.neighbour(position) < others.end();
        position++) {
      allowance--;
      if (others.contains(lists.neighbour(position))) {
        return true;
      }
    }
    return false;
  }
}
