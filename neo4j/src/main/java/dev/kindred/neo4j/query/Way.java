package dev.kindred.neo4j.query;

import java.util.List;
import java.util.stream.Collectors;

/// Some of a node's relationships.
///
/// @param types distinct, or none for all types
public record Way(List<String> types, boolean outgoing, boolean incoming) {
  public static Way of(String type, boolean outgoing) {
    return new Way(List.of(type), outgoing, !outgoing);
  }

  /// The same relationships, as the nodes at their other ends see them.
  public Way reverse() {
    return new Way(types, incoming, outgoing);
  }

  public boolean hasType(String type) {
    return types.isEmpty() || types.contains(type);
  }

  public boolean has(String type, boolean leaving) {
    return hasType(type) && (leaving ? outgoing : incoming);
  }

  public boolean isDirected() {
    return outgoing != incoming;
  }

  /// Its pattern, with a variable that may be empty.
  public String arrow(String variable) {
    String named = types.stream().map(Names::quote).collect(Collectors.joining("|"));
    return (outgoing ? "-[" : "<-[")
        + variable
        + (named.isEmpty() ? "" : ":" + named)
        + (incoming ? "]-" : "]->");
  }
}
