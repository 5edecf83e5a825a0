package dev.kindred.algebra.rules;

import dev.kindred.algebra.Components;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Matches the edges that all branches of a union share once, and joins them with the rest.
///
/// It leaves alone branches that would fall apart without the shared edges, since the search could
/// then no longer walk from one part to the other.
final class FactorUnion implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Union(List<Plan> branches))
        || !branches.stream().allMatch(Plan.Pattern.class::isInstance)) {
      return Optional.empty();
    }
    List<Plan.Pattern> patterns = branches.stream().map(Plan.Pattern.class::cast).toList();
    Set<Edge> inAll = new LinkedHashSet<>(patterns.getFirst().edges());
    patterns.forEach(pattern -> inAll.retainAll(new HashSet<>(pattern.edges())));
    List<Edge> shared = List.copyOf(inAll);
    if (Components.of(shared).size() != 1) {
      return Optional.empty();
    }
    Plan.Pattern common = patterns.getFirst().part(shared);
    List<Plan> rests = new ArrayList<>();
    for (Plan.Pattern pattern : patterns) {
      List<Edge> own = pattern.edges().stream().filter(edge -> !inAll.contains(edge)).toList();
      Plan.Pattern rest = pattern.part(own);
      Plan.Pattern mine = pattern.part(shared);
      boolean sameLimits =
          mine.conditions().equals(common.conditions())
              && mine.candidates().equals(common.candidates());
      boolean spanning =
          pattern.conditions().stream()
              .anyMatch(
                  each -> !mine.conditions().contains(each) && !rest.conditions().contains(each));
      if (!sameLimits || spanning || Components.of(own).size() > 1) {
        return Optional.empty();
      }
      rests.add(own.isEmpty() ? Plan.UNIT : rest);
    }
    return Optional.of(new Plan.Join(List.of(common, new Plan.Union(rests))));
  }
}
