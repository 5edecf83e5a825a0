package dev.kindred.cli;

import dev.kindred.engine.Database;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.inference.ontology.Ontologies;
import dev.kindred.sparql.inference.ontology.Ontology;
import dev.kindred.sparql.inference.ontology.UnappliedAxioms;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/// Names the axioms of a store that inference does not apply.
final class AxiomReport {
  private AxiomReport() {}

  /// The sections of `stats`, which a store without such axioms does not have.
  static String sections(Graph graph) {
    Ontology ontology = Ontology.read(graph, Inference.OWL);
    return section(
            "Axioms that --infer owl applies and --infer rdfs does not",
            UnappliedAxioms.withoutOwl(graph, ontology))
        + section("Axioms that are not applied", UnappliedAxioms.of(graph, ontology));
  }

  private static String section(String title, Map<String, Long> counts) {
    StringBuilder text = new StringBuilder(counts.isEmpty() ? "" : "\n" + title + "\n");
    counts.forEach(
        (name, count) ->
            text.append(String.format(Locale.ROOT, "%,15d  %s", count, name)).append('\n'));
    return text.toString();
  }

  /// What a server says as it starts. The ontology is then ready for its first query.
  static String atStart(Database database, Inference level) {
    String start = "Inferring by " + level.name();
    try (Snapshot snapshot = database.snapshot()) {
      Ontology ontology = Ontologies.of(database).of(snapshot.graph(), level);
      Map<String, Long> counts = UnappliedAxioms.of(snapshot.graph(), ontology);
      return start
          + (ontology.isEmpty() ? ", of which the store has no axioms yet." : ".")
          + (counts.isEmpty()
              ? ""
              : counts.entrySet().stream()
                  .map(each -> each.getKey() + " (" + Units.count(each.getValue()) + ")")
                  .collect(Collectors.joining(", ", " Axioms that are not applied: ", ".")));
    } catch (KindredException e) {
      // A node may start before its cluster has any data, or all of it.
      return start + ". The axioms cannot be counted now: " + e.getMessage();
    }
  }
}
