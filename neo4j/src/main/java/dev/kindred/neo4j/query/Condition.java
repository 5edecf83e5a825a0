package dev.kindred.neo4j.query;

import dev.kindred.propertygraph.graph.Labels;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Something that is done to each row of a [Pattern] once some of its elements are bound.
///
/// @param text Cypher that can stand between two ANDs, or for an [OptionalHop] nothing
/// @param reads the elements that it reads
public record Condition(String text, long reads, Form form) {
  /// What is known of a condition beyond its text.
  public sealed interface Form {}

  /// Nothing, but that it is cheap.
  public record Plain() implements Form {}

  /// Two elements differ.
  public record Unequal() implements Form {}

  /// It compares an element's property, or with no key its id, with what no row changes.
  ///
  /// @param values about how many values pass, or 0 for a range of them
  public record Lookup(@Nullable String key, int values) implements Form {}

  /// It divides by what may be zero, so it must see no row that the pattern rejects.
  public record Dividing() implements Form {}

  /// It matches a pattern of its own.
  public record Subquery() implements Form {}

  /// Two nodes have a relationship, or have none.
  ///
  /// @param way as `start` sees it
  public record Probe(int start, int end, Way way, boolean negated) implements Form {}

  /// An OPTIONAL MATCH of one relationship, of which nothing is read. It only repeats rows.
  public record OptionalHop(int node, Way way, List<Labels> labels) implements Form {}

  /// Whether it costs enough for the search to choose its place. The others are applied as soon as
  /// they may be.
  public boolean isSearched() {
    return form instanceof Subquery || form instanceof Probe || form instanceof OptionalHop;
  }
}
