package dev.kindred.store.delta;

import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.IdQuad;
import java.util.function.LongPredicate;

/// What a delta must know of its generation to toggle a quad. Where the generation is far away,
/// whoever has it whole can give these facts beforehand.
public interface Footing {
  /// Whether the generation has a quad.
  boolean has(IdQuad quad);

  /// Whether a named graph has a subject there.
  boolean hasSubject(long graph, long subject);

  /// Tells the vertices that a predicate's edges leave there, in any graph.
  LongPredicate sources(long predicate, Direction direction);
}
