package dev.kindred.neo4j.plan;

import dev.kindred.neo4j.query.Pattern;
import dev.kindred.neo4j.query.Way;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.propertygraph.graph.Labels;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Decides which labels of a pattern's nodes a plan checks.
final class LabelChecks {
  private final Pattern pattern;
  private final Statistics statistics;
  private final Trust trust;
  private final Set<Statistics.Implication> implications;
  private final Map<Arrival, Check> arrivals = new HashMap<>();

  /// The conditions that a node is matched with, and what must hold for them to stand for those
  /// that were written.
  record Check(List<Labels> labels, Set<Statistics.Implication> assumed) {}

  private record Arrival(List<Labels> source, Way way, List<Labels> written) {}

  LabelChecks(Pattern pattern, Statistics statistics, Trust trust) {
    this.pattern = pattern;
    this.statistics = statistics;
    this.trust = trust;
    this.implications = trust == Trust.NONE ? Set.of() : Set.copyOf(statistics.implications());
  }

  /// For a node that is scanned. If it names no label, it gets the rarest that its hops imply.
  Check atStart(int node) {
    List<Labels> written = pattern.nodes().get(node).labels();
    Check best = new Check(written, Set.of());
    if (written.stream().anyMatch(Labels.Named.class::isInstance)) {
      return best;
    }
    for (Pattern.Hop hop : pattern.hops()) {
      for (Statistics.Implication each : statistics.implications()) {
        Set<Statistics.Implication> proof = proof(hop.from(node).reverse(), each.label());
        if ((hop.ends() & Pattern.nodeBit(node)) != 0 && !proof.isEmpty()) {
          List<Labels> more =
              Stream.concat(Stream.of(new Labels.Named(each.label())), written.stream()).toList();
          if (scanned(more) < scanned(best.labels())) {
            best = new Check(more, proof);
          }
        }
      }
    }
    return best;
  }

  /// How many nodes a scan for some labels reads.
  double scanned(List<Labels> labels) {
    return labels.stream()
        .filter(each -> !each.alternatives().isEmpty())
        .mapToDouble(each -> statistics.nodes(statistics.meeting(List.of(each))))
        .min()
        .orElseGet(() -> statistics.nodes(statistics.meeting(List.of())));
  }

  /// For a node with some `written` labels that a way leads to, from one that is known to have the
  /// labels of `source`.
  Check onArrival(List<Labels> source, Way way, List<Labels> written) {
    return arrivals.computeIfAbsent(
        new Arrival(source, way, written),
        _ -> {
          List<Labels> checked = new ArrayList<>();
          Set<Statistics.Implication> assumed = new LinkedHashSet<>();
          for (Labels condition : written) {
            Optional<Set<Statistics.Implication>> proof =
                condition.alternatives().stream()
                    .map(label -> proof(way, label))
                    .filter(each -> !each.isEmpty())
                    .findFirst();
            proof.ifPresent(assumed::addAll);
            if (proof.isEmpty() && !alwaysMet(source, way, condition)) {
              checked.add(condition);
            }
          }
          return new Check(checked, assumed);
        });
  }

  /// The implications by which every node that a way leads to has a label, or none.
  private Set<Statistics.Implication> proof(Way way, String label) {
    Set<Statistics.Implication> needed = new LinkedHashSet<>();
    for (String type : way.types()) {
      for (boolean outgoing : List.of(true, false)) {
        if (way.has(type, outgoing)) {
          needed.add(new Statistics.Implication(type, !outgoing, label));
        }
      }
    }
    return implications.containsAll(needed) ? needed : Set.of();
  }

  /// Neo4j does not count relationships by the labels at both ends, so no query can confirm this.
  private boolean alwaysMet(List<Labels> source, Way way, Labels condition) {
    List<Statistics.LabelSet> sets = statistics.labelSets();
    return trust == Trust.UNCHANGED
        && statistics.complete()
        && statistics.along(way).stream()
            .allMatch(
                link ->
                    !sets.get(link.start()).meets(source)
                        || sets.get(link.end()).meets(List.of(condition)));
  }
}
