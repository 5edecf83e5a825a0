package dev.kindred.gremlin;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// Takes the results of a traversal. Vertices, edges and properties are detached: they are copies,
/// which stay readable after the request has ended.
@FunctionalInterface
public interface Results {
  /// What is known of the results before they come.
  ///
  /// @param keys if each result is a map with at most these keys, and otherwise empty
  record Shape(Kind kind, List<String> keys) {
    /// What the terminal step leaves of them.
    public enum Kind {
      VALUES,
      /// `iterate()` gives none.
      NONE,
      /// `explain()` gives one text of several lines.
      REPORT
    }
  }

  /// Comes once for each traversal, before any result.
  default void start(Shape shape) {}

  /// Takes a result that occurs `bulk` times in a row. It may block, and throw to end the request.
  void add(@Nullable Object value, long bulk);

  /// Comes last, and only if the traversal has run to its end. Outside a [GremlinTransaction], the
  /// request's changes are then durable.
  default void finish() {}
}
