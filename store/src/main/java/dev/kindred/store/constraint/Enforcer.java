package dev.kindred.store.constraint;

import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.IdQuad;
import dev.kindred.store.graph.Metadata;
import dev.kindred.store.graph.VertexReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/// Checks the states that a store's one writer is about to commit. Each method throws a
/// [ViolationException] for the first fault that it finds.
public final class Enforcer {
  private final Spellings spellings = new Spellings();
  private Metadata parsed = Metadata.NONE;
  private List<Declaration> constraints = List.of();

  /// Checks all the members of a constraint.
  public static void check(Declaration constraint, Graph graph) {
    new Inspection(constraint, constraint.sort(), new VertexReader(graph)).checkAll();
  }

  /// Checks all the members of the constraints in some metadata.
  public static void check(Metadata metadata, Graph graph) {
    Declaration.constraints(metadata).forEach(constraint -> check(constraint, graph));
  }

  /// Checks a graph that differs by some quads from one in which its constraints held. If its terms
  /// have been numbered anew, the quads are not needed, and all of it is checked.
  ///
  /// @param aspect whether to check uniqueness or existence. A key constraint asks for both.
  public void checkChanges(
      Graph before, Graph after, List<IdQuad> toggled, Declaration.Sort aspect) {
    if (!after.metadata().equals(parsed)) {
      constraints = Declaration.constraints(after.metadata());
      parsed = after.metadata();
    }
    VertexReader reader = new VertexReader(after);
    List<Inspection> inspections = new ArrayList<>();
    for (Declaration constraint : constraints) {
      if (constraint.sort() != aspect && constraint.sort() != Declaration.Sort.KEY) {
        continue;
      }
      Inspection inspection = new Inspection(constraint, aspect, reader);
      if (before.numbering() != after.numbering() || hasNewKey(constraint, before, reader)) {
        inspection.checkAll();
      } else {
        inspections.add(inspection);
      }
    }
    if (inspections.isEmpty()) {
      return;
    }
    // In this order a vertex's classes are read once, however many constraints ask for them.
    for (IdQuad quad :
        toggled.stream()
            .filter(each -> each.graph() == Dictionary.NONE)
            .sorted(Comparator.comparingLong(IdQuad::subject))
            .toList()) {
      for (Inspection inspection : inspections) {
        inspection.note(quad);
      }
    }
    inspections.forEach(inspection -> inspection.checkNoted(spellings));
  }

  /// Whether a key has changed its meaning, for untouched members too, because its IRI has come.
  private static boolean hasNewKey(Declaration constraint, Graph before, VertexReader after) {
    return constraint.keys().stream()
        .anyMatch(key -> after.id(key.iri()) >= before.dictionary().size());
  }
}
